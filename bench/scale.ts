import { measureJson, scratchFolder } from './measure';
import { readCase, writePlan } from './plans';
import { squareLayout } from './square-farm';
import { printTable } from './table';

/** hornsrev-summer's season on made-up square farms, with a crew that grows with the farm. */
export async function scaleBench(): Promise<void> {
  const folder = scratchFolder();
  const plan = readCase('hornsrev-summer');
  const runs = [];
  for (const count of [80, 250, 800]) {
    const layout = squareLayout(count);
    const crew = { shift: { start: '07:00', end: '19:00' }, maxConcurrent: Math.ceil(count / 20) };
    const path = writePlan(folder, String(count), { ...plan, farm: { ...plan.farm, layout }, crew });
    runs.push({ count, ...(await measureJson(['plan', path])) });
  }
  const [usual] = runs;
  printTable(
    'A whole plan by farm size',
    ['Turbines', 'Seconds', 'Times the first', 'Peak (MB)'],
    runs.map(({ count, seconds, peakMb }) => [
      String(count),
      seconds.toFixed(1),
      (seconds / usual.seconds).toFixed(1),
      peakMb.toFixed(0),
    ]),
  );
}
