import { DAY_MS, HOUR_MS, largest, range } from '@lull/foundation';
import type { Calendar } from '../time/calendar';
import type { Quantity } from '../weather/limits';
import { Outlook } from '../weather/outlook';
import { mapColumns, namesOf, type SeriesName, type WeatherSeries } from '../weather/series';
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

/**
 * What is known at an instant: for each hour and quantity the files, or else the newest issue up to then.
 *
 * @param filesIssuedMs Takes the files' hours from then on as a forecast of that time, to which the error applies.
 */
export function splice(record: WeatherRecord, nowMs?: number, filesIssuedMs?: number): Spliced {
  const { calendar, files, years, limited, minAccessProbability, margins, error: table } = record;
  const { hourCount } = calendar;
  const sources = { hourCount, members: files, years, limited, minAccessProbability };
  const like = files.at(0) ?? record.issues.at(0)?.members[0];
  if (like === undefined || (record.issues.length === 0 && table === undefined))
    return { outlook: new Outlook(sources), used: [] };

  const issues = record.issues
    .filter(({ issuedMs }) => issuedMs <= (nowMs ?? Infinity))
    .sort((a, b) => b.issuedMs - a.issuedMs);
  const layers = files.length > 0 ? [{ issuedMs: NaN, firstHour: 0, members: files }, ...issues] : issues;
  const isFiles = (layer: Issue): boolean => layer.members === files;
  const winners = mapColumns(like, (_, name) => winnersOf(layers, name, hourCount));
  const winning = new Set(namesOf(like).flatMap((name) => [...new Set(winners[name])]));
  const used = layers.filter((layer, index) => isFiles(layer) || winning.has(index));
  if (used.length === 0) return { outlook: new Outlook(sources), used };

  // The members of a smaller ensemble stand in by turns.
  const members = range(0, largest(used.map((layer) => layer.members.length))).map((member) => {
    const series = mapColumns(like, (_, name) =>
      new Float64Array(hourCount).map((__, hour) => {
        const layer = layers[winners[name][hour]] as Issue | undefined;
        return layer?.members[member % layer.members.length][name][hour - layer.firstHour] ?? NaN;
      }),
    );
    series.windChillC = series.airTemperatureC.map((airC, hour) =>
      record.windChillC(airC, series.windSpeedMps[hour]),
    );
    return series;
  });

  const leadDaysOf = (issuedMsOf: (layer: Issue, name: SeriesName) => number | undefined): LeadDays => {
    const leadDays = mapColumns(like, (_, name) => {
      const issueDays = layers.map((layer, index) => {
        const issuedMs = winning.has(index) ? issuedMsOf(layer, name) : undefined;
        return issuedMs === undefined ? undefined : dayOfInstant(calendar, issuedMs);
      });
      return new Int16Array(hourCount).map((__, hour) => {
        const issueDay = issueDays[winners[name][hour]];
        if (issueDay === undefined) return NO_LEAD;
        return Math.min(Math.max(0, calendar.dayOf(hour) - issueDay), MAX_LEAD_DAY);
      });
    });
    leadDays.windChillC = leadDays.airTemperatureC.map((day, hour) =>
      Number.isNaN(members[0].windChillC[hour]) ? NO_LEAD : Math.max(day, leadDays.windSpeedMps[hour]),
    );
    return leadDays;
  };
  const leadDays = leadDaysOf((layer) => (isFiles(layer) ? undefined : layer.issuedMs));
  const error = table && {
    table,
    epochHour: Math.floor(calendar.startMs / HOUR_MS),
    leadDays: leadDaysOf((layer, name) => {
      if (!isSingle(layer, name)) return undefined;
      return isFiles(layer) ? filesIssuedMs : layer.issuedMs;
    }),
  };
  const nowHour = nowMs === undefined ? 0 : calendar.clamp(calendar.hourAt(nowMs));
  for (const days of Object.values(error?.leadDays ?? {})) days.fill(NO_LEAD, 0, nowHour);
  return {
    outlook: new Outlook({ ...sources, members, leadDays, margins, error }),
    used: used.filter((layer) => !isFiles(layer)),
  };
}

/** For each hour, the first layer in which any member knows a quantity, or -1. */
function winnersOf(layers: readonly Issue[], name: SeriesName, hourCount: number): Int32Array {
  const winners = new Int32Array(hourCount).fill(-1);
  layers.forEach(({ firstHour, members }, index) => {
    for (const { [name]: values } of members) {
      for (let i = 0; i < values.length; i++) {
        if (winners[firstHour + i] < 0 && !Number.isNaN(values[i])) winners[firstHour + i] = index;
      }
    }
  });
  return winners;
}

/** True also of waves from one model that go with an ensemble of wind. */
const isSingle = ({ members: [first, ...others] }: Issue, name: SeriesName): boolean =>
  others.every((other) => other[name].every((value, i) => Object.is(value, first[name][i])));

/** The index of the calendar's day that holds an instant; it may lie outside the calendar. */
export const dayOfInstant = ({ zone, days }: Calendar, instantMs: number): number =>
  Math.floor((zone.wallMs(instantMs) - Date.parse(days[0].date)) / DAY_MS);
