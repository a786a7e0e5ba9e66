import type { Plan } from '@lull/contracts';
import { DAY_MS, TimeZone } from '@lull/foundation';
import { Calendar, morningsOf, Outlook, type Year } from '@lull/scheduling';
import { windChillC } from '@lull/weather';
import { pastYearsOf } from '../input/history';
import { reachOf, rosterOf } from '../input/horizon';
import { jobsOf } from '../input/jobs';
import { marginsOf } from '../input/plan-weather';
import { freshWorkOf, limitedBy } from '../input/prepare';
import type { WeatherSource } from '../input/series';
import { dayNumberOf } from '../input/times';
import { planInYear, repairsOf } from './plan-in-year';
import { pricesInAnyYear } from './prices';
import type { WeatherYears } from './record';

/** A year's calendar begins this early, to hold the last visits of work that is carried into it. */
const DAYS_BEFORE = 7;
/** It goes on this long past the year and its campaigns, so that December can plan for a repair in spring. */
const DAYS_AFTER = 130;

/** The weather of a simulation. */
export interface Skies {
  record: WeatherYears;
  files: WeatherSource;
  history?: WeatherSource;
  forecastDays: number;
}

/** One year of a checked plan, in the solvers' terms. */
export async function yearInput(whole: Plan, year: number, firstYear: number, skies: Skies): Promise<Year> {
  const { record, files, history, forecastDays } = skies;
  const zone = TimeZone.named(whole.timeZone);
  const [startMs, endMs] = [year, year + 1].map((one) => zone.instantMs(Date.UTC(one, 0)));
  const plan = planInYear(whole, year, firstYear);
  const present = { nowMs: startMs };
  const firstDay = dayNumberOf(startMs, zone) - DAYS_BEFORE;
  const lastDay = dayNumberOf(Math.max(endMs, reachOf(plan, zone, present).lastMs), zone) + DAYS_AFTER;
  const calendar = new Calendar(zone, rosterOf(plan), firstDay * DAY_MS, lastDay - firstDay, files.startMs);
  const span = { start: calendar.hourFrom(startMs), end: calendar.hourFrom(endMs) };

  const jobs = jobsOf(plan, calendar, present);
  const failureModes = plan.failures.map((failure) => {
    const campaigns = [repairsOf(failure, calendar.instantMs(span.start))];
    return { ...failure, repairs: jobsOf({ ...plan, campaigns }, calendar, present) };
  });
  const all = [...jobs, ...failureModes.flatMap(({ repairs }) => repairs)];
  const pastYears = history ? await pastYearsOf(history, calendar, files.windHeightM) : [];
  const years = [
    ...record.othersOn(calendar),
    ...pastYears.filter((past) => !record.years.includes(past.year)).map(({ series }) => series),
  ];
  const mornings = morningsOf(
    {
      calendar,
      files: [record.truthOn(calendar)],
      issues: [],
      years,
      limited: limitedBy(plan, all),
      minAccessProbability: 1,
      margins: marginsOf(plan),
      windChillC,
    },
    { kind: 'made-up', days: forecastDays, error: 0, seed: 0 },
  );
  const outlook = new Outlook({ ...mornings.truth.sources, years });
  const work = freshWorkOf(plan, calendar, all, outlook, pricesInAnyYear(plan.price, calendar, year));
  return {
    year,
    span,
    mornings,
    failureModes,
    plan: { ...work, jobs, bestEffort: true, endHour: calendar.hourCount },
  };
}
