import type { Interval, JobName, Plan, ScheduleInput } from '@lull/contracts';
import {
  checkLimit,
  formatPath,
  LIMITS,
  messageOf,
  parseIsoTime,
  TimeZone,
  toInstantMs,
  type Place,
  type Problem,
  type WrittenTime,
} from '@lull/foundation';
import {
  isWorkbook,
  openTable,
  decodeText,
  EMPTY_CELL,
  numberColumn,
  zoneOfTimes,
  textColumn,
  timeColumn,
} from '@lull/tables';
import * as z from 'zod';
import { readBytes } from './input/files';
import { refuse, refuseAll } from './input/refuse';
import { nameMatcher, retyped } from './input/names';
import { validate } from './input/validate';
import { valueAt } from './input/yaml-file';
import { scheduleFacts } from './schedule-facts';
import { startWriter, withClock, zoneNamed } from './schedule-starts';
import { count, time } from './schema/values';

/** A schedule with every job given twice is still worth a report. */
const MAX_JOBS = 2 * LIMITS.jobs;

const MAX_JSON_PARTS = 4_000_000;

/** A schedule as JSON or as a table. Unknown names and repeats are kept, for `evaluate` to report. */
export async function readSchedule(path: string, plan: Plan): Promise<ScheduleInput> {
  const bytes = await readBytes(path, LIMITS.tableBytes);
  const text = isWorkbook(bytes) ? '' : decodeText(bytes, path);
  const schedule = /^\s*(\/\/.*\n\s*)?(\{|\[\s*[{\]])/.test(text)
    ? fromJson(text, path, plan)
    : await fromTable(bytes, path, plan);
  const campaignOf = nameMatcher(
    [...plan.campaigns.map(({ name }) => name), ...plan.closedOrderIds],
    retyped,
  );
  const turbineOf = nameMatcher(plan.farm?.turbines.map(({ id }) => id) ?? [], retyped);
  const matched = <T extends JobName>(job: T): T => ({
    ...job,
    campaign: campaignOf(job.campaign),
    turbine: turbineOf(job.turbine),
  });
  return {
    ...schedule,
    jobs: schedule.jobs.map(matched),
    unplannedJobs: schedule.unplannedJobs.map(matched),
  };
}

function jsonSchema(zone: TimeZone) {
  const name = z.union([z.string(), z.number().transform(String)], 'Give a name.');
  const instant = time.transform((text) => dateOf(text, zone, {}));
  const work = z.array(z.object({ start: instant, end: instant })).nullish();
  return z.object({
    jobs: z.array(
      z.object({ campaign: name, turbine: name, start: time, startTime: z.string().nullish(), work }),
      'Give the JSON of "lull plan".',
    ),
    unplannedJobs: z.array(z.object({ campaign: name, turbine: name })).nullish(),
    timeZone: z.string().nullish(),
    now: instant.nullish(),
    revision: count(0).nullish(),
    digest: z.string().nullish(),
    ...scheduleFacts(instant),
  });
}

function fromJson(text: string, file: string, plan: Plan): ScheduleInput {
  checkLimit(partCount(text), MAX_JSON_PARTS, 'values', {
    file,
    cure: 'Check that this is the right file.',
  });
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch (error) {
    refuse(
      { file },
      'BAD_JSON',
      `this is not valid JSON (${messageOf(error)})`,
      'Give the whole output of "lull plan --json".',
    );
  }
  const data = Array.isArray(document) ? { jobs: document } : document;
  const given = valueAt(data, ['jobs']);
  if (Array.isArray(given)) checkLimit(given.length, MAX_JOBS, 'jobs', { file, cure: 'List each job once.' });
  const { jobs, unplannedJobs, timeZone, now, revision, digest, ...facts } = validate(
    jsonSchema(TimeZone.named(plan.timeZone)),
    {
      data,
      at: (path) => ({ file, field: formatPath(path) }),
    },
  );
  const stated =
    timeZone && timeZone !== plan.timeZone ? zoneNamed(timeZone, { file, field: 'timeZone' }) : undefined;
  const startOf = startWriter(plan);
  return {
    jobs: jobs.map(({ start, startTime, work, ...names }, i) => {
      const at = { file, field: `jobs[${i}].startTime` };
      const written = withClock(parseIsoTime(start) as WrittenTime, startTime ?? '', at);
      return { ...names, start: startOf(written, stated), work: work ?? [] };
    }),
    unplannedJobs: unplannedJobs ?? [],
    now: now ?? undefined,
    revision: revision ?? 0,
    digest: digest ?? undefined,
    ...facts,
  };
}

/** An upper bound on the values in a JSON text, each of which takes many times its size in memory. */
function partCount(text: string): number {
  let count = 0;
  for (const mark of ',[{')
    for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) count++;
  return count;
}

const CLOCK_NAMES = ['startTimeUtc', 'startHour', 'startClock', 'timeOfDay', 'time', 'hour', 'clock'];

const SPEC = {
  columns: {
    campaign: ['campaignName'],
    turbine: ['turbineId'],
    start: ['startUtc', 'startDate', 'startDay', 'date', 'startTime'],
    startTime: CLOCK_NAMES,
    startDate: ['startDay', 'date', 'day'],
    timeZone: ['startTimeZone', 'tz', 'utcOffset'],
    status: [],
    work: [],
    now: [],
    revision: [],
    digest: [],
  },
  required: [['campaign', 'turbine', 'start']],
} as const;

const CALLED_OFF = /^(cancell?ed|deleted|removed|withdrawn)$/i;

async function fromTable(bytes: Uint8Array, file: string, plan: Plan): Promise<ScheduleInput> {
  const table = await openTable(bytes, file, SPEC);
  const zone = TimeZone.named(plan.timeZone);
  const { campaign, turbine, start, startTime, startDate, timeZone, status, work, now, revision } =
    table.index;
  const clock = startTime === start ? undefined : startTime;
  const readers = {
    campaign: textColumn(table, campaign),
    turbine: textColumn(table, turbine),
    start: timeColumn(table, start, { dateColumn: startDate, dateSuffices: true, optional: true }),
    clock: textColumn(table, clock, { optional: true }),
    timeZone: textColumn(table, timeZone, { optional: true }),
    status: textColumn(table, status, { optional: true }),
    work: textColumn(table, work, { optional: true }),
    now: timeColumn(table, now, { optional: true }),
    digest: textColumn(table, table.index.digest, { optional: true }),
    revision: numberColumn(table, revision, { optional: true }),
  };
  const { lines, columns } = table.read(readers, MAX_JOBS);
  const zoneOf = (timeColumns: (number | undefined)[], times: typeof columns.start): TimeZone =>
    zoneOfTimes(table, timeColumns, times, {
      fallback: zone,
      cure: 'Give each time its offset, as in 2019-03-01T09:00+01:00.',
      // A zone that is not understood is refused. It warns only where it takes the plan's, a schedule's own.
      warn: () => undefined,
    }).zone;
  const named = zoneOf([start, startTime, startDate], columns.start);
  const stated = named === zone ? undefined : named;
  const startOf = startWriter(plan);
  const startless: Problem[] = [];
  const unplannedJobs: JobName[] = [];
  const jobs = lines.flatMap((line, row) => {
    if (CALLED_OFF.test(columns.status[row])) return [];
    if (columns.start.at(row) === undefined) {
      // A job that was left out stays so until someone gives it a start.
      if (/^unplanned$/i.test(columns.status[row]))
        unplannedJobs.push({ campaign: columns.campaign[row], turbine: columns.turbine[row] });
      else startless.push({ file, line, field: table.header[start ?? 0], ...EMPTY_CELL });
      return [];
    }
    const rowZone = columns.timeZone[row]
      ? zoneNamed(columns.timeZone[row], { file, line, field: 'timeZone' })
      : stated;
    const written = withClock(columns.start.at(row) as WrittenTime, columns.clock[row], {
      file,
      line,
      field: table.header[clock ?? 0],
    });
    return {
      campaign: columns.campaign[row],
      turbine: columns.turbine[row],
      start: startOf(written, rowZone),
      work: intervalsOf(columns.work[row], rowZone ?? zone, { file, line, field: 'work' }),
    };
  });
  refuseAll(startless);
  const nowZone = zoneOf([now], columns.now);
  const nowsMs = lines
    .flatMap((_, row) => columns.now.at(row) ?? [])
    .map((written) => toInstantMs(written, nowZone));
  if (new Set(nowsMs).size > 1)
    refuse({ file, field: 'now' }, 'BAD_TIME', 'the rows give different times', 'Give one time, or none.');
  const revisions = columns.revision.filter((value) => Number.isInteger(value) && value < 2 ** 31);
  return {
    jobs,
    unplannedJobs,
    now: nowsMs.length > 0 ? new Date(nowsMs[0]) : undefined,
    revision: Math.max(0, ...revisions),
    digest: columns.digest.find(Boolean),
    daySheets: [],
    pastDaySheets: [],
    records: [],
    hires: [],
  };
}

function intervalsOf(cell: string, zone: TimeZone, at: Place): Interval[] {
  return cell
    .split(/\s+/)
    .filter(Boolean)
    .map((interval) => {
      const [start, ...rest] = interval.split('/');
      return { start: dateOf(start, zone, at), end: dateOf(rest.join('/'), zone, at) };
    });
}

function dateOf(text: string, zone: TimeZone, at: Place): Date {
  const written = parseIsoTime(text);
  const cure = 'Give intervals such as 2019-03-01T09:00/2019-03-01T17:00, or empty the cell.';
  return written
    ? new Date(toInstantMs(written, zone))
    : refuse(at, 'BAD_TIME', `"${text.slice(0, 60)}" is not a time`, cure);
}
