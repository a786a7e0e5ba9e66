import { formatPath, type Path, type Place, type Problem } from '@lull/foundation';
import type { PlanFile } from './input/validate';
import { valueAt } from './input/yaml-file';

/** Where a part of the Plan message that came from another file was written. `rest` leads on into that part. */
export type Origin = (rest: Path) => Place;

/** The plan file's key for each field of the Plan message that is named otherwise. */
const KEYS = new Map<PropertyKey, string>([
  ['technicianCount', 'technicians'],
  ['seatCount', 'seats'],
  ['datasetId', 'files'],
  ['forecastDatasetId', 'forecasts'],
  ['historyDatasetId', 'history'],
  ['hours', 'file'],
  ['xM', 'x'],
  ['yM', 'y'],
  ['latitudeDeg', 'latitude'],
  ['longitudeDeg', 'longitude'],
  ['types', 'turbine'],
]);

/** Fields of the message that only wrap others, and have no key in the file. */
const WRAPPERS = new Set<PropertyKey>(['job', 'names', 'counts']);

/** Sections that a problem may ask for though the file lacks them; other fields, such as `now`, are not the file's. */
const SECTIONS = new Set<PropertyKey>([
  'price',
  'port',
  'vessels',
  'limits',
  'crew',
  'weather',
  'objective',
  'replanning',
  'campaigns',
]);

/** Gives a problem with a field of the Plan message the place where the user wrote it. */
export function locator(plan: PlanFile, origins: ReadonlyMap<string, Origin>): (problem: Problem) => Problem {
  return ({ path: given, ...problem }) => {
    if (problem.file !== undefined || problem.field === undefined) return problem;
    const path = given ?? stepsOf(problem.field);
    const keys = keysOf(path);
    for (let length = path.length; length > 0; length--) {
      const origin = origins.get(formatPath(path.slice(0, length)));
      if (origin === undefined) continue;
      const rest = keys.slice(length);
      const place = origin(rest);
      return { ...problem, ...place, field: place.field ?? rest.findLast((key) => typeof key === 'string') };
    }
    if (valueAt(plan.data, keys.slice(0, 1)) === undefined && !SECTIONS.has(keys[0])) return problem;
    return { ...problem, ...plan.at(keys[0] === 'price' ? keys.slice(0, 2) : keys) };
  };
}

/** What only the weather shows may come from a server, as text. Such a field holds none of the user's names. */
const stepsOf = (field: string): Path =>
  [...field.replace(/^plan\./, '').matchAll(/\[(\d+)\]|[^.[]+/g)].map(([key, index]) =>
    index ? Number(index) : key,
  );

function keysOf(path: Path): Path {
  const keys: PropertyKey[] = [];
  let isName = false;
  for (const step of path) {
    if (isName || !WRAPPERS.has(step)) keys.push(isName ? step : (KEYS.get(step) ?? step));
    // The keys of a map are the user's own words.
    const isMap = step === 'overrides' || step === 'counts' || (step === 'skills' && path[0] === 'crew');
    isName = !isName && isMap;
  }
  return keys;
}
