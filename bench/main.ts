import { existsSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { campaignsBench } from './campaigns';
import { boardBench } from './board';
import { kernelBench } from './kernel';
import { sharedPath } from './measure';
import { ordersBench } from './orders';
import { dinwoodieBench, ieaBench, simulationThreadsBench } from './reference-farms';
import { scaleBench } from './scale';
import { servicesBench } from './services';
import { replanBench, siteBacktestBench, siteBench } from './site';
import { modelsBench, solversBench } from './solvers';
import { weatherBench } from './weather';

const PARTS: Record<string, () => Promise<void>> = {
  kernel: kernelBench,
  solvers: solversBench,
  models: modelsBench,
  site: siteBench,
  replan: replanBench,
  backtest: siteBacktestBench,
  campaigns: campaignsBench,
  dinwoodie: dinwoodieBench,
  iea: ieaBench,
  'simulation-threads': simulationThreadsBench,
  orders: ordersBench,
  scale: scaleBench,
  weather: weatherBench,
  services: servicesBench,
  board: boardBench,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(PARTS, name));
if (unknown !== undefined) {
  console.error(`There is no part "${unknown}". Name any of: ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}
if (!existsSync(sharedPath('cases'))) {
  console.error(
    `The benchmark needs the reference data in ${sharedPath()}. Set LULL_SHARED_DIR if it is elsewhere.`,
  );
  process.exit(2);
}
console.log(
  `Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model ?? 'an unknown processor'}`,
);
for (const name of asked.length > 0 ? asked : Object.keys(PARTS)) await PARTS[name]();
