import { Farm, type Condition } from '@lull/contracts';
import { sum, sumOf } from '@lull/foundation';
import { inlinePower, WAKE_MODELS } from '@lull/power-service';
import { loadFarm } from '@lull/plan-file';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder, sharedPath } from './measure';
import { printTable } from './table';

/** The models are run at directions this far apart, and averaged. */
const STEP_DEG = 0.25;
/** The standard deviation of a measured direction. It grows with the distance from where it was measured. */
const SPREAD_DEG = 3.3;
const FAR_SPREAD_DEG = 5;
/** The layout lists Horns Rev's turbines in ten columns of eight, from west to east. */
const COLUMN_LENGTH = 8;

/** A farm in one wind speed, with what was measured there and how to get the same from a model. */
interface Study {
  farm: Farm;
  speedMps: number;
  measured: number[];
  modelled(shares: number[][]): number[];
}

/** How far each wake model is from the power that was measured at two farms. */
export async function measuredBench(): Promise<void> {
  const studies = [await hornsRevRow(), await lillgrundRose()];
  const rows: string[][] = [];
  for (const model of WAKE_MODELS) {
    const row = [model];
    for (const study of studies) {
      const modelled = study.modelled(await sharesOfFreePower(study, model));
      const errors = modelled.map((value, at) => value - study.measured[at]);
      row.push(Math.sqrt(mean(errors.map((error) => error ** 2))).toFixed(3), mean(errors).toFixed(3));
    }
    rows.push(row);
  }
  printTable(
    'Modelled less measured power, as a share of that in free wind',
    ['Model', 'Horns Rev 1 row: RMS', 'Mean', 'Lillgrund by direction: RMS', 'Mean'],
    rows,
  );
}

/** The mean power in each column of the six inner rows, in a wind from 270° ± 2.5°. */
async function hornsRevRow(): Promise<Study> {
  const measured = measurements('hornsrev1-row-270.dat').map(([, share]) => share);
  return {
    farm: await farmOf('hornsrev1.csv', { curve: 'v80.csv', rotorDiameterM: 80, hubHeightM: 70 }, 0.056),
    speedMps: 8,
    measured,
    modelled: (shares) =>
      measured.map((_, column) => {
        const first = column * COLUMN_LENGTH;
        const inner = shares.map((all) => mean(all.slice(first + 1, first + COLUMN_LENGTH - 1)));
        const spreadDeg = SPREAD_DEG + ((FAR_SPREAD_DEG - SPREAD_DEG) * column) / (measured.length - 1);
        return inBin(inner, 270, 5, spreadDeg);
      }),
  };
}

/** The whole farm's efficiency, in bins of 3°. */
async function lillgrundRose(): Promise<Study> {
  const rows = measurements('lillgrund-efficiency.dat');
  return {
    farm: await farmOf(
      'lillgrund.csv',
      { curve: 'swt-2.3-93.csv', rotorDiameterM: 93, hubHeightM: 65 },
      0.048,
    ),
    speedMps: 9,
    measured: rows.map(([, efficiency]) => efficiency),
    modelled(shares) {
      const efficiencies = shares.map(mean);
      return rows.map(([directionDeg]) => inBin(efficiencies, directionDeg, 3, SPREAD_DEG));
    },
  };
}

/** For each step of direction, each turbine's power over that in free wind. */
async function sharesOfFreePower({ farm, speedMps }: Study, model: string): Promise<number[][]> {
  const conditions: Condition[] = Array.from({ length: 360 / STEP_DEG }, (_, step) => ({
    speedMps,
    directionDeg: step * STEP_DEG,
    off: [],
  }));
  const under = async (name: string) =>
    (await inlinePower.computePower({ farm: Farm.create({ ...farm, wake: { model: name } }), conditions }))
      .conditions;
  const [freeKw] = (await under('none'))[0].powerKw;
  return (await under(model)).map(({ powerKw }) => powerKw.map((kw) => kw / freeKw));
}

/** The mean of a value over a bin of measured directions, about each of which the true one is normally spread. */
function inBin(byStep: number[], middleDeg: number, widthDeg: number, spreadDeg: number): number {
  const measuredDeg = Array.from(
    { length: widthDeg / STEP_DEG },
    (_, at) => middleDeg - widthDeg / 2 + (at + 0.5) * STEP_DEG,
  );
  const weights = byStep.map((_, step) =>
    sumOf(measuredDeg, (directionDeg) => {
      const apartDeg = ((step * STEP_DEG - directionDeg + 540) % 360) - 180;
      return Math.exp(-0.5 * (apartDeg / spreadDeg) ** 2);
    }),
  );
  return sum(weights.map((weight, step) => weight * byStep[step])) / sum(weights);
}

async function farmOf(
  layout: string,
  turbine: { curve: string; rotorDiameterM: number; hubHeightM: number },
  turbulenceIntensity: number,
): Promise<Farm> {
  const plan = join(scratchFolder(), 'plan.json');
  const farm = {
    layout: sharedPath('data', 'farms', layout),
    turbine: { ...turbine, curve: sharedPath('data', 'turbines', turbine.curve) },
    turbulenceIntensity,
  };
  writeFileSync(plan, JSON.stringify({ farm }));
  return (await loadFarm(plan)).farm;
}

/** Rows of numbers between spaces, with comments after "#". */
const measurements = (file: string): number[][] =>
  readFileSync(sharedPath('data', 'measured', file), 'utf8')
    .split('\n')
    .filter((line) => /^\d/.test(line))
    .map((line) => line.trim().split(/\s+/).map(Number));

const mean = (values: number[]): number => sum(values) / values.length;
