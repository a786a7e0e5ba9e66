import { formatPath, type Findings, type Path } from '@lull/foundation';
import { conversion } from '@lull/tables';
import { pathFrom } from './input/files';
import { nameMatcher, retyped } from './input/names';
import { ListFile, type ListSpec } from './input/list-file';
import type { Row } from './input/list-row';
import type { PlanFile } from './input/validate';
import type { Origin } from './locate';
import type { PlanKeys } from './schema/plan';
import type { TableFileKeys } from './schema/table-keys';
import type { ClosureKeys, ExportLimitKeys } from './schema/work';

type Dates = Pick<ClosureKeys, 'from' | 'until'>;

/** How the rows of a file become entries of a plan's list. */
interface DateTable<Key extends string, Entry> {
  spec: ListSpec<Key | keyof Dates>;
  entryOf(row: Row<Key | keyof Dates>, rows: ListFile<Key | keyof Dates>): Omit<Entry, keyof Dates>;
}

const DATES = {
  from: ['from', 'start', 'begin', 'Start Time', 'Start Date', 'Valid From'],
  until: ['until', 'end', 'End Time', 'to', 'Valid To'],
};

const closureTable = (turbineIds: readonly string[], vesselNames: readonly string[]) => {
  const idOf = nameMatcher(turbineIds, retyped);
  const known = new Set(turbineIds);
  const some = (names: string[]) => (names.length === 0 || /^all$/i.test(names.join()) ? undefined : names);
  return {
    spec: {
      role: 'closures',
      headings: {
        ...DATES,
        turbines: ['turbines', 'turbine'],
        port: ['port'],
        vessels: ['vessels', 'vessel'],
        reason: ['reason', 'description', 'comment'],
      },
      required: ['from', 'until'],
      dates: ['from', 'until'],
      numbers: {},
    },
    entryOf: (row) => ({
      turbines: some(row.names('turbines', (name) => known.has(name)).map(idOf)),
      port: row.flag('port'),
      vessels: some(row.names('vessels', (name) => vesselNames.includes(name))),
      reason: row.text('reason'),
    }),
  } satisfies DateTable<'turbines' | 'port' | 'vessels' | 'reason', ClosureKeys>;
};

const EXPORT_LIMITS: DateTable<'maxMw', ExportLimitKeys> = {
  spec: {
    role: 'export limits',
    headings: {
      ...DATES,
      maxMw: ['maxMw', 'limitMw', 'exportLimitMw', 'Export Limit', 'limit', 'max', 'MW'],
    },
    required: ['from', 'until', 'maxMw'],
    dates: ['from', 'until'],
    numbers: { maxMw: () => undefined },
  },
  entryOf(row, { table, index: { maxMw: column = 0 } }) {
    const value = row.number('maxMw');
    if (value === undefined && !row.isFaulty)
      row.refuse('maxMw', 'EMPTY_CELL', 'the row gives no limit', 'Fill it in, or remove the row.');
    const toKw = conversion('power', table.unit(column) ?? 'MW', table.placeOf(column));
    return { maxMw: toKw(value ?? NaN) / 1000 };
  },
};

/** A plan's closures and export limits, with those of files read in. Notes in `origins` where each came from. */
export async function readDateTables(
  { closures, grid, vessels = [] }: Partial<PlanKeys>,
  { plan, turbineIds = [] }: { plan: PlanFile; turbineIds: readonly string[] | undefined },
  origins: Map<string, Origin>,
  findings: Findings,
): Promise<{ closures: ClosureKeys[]; exportLimits: ExportLimitKeys[] }> {
  async function read<Key extends string, Entry extends Dates>(
    given: TableFileKeys | (Entry | TableFileKeys)[] = [],
    at: Path,
    { spec, entryOf }: DateTable<Key, Entry>,
  ): Promise<Entry[]> {
    const entries: Entry[] = [];
    const add = (entry: Entry, origin: Origin) =>
      origins.set(formatPath([...at, entries.push(entry) - 1]), origin);
    for (const [i, keys] of [given].flat().entries()) {
      const own = Array.isArray(given) ? [...at, i] : at;
      if (!('file' in keys)) add(keys as Entry, (rest) => plan.at([...own, ...rest]));
      else
        await findings.attempt(
          async () => {
            const rows = await ListFile.open(
              spec,
              { ...keys, path: pathFrom(plan.file, keys.file) },
              findings,
            );
            for (const row of rows.all.filter((one) => one.accept())) {
              const [from, until] = (['from', 'until'] as const).map((key) => row.neededTime(key));
              const entry = { ...entryOf(row, rows), from, until } as Entry;
              if (!row.isFaulty) add(entry, ([key]) => row.placeOf(key as Key));
            }
            rows.finish();
          },
          plan.at([...own, 'file']),
        );
    }
    return entries;
  }
  const vesselNames = vessels.flatMap(({ name, kind = name }) => [name, kind]);
  return {
    closures: await read<'turbines' | 'port' | 'vessels' | 'reason', ClosureKeys>(
      closures,
      ['closures'],
      closureTable(turbineIds, vesselNames),
    ),
    exportLimits: await read(grid?.exportLimits, ['grid', 'exportLimits'], EXPORT_LIMITS),
  };
}
