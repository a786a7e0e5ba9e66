import { Farm, Objective, type Plan, type ScheduleInput } from '@lull/contracts';
import { largest, range, TimeZone } from '@lull/foundation';
import type { WeatherPort } from '@lull/contracts/ports';
import {
  listLimits,
  Outlook,
  shiftLengthHours,
  withGridExcess,
  type Calendar,
  type Turbine,
  type WorkPlan,
} from '@lull/scheduling';
import { pastYearsOf } from './history';
import { calendarOf } from './horizon';
import { jobsOf, jobsWithProgress, turbineIndices } from './jobs';
import { pricesOf } from './prices';
import { referenceHeightM, speedRatio, WeatherSource } from './series';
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
  const [files, history] = await Promise.all(
    [plan.weather?.datasetId, plan.weather?.historyDatasetId].map((id) =>
      WeatherSource.open(plan, id, weather, signal),
    ),
  );
  const now = nowText ? new Date(instantMs(nowText, TimeZone.named(plan.timeZone))) : given?.now;
  const calendar = calendarOf(plan, files?.startMs ?? history?.startMs, now?.getTime(), given);
  const [members, years] = await Promise.all([
    files?.read(range(0, calendar.hourCount).map((hour) => calendar.instantMs(hour))) ?? [],
    history ? pastYearsOf(history, calendar, (files ?? history).windHeightM) : [],
  ]);

  const farm = farmAtHubs(plan);
  const jobs = jobsOf(plan, calendar, now?.getTime());
  const limitSets = new Set([
    plan.limits,
    ...jobs.map(({ limits }) => limits),
    ...plan.vessels.map(({ limits }) => limits),
  ]);
  const { pricesPerMwh, filledHours } = pricesOf(plan.price, calendar);
  const fresh: WorkPlan = {
    ...resourcesOf(plan, calendar),
    calendar,
    outlook: new Outlook({
      hourCount: calendar.hourCount,
      members,
      years: years.map(({ series }) => series),
      limited: listLimits(...[...limitSets].map((limits) => limits ?? {})).map(({ quantity }) => quantity),
      minAccessProbability: plan.weather?.minAccessProbability ?? 1,
    }),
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
    files,
    history,
    historyYears: years.map(({ year }) => year),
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
