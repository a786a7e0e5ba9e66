import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'yaml';
import { sharedPath } from './measure';

/** The keys of a plan file that the benchmarks change. */
export interface PlanFile {
  farm: { layout: unknown; turbine: { curve: string } };
  weather: { files: string[]; history?: string[]; [key: string]: unknown };
  price?: { file?: string };
  [key: string]: unknown;
}

/** One of the reference cases, with paths that hold wherever it is written. */
export function readCase(name: string): PlanFile {
  const plan = parse(readFileSync(sharedPath('cases', `${name}.yaml`), 'utf8')) as PlanFile;
  const absolute = (path: string): string => sharedPath('cases', dirname(name), path);
  plan.farm.layout = absolute(String(plan.farm.layout));
  plan.farm.turbine.curve = absolute(plan.farm.turbine.curve);
  plan.weather.files = plan.weather.files.map(absolute);
  plan.weather.history &&= plan.weather.history.map(absolute);
  if (plan.price?.file) plan.price.file = absolute(plan.price.file);
  return plan;
}

/** The plan with all the buoy's other years as its history. */
export function withHistory(plan: PlanFile): PlanFile {
  const years = readdirSync(sharedPath('data/ndbc')).map((file) => sharedPath('data/ndbc', file));
  return {
    ...plan,
    weather: { ...plan.weather, history: years.filter((file) => !plan.weather.files.includes(file)) },
  };
}

export function writePlan(folder: string, name: string, plan: PlanFile): string {
  const path = join(folder, `${name}.json`);
  writeFileSync(path, JSON.stringify(plan));
  return path;
}
