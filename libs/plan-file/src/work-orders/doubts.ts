import { listSome, plural } from '@lull/foundation';
import { columnKey, listValues, quoted, zoneInHeading } from '@lull/tables';
import { distance } from 'fastest-levenshtein';
import type { ListFile } from '../lists/list-file';
import { severalFarms } from '../lists/turbine-cell';
import { reportDoubts } from '../lists/unread';
import { job } from '../schema/work';
import { unitOfLength } from './cells';
import type { Column } from './headings';
import { isMarkedFinished, statusesOf } from './order-rows';
import { standingOf } from './statuses';
import { ColumnJudge, idsOf, type Planned, type ReadExport } from './column-judge';

/** Warns of all that is doubtful in an export. */
export function warnOfDoubts(read: ReadExport): void {
  const { list, planned, finder } = read;
  warnOfStatuses(read);
  warnOfSubOperations(read);
  warnOfZones(read);
  warnOfMinutes(read);
  const { turbine: column = 0 } = list.index;
  const cells = planned.map(({ row }) => row.text('turbine'));
  const farms =
    finder &&
    !list.header.choice.columns.includes(column) &&
    severalFarms(cells, list.table.header[column], finder);
  if (farms) list.warn(list.table, farms);
  const unread = list.unread(planned.map(({ row }) => row));
  const judge = new ColumnJudge(read, unread);
  reportDoubts(
    list.table,
    unread.filter((it) => !warnOfSlip(list, it.heading)),
    (it) => judge.doubtOf(it),
    list.header.findings,
  );
}

const counted = (planned: readonly Planned[]): string => plural(idsOf(planned).length, 'order');
const named = (planned: readonly Planned[]): string => listSome(idsOf(planned), 5);

function warnOfStatuses({ list, keys, planned, standings }: ReadExport): void {
  const { table, index, header } = list;
  const statusesIn = (some: readonly Planned[]) => [...new Set(some.flatMap(({ row }) => statusesOf(row)))];
  const waiting = planned.filter(
    ({ row, order }) => standings.of(row) === 'waiting' && !order.keys.partsAvailable,
  );
  if (keys.holdStatuses === undefined && waiting.length > 0) {
    const words = statusesIn(waiting).filter((status) => standingOf(status) === 'waiting');
    // Of SAP's several codes in one cell, one is the reason.
    const codes = words.flatMap((status) =>
      /^\p{Lu}{3,4}( +\p{Lu}{3,4})+$/u.test(status)
        ? status.split(/ +/).filter((code) => standingOf(code) === 'waiting')
        : status,
    );
    list.warn(
      table,
      `planned ${counted(waiting)} whose status says that the work waits (${named(waiting)}). To hold such orders back, set holdStatuses: [${[...new Set(codes)].join(', ')}]; to plan them with no warning, holdStatuses: [].`,
    );
  }
  const unknown = planned.filter(({ row }) => statusesOf(row).length > 0 && standings.of(row) === undefined);
  if (unknown.length > 0 && !header.choice.columns.includes(index.status ?? -1))
    list.warn(
      table,
      `planned ${counted(unknown)} with a status that Lull does not know, in the column ${quoted(table.header[index.status ?? index.userStatus ?? 0])}: ${listSome(statusesIn(unknown).map(quoted), 12)}. List each under closedStatuses, holdStatuses or openStatuses.`,
    );
  const finished = planned.filter(({ row }) => isMarkedFinished(row));
  if (finished.length > 0)
    list.warn(
      table,
      `planned ${counted(finished)} whose status is open, though the column ${quoted(table.header[index.finished ?? 0])} says that the work is finished (${named(finished)}). Close them, or list the column under ignoreColumns.`,
    );
}

function warnOfSubOperations({ list, planned }: ReadExport): void {
  const { table, index } = list;
  const subs = planned.filter(({ row }) => row.text('subOperation') !== '');
  if (subs.length > 0 && list.header.options.columns?.subOperation === undefined) {
    const heading = table.header[index.subOperation ?? 0];
    list.warn(
      table,
      `the rows with a number under ${quoted(heading)} are taken to run within their operation, which lasts for its own length or for their sum, whichever is longer (${named(subs)}). If that is right, say so with columns: { subOperation: ${heading} }.`,
    );
  }
}

/** Some systems give lengths in minutes without saying so. */
function warnOfMinutes({ list, planned }: ReadExport): void {
  const { table, index } = list;
  const lengths = planned.flatMap(({ row }) =>
    unitOfLength(row, 'workHours', 'durationUnit', list.header) || /[:\p{L}]/u.test(row.text('workHours'))
      ? []
      : row.number('workHours') || [],
  );
  if (!lengths.some((length) => length > 60) || lengths.some((length) => length % 15 !== 0)) return;
  const heading = table.header[index.workHours ?? 0];
  list.warn(
    table,
    `the column ${quoted(heading)} states no unit and is read as hours, though its lengths look like minutes. Say which with columns: { workHours: { column: ${heading}, unit: min } }, or unit: h.`,
  );
}

/** One time that states its zone hints that the others, which state none, are not in the plan's either. */
function warnOfZones({ list, keys, planned }: ReadExport): void {
  const { table, times } = list;
  const said = [...times.columns].map(([key, { date, clock, zone }]) => ({
    key,
    heading: table.header[date ?? -1],
    says:
      zoneInHeading(table, clock) ??
      zoneInHeading(table, date) ??
      (zone === undefined ? undefined : 'by row'),
  }));
  const zoned = said.find(({ says }) => says === 'zone');
  if (zoned === undefined || keys.timeZone !== undefined) return;
  const unsaid = said.filter(
    ({ key, says }) => says === undefined && planned.some(({ row }) => /T[\d:]+$/.test(row.time(key) ?? '')),
  );
  if (unsaid.length > 0)
    list.warn(
      table,
      `the column ${quoted(zoned.heading)} states a time zone, but the times under ${listValues(unsaid.map(({ heading }) => heading))} are taken in the plan's. If all are in one zone, give it as timeZone beside this file.`,
    );
}

/** Warns of a misspelt job key, and says whether the heading is one. */
function warnOfSlip(list: ListFile<Column>, heading: string): boolean {
  const { headings } = list.header.spec;
  const absent = Object.keys(job.shape).filter(
    (key) => key.length > 6 && key in headings && !(key in list.index),
  );
  // Further off lie the names of other things, such as Maximo's ACTFINISH beside latestFinish.
  const near = absent.find((key) => distance(columnKey(heading), columnKey(key)) <= 2);
  if (near !== undefined)
    list.warn(
      { file: list.table.file, line: list.table.headerLine },
      `the column ${quoted(heading)} is not read. Did you mean "${near}"?`,
    );
  return near !== undefined;
}
