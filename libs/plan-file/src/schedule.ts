import type { Interval, Plan, ScheduleInput } from '@lull/contracts';
import {
  checkLimit,
  LIMITS,
  messageOf,
  parseIsoTime,
  TimeZone,
  toInstantMs,
  type WrittenTime,
} from '@lull/foundation';
import {
  isWorkbook,
  openTable,
  decodeText,
  numberColumn,
  statedZone,
  textColumn,
  timeColumn,
} from '@lull/tables';
import * as z from 'zod';
import { readBytes } from './input/files';
import { refuse, type Place } from './input/findings';
import { isoText } from './input/iso-text';
import { nameMatcher } from './input/names';
import { validate } from './input/validate';
import { formatPath, valueAt } from './input/yaml-file';
import { count, time } from './schema/values';

/** A schedule with every job given twice is still worth a report. */
const MAX_JOBS = 2 * LIMITS.jobs;

const MAX_JSON_PARTS = 4_000_000;

/** A schedule as JSON or as a table. Unknown names and repeats are kept, for `evaluate` to report. */
export async function readSchedule(path: string, plan: Plan): Promise<ScheduleInput> {
  const bytes = await readBytes(path, LIMITS.tableBytes);
  const text = isWorkbook(bytes) ? '' : decodeText(bytes, path);
  const zone = TimeZone.named(plan.timeZone);
  const schedule = /^\s*(\/\/.*\n\s*)?(\{|\[\s*[{\]])/.test(text)
    ? fromJson(text, path, zone)
    : await fromTable(bytes, path, zone);
  const campaignOf = nameMatcher(plan.campaigns.map(({ name }) => name));
  const turbineOf = nameMatcher(plan.farm?.turbines.map(({ id }) => id) ?? []);
  const jobs = schedule.jobs.map((job) => ({
    ...job,
    campaign: campaignOf(job.campaign),
    turbine: turbineOf(job.turbine),
  }));
  return { ...schedule, jobs };
}

function jsonSchema(zone: TimeZone) {
  const name = z.union([z.string(), z.number().transform(String)], 'Give a name.');
  const instant = time.transform((text) => dateOf(text, zone, {}));
  const work = z.array(z.object({ start: instant, end: instant })).nullish();
  return z.object({
    jobs: z.array(
      z.object({ campaign: name, turbine: name, start: time, work }),
      'Give the JSON of "lull plan".',
    ),
    now: instant.nullish(),
    revision: count(0).nullish(),
  });
}

/** The keys that are read are single words, and so the same in camelCase and in snake_case. */
function fromJson(text: string, file: string, zone: TimeZone): ScheduleInput {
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
  const { jobs, now, revision } = validate(jsonSchema(zone), {
    data,
    at: (path) => ({ file, field: formatPath(path) }),
  });
  return {
    jobs: jobs.map((job) => ({ ...job, work: job.work ?? [] })),
    now: now ?? undefined,
    revision: revision ?? 0,
  };
}

/** An upper bound on the values in a JSON text, each of which takes many times its size in memory. */
function partCount(text: string): number {
  let count = 0;
  for (const mark of ',[{')
    for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) count++;
  return count;
}

const SPEC = {
  columns: {
    campaign: ['campaignName'],
    turbine: ['turbineId'],
    start: ['startUtc', 'startDate', 'startTime'],
    startTime: [],
    work: [],
    now: [],
    revision: [],
  },
  required: [['campaign', 'turbine', 'start']],
} as const;

async function fromTable(bytes: Uint8Array, file: string, zone: TimeZone): Promise<ScheduleInput> {
  const table = await openTable(bytes, file, SPEC);
  const { campaign, turbine, start, startTime, work, now, revision } = table.index;
  const hasClock = start !== undefined && startTime !== undefined && /date/i.test(table.header[start]);
  const readers = {
    campaign: textColumn(table, campaign),
    turbine: textColumn(table, turbine),
    start: timeColumn(table, hasClock ? startTime : start, { dateColumn: start, dateSuffices: true }),
    work: textColumn(table, work, { optional: true }),
    now: timeColumn(table, now, { optional: true }),
    revision: numberColumn(table, revision, { optional: true }),
  };
  const { lines, columns } = table.read(readers, MAX_JOBS);
  // A schedule has no setting for its zone, and the plan's is the likely meaning of a short name such as CET.
  const stated = statedZone(table, [start, startTime], () => undefined);
  const startOf = (written: WrittenTime): string =>
    isoText({
      ...written,
      offsetMs: stated ? written.wallMs - toInstantMs(written, stated) : written.offsetMs,
    });
  const jobs = lines.map((line, row) => ({
    campaign: columns.campaign[row],
    turbine: columns.turbine[row],
    start: startOf(columns.start.at(row) as WrittenTime),
    work: intervalsOf(columns.work[row], zone, { file, line, field: 'work' }),
  }));
  const nowsMs = lines
    .flatMap((_, row) => columns.now.at(row) ?? [])
    .map((written) => toInstantMs(written, zone));
  if (new Set(nowsMs).size > 1)
    refuse({ file, field: 'now' }, 'BAD_TIME', 'the rows give different times', 'Give one time, or none.');
  const revisions = columns.revision.filter((value) => Number.isInteger(value) && value < 2 ** 31);
  return {
    jobs,
    now: nowsMs.length > 0 ? new Date(nowsMs[0]) : undefined,
    revision: Math.max(0, ...revisions),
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
