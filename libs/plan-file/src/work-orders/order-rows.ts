import { groupBy, InputError, LIMITS, remember } from '@lull/foundation';
import { columnKey, quoted } from '@lull/tables';
import { isClock, isNoDate, numberIn, yesOrNo } from '../lists/cell-kinds';
import type { ListFile, ListHeader } from '../lists/list-file';
import type { OrderFileKeys } from '../schema/work-orders';
import type { OrderRow } from './cells';
import type { Column } from './headings';
import { isAmong, isInProgress, standingOf, type Standing } from './statuses';

// Which rows of an export make one order, and which of them are over.

type Texts = Pick<OrderRow, 'has' | 'text'>;

/** The rows of one order. */
export interface OrderRows {
  id: string;
  /** The order's own row, or one for each of its operations. */
  heads: OrderRow[];
  /** Maximo's tasks, which have numbers of their own and name the order as their parent. */
  tasks: OrderRow[];
}

/** An apostrophe in front keeps the zeros of an id in a spreadsheet. */
const unmarked = (id: string): string => id.replace(/^'(?=\d)/, '');

export const idOf = (row: Texts): string => unmarked(row.text('id'));

/** A child order has a parent too, but no task number, and is a job of its own. */
export const isTask = (row: Texts): boolean =>
  yesOrNo(row.text('isTask')) ??
  (![idOf(row), ''].includes(unmarked(row.text('parent'))) &&
    (row.text('operation') !== '' || !(row.has('operation') || row.has('isTask'))));

/** Leaves a column of parents unread unless the plan names it or the export marks its tasks, since it may be of child orders. */
export function dropUnsureParent({ table, index, options }: ListHeader<Column>): void {
  const marksTasks = index.isTask !== undefined || /task/i.test(table.header[index.operation ?? -1] ?? '');
  if (!marksTasks && options.columns?.parent === undefined) delete index.parent;
}

/** The id of the order that a row belongs to. */
export const orderIdOf = (row: Texts): string => (isTask(row) && unmarked(row.text('parent'))) || idOf(row);

export const statusesOf = (row: Texts): string[] =>
  [row.text('status'), row.text('userStatus')].filter(Boolean);

/** Tells from a row's statuses how its work stands. The plan's own lists of statuses win. */
export class Standings {
  private readonly known = new Map<string, Standing | undefined>();

  constructor(private readonly keys: OrderFileKeys) {}

  /** Undefined if the row has no status that is known. */
  of(row: Texts): Standing | undefined {
    const standings = statusesOf(row).map((status) =>
      remember(this.known, status, () => this.ofStatus(status)),
    );
    return (['closed', 'waiting', 'open'] as const).find((standing) => standings.includes(standing));
  }

  /** By its status or, where that says nothing, by the date or mark of its completion. */
  isClosed(row: Texts): boolean {
    return (this.of(row) ?? (isMarkedFinished(row) ? 'closed' : undefined)) === 'closed';
  }

  private ofStatus(status: string): Standing | undefined {
    const { closedStatuses, holdStatuses, openStatuses } = this.keys;
    if (isAmong(status, closedStatuses)) return 'closed';
    const isOpen = (listed: readonly string[] = []) =>
      listed.some((it) => columnKey(it) === columnKey(status));
    if (isOpen(openStatuses) || isOpen(holdStatuses)) return 'open';
    return (
      standingOf(status) ??
      (isAmong(status, openStatuses) || isAmong(status, holdStatuses) ? 'open' : undefined)
    );
  }
}

export const isMarkedFinished = (row: Texts): boolean =>
  !isNoDate(row.text('finished')) &&
  !isClock(row.text('finished')) &&
  yesOrNo(row.text('finished')) !== false;

/** Watches an export as it is read, and ends the reading once it has more open orders than a plan may have jobs. */
export function orderCounter(file: string, standings: Standings, isOnFarm: (cell: string) => boolean) {
  const ids = new Set<string>();
  return (row: Texts & { line: number }): void => {
    const isOpen = !isTask(row) && !standings.isClosed(row) && numberIn(row.text('remainingHours')) !== 0;
    if (!isOpen || !isOnFarm(row.text('turbine')) || ids.add(idOf(row)).size <= LIMITS.jobs) return;
    throw tooManyOrders(file, row.line);
  };
}

export const tooManyOrders = (file: string, line: number): InputError =>
  new InputError({
    reason: 'LIMIT_EXCEEDED',
    file,
    line,
    problem: `the file has more open orders than the limit of ${LIMITS.jobs.toLocaleString('en')} jobs`,
    cure: "Choose this farm's or this season's orders with where, or name the statuses of finished ones under closedStatuses.",
  });

/** The rows with no work left. A remaining time of 0 is also what an export writes where none was entered. */
export function rowsThatAreOver(list: ListFile<Column>, standings: Standings): Set<OrderRow> {
  const isLullsHeading =
    columnKey(list.table.header[list.index.remainingHours ?? -1] ?? '') === 'remaininghours';
  const isKept = list.all.some((row) => row.number('remainingHours'));
  const over = new Set<OrderRow>();
  let first: OrderRow | undefined;
  for (const row of list.all) {
    // A grouped export gives an order's turbine and status on its first row alone. CNF there is that operation's.
    const continues =
      first && idOf(row) === idOf(first) && row.text('turbine') === '' && statusesOf(row).length === 0;
    if (!continues) first = row;
    const isSpent =
      row.number('remainingHours') === 0 && (isLullsHeading || (isKept && isInProgress(row.text('status'))));
    const inherits =
      continues &&
      first &&
      standingOf(first.text('status').replace(/\b(CNF|RÜCK)(?!\p{L})/u, '')) === 'closed';
    if (standings.isClosed(row) || isSpent || inherits) over.add(row);
  }
  return over;
}

const NO_TASKS: OrderRow[] = [];

/** The export's orders, in its order. Tasks that lie on several turbines, as those of a round do, stay orders of their own. */
export function groupOrders(
  rows: readonly OrderRow[],
  over: ReadonlySet<OrderRow>,
  turbinesOf: (row: OrderRow) => string[],
): OrderRows[] {
  return [...groupBy(rows, orderIdOf)].flatMap(([id, all]): OrderRows[] => {
    if (!all.some(isTask)) return [{ id, heads: all, tasks: NO_TASKS }];
    const tasks = all.filter(isTask);
    const heads = all.filter((row) => !isTask(row));
    const isRound = new Set(all.flatMap(turbinesOf)).size > 1 && tasks.every((row) => idOf(row) !== id);
    if (!isRound || heads.some((row) => over.has(row))) return [{ id, heads, tasks }];
    return [...groupBy(tasks, idOf)].map(([taskId, alone]) => ({ id: taskId, heads: alone, tasks: [] }));
  });
}

const numberOf = (cell: string): string => cell.replace(/^0+(?=\d)/, '');

export const operationOf = (row: Texts): string => numberOf(row.text('operation'));

/** Refuses rows of one order that are not different operations or tasks. */
export function areDistinct({ heads, tasks }: OrderRows): boolean {
  const lines = new Map<string, number>();
  for (const row of [...heads, ...tasks]) {
    const step = [operationOf(row), numberOf(row.text('subOperation'))].filter(Boolean).join('/');
    const part = isTask(row) && tasks.length > 0 ? `task ${idOf(row)} ${step}` : step;
    // A row with no operation number stands for the whole order.
    const whole = part.startsWith('task ')
      ? undefined
      : (lines.get('') ?? (part === '' && row !== heads[0] ? heads[0].line : undefined));
    const clash = lines.get(part) ?? whole;
    const cure = 'Remove one of the rows, or give each an operation number of its own.';
    if (clash !== undefined)
      row.refuse('id', 'DUPLICATE_ID', `the order ${quoted(idOf(row))} is also on line ${clash}`, cure);
    else lines.set(part, row.line);
  }
  return lines.size === heads.length + tasks.length;
}
