import { Farm, Objective, WeatherSettings, type Plan, type ScheduleInput } from '@lull/contracts';
import { largest, TimeZone, type LimitedQuantity } from '@lull/foundation';
import type { WeatherPort } from '@lull/contracts/ports';
import {
  listLimits,
  stateOfSite,
  windowsOf,
  withGridExcess,
  type Calendar,
  type Job,
  type Outlook,
  type Turbine,
  type WorkPlan,
} from '@lull/scheduling';
import { calendarOf } from './horizon';
import { jobsOf } from './jobs';
import { News } from './news';
import { PlanWeather, type LaidWeather } from './plan-weather';
import { previousOf, type Previous } from './previous';
import { pricesOf } from './prices';
import { referenceHeightM, speedRatio, type WeatherSource } from './series';
import { siteOf } from './site';
import { dayOfDate, instantMs } from './times';
import { orderedHiresOf } from './vessels';
import { tightestLimits } from './worse-readings';

/** A checked plan with its weather read, in the solvers' terms. */
export interface Prepared {
  plan: Plan;
  /** As the site stands at the present. */
  work: WorkPlan;
  /** The same with nothing done. */
  fresh: WorkPlan;
  previous: Previous;
  news: News;
  /** The plan's farm, with the wind at each type's hub. */
  farm: Farm;
  files?: WeatherSource;
  history?: WeatherSource;
  historyYears: number[];
  weather: LaidWeather;
  filledPriceHours: number[];
  now?: Date;
  /** The schedule that is replanned or evaluated. */
  given?: ScheduleInput;
}

/** The weather as it was last laid on a calendar, for a planner that is asked about one plan again and again. */
export interface WeatherMemory {
  key?: string;
  laid?: LaidWeather;
}

export async function prepare(
  plan: Plan,
  weather: WeatherPort,
  {
    now: nowText,
    given,
    signal,
    memory,
  }: { now?: string; given?: ScheduleInput; signal?: AbortSignal; memory?: WeatherMemory },
): Promise<Prepared> {
  const datasets = await PlanWeather.open(plan, weather, signal);
  const now = nowText ? new Date(instantMs(nowText, TimeZone.named(plan.timeZone))) : given?.now;
  const calendar = calendarOf(plan, datasets.anyHourMs, now?.getTime(), given);

  const farm = farmAtHubs(plan);
  const jobs = jobsOf(plan, calendar, { nowMs: now?.getTime(), weatherStartMs: datasets.anyHourMs });
  const limited = limitedBy(plan, jobs);
  const key = JSON.stringify([
    plan.weather && WeatherSettings.encode(plan.weather).finish().join(),
    plan.timeZone,
    referenceHeightM(plan),
    plan.farm?.wake?.model,
    plan.crew?.shift,
    plan.vessels.map(({ shift }) => shift),
    plan.crew?.workdays,
    plan.crew?.blackouts,
    calendar.startMs,
    calendar.hourCount,
    limited,
    tightestLimits(plan),
    now,
  ]);
  const laid =
    memory?.key === key && memory.laid ? memory.laid : await datasets.on(calendar, limited, now?.getTime());
  if (memory) Object.assign(memory, { key, laid });
  const { pricesPerMwh, filledHours } = pricesOf(plan.price, calendar);
  const forecastStart = datasets.files ? undefined : datasets.forecasts?.start;
  const fresh: WorkPlan = {
    ...freshWorkOf(plan, calendar, jobs, laid.outlook, pricesPerMwh),
    nowHour: now ? calendar.clamp(calendar.hourFrom(now.getTime())) : 0,
    exactNowHour: now && calendar.exactHour(now.getTime()),
    firstWeatherHour: datasets.anyHourMs === undefined ? undefined : calendar.hourAt(datasets.anyHourMs),
    hires: orderedHiresOf(given, calendar, now),
    forecastStartHour: forecastStart && calendar.clamp(calendar.hourFrom(forecastStart.getTime())),
  };
  const lastHour = largest([fresh.nowHour, ...windowsOf(fresh).map(({ end }) => end - 1)]);
  fresh.endHour = calendar.clamp(calendar.startOfDay(calendar.dayAt(lastHour) + 1));
  const previous = previousOf(fresh, given);
  const news = new News(plan, fresh, given, previous, now);
  const work = withGridExcess(stateOfSite(fresh, previous, { newsOf: (job) => news.of(job) }));
  return {
    plan,
    work,
    fresh,
    previous,
    news,
    farm,
    files: datasets.files,
    history: datasets.history,
    historyYears: laid.historyYears,
    weather: laid,
    filledPriceHours: filledHours,
    now,
    given,
  };
}

/** The same for scoring a schedule. It is never scored as of a time before its own. */
export function prepareGiven(
  plan: Plan,
  weather: WeatherPort,
  { now, ...rest }: { now?: string; given: ScheduleInput; signal?: AbortSignal; memory?: WeatherMemory },
): Promise<Prepared> {
  const isEarlier = now && instantMs(now, TimeZone.named(plan.timeZone)) < Number(rest.given.now);
  return prepare(plan, weather, { ...rest, now: isEarlier ? undefined : now });
}

/** The quantities that any limit of a plan, its jobs or its vessels names. */
export function limitedBy(plan: Plan, jobs: readonly Job[]): LimitedQuantity[] {
  const limitSets = new Set([
    plan.limits,
    ...jobs.map(({ limits }) => limits),
    ...plan.vessels.map(({ limits }) => limits),
  ]);
  return listLimits(...[...limitSets].map((limits) => limits ?? {})).map(({ quantity }) => quantity);
}

/** A checked plan before anything has happened. It has no present, and its end is still to be set. */
export const freshWorkOf = (
  plan: Plan,
  calendar: Calendar,
  jobs: readonly Job[],
  outlook: Outlook,
  pricesPerMwh?: Float64Array,
): WorkPlan => ({
  ...siteOf(plan, calendar, jobs),
  calendar,
  outlook,
  turbines: turbinesOf(farmAtHubs(plan)),
  jobs,
  limits: plan.limits ?? {},
  pricesPerMwh,
  objective: plan.objective === Objective.COST ? 'cost' : 'energy',
  nowHour: 0,
  endHour: 0,
  bestEffort: plan.bestEffort,
  minSaving: plan.replanning?.minSavingMwh ?? plan.replanning?.minSavingCost,
  freezeDays: plan.replanning?.freezeDays ?? 0,
  cancelledTrips: plan.cancelledTrips.map(({ date, vessel, reason }) => ({
    day: dayOfDate(calendar, date),
    vessel: vessel || undefined,
    reason,
  })),
});

export function farmAtHubs(plan: Plan): Farm {
  const farm = plan.farm ?? Farm.create();
  const types = farm.types.map((type) => ({
    ...type,
    speedRatio: speedRatio(plan, referenceHeightM(plan), type.hubHeightM),
  }));
  return { ...farm, types };
}

function turbinesOf({ turbines, types }: Farm): Turbine[] {
  const ratedMw = types.map(({ curve }) => largest(curve.map(({ powerKw }) => powerKw)) / 1000);
  return turbines.map(({ id, xM, yM, typeIndex: type }) => ({
    id,
    xM,
    yM,
    type,
    ratedMw: ratedMw[type],
    hubSpeedRatio: types[type].speedRatio ?? 1,
  }));
}
