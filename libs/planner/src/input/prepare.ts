import { Farm, Objective, type Plan, type ScheduleInput } from '@lull/contracts';
import { largest, TimeZone } from '@lull/foundation';
import type { WeatherPort } from '@lull/contracts/ports';
import {
  listLimits,
  shiftLengthHours,
  withGridExcess,
  type Calendar,
  type Turbine,
  type WorkPlan,
} from '@lull/scheduling';
import { calendarOf } from './horizon';
import { jobsOf, jobsWithProgress, turbineIndices } from './jobs';
import { PlanWeather, type LaidWeather } from './plan-weather';
import { pricesOf } from './prices';
import { referenceHeightM, speedRatio, type WeatherSource } from './series';
import { instantMs } from './times';

/** A checked plan with its weather read, in the solvers' terms. */
export interface Prepared {
  plan: Plan;
  work: WorkPlan;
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

export async function prepare(
  plan: Plan,
  weather: WeatherPort,
  { now: nowText, given, signal }: { now?: string; given?: ScheduleInput; signal?: AbortSignal },
): Promise<Prepared> {
  const datasets = await PlanWeather.open(plan, weather, signal);
  const now = nowText ? new Date(instantMs(nowText, TimeZone.named(plan.timeZone))) : given?.now;
  const calendar = calendarOf(plan, datasets.anyHourMs, now?.getTime(), given);

  const farm = farmAtHubs(plan);
  const jobs = jobsOf(plan, calendar, now?.getTime());
  const limitSets = new Set([
    plan.limits,
    ...jobs.map(({ limits }) => limits),
    ...plan.vessels.map(({ limits }) => limits),
  ]);
  const limited = listLimits(...[...limitSets].map((limits) => limits ?? {})).map(({ quantity }) => quantity);
  const laid = await datasets.on(calendar, limited, now?.getTime());
  const { pricesPerMwh, filledHours } = pricesOf(plan.price, calendar);
  const fresh: WorkPlan = {
    ...resourcesOf(plan, calendar),
    calendar,
    outlook: laid.outlook,
    turbines: turbinesOf(farm),
    jobs,
    limits: plan.limits ?? {},
    pricesPerMwh,
    objective: plan.objective === Objective.COST ? 'cost' : 'energy',
    nowHour: now ? calendar.clamp(calendar.hourFrom(now.getTime())) : 0,
    exactNowHour: now && calendar.exactHour(now.getTime()),
    moveCost: plan.replanning?.minSavingMwh ?? plan.replanning?.minSavingCost ?? 0,
  };
  const work = withGridExcess({ ...fresh, jobs: jobsWithProgress(plan, fresh, given) });
  return {
    plan,
    work,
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

function farmAtHubs(plan: Plan): Farm {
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

function resourcesOf(
  plan: Plan,
  calendar: Calendar,
): Pick<WorkPlan, 'maxConcurrent' | 'maxTechnicians' | 'maxOfflineMw' | 'outages' | 'vessels' | 'port'> {
  const indices = turbineIndices(plan);
  return {
    maxConcurrent: plan.crew?.maxConcurrent ?? Infinity,
    maxTechnicians: plan.crew?.technicianCount ?? Infinity,
    maxOfflineMw: plan.grid?.maxOfflineMw ?? Infinity,
    outages: plan.outages
      .map(({ turbine, from, until }) => ({
        turbine: indices.get(turbine) ?? NaN,
        start: calendar.clamp(calendar.hourAt(instantMs(from, calendar.zone))),
        end: calendar.clamp(calendar.hourFrom(instantMs(until, calendar.zone))),
      }))
      .filter(({ start, end }) => start < end),
    vessels: plan.vessels.map(
      ({ name, seatCount, dayRate, speedKn, limits, maxSailingHours, transferMinutes }) => ({
        name,
        seats: seatCount,
        dayRate,
        speedKn: speedKn ?? Infinity,
        limits: limits ?? {},
        maxSailingHours: maxSailingHours ?? shiftLengthHours(calendar.roster),
        transferMinutes,
      }),
    ),
    port: plan.port,
  };
}
