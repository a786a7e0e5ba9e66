import { groupBy, largest, sum, sumOf, type Path, type Place } from '@lull/foundation';
import type { JobKeys } from '../schema/work';
import { SINCE_REPORTED } from '../schema/work-orders';
import { wholeHours, type Cells } from './cells';
import { operationOf } from './order-rows';

/** Job keys that the plan gives for a file's orders, and where. */
export interface Layer {
  keys: JobKeys;
  placeOf(path: Path): Place;
}

/** One open order, as a job. */
export interface Order {
  id: string;
  turbine: string;
  type: string;
  /** As written; the different ones of its open operations are joined. Empty if the export has none. */
  status: string;
  /** Whether its status is among the file's `holdStatuses`. */
  isHeld: boolean;
  /** When it was reported, as ISO text. */
  reported?: string;
  keys: JobKeys;
  /** Absent unless the export says how much is left. */
  remainingHours?: number;
  /** Where a job key was written. */
  placeOf(path: Path): Place;
}

/** The open rows of one order. */
export interface OpenRows {
  heads: readonly Cells[];
  tasks: readonly Cells[];
  /** Whether its tasks, the finished ones too, give lengths. Their sum then replaces the order's own. */
  hasTimedTasks: boolean;
}

/** The keys that an order decides for all its tasks. */
const OF_PARENT = [
  'earliestStart',
  'latestStart',
  'latestFinish',
  'priority',
  'vessel',
  'downtime',
  'interruptible',
  'limits',
] as const;

const without = (keys: JobKeys, names: readonly string[]): JobKeys =>
  Object.fromEntries(Object.entries(keys).filter(([name]) => !names.includes(name)));

/** An order's rows and its tasks as operations, in which no length is counted twice. */
function asOperations({ heads, tasks, hasTimedTasks }: OpenRows): Cells[] {
  const decided = OF_PARENT.filter((key) => heads.some(({ keys }) => keys[key] !== undefined));
  const all = [
    ...heads.map((cells) =>
      hasTimedTasks
        ? { ...cells, keys: without(cells.keys, ['workHours', 'days']), personHours: undefined }
        : cells,
    ),
    ...tasks.map((cells) => ({ ...cells, keys: without(cells.keys, decided) })),
  ];
  const stopsTurbine = all.some((cells) => cells.stopsTurbine);
  return all.map((cells, i) => {
    // A length that is merged down over several operations is that of them all.
    const isRepeat = (key: 'workHours' | 'personHours' | 'days') => i > 0 && cells.row.repeats(key);
    const dropped = [
      ...(['workHours', 'days'] as const).filter(isRepeat),
      ...(stopsTurbine && cells.keys.downtime === 'none' ? ['downtime'] : []),
    ];
    return {
      ...cells,
      keys: without(cells.keys, dropped),
      personHours: isRepeat('personHours') ? undefined : cells.personHours,
    };
  });
}

/** Sub-operations run within their operation, which lasts as long as they do together, if its own row says no more. */
function totalHours(rows: readonly Cells[], hours: readonly number[]): number {
  const isSub = (i: number) => rows[i].row.text('subOperation') !== '';
  return sumOf([...groupBy(rows.keys(), (i) => operationOf(rows[i].row)).values()], (all) =>
    Math.max(...[true, false].map((sub) => sumOf(all, (i) => (isSub(i) === sub ? hours[i] : 0)))),
  );
}

/** What the export says is left: of the tasks if they say so, and otherwise of the order. */
function remainingHoursOf(
  { heads, tasks }: OpenRows,
  rows: readonly Cells[],
  lengths: readonly number[],
): number | undefined {
  const says = (some: readonly Cells[]) => some.some(({ remainingHours }) => remainingHours);
  if (!says(rows)) return undefined;
  const counts = (i: number) => i >= heads.length === says(tasks);
  return wholeHours(
    totalHours(
      rows,
      rows.map(({ remainingHours }, i) => (counts(i) ? remainingHours || lengths[i] : 0)),
    ),
  );
}

/** The job of an order's open rows, over the plan's keys for it, the weakest first. Undefined if it is refused. */
export function jobOf(
  open: OpenRows,
  fromPlan: readonly Layer[],
): Pick<Order, 'keys' | 'reported' | 'remainingHours' | 'placeOf'> | undefined {
  const rows = asOperations(open);
  const [{ row: first }] = rows;
  const given = fromPlan.map(({ keys }) => keys).reduce(laidOver, {});
  const lengths = rows.map(
    ({ keys, personHours }) =>
      keys.workHours ?? (personHours ?? 0) / ((keys.technicians ?? given.technicians) || 1),
  );
  const own = joined(rows, totalHours(rows, lengths));
  const keys = laidOver(given, own);
  const reported = least(rows.map((cells) => cells.reported));
  // Work during which the turbine runs on is no repair of one that stands.
  if (keys.downSince === SINCE_REPORTED && own.downtime === 'none') keys.downSince = undefined;
  if (keys.downSince === SINCE_REPORTED) {
    keys.downSince = reported;
    const cure = 'Fill in the date of the report, or give the row a downSince.';
    if (!reported)
      first.refuse('reported', 'EMPTY_CELL', 'the turbine is down since the report, which has no date', cure);
  } else if (reported && !own.earliestStart && !keys.downSince && isWithin(reported, keys))
    keys.earliestStart = reported;
  if (rows.some(({ row }) => row.isFaulty)) return undefined;
  if (keys.days === undefined && keys.workHours === undefined)
    first.refuse(
      'workHours',
      'MISSING_KEY',
      'the order has no length',
      "Fill in its duration, or give workHours under the file's defaults or types.",
    );
  if (first.isFaulty) return undefined;

  return {
    keys,
    reported,
    remainingHours: remainingHoursOf(open, rows, lengths),
    placeOf(path) {
      const gives = (layer: Layer) =>
        path
          .slice(0, 2)
          .reduce<unknown>(
            (value, step, i) =>
              i === 0 || isMap(value) ? (value as Record<PropertyKey, unknown>)[step] : value,
            layer.keys,
          ) !== undefined;
      return (rows.find(gives) ?? fromPlan.findLast(gives) ?? rows[0]).placeOf(path);
    },
  };
}

const isMap = (value: unknown): boolean => typeof value === 'object' && !Array.isArray(value);

/** Work cannot start before it was asked for; but an order is sometimes written up after it fell due. */
const isWithin = (time: string, { earliestStart = '', latestStart, latestFinish }: JobKeys): boolean =>
  time > earliestStart &&
  [latestStart, latestFinish].every((last) => last === undefined || time.slice(0, last.length) <= last);

/** As with a campaign's overrides, a length replaces one in either unit, and a limit that on the same quantity. */
function laidOver(under: JobKeys, over: JobKeys): JobKeys {
  const keys = { ...under, ...over };
  if (over.days !== undefined || over.workHours !== undefined)
    Object.assign(keys, { days: over.days, workHours: over.workHours });
  if (under.limits && over.limits) keys.limits = { ...under.limits, ...over.limits };
  return keys;
}

const present = <T>(values: readonly T[]) =>
  values.filter((value) => value !== undefined) as NonNullable<T>[];
const rising = <T extends string | number>(values: readonly (T | undefined)[]): T[] =>
  present(values).sort((a, b) => Number(a > b) - Number(a < b));
const least = <T extends string | number>(values: readonly (T | undefined)[]) => rising(values).at(0);
const most = <T extends string | number>(values: readonly (T | undefined)[]) => rising(values).at(-1);

/** The keys on which an order's operations must agree, since one job cannot have two. */
const SINGLE = ['vessel', 'downtime', 'interruptible', 'limits'] as const;

/** One job for all operations: their lengths add up, their dates span them all, and the largest team counts. */
function joined(rows: readonly Cells[], hours: number): JobKeys {
  const all = <Key extends keyof JobKeys>(key: Key) => present(rows.map(({ keys }) => keys[key]));
  const union = (lists: string[][]) => (lists.length > 0 ? [...new Set(lists.flat())] : undefined);
  for (const key of SINGLE) {
    const [one, ...others] = rows.filter(({ keys }) => keys[key] !== undefined);
    for (const { row, keys } of others)
      if (JSON.stringify(keys[key]).toLowerCase() !== JSON.stringify(one.keys[key]).toLowerCase())
        row.refuse(
          key,
          'CONFLICTING_ROWS',
          `line ${one.row.line} gives this order another ${key}`,
          'Give its operations the same, or make two orders.',
        );
  }
  const skills = all('skills');
  const skillNames = union(skills.map(Object.keys));
  const keys: JobKeys = {
    ...rows.map((cells) => cells.keys).reduceRight((later, earlier) => ({ ...later, ...earlier })),
    workHours: wholeHours(hours) || undefined,
    days: sum(all('days')) || all('days').at(0),
    earliestStart: least(all('earliestStart')),
    downSince: least(all('downSince')),
    latestStart: least(all('latestStart')),
    latestFinish: most(all('latestFinish')),
    partsAvailable: most(all('partsAvailable')),
    technicians: most(all('technicians')),
    finishWithinDays: least(all('finishWithinDays')),
    priority: least(all('priority')),
    after: union(all('after')),
    stops: union(all('stops')),
    skills:
      skillNames &&
      Object.fromEntries(
        skillNames.map((name) => [
          name,
          largest(skills.map((own) => (Object.hasOwn(own, name) ? own[name] : 0))),
        ]),
      ),
  };
  return Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined));
}
