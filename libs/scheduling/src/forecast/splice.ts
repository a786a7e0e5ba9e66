import { DAY_MS, extended, groupBy, HOUR_MS, largest, range } from '@lull/foundation';
import type { Calendar } from '../time/calendar';
import type { Quantity } from '../weather/limits';
import { Outlook } from '../weather/outlook';
import { mapColumns, type SeriesName, type WeatherSeries } from '../weather/series';
import type { ErrorTable } from './error-model';
import { NO_LEAD, type LeadDays, type Margins } from './lead-days';

/** Keeps a lead day within its 16 bits. */
const MAX_LEAD_DAY = 10_000;

/** One forecast. */
export interface Issue {
  issuedMs: number;
  /** The calendar's hour at which its series begin. They lie within the calendar. */
  firstHour: number;
  /** One, or an ensemble's. */
  members: readonly WeatherSeries[];
}

/** All that a plan has of the weather, laid on its calendar. */
export interface WeatherRecord {
  calendar: Calendar;
  /** What the weather files hold: nothing, one series, or an ensemble. It wins over any issue. */
  files: readonly WeatherSeries[];
  issues: readonly Issue[];
  years: readonly WeatherSeries[];
  limited: readonly Quantity[];
  minAccessProbability: number;
  margins: Margins;
  error?: ErrorTable;
  /** For hours whose wind and temperature come from two sources. */
  windChillC(temperatureC: number, windSpeedMps: number): number;
}

/** An Outlook, and the issues that gave it any value, newest first. */
export interface Spliced {
  outlook: Outlook;
  used: Issue[];
}

/** Some hours in a row in which one source gives one quantity. */
interface Run {
  source: Issue;
  start: number;
  end: number;
}

type Runs = Record<SeriesName, Run[]>;

/**
 * What is known at an instant: for each hour and quantity the files, or else the newest issue up to then.
 *
 * @param filesIssuedMs Takes the files' hours as a forecast of that time, to which the error applies.
 */
export function splice(record: WeatherRecord, nowMs?: number, filesIssuedMs?: number): Spliced {
  const { calendar, files, years, limited, minAccessProbability, margins, error: table } = record;
  const { hourCount } = calendar;
  const plain = { hourCount, members: files, years, limited, minAccessProbability };
  const issues = record.issues
    .filter(({ issuedMs }) => issuedMs <= (nowMs ?? Infinity))
    .sort((a, b) => b.issuedMs - a.issuedMs);
  const like = files.at(0) ?? issues.at(0)?.members[0];
  if (like === undefined || (issues.length === 0 && table === undefined))
    return { outlook: new Outlook(plain), used: [] };

  const measured: Issue = { issuedMs: NaN, firstHour: 0, members: files };
  const runs = mapColumns(like, (_, name) => runsOf([measured, ...issues], name, hourCount));
  const winning = new Set(Object.values(runs).flatMap((own) => own.map(({ source }) => source)));
  const used = issues.filter((issue) => winning.has(issue));
  const memberCount = largest([measured, ...used].map(({ members }) => members.length));
  const members = range(0, memberCount).map((member) => memberOf(record, like, runs, member));

  // What is past is judged by the limits themselves, since a crew may have worked right up to them.
  const nowHour = nowMs === undefined ? 0 : calendar.clamp(calendar.hourAt(nowMs));
  const leadDaysBy = (issuedMsOf: (source: Issue, name: SeriesName) => number | undefined): LeadDays => {
    const leadDays = mapColumns(like, (_, name) =>
      leadDaysOf(calendar, runs[name], (source) => issuedMsOf(source, name)).fill(NO_LEAD, 0, nowHour),
    );
    leadDays.windChillC = leadDays.airTemperatureC.map((day, hour) =>
      Number.isNaN(members[0]?.windChillC[hour]) ? NO_LEAD : Math.max(day, leadDays.windSpeedMps[hour]),
    );
    return leadDays;
  };
  const leadDays = leadDaysBy((source) => (source === measured ? undefined : source.issuedMs));
  const error = table && {
    table,
    epochHour: Math.floor(calendar.startMs / HOUR_MS),
    leadDays: leadDaysBy((source, name) =>
      !isSingle(source, name) ? undefined : source === measured ? filesIssuedMs : source.issuedMs,
    ),
  };
  return { outlook: new Outlook(extended(plain, { members, leadDays, margins, error })), used };
}

/** Gives each hour to the first source in which any member knows a quantity. */
function runsOf(sources: readonly Issue[], name: SeriesName, hourCount: number): Run[] {
  const isTaken = new Uint8Array(hourCount);
  const runs: Run[] = [];
  for (const source of sources) {
    for (const { [name]: values } of source.members) {
      let run: Run | undefined;
      for (let i = 0, hour = source.firstHour; i < values.length; i++, hour++) {
        if (isTaken[hour] === 1 || Number.isNaN(values[i])) continue;
        isTaken[hour] = 1;
        if (run?.end === hour) run.end++;
        else runs.push((run = { source, start: hour, end: hour + 1 }));
      }
    }
  }
  return runs;
}

/** The members of a smaller ensemble stand in by turns. */
function memberOf(record: WeatherRecord, like: WeatherSeries, runs: Runs, member: number): WeatherSeries {
  const series = mapColumns(like, (_, name) => {
    const values = new Float64Array(record.calendar.hourCount).fill(NaN);
    for (const {
      source: { members, firstHour },
      start,
      end,
    } of runs[name])
      values.set(members[member % members.length][name].subarray(start - firstHour, end - firstHour), start);
    return values;
  });
  series.windChillC = series.airTemperatureC.map((airC, hour) =>
    record.windChillC(airC, series.windSpeedMps[hour]),
  );
  return series;
}

function leadDaysOf(
  calendar: Calendar,
  runs: readonly Run[],
  issuedMsOf: (source: Issue) => number | undefined,
): Int16Array {
  const leadDays = new Int16Array(calendar.hourCount).fill(NO_LEAD);
  for (const [source, own] of groupBy(runs, (run) => run.source)) {
    const issuedMs = issuedMsOf(source);
    if (issuedMs === undefined) continue;
    const issueDay = dayOfInstant(calendar, issuedMs);
    for (const { start, end } of own) {
      for (let hour = start; hour < end; hour++)
        leadDays[hour] = Math.min(Math.max(0, calendar.dayOf(hour) - issueDay), MAX_LEAD_DAY);
    }
  }
  return leadDays;
}

/** True also of waves from one model that go with an ensemble of wind. */
const isSingle = ({ members: [first, ...others] }: Issue, name: SeriesName): boolean =>
  others.every((other) => other[name].every((value, i) => Object.is(value, first[name][i])));

/** The index of the calendar's day that holds an instant; it may lie outside the calendar. */
export const dayOfInstant = ({ zone, days }: Calendar, instantMs: number): number =>
  Math.floor((zone.wallMs(instantMs) - Date.parse(days[0].date)) / DAY_MS);
