import { didYouMean, LIMITS, listSome, plural, type Findings, type Path } from '@lull/foundation';
import { quoted } from '@lull/tables';
import { pathFrom } from '../input/files';
import type { PlanFile } from '../input/validate';
import { ListFile, ListHeader } from '../lists/list-file';
import { TurbineFinder } from '../lists/turbine-cell';
import type { OrderFileKeys } from '../schema/work-orders';
import { nestedColumns, readCells, unitBeside, type CellContext, type OrderRow } from './cells';
import type { Planned } from './column-judge';
import { warnOfDoubts } from './doubts';
import { jobOf, type Layer, type Order } from './order';
import {
  areDistinct,
  dropUnsureParent,
  groupOrders,
  idOf,
  orderCounter,
  rowsThatAreOver,
  Standings,
  statusesOf,
  tooManyOrders,
  type OrderRows,
} from './order-rows';
import { orderSpec } from './order-spec';
import { isAmong } from './statuses';

/** What reading an export needs to know of its plan. */
export interface OrderSite {
  plan: PlanFile;
  /** Unknown if the layout cannot be read. */
  turbineIds: readonly string[] | undefined;
  campaignNames: readonly string[];
  shiftHours: number;
}

export interface OrderFile {
  orders: Order[];
  /** The orders that are in the file but are no job: closed, not on a turbine, or refused. */
  otherIds: string[];
  closedIds: string[];
}

/** Reads the entry of `workOrders` at `at`. */
export async function readOrders(
  keys: OrderFileKeys,
  at: Path,
  site: OrderSite,
  findings: Findings,
): Promise<OrderFile> {
  const finder = site.turbineIds && new TurbineFinder(site.turbineIds);
  const find = (cell: string) => finder?.find(cell) ?? [cell];
  const header = await ListHeader.open(
    orderSpec(site.shiftHours, (cell) => find(cell).length > 0),
    { ...keys, path: pathFrom(site.plan.file, keys.file) },
    findings,
  );
  dropUnsureParent(header);
  const { table } = header;
  const isOnFarm = (cell: string) => !keys.skipUnknownTurbines || find(cell).length > 0;
  const standings = new Standings(keys);
  const nested = nestedColumns(table.header);
  const units = (['workHours', 'personHours', 'remainingHours'] as const).map((key) =>
    unitBeside(header, key),
  );
  const list = new ListFile(header, {
    columns: [...nested.map(({ column }) => column), ...units],
    watch: orderCounter(table.file, standings, isOnFarm),
  });

  const over = rowsThatAreOver(list, standings);
  const groups = groupOrders(list.all, over, (row) =>
    row.text('turbine') === '' ? [] : find(row.text('turbine')),
  );
  const closed = groups.filter((group) => isClosed(group, over));
  const isElsewhere = (group: OrderRows) => !rowsOf(group).some((row) => isOnFarm(row.text('turbine')));
  const unclosed = groups.filter((group) => !isClosed(group, over));
  const [elsewhere, open] = [unclosed.filter(isElsewhere), unclosed.filter((group) => !isElsewhere(group))];
  if (open.length > LIMITS.jobs) throw tooManyOrders(table.file, rowsOf(open[LIMITS.jobs])[0].line);

  const ids = new Set(groups.map(({ id }) => id));
  for (const row of list.all) ids.add(idOf(row));
  const context: CellContext = {
    rows: list,
    keys,
    shiftHours: site.shiftHours,
    nested,
    isJob: (name) => ids.has(name) || site.campaignNames.includes(name),
    isTurbine: (name) => site.turbineIds?.includes(name) ?? false,
  };
  const parents = new Map(open.flatMap(({ id, tasks }) => tasks.map((row) => [idOf(row), id])));
  const planned = open.flatMap((group): Planned[] => {
    if (group.id !== '' && !areDistinct(group)) return [];
    const isReadable = (row: OrderRow) => !over.has(row) && row.accept() && hasId(row);
    const [heads, tasks] = [group.heads.filter(isReadable), group.tasks.filter(isReadable)];
    const rows = [...heads, ...tasks];
    if (rows.length === 0) return [];
    const turbine = turbineOf(
      placedRows(group, find).filter((row) => over.has(row) || rows.includes(row)),
      rows[0],
      find,
      site,
    );
    const type =
      rowsOf(group)
        .map((row) => row.text('type'))
        .find(Boolean) ?? '';
    const cellsOf = (some: OrderRow[]) => some.map((row) => readCells(row, context));
    const job = jobOf(
      { heads: cellsOf(heads), tasks: cellsOf(tasks), hasTimedTasks: group.tasks.some(hasLength) },
      layersOf(keys, type, at, site.plan),
    );
    if (job === undefined || turbine === undefined) return [];
    // What waits for a task waits for its order.
    const after = job.keys.after?.flatMap((name) =>
      parents.get(name) === group.id ? [] : (parents.get(name) ?? name),
    );
    const statuses = [...new Set(rows.flatMap(statusesOf))];
    const isHeld = statuses.some((status) => isAmong(status, keys.holdStatuses));
    const order = {
      ...job,
      keys: after ? { ...job.keys, after } : job.keys,
      id: group.id,
      turbine,
      type,
      status: statuses.join(' '),
      isHeld,
    };
    return rows.map((row) => ({ row, order }));
  });
  const orders = [...new Set(planned.map(({ order }) => order))];

  const leftOut = [
    ...(closed.length > 0 ? [plural(closed.length, 'closed or cancelled order')] : []),
    ...(elsewhere.length > 0
      ? [
          `${plural(elsewhere.length, 'order')} on no turbine (${listSome(
            elsewhere.map(({ id }) => id),
            5,
          )})`,
        ]
      : []),
  ];
  if (leftOut.length > 0)
    findings.warn(table, `left out ${leftOut.join(' and ')}; ${plural(orders.length, 'open order')} read.`);
  warnOfDoubts({ list, keys, planned, standings, finder });
  const statuses = [...new Set(planned.flatMap(({ row }) => statusesOf(row)))];
  const notes = [
    plural(orders.length, 'open order'),
    ...(parents.size > 0 ? [`${plural(parents.size, 'task')} joined to their orders`] : []),
    ...(statuses.length > 0 ? [`taken as open: ${listSome(statuses)}`] : []),
  ];
  list.finish(
    planned.map(({ row }) => row),
    { leftOut, notes },
  );
  const jobIds = new Set(orders.map(({ id }) => id));
  const otherIds = [...ids].filter((id) => !jobIds.has(id) && !parents.has(id));
  const closedIds = closed.flatMap(({ id, tasks }) => [id, ...tasks.map(idOf)]);
  return { orders, closedIds, otherIds };
}

const rowsOf = ({ heads, tasks }: OrderRows): OrderRow[] => [...heads, ...tasks];

const hasLength = (row: OrderRow): boolean =>
  (['workHours', 'personHours', 'days'] as const).some((key) => row.number(key));

/** A closed order closes its tasks, and one whose length is that of its tasks has no work left once they have none. */
function isClosed({ heads, tasks }: OrderRows, over: ReadonlySet<OrderRow>): boolean {
  const areOver = (rows: readonly OrderRow[]) => rows.length > 0 && rows.every((row) => over.has(row));
  return areOver(heads) || (areOver(tasks) && (heads.length === 0 || tasks.some(hasLength)));
}

/** The rows that say where the work is. An order for the whole site may leave that to its tasks. */
function placedRows(group: OrderRows, find: (cell: string) => string[]): OrderRow[] {
  const placed = rowsOf(group).filter((row) => find(row.text('turbine')).length > 0);
  return group.tasks.length > 0 && placed.length > 0 ? placed : rowsOf(group);
}

function hasId(row: OrderRow): boolean {
  if (!/^\d[.,]\d+E\+\d+$/i.test(row.needed('id'))) return row.text('id') !== '';
  row.refuse(
    'id',
    'BAD_VALUE',
    `a spreadsheet has rounded the id to ${row.text('id')}`,
    'Export it again, with the column as text.',
  );
  return false;
}

/** An order's later operations may leave the cell empty. */
function turbineOf(
  rows: readonly OrderRow[],
  first: OrderRow,
  find: (cell: string) => string[],
  { turbineIds = [] }: OrderSite,
): string | undefined {
  const filled = rows.filter((row) => row.text('turbine') !== '');
  if (filled.length === 0) first.needed('turbine');
  let turbine: string | undefined;
  for (const row of filled) {
    const cell = row.text('turbine');
    const ids = find(cell);
    turbine ??= ids.at(0);
    if (ids.length === 0) {
      const near = [cell, ...(cell.match(/\p{L}+\d+/gu) ?? []).reverse()]
        .map((word) => didYouMean(word, turbineIds))
        .find(Boolean);
      const cure = `${near ?? `Write one of its ids, such as ${turbineIds[0]}.`} To leave such orders out, set skipUnknownTurbines: true.`;
      row.refuse('turbine', 'UNKNOWN_TURBINE', `${quoted(cell)} names no turbine of the layout`, cure);
    } else if (ids.length > 1)
      row.refuse(
        'turbine',
        'AMBIGUOUS_TURBINE',
        `${quoted(cell)} names the turbines ${listSome(ids)}`,
        'Name one; list the others under stops if they are down too.',
      );
    else if (ids[0] !== turbine)
      row.refuse(
        'turbine',
        'CONFLICTING_ROWS',
        `line ${filled[0].line} puts this order on ${turbine}`,
        'Give each turbine an order of its own.',
      );
  }
  return turbine;
}

/** The file's defaults, and then the keys for the order's type. */
function layersOf(
  { defaults = {}, types = {} }: OrderFileKeys,
  type: string,
  at: Path,
  plan: PlanFile,
): Layer[] {
  const name = Object.hasOwn(types, type)
    ? type
    : Object.keys(types).find((own) => own.toLowerCase() === type.toLowerCase());
  const layer = (keys: Layer['keys'], ...steps: Path): Layer => ({
    keys,
    placeOf: (path) => plan.at([...at, ...steps, ...path]),
  });
  return [layer(defaults, 'defaults'), ...(name === undefined ? [] : [layer(types[name], 'types', name)])];
}
