import { didYouMean, groupBy, listSome, plural, type Findings, type Path } from '@lull/foundation';
import { columnKey, quoted } from '@lull/tables';
import { pathFrom } from '../input/files';
import { ListFile } from '../input/list-file';
import type { PlanFile } from '../input/validate';
import { job } from '../schema/work';
import type { OrderFileKeys } from '../schema/work-orders';
import { nestedColumns, readCells, type CellContext, type OrderRow } from './cells';
import { writtenHours } from './codes';
import { HEADINGS, type Column } from './headings';
import { jobOf, type Layer, type Order } from './order';
import { isAmong, isInProgress, standingOf } from './statuses';
import { turbineFinder } from './turbine-cell';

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
  const rows = await openOrders(keys, site, findings);
  const byId = groupBy(rows.all, idOf);
  const context: CellContext = {
    rows,
    keys,
    shiftHours: site.shiftHours,
    nested: nestedColumns(rows.table.header).filter(
      ({ column }) => !keys.ignoreColumns?.includes(rows.table.header[column]),
    ),
    isJob: (name) => byId.has(name) || site.campaignNames.includes(name),
    isTurbine: (name) => site.turbineIds?.includes(name) ?? false,
  };
  const isOver = overTest(rows, keys);
  const find = site.turbineIds ? turbineFinder(site.turbineIds) : (cell: string) => [cell];
  const orders: Order[] = [];
  const [closed, elsewhere]: string[][] = [[], []];
  for (const [id, own] of byId) {
    const open = own.filter((row) => !isOver(row));
    const isElsewhere =
      keys.skipUnknownTurbines && own.every((row) => find(row.text('turbine')).length === 0);
    if (open.length === 0) closed.push(id);
    else if (isElsewhere) elsewhere.push(id);
    else if (id === '' || areOperations(own)) {
      const readable = open.filter((row) => row.accept() && hasId(row));
      if (readable.length === 0) continue;
      const turbine = turbineOf(
        own.filter((row) => isOver(row) || readable.includes(row)),
        find,
        site,
      );
      const type = own.map((row) => row.text('type')).find(Boolean) ?? '';
      const found = jobOf(
        readable.map((row) => readCells(row, context)),
        layersOf(keys, type, at, site.plan),
      );
      const status = [...new Set(open.map((row) => row.text('status')))].filter(Boolean).join(' ');
      const isHeld = open.some((row) => isAmong(row.text('status'), keys.holdStatuses));
      if (found && turbine !== undefined) orders.push({ id, turbine, type, status, isHeld, ...found });
    }
  }

  const leftOut = [
    ...(closed.length > 0 ? [plural(closed.length, 'closed or cancelled order')] : []),
    ...(elsewhere.length > 0
      ? [`${plural(elsewhere.length, 'order')} on no turbine (${listSome(elsewhere, 5)})`]
      : []),
  ];
  if (leftOut.length > 0)
    findings.warn(
      rows.table,
      `left out ${leftOut.join(' and ')}; ${plural(orders.length, 'open order')} read.`,
    );
  const waiting = orders.filter(
    ({ status, keys }) => standingOf(status) === 'waiting' && !keys.partsAvailable,
  );
  if (keys.holdStatuses === undefined && waiting.length > 0)
    findings.warn(
      rows.table,
      `planned ${plural(waiting.length, 'order')} whose status says that the work waits (${listSome(
        waiting.map(({ id }) => id),
        5,
      )}). To hold such orders back, set holdStatuses: [${[...new Set(waiting.map(({ status }) => status))].join(', ')}]; to plan them with no warning, holdStatuses: [].`,
    );
  warnOfNearHeadings(context, findings);
  const statuses = new Set(
    rows.all
      .filter((row) => !isOver(row))
      .map((row) => row.text('status'))
      .filter(Boolean),
  );
  const notes = [
    plural(orders.length, 'open order'),
    ...(statuses.size > 0 ? [`taken as open: ${listSome([...statuses])}`] : []),
  ];
  rows.finish(
    { leftOut, notes },
    context.nested.map(({ column }) => column),
  );
  const jobIds = new Set(orders.map(({ id }) => id));
  return { orders, closedIds: closed, otherIds: [...byId.keys()].filter((id) => !jobIds.has(id)) };
}

function openOrders(
  keys: OrderFileKeys,
  { plan, shiftHours }: OrderSite,
  findings: Findings,
): Promise<ListFile<Column>> {
  const hours = (cell: string) => writtenHours(cell, shiftHours);
  const plain = () => undefined;
  return ListFile.open<Column>(
    {
      role: 'work orders',
      headings: HEADINGS,
      required: ['id', 'turbine'],
      dates: [
        'earliestStart',
        'targetStart',
        'reported',
        'latestStart',
        'latestFinish',
        'targetFinish',
        'downSince',
        'partsAvailable',
      ],
      numbers: {
        workHours: hours,
        personHours: hours,
        remainingHours: hours,
        minVisitHours: hours,
        setupHours: hours,
        days: plain,
        technicians: plain,
        lateCostPerDay: plain,
      },
    },
    { ...keys, path: pathFrom(plan.file, keys.file) },
    findings,
  );
}

/** An apostrophe in front keeps the zeros of an id in a spreadsheet. */
const idOf = (row: OrderRow): string => row.text('id').replace(/^'(?=\d)/, '');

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

/** A remaining time of 0 is also what an export writes where none was entered. */
function overTest(rows: ListFile<Column>, { closedStatuses }: OrderFileKeys): (row: OrderRow) => boolean {
  const isOwnHeading =
    columnKey(rows.table.header[rows.index.remainingHours ?? -1] ?? '') === 'remaininghours';
  const isKept = rows.all.some((row) => row.number('remainingHours'));
  return (row) =>
    standingOf(row.text('status')) === 'closed' ||
    isAmong(row.text('status'), closedStatuses) ||
    (row.number('remainingHours') === 0 && (isOwnHeading || (isKept && isInProgress(row.text('status')))));
}

/** Refuses rows of one id that are not different operations. */
function areOperations(rows: readonly OrderRow[]): boolean {
  const lines = new Map<string, number>();
  for (const row of rows) {
    const operation = row.text('operation').replace(/^0+(?=\d)/, '');
    const clash =
      lines.get(operation) ??
      lines.get('') ??
      (operation === '' && row !== rows[0] ? rows[0].line : undefined);
    const cure = 'Remove one of the rows, or give each an operation number of its own.';
    if (clash !== undefined)
      row.refuse('id', 'DUPLICATE_ID', `the order ${quoted(idOf(row))} is also on line ${clash}`, cure);
    else lines.set(operation, row.line);
  }
  return lines.size === rows.length;
}

/** An order's later operations may leave the cell empty. */
function turbineOf(
  rows: readonly OrderRow[],
  find: (cell: string) => string[],
  { turbineIds = [] }: OrderSite,
): string | undefined {
  const filled = rows.filter((row) => row.text('turbine') !== '');
  if (filled.length === 0) rows[0].needed('turbine');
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

/** An export has many columns that mean nothing here, but a misspelt job key should not go unseen. */
function warnOfNearHeadings({ rows, keys, nested }: CellContext, findings: Findings): void {
  const { header, file, headerLine: line } = rows.table;
  const read = new Set([...Object.values(rows.index), ...nested.map(({ column }) => column)]);
  const absent = Object.keys(job.shape).filter((key) => key.length > 6 && !(key in rows.index));
  header.forEach((heading, column) => {
    if (read.has(column) || heading.length <= 6 || keys.ignoreColumns?.includes(heading)) return;
    const near = didYouMean(columnKey(heading), absent);
    if (near !== undefined)
      findings.warn({ file, line }, `the column ${quoted(heading)} is not read. ${near}`);
  });
}
