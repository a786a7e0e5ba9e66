import { DAY_MS, HOUR_MS, listSome, parseIsoTime, plural } from '@lull/foundation';
import { countTimeHeadings, listValues, parseTime, quoted, zoneInHeading } from '@lull/tables';
import { keyOf } from '../farm/words';
import { isoText } from '../input/iso-text';
import {
  couldBeClock,
  hasClock,
  isBookkeeping,
  isClock,
  isCounter,
  isZone,
  mostly,
  namesFarm,
  timeIn,
  yesOrNo,
} from '../lists/cell-kinds';
import type { ListFile } from '../lists/list-file';
import type { Row } from '../lists/list-row';
import type { ListSpec } from '../lists/list-spec';
import { END, endHeading, holdsZones, START } from '../lists/time-columns';
import { reportDoubts, type Doubt, type UnreadColumn } from '../lists/unread';

// What closures and export limits share: each row is a period, which may have been called off.

export type PeriodKey = 'from' | 'until' | 'status';

/** A row that is in force, and its ends as ISO text. They are absent only if the row is refused. */
export interface Period<Key extends string> {
  row: Row<Key | PeriodKey>;
  from: string;
  until: string;
}

const CALLED_OFF =
  /^(cancel(l?ed)?|canc|cncl|cxl|called off|withdrawn|revoked|rescinded|retracted|deleted|dismissed|void|rejected|superseded|inactive|not active|storniert|abgesagt|aufgehoben|zurückgezogen|entfällt|inaktiv|aflyst|avlyst|annulleret|kansellert|inställd|geannuleerd|ingetrokken|vervallen|annulée?|cancelad[ao]|anulad[ao])$/i;
/** A "closed" area is barred, though a closed order is over. */
const IN_FORCE =
  /^(active|confirmed|approved|accepted|planned|scheduled|valid|in force|in effect|issued|published|new|current|ongoing|firm|final|ok|closed|provisional|tentative|pending|aktiv|bestätigt|geplant|gültig|gesperrt|bekræftet|planlagt|actief|bevestigd|gepland|actif|confirmée?)$/i;
const HOLDS_HEADING = /^(is)?(active|valid|applies|inforce|enabled|aktiv|gultig|actief)$/;
const OFF_HEADING = /^(is)?(cancell?ed|withdrawn|revoked|deleted|storniert|abgesagt|aflyst|geannuleerd)$/;

/** The heading of an end whose date is part of the period. */
const LAST_DAY = /last|through|thru|incl|einschl|letzte/i;

const holdsTimes = (cells: readonly string[]) => mostly(cells, (cell) => timeIn(cell) ?? couldBeClock(cell));

export const PERIOD_SPEC = {
  headings: {
    from: ['from', 'start', 'begin', 'Start Time', 'Start Date', 'Valid From'],
    until: ['until', 'end', 'End Time', 'to', 'Valid To'],
    status: ['status'],
  },
  likely: {
    from: { heading: endHeading(START), fits: holdsTimes },
    until: { heading: endHeading(END), fits: holdsTimes },
    status: {
      heading: new RegExp(
        `^((event|notice|closure|message)?(status|state)|zustand|statut|estado)$|${HOLDS_HEADING.source}|${OFF_HEADING.source}`,
      ),
      fits: (cells) =>
        cells.some((cell) => CALLED_OFF.test(cell) || IN_FORCE.test(cell) || yesOrNo(cell) !== undefined),
    },
  },
  dates: ['from', 'until'],
  period: ['from', 'until'],
  isStrict: true,
} satisfies Partial<ListSpec<PeriodKey>>;

/** The rows that are in force, with their ends. `leftOut` counts the others. */
export function periodsOf<Key extends string>(
  list: ListFile<Key | PeriodKey>,
): { periods: Period<Key>[]; leftOut: string[] } {
  const { table, index, header } = list;
  const heading = table.header[index.status ?? -1] ?? '';
  const offFlag = HOLDS_HEADING.test(keyOf(heading))
    ? false
    : OFF_HEADING.test(keyOf(heading))
      ? true
      : undefined;
  const isOff = (status: string) =>
    CALLED_OFF.test(status) || (offFlag !== undefined && yesOrNo(status) === offFlag);
  const isKnown = (status: string) =>
    IN_FORCE.test(status) || (offFlag !== undefined && yesOrNo(status) !== undefined);
  const inForce = list.all.filter((row) => !isOff(row.text('status')));
  const unknown = inForce
    .map((row) => row.text('status'))
    .filter((status) => status !== '' && !isKnown(status));
  if (unknown.length > 0 && !header.choice.columns.includes(index.status ?? -1))
    list.warn(
      table,
      `rows with the status ${listValues(unknown)} are taken as in force. Choose the rows that hold with where: { ${heading}: [...] }.`,
    );
  const includesDay = LAST_DAY.test(table.header[index.until ?? -1]);
  function untilOf(row: Row<Key | PeriodKey>): string {
    const until = row.neededTime('until') ?? '';
    const time = includesDay && !row.text('until').includes(':') ? parseIsoTime(until) : undefined;
    return time?.dateOnly ? isoText({ ...time, wallMs: time.wallMs + DAY_MS }) : until;
  }
  const periods = inForce
    .filter((row) => row.accept())
    .map((row) => ({ row, from: row.neededTime('from') ?? '', until: untilOf(row) }));
  warnOfEnds(list, periods);
  const offCount = list.all.length - inForce.length;
  return { periods, leftOut: offCount > 0 ? [plural(offCount, 'cancelled row')] : [] };
}

function warnOfEnds<Key extends string>(
  list: ListFile<Key | PeriodKey>,
  periods: readonly Period<Key>[],
): void {
  const { table, index, times, header } = list;
  const [fromHeading, heading] = [table.header[index.from ?? -1], table.header[index.until ?? -1]];
  const isExclusive = keyOf(heading) === 'until' || header.options.columns?.until !== undefined;
  const { date, clock } = times.columns.get('until') ?? {};
  const isDate = ({ row }: Period<Key>) =>
    date !== times.columns.get('from')?.date &&
    row.cell(clock) === '' &&
    /^[^:]+$/.test(row.cell(date)) &&
    !hasClock(timeIn(row.cell(date)));
  // A workbook writes midnight as a date alone, so one among whole times means no more than that.
  const isByDay = (period: Period<Key>) => isDate(period) && /^[^T]+(T00:00.*)?$/.test(period.from);
  const dated = periods.find((period) => !period.row.isFaulty && isByDay(period));
  if (dated !== undefined && !isExclusive)
    list.warn(
      dated.row.placeOf(),
      `a date alone under ${quoted(heading)} ends the period as that day begins. If it is to hold on that day too, write 24:00 after the date. If not, say so with columns: { until: ${heading} }.`,
    );
  const hasOffset = (time: string) => parseIsoTime(time)?.offsetMs !== undefined;
  const isSaid = [index.from, index.until].some((column) => zoneInHeading(table, column) === 'local');
  const mixed = periods.find(
    ({ row, from, until }) =>
      !row.isFaulty && from.includes('T') && until.includes('T') && hasOffset(from) !== hasOffset(until),
  );
  if (mixed !== undefined && !isSaid)
    mixed.row.refuse(
      hasOffset(mixed.from) ? 'until' : 'from',
      'AMBIGUOUS_TIME',
      `only one of ${listSome([fromHeading, heading].map(quoted))} says which time zone it is in`,
      "Give both their zone, or give the file's timeZone in the plan.",
    );
}

const REPEATS =
  /^(daily|weekly|monthly|yearly|annually|every .+|each .+|weekdays|weekends?|täglich|wöchentlich|werktags|daglig|dagelijks|(mo|tu|we|th|fr|sa|su|di|mi|do)[a-z]{0,7} ?[-–,] ?(mo|tu|we|th|fr|sa|su|di|mi|do|so)[a-z]{0,7}(,.*)?)$/i;
export const mentionsZone = (text: string): boolean => /\b(UTC|GMT|zulu)\b/i.test(text);
export const isCalledOff = (text: string): boolean => CALLED_OFF.test(text);
const MARGIN = /margin|buffer|before|after|extension|extra|puffer/;
/** A bare count of days is a date if it lies this near to the list's own. */
const NEAR_MS = 366 * DAY_MS;
const LONGEST_OFFSET_MS = 14 * HOUR_MS;

/** Names the unread columns that could change when, or whether, a period holds. `judge` knows of more such columns. */
export function checkUnread<Key extends string>(
  list: ListFile<Key | PeriodKey>,
  periods: readonly Period<Key>[],
  judge: (column: UnreadColumn) => Doubt | undefined,
): void {
  const unread = list.unread(periods.map(({ row }) => row));
  const ends = periods.map(({ from, until }) =>
    [from, until].map((time) => parseIsoTime(time)?.wallMs ?? NaN),
  );
  const lacksClocks = [0, 1].some((end) => ends.every((times) => !(times[end] % DAY_MS > 0)));
  const holdsHours = ({ heading, values }: UnreadColumn) =>
    lacksClocks && !isBookkeeping(heading) && values.every(couldBeClock);
  const hourColumnCount = unread.filter(holdsHours).length;
  const hasZone = periods.every(({ from }) => parseIsoTime(from)?.offsetMs !== undefined);
  const joinIt =
    'If it belongs to a date, name the two together in the plan, as columns: { from: "Day + Clock" }.';

  function judgeTimes({ heading, cells }: UnreadColumn): Doubt | undefined {
    const timesMs = cells.map(
      (cell) => (parseTime(cell, list.times.dateOrder ?? 'day-first') ?? timeIn(cell))?.wallMs ?? NaN,
    );
    // The same end again, as its date alone or in another zone.
    const isTwin = [0, 1].some((end) =>
      timesMs.every((ms, i) => {
        const apartMs = Math.abs(ms - ends[i][end]);
        const isRezoned = apartMs <= LONGEST_OFFSET_MS && hasZone && countTimeHeadings([heading]) > 0;
        return !(apartMs > 0) || ms === ends[i][end] - (ends[i][end] % DAY_MS) || isRezoned;
      }),
    );
    if (isTwin) return undefined;
    return {
      holds: 'other dates than those that are read',
      use: { key: 'until' },
      isRefused: timesMs.some((ms, i) => ms > ends[i][1]),
    };
  }

  function judgeWhen(column: UnreadColumn): Doubt | undefined {
    const { heading, values } = column;
    if (holdsZones(heading, values))
      return hasZone
        ? undefined
        : { holds: 'time zones', use: "Give the file's timeZone in the plan.", isRefused: true };
    const isRepeating =
      /repeat|recurr|every|wiederhol/.test(keyOf(heading)) &&
      values.some((cell) => !/^(no?|0|once|never|false|nein)$/i.test(cell));
    if (isRepeating || values.some((cell) => REPEATS.test(cell)))
      return {
        holds: 'a rule for repeating',
        use: 'Write a row for each time that it holds.',
        isRefused: true,
      };
    if (values.some((cell) => CALLED_OFF.test(cell)))
      return { holds: 'statuses', use: { key: 'status' }, isRefused: true };
    if (isBookkeeping(heading) || (isCounter(heading) && values.every((cell) => /^\d+$/.test(cell))))
      return undefined;
    const isNear = (cell: string) =>
      Math.abs((parseTime(cell, 'day-first')?.wallMs ?? NaN) - ends[0][0]) < NEAR_MS;
    if (mostly(values, (cell) => timeIn(cell) ?? isNear(cell))) return judgeTimes(column);
    if (mostly(values, isClock) && !/dur|length|dauer/i.test(heading))
      return { holds: 'times of day', use: joinIt, isRefused: lacksClocks };
    if (
      holdsHours(column) &&
      !/[mk]w$|^(duration|days)|cost|phone|channel|wave|wind|height|depth|count/.test(keyOf(heading))
    )
      return {
        holds: 'what may be times of day',
        use: joinIt,
        isRefused: hourColumnCount > 1 && /h(ou)?r|time|zeit/i.test(heading),
      };
    const isOffset = (cell: string) =>
      (/offset|zone/i.test(heading) ? /^[+−-]?\d\d?$/ : /^[+−-]\d\d?$/).test(cell);
    if (
      !hasZone &&
      (values.every((cell) => isOffset(cell) || isZone(cell) || cell === 'Z') || values.some(mentionsZone))
    )
      return { holds: 'what may name a time zone', use: "If so, give the file's timeZone in the plan." };
    if (MARGIN.test(keyOf(heading)) && mostly(values, (cell) => /^\d/.test(cell)))
      return { holds: 'what may be a margin', use: 'Widen the periods themselves by it.' };
    const choose = `Choose the rows that hold with where: { ${heading}: … }.`;
    if (
      values.some((cell) => yesOrNo(cell) === false) &&
      values.every((cell) => !/\d/.test(cell) && yesOrNo(cell) !== undefined)
    )
      return { holds: 'yes or no', use: choose };
    return namesFarm(heading) && values.length > 1 ? { holds: 'several farms', use: choose } : undefined;
  }

  reportDoubts(list.table, unread, (column) => judge(column) ?? judgeWhen(column), list.header.findings);
}
