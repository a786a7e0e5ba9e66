import { listSome, MINUTE_MS, plural } from '@lull/foundation';
import {
  columnKey,
  isErrorCell,
  listValues,
  parseTime,
  quoted,
  withoutZone,
  zoneInHeading,
} from '@lull/tables';
import { distance } from 'fastest-levenshtein';
import { keyOf, wordsOf } from '../farm/words';
import {
  hasClock,
  isBookkeeping,
  isClock,
  isCounter,
  mostly,
  namesFarm,
  numberIn,
  timeIn,
  yesOrNo,
} from '../lists/cell-kinds';
import type { ListFile } from '../lists/list-file';
import { namesIn } from '../lists/list-row';
import { holdsZones } from '../lists/time-columns';
import { severalFarms, type TurbineFinder } from '../lists/turbine-cell';
import { reportDoubts, type Doubt, type UnreadColumn } from '../lists/unread';
import { job } from '../schema/work';
import type { OrderFileKeys } from '../schema/work-orders';
import { unitOfLength, type OrderRow } from './cells';
import { hoursIn, writtenHours } from './codes';
import type { Column } from './headings';
import type { Order } from './order';
import { isMarkedFinished, isTask, statusesOf, type Standings } from './order-rows';
import { couldBeLength } from './order-spec';
import { saysClosed, standingOf } from './statuses';

// What in an export may mean something else than was read. An export has hundreds of columns that mean nothing here, so
// a column is named only where it could change one of the orders that are planned.

/** An open row, and the job that it became part of. */
export interface Planned {
  row: OrderRow;
  order: Order;
}

/** What is known of an export once it has been read. */
export interface ReadExport {
  list: ListFile<Column>;
  keys: OrderFileKeys;
  planned: readonly Planned[];
  standings: Standings;
  finder: TurbineFinder | undefined;
}

/** Warns of all that is doubtful in an export. */
export function warnOfDoubts(read: ReadExport): void {
  const { list, planned, finder } = read;
  warnOfStatuses(read);
  warnOfParts(read);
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

const idsOf = (planned: readonly Planned[]): string[] => [...new Set(planned.map(({ order }) => order.id))];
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

function warnOfParts({ list, planned }: ReadExport): void {
  const { table, index } = list;
  const subs = planned.filter(({ row }) => row.text('subOperation') !== '');
  if (subs.length > 0 && list.header.options.columns?.subOperation === undefined) {
    const heading = table.header[index.subOperation ?? 0];
    list.warn(
      table,
      `the rows with a number under ${quoted(heading)} are taken to run within their operation, which lasts for its own length or for their sum, whichever is longer (${named(subs)}). If that is right, say so with columns: { subOperation: ${heading} }.`,
    );
  }
  const ids = new Set(idsOf(planned));
  const children = planned.filter(
    ({ row, order }) => !isTask(row) && row.text('parent') !== order.id && ids.has(row.text('parent')),
  );
  if (children.length > 0 && index.isTask === undefined && index.operation === undefined)
    list.warn(
      table,
      `planned ${counted(children)} as well as the parent that the column ${quoted(table.header[index.parent ?? 0])} names (${named(children)}). If they are its tasks, export ISTASK or TASKID too. If not, list the column under ignoreColumns.`,
    );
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

/** What Maximo and SAP PM note of an order's course, and the dates that their own schedulers gave it. */
const RECORDED_TIME =
  /^(act|actual|ist|sched|scheduled|pm|last|next|prev|previous|fail|fcst|forecast|ref|reference|respon|contact|targ(et)?contact|call|gstri|gstrs|gltrs|ftrm|addat|owner|assigned)/;
const PARTS_TIME = /part|material|deliver|liefer|permit|avail|earliest|before|ready|deadline|latest|must/;
/** The status of something else than the order. */
const OTHER_STATUS =
  /mat(erial|l)?|parts?\b|avail|permit|parent|asset|loc|invoice|purchas|\bp[or]\b|pkg|notif|ticket|safety|risk|prev|orig|inspect|doc|rams/;
const NO_LENGTH =
  /cost|price|rate|amount|value|eur|usd|gbp|dkk|budget|code|count|qty|quantity|year|month|percent|pct|phone|^act|actual|interval|freq|meter|power|height|depth|weight|^(is|has)|flag|id$|num$|prio|seq|group|type|class|plant|cent(er|re)/;
const LIKE_LENGTH = /h(ou)?rs?\b|dur|dauer|length|effort|time|stunden|min(ute)?s?\b|days|work\b|aufwand/;
const LIKE_TEAM = /\b(crew|team|people|persons?|men|techs?|technicians?|staff|pax|manning|personen|mand)\b/;
const LINK = /orig|follow|related|group|duplicate|source|prev|superior|leading/;

/** Judges the unread columns of one export by their cells. */
class ColumnJudge {
  private readonly planned: readonly Planned[];
  private readonly index: ListFile<Column>['index'];
  private readonly ids: Set<string>;
  /** For each planned row, whether its order takes its length from the plan. */
  private readonly lacksLength: boolean[];

  constructor(
    private readonly read: ReadExport,
    private readonly unread: readonly UnreadColumn[],
  ) {
    ({
      planned: this.planned,
      list: { index: this.index },
    } = read);
    this.ids = new Set(idsOf(read.planned));
    const hasLength = ({ row }: Planned) =>
      (['workHours', 'personHours', 'days'] as const).some((key) => row.number(key));
    const withLength = new Set(idsOf(read.planned.filter(hasLength)));
    this.lacksLength = read.planned.map(({ order }) => !withLength.has(order.id));
  }

  doubtOf(column: UnreadColumn): Doubt | undefined {
    const { heading, values } = column;
    if (mostly(values, timeIn)) return this.ofDates(column);
    if (namesFarm(heading) && values.length > 1)
      return { holds: 'several farms', use: `Choose this one's rows with where: { ${heading}: … }.` };
    return (
      this.ofStatuses(column) ??
      this.ofTurbines(column) ??
      this.ofOrders(column) ??
      this.ofUnits(column) ??
      this.ofLengths(column) ??
      this.ofClocks(column) ??
      this.ofProgress(column) ??
      this.ofNeeds(column)
    );
  }

  private isRecord(heading: string): boolean {
    return isBookkeeping(heading) || RECORDED_TIME.test(keyOf(withoutZone(heading)));
  }

  /** A date matters if it lies within what is known of its order's window, since it could then narrow that. */
  private ofDates({ heading, cells, values }: UnreadColumn): Doubt | undefined {
    const isStamped = mostly(
      values,
      (cell) => (timeIn(cell)?.wallMs ?? 0) % MINUTE_MS !== 0 && !/59:59/.test(cell),
    );
    const isTelling = PARTS_TIME.test(keyOf(heading));
    if (!isTelling && (isStamped || this.isRecord(heading))) return undefined;
    if (isTelling && /status|chang|updat/.test(keyOf(heading))) return undefined;
    const { dateOrder } = this.read.list.times;
    const orders = dateOrder ? [dateOrder] : (['day-first', 'month-first'] as const);
    const hasStatus = (this.index.status ?? this.index.userStatus) !== undefined;
    // With no status, a date that only some rows have may be the day on which they were done.
    const isPartial = !hasStatus && cells.some((cell) => timeIn(cell) === undefined);
    const matters = cells.some((cell, i) => {
      const { keys, reported } = this.planned[i].order;
      const [first = '', last] = [
        keys.earliestStart ?? keys.downSince ?? reported,
        keys.latestFinish ?? keys.latestStart,
      ].map((it) => it?.slice(0, 10));
      return orders.some((order) => {
        const time = parseTime(cell, order);
        const day = time && new Date(time.wallMs).toISOString().slice(0, 10);
        return (
          day !== undefined &&
          day > first &&
          day !== last &&
          (last === undefined || day < last || isTelling || isPartial)
        );
      });
    });
    const key = /start|from|begin|before|earliest/.test(keyOf(heading))
      ? 'earliestStart'
      : /part|material|deliver|liefer/.test(keyOf(heading))
        ? 'partsAvailable'
        : 'latestFinish';
    return matters ? { holds: 'dates that could limit when the work is done', use: { key } } : undefined;
  }

  /** Times of day matter beside a date that is read without one, and zones beside any that is read with one. */
  private ofClocks({ column, heading, values }: UnreadColumn): Doubt | undefined {
    const { times, table } = this.read.list;
    const timed = [...times.columns.values()];
    const hasClocks = ({ date, clock }: (typeof timed)[number]) =>
      clock !== undefined || table.sample(date).some((cell) => hasClock(timeIn(cell)));
    if (holdsZones(heading, values))
      return timed.some(hasClocks)
        ? { holds: 'time zones', use: "Give the file's timeZone in the plan." }
        : undefined;
    const isOfUnreadDate = this.unread.some((it) => it.column === column - 1 && mostly(it.values, timeIn));
    const isMidnight = values.every((cell) => /^0?0:00(:00)?$/.test(cell));
    const bare =
      timed.find((time) => !hasClocks(time) && time.date === column - 1) ??
      timed.find((time) => !hasClocks(time));
    if (
      bare === undefined ||
      !mostly(values, isClock) ||
      isMidnight ||
      isOfUnreadDate ||
      this.isRecord(heading) ||
      /h(ou)?rs|dur/.test(keyOf(heading))
    )
      return undefined;
    return {
      holds: 'times of day',
      use: `If it belongs to a date, name the two together under columns, as "${table.header[bare.date ?? 0]} + ${heading}".`,
    };
  }

  private ofStatuses({ heading, cells, values }: UnreadColumn): Doubt | undefined {
    const hasStatus = (this.index.status ?? this.index.userStatus) !== undefined;
    const words = wordsOf(heading).join(' ');
    const says = (cell: string) =>
      saysClosed(cell) ||
      (!hasStatus && cell.length < 25 && standingOf(cell) === 'waiting' && /stat/.test(words));
    const isHeaded =
      !hasStatus && /stat(us|e)\b/.test(words) && values.length > 1 && !OTHER_STATUS.test(words);
    const isFlagged =
      !hasStatus &&
      /done|clos|complet|cancel|finish|delet|open|activ/.test(words) &&
      new Set(cells.map(yesOrNo)).size > 1;
    if (isFlagged)
      return {
        holds: 'what may mark finished orders',
        use: `Choose the open ones with where: { ${heading}: … }, or name it as columns: { finished: ${heading} }.`,
      };
    if (!isHeaded && (!values.some(says) || (hasStatus && OTHER_STATUS.test(words)))) return undefined;
    return {
      holds: 'statuses that may close orders which are planned',
      use: { key: this.index.status === undefined ? 'status' : 'userStatus' },
    };
  }

  private ofTurbines({ heading, cells, values }: UnreadColumn): Doubt | undefined {
    const { finder } = this.read;
    const isList = (cell: string) =>
      /\p{L}.*[,; ]/u.test(cell) && namesIn(cell, () => false).every((name) => finder?.whole(name));
    if (this.index.stops === undefined && values.some(isList))
      return { holds: "lists of this farm's turbines", use: { key: 'stops' } };
    const turbineOf = (cell: string) => (/^\S*\p{L}\S*$/u.test(cell) ? finder?.ofCode(cell) : undefined);
    // Where ids are bare numbers, any code that ends in one would seem to name a turbine.
    const isNamed = (cell: string) =>
      /\p{L}/u.test(turbineOf(cell) ?? '') ||
      (/wtg|wea|turbine/i.test(cell + heading) && finder?.find(cell).length === 1);
    if (this.read.keys.columns?.turbine !== undefined || !mostly(values, isNamed)) return undefined;
    const differs = cells.some(
      (cell, i) => isNamed(cell) && !finder?.find(cell).includes(this.planned[i].order.turbine),
    );
    return differs
      ? { holds: 'other turbines than those that the orders are planned on', use: { key: 'turbine' } }
      : undefined;
  }

  private ofOrders({ heading, cells, values }: UnreadColumn): Doubt | undefined {
    if (LINK.test(keyOf(heading)) || !mostly(values, (cell) => cell.length > 2 && this.ids.has(cell)))
      return undefined;
    return cells.some((cell, i) => this.ids.has(cell) && cell !== this.planned[i].order.id)
      ? {
          holds: 'the ids of other open orders',
          use: `If a row must wait for that order, name it as columns: { after: ${heading} }; if it is a task of it, as parent.`,
        }
      : undefined;
  }

  private ofUnits({ column, heading, values }: UnreadColumn): Doubt | undefined {
    const key = this.index.workHours === undefined ? 'workUnit' : 'durationUnit';
    if ((this.index.workHours ?? this.index.personHours) === undefined || this.index[key] !== undefined)
      return undefined;
    const isOfOthers =
      /freq|interval|shift|cycle|lead/.test(keyOf(heading)) ||
      this.unread.some(
        (it) =>
          it.column === column - 1 &&
          mostly(it.values, (cell) => numberIn(cell) >= 0) &&
          !isCounter(it.heading) &&
          /^(un|unit|uom|eh)\d?$/.test(keyOf(heading)),
      );
    const differs =
      mostly(values, (cell) => hoursIn(cell, 0) !== undefined) &&
      values.some((cell) => (hoursIn(cell, 0) ?? 1) !== 1);
    return differs && !isOfOthers ? { holds: 'units of time', use: { key } } : undefined;
  }

  /** Numbers matter where an order takes its length from the plan. */
  private ofLengths({ heading, cells }: UnreadColumn): Doubt | undefined {
    const wanted = cells.filter(
      (cell, i) => this.lacksLength[i] && numberIn(cell) !== 0 && !isErrorCell(cell),
    );
    if (
      !mostly(wanted, (cell) => couldBeLength(cell) && !/^0\d+$/.test(cell)) ||
      NO_LENGTH.test(keyOf(heading)) ||
      isCounter(heading)
    )
      return undefined;
    const isPlain =
      LIKE_LENGTH.test(wordsOf(heading).join(' ')) ||
      mostly(wanted, (cell) => /\p{L}/u.test(cell) && writtenHours(cell, 1));
    const hasColumn = (this.index.workHours ?? this.index.personHours ?? this.index.days) !== undefined;
    const isFlag = wanted.every((cell) => cell === '1' || cell === '');
    if (this.isRecord(heading) && mostly(wanted, isClock)) return undefined;
    return isPlain || (!hasColumn && !isFlag)
      ? { holds: "what may be lengths, where the plan's default is used", use: { key: 'workHours' } }
      : undefined;
  }

  private ofProgress({ heading, cells }: UnreadColumn): Doubt | undefined {
    if (this.index.remainingHours !== undefined) return undefined;
    const numbers = cells.map((cell) => numberIn(cell.replace(/ ?%$/, '')));
    if (
      /%|percent|pct|progress|fortschritt/i.test(heading) &&
      /complet|done|progress|fortschritt/i.test(heading) &&
      numbers.some((it) => it > 0)
    )
      return {
        holds: 'how far the work has come',
        use: 'Give the hours that are left in a column named remainingHours.',
      };
    const isLess = (left: number, i: number) =>
      left > 0 &&
      left !== this.planned[i].row.number('workHours') &&
      left !== this.planned[i].row.number('personHours');
    return /\b(remain|left\b|rest(arbeit|zeit|\b))/.test(wordsOf(heading).join(' ')) &&
      !NO_LENGTH.test(keyOf(heading)) &&
      numbers.some(isLess)
      ? { holds: 'what may be the hours that are left', use: { key: 'remainingHours' } }
      : undefined;
  }

  private ofNeeds({ heading, values }: UnreadColumn): Doubt | undefined {
    const words = wordsOf(heading).join(' ');
    if (
      this.index.vessel === undefined &&
      /^(required )?(vessel|boat|ship|schiff|skib)( (name|type|required))?$/.test(words)
    )
      return { holds: 'what may be vessels', use: { key: 'vessel' } };
    const isTeam = this.index.technicians === undefined && LIKE_TEAM.test(words) && !/id$/.test(words);
    return isTeam && values.every((cell) => /^\d\d?$/.test(cell))
      ? { holds: 'what may be sizes of teams', use: { key: 'technicians' } }
      : undefined;
  }
}
