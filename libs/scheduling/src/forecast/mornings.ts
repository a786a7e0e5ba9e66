import { DAY_MS } from '@lull/foundation';
import { Outlook } from '../weather/outlook';
import { mapColumns } from '../weather/series';
import { growingError, typicalError } from './made-up';
import { splice, type Issue, type WeatherRecord } from './splice';

/** The weather of a backtest. */
export interface Mornings {
  /** What came to pass, known in full: no margins, no error, no past years. */
  truth: Outlook;
  /** What was known at the start of an hour: the truth before it, then forecasts, then past years. */
  outlookAt(nowHour: number): Outlook;
}

/** Where each morning's forecast comes from. `days` counts the morning's own day. */
export type ForecastSource =
  | { kind: 'archive'; days?: number }
  | { kind: 'made-up'; days: number; error: number | 'typical'; seed: number };

/** The mornings of a record whose `files` are the truth. Made-up forecasts take its margins, as real ones do. */
export function morningsOf(record: WeatherRecord, source: ForecastSource): Mornings {
  const { calendar, files, limited, minAccessProbability } = record;
  const { hourCount } = calendar;
  const [truth] = files;
  const issuesOn = source.kind === 'archive' ? archived(record, source.days) : madeUp(record, source);
  return {
    truth: new Outlook({ hourCount, members: [truth], years: [], limited, minAccessProbability }),
    outlookAt(nowHour) {
      const past = mapColumns(truth, (values) => values.slice().fill(NaN, nowHour));
      const known = { ...record, files: [past], issues: issuesOn(calendar.dayOf(nowHour)) };
      return splice(known, calendar.instantMs(nowHour)).outlook;
    },
  };
}

const archived =
  ({ calendar, issues }: WeatherRecord, dayCount = Infinity) =>
  (day: number): readonly Issue[] => {
    const until = calendar.days.at(day + dayCount)?.start;
    if (until === undefined) return issues;
    return issues.map((issue) => ({
      ...issue,
      members: issue.members.map((series) =>
        mapColumns(series, (values) => values.subarray(0, Math.max(0, until - issue.firstHour))),
      ),
    }));
  };

function madeUp(
  { calendar, files: [truth] }: WeatherRecord,
  { days: dayCount, error, seed }: ForecastSource & { kind: 'made-up' },
): (day: number) => Issue[] {
  // Seasons that are pooled get errors of their own.
  const ownSeed = seed + Math.floor(calendar.instantMs(0) / DAY_MS);
  const forecast = error === 'typical' ? typicalError(truth, ownSeed) : growingError(truth, error, seed);
  return (day) => {
    const days = calendar.days.slice(day, day + dayCount);
    const firstHour = days[0].start;
    return [{ issuedMs: calendar.instantMs(firstHour), firstHour, members: [forecast(days, day)] }];
  };
}
