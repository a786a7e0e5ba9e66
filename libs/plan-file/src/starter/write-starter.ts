import { writeNewPlan } from '../setup/new-files';
import { layoutCsv, turbineCsv, weatherCsv } from './made-up-data';
import { PLAN_TEXT } from './plan-text';

/** Writes a commented plan with made-up data, and gives the paths, the plan's first. Writes all or nothing. */
export const writeStarter = (folder: string): Promise<string[]> =>
  writeNewPlan(folder, PLAN_TEXT, [
    { name: 'example-layout.csv', content: layoutCsv() },
    { name: 'example-turbine.csv', content: turbineCsv() },
    { name: 'example-weather.csv', content: weatherCsv() },
  ]);
