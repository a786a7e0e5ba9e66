import { MINUTE_MS } from '@lull/foundation';
import { isErrorCell, parseTime, withoutZone } from '@lull/tables';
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
import { type TurbineFinder } from '../lists/turbine-cell';
import { type Doubt, type UnreadColumn } from '../lists/unread';
import type { OrderFileKeys } from '../schema/work-orders';
import { type OrderRow } from './cells';
import { hoursIn, writtenHours } from './codes';
import type { Column } from './headings';
import type { Order } from './order';
import { type Standings } from './order-rows';
import { couldBeLength } from './order-spec';
import { saysClosed, standingOf } from './statuses';

// An export has hundreds of columns that mean nothing here, so one is doubted only where it could change an order that
// is planned.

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

export const idsOf = (planned: readonly Planned[]): string[] => [
  ...new Set(planned.map(({ order }) => order.id)),
];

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
export class ColumnJudge {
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
          use: `If each row is a task of that order, name it as columns: { parent: ${heading} }; if it must wait for it, as after.`,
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
