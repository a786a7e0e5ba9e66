// Writes the made-up site into the folder in the first argument, with the number of orders in the second.
import { writeMadeUpSite } from './made-up-site';

const [folder, count = '500', seed = '1'] = process.argv.slice(2);
if (folder === undefined || !/^[1-9]\d*$/.test(count) || !/^\d+$/.test(seed)) {
  console.error('Give a folder, and optionally the number of work orders and a seed.');
  process.exit(2);
}
console.log(writeMadeUpSite(folder, Number(count), Number(seed)));
