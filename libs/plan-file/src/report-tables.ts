import { formatPath, InputError, orRefusal, type Findings, type Path } from '@lull/foundation';
import { quoted } from '@lull/tables';
import type * as z from 'zod';
import { validate, type PlanFile } from './input/validate';
import { isBookkeeping, isClock, mostly, timeIn } from './lists/cell-kinds';
import { readEntries, type EntryTable } from './lists/entry-list';
import { ListFile } from './lists/list-file';
import type { Row } from './lists/list-row';
import { END, endHeading, holdsZones, START } from './lists/time-columns';
import { reportDoubts, type Doubt, type UnreadColumn } from './lists/unread';
import type { Origin } from './locate';
import type { PlanKeys, WrittenKeys } from './schema/plan';
import { cancelledTrip, progress } from './schema/work';
import { wholeHours } from './work-orders/cells';
import { hoursIn, writtenHours } from './work-orders/codes';
import { HEADINGS } from './work-orders/headings';
import { couldBeLength } from './work-orders/order-spec';
import { saysClosed } from './work-orders/statuses';

// What people report of the past, from files of their own: a log of progress, and the trips that did not sail.

type ProgressKey = keyof z.output<typeof progress> | 'from' | 'until';

/** A day of work has no one length here, so only hours and minutes are read. */
const NO_SHIFT = NaN;

/** The entry of a row, if the plan's schema takes it. */
function checked<Schema extends z.ZodObject, Key extends string>(
  schema: Schema,
  row: Row<Key>,
  data: object,
) {
  if (row.isFaulty) return [];
  const given = Object.fromEntries(
    Object.entries(data).filter(([, value]) => value !== undefined && value !== ''),
  );
  const entry = orRefusal(() => validate(schema, { data: given, at: ([key]) => row.placeOf(key as Key) }));
  if (!(entry instanceof InputError)) return [{ row, entry }];
  entry.problems.forEach((problem) => row.add(problem));
  return [];
}

/** The hours of a row: its `from` and `until`, and those of a cell such as `2027-06-07 09:00 - 12:00; …`. */
function workedIn(row: Row<ProgressKey>): { from?: string; until?: string }[] | undefined {
  const isPeriod = row.text('from') !== '' || row.text('until') !== '';
  const periods = isPeriod ? [{ from: row.neededTime('from'), until: row.neededTime('until') }] : [];
  // Beside a date, an empty end would be the day's own.
  if (isPeriod && !row.isFaulty) for (const key of ['from', 'until'] as const) row.needed(key);
  for (const period of row
    .text('worked')
    .split(/[;\n]|(?<=\d|Z),? +(?=\d{4}-\d\d-\d\dT\S+\/)/)
    .filter((it) => it.trim())) {
    const [start, end, more] = period
      .trim()
      .split(/\s+(?:-|to)\s+|\s*–\s*|(?<=:\d\dZ?)\/|(?<= \d\d?:\d\d)-(?=\d\d?:\d\d$)/);
    if (end === undefined || more !== undefined) {
      row.refuse(
        'worked',
        'BAD_VALUE',
        `${quoted(period)} is no period`,
        'Write it like 2027-06-07 09:00 - 12:00.',
      );
      continue;
    }
    const sameDay = isClock(end) ? `${start.replace(/[T ]\d\d?:.*/, '')} ${end}` : end;
    periods.push({ from: row.time('worked', start), until: row.time('worked', sameDay) });
  }
  return periods.length > 0 ? periods : undefined;
}

function doubtOfProgress({ heading, values }: UnreadColumn): Doubt | undefined {
  if (holdsZones(heading, values))
    return { holds: 'time zones', use: "Give the file's timeZone in the plan." };
  if (values.some(saysClosed))
    return { holds: 'what may say that a job is done', use: 'Give those rows yes in a column named done.' };
  if (mostly(values, (cell) => timeIn(cell) ?? isClock(cell)) && !isBookkeeping(heading))
    return { holds: 'times', use: { key: 'asOf' } };
  return /h(ou)?rs|left|remain|rest/i.test(heading) && mostly(values, couldBeLength)
    ? { holds: 'what may be hours', use: { key: 'remainingHours' } }
    : undefined;
}

const holdsTimes = (cells: readonly string[]) => mostly(cells, (cell) => timeIn(cell) ?? isClock(cell));

const PROGRESS: EntryTable<ProgressKey, z.output<typeof progress>> = {
  spec: {
    role: 'progress',
    headings: {
      campaign: ['campaign', 'job', ...HEADINGS.id.filter((name) => name !== 'id')],
      turbine: ['turbine', 'Turbine ID', 'WTG'],
      done: ['done', 'finished', 'completed'],
      remainingHours: [...HEADINGS.remainingHours, 'Hours left', 'Hours remaining'],
      asOf: ['asOf', 'reported', 'Reported at'],
      worked: ['worked'],
      from: ['from', 'Worked from'],
      until: ['until', 'Worked until', 'Worked to'],
    },
    likely: {
      from: { heading: endHeading(START), fits: holdsTimes },
      until: { heading: endHeading(END), fits: holdsTimes },
    },
    required: ['campaign', 'turbine'],
    dates: ['asOf', 'worked', 'from', 'until'],
    period: ['from', 'until'],
    numbers: { remainingHours: (cell) => writtenHours(cell, NO_SHIFT) || undefined },
  },
  entriesOf(header) {
    const list = new ListFile(header);
    const unit = header.statedUnit('remainingHours') ?? 'h';
    const rows = list.all.filter((row) => row.accept());
    const entries = rows.flatMap((row) => {
      const left = row.number('remainingHours');
      const hours = /[:\p{L}]/u.test(row.text('remainingHours')) ? 1 : hoursIn(unit, NO_SHIFT);
      if (left !== undefined && !hours)
        row.refuse(
          'remainingHours',
          'UNKNOWN_UNIT',
          `unknown unit ${quoted(unit)}`,
          'Give hours or minutes.',
        );
      // A log has a column for each, so "no" and an empty cell both leave the matter to the others.
      const done = row.flag('done') || left === 0 || undefined;
      return checked(progress, row, {
        campaign: row.needed('campaign'),
        turbine: row.needed('turbine'),
        done,
        remainingHours: left ? wholeHours(left * (hours ?? 1)) : undefined,
        asOf: row.time('asOf'),
        worked: workedIn(row),
      });
    });
    reportDoubts(list.table, list.unread(rows), doubtOfProgress, header.findings);
    list.finish(rows);
    return entries;
  },
};

const CANCELLED_TRIPS: EntryTable<keyof z.output<typeof cancelledTrip>, z.output<typeof cancelledTrip>> = {
  spec: {
    role: 'cancelled trips',
    headings: {
      date: ['date', 'day', 'Datum', 'Dato'],
      vessel: ['vessel', 'boat', 'ship', 'CTV'],
      reason: ['reason', 'description', 'comment'],
    },
    required: ['date'],
    dates: ['date'],
    numbers: {},
    freeText: ['reason'],
  },
  entriesOf(header) {
    const list = new ListFile(header);
    const rows = list.all.filter((row) => row.accept());
    const entries = rows.flatMap((row) =>
      checked(cancelledTrip, row, {
        date: row.neededTime('date'),
        vessel: row.text('vessel'),
        reason: row.text('reason'),
      }),
    );
    const doubtOf = ({ heading, values }: UnreadColumn): Doubt | undefined => {
      if (mostly(values, timeIn))
        return isBookkeeping(heading)
          ? undefined
          : { holds: 'other dates', use: 'Write a row for each day.' };
      return list.index.vessel === undefined
        ? {
            holds: 'what may be vessels, while each row cancels every trip of its day',
            use: { key: 'vessel' },
          }
        : undefined;
    };
    reportDoubts(list.table, list.unread(rows), doubtOf, header.findings);
    list.finish(rows);
    return entries;
  },
};

/** A plan with the rows of these files in their place, as if it listed them itself. `plan.at` leads back to each row. */
export async function withReports(
  written: Partial<WrittenKeys>,
  plan: PlanFile,
  findings: Findings,
): Promise<{ keys: Partial<PlanKeys>; plan: PlanFile }> {
  const context = { plan, findings, origins: new Map<string, Origin>() };
  const keys = {
    ...written,
    progress: await readEntries(written.progress, ['progress'], PROGRESS, context),
    cancelledTrips: await readEntries(written.cancelledTrips, ['cancelledTrips'], CANCELLED_TRIPS, context),
  };
  const at = (path: Path) =>
    context.origins.get(formatPath(path.slice(0, 2)))?.(path.slice(2)) ?? plan.at(path);
  return { keys, plan: { ...plan, at } };
}
