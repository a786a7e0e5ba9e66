import { sumOf } from '@lull/foundation';
import { UNHURRIED } from '../control';
import { lateCostOf } from '../jobs/lateness';
import { mayWait, type Model, type ModelJob, type Solution } from '../model/model';
import { Objective, type WaitingPrices } from '../model/objective';
import type { Stint } from '../model/shape';
import { Timetable } from '../model/timetable';
import { repairEndsOf } from '../search/greedy';
import { forecastDaysOf } from '../uncertainty/forecast-days';
import type { FreeLosses } from '../uncertainty/free-losses';
import { LaterDays } from '../uncertainty/later-days';
import { PastDays } from '../uncertainty/past-days';
import { Risk } from '../uncertainty/risk';
import type { Outlook } from '../weather/outlook';

/** A board asks about one job after another in the same plan and weather, and the prices serve for them all. */
const lastPrices = new WeakMap<Outlook, { key: string; prices: WaitingPrices | undefined }>();

/** How the search would score the ways to do one job. */
export interface MoveScores {
  /** The stints of a way whose loss and vessels count as they are. Those beyond a forecast may be priced instead. */
  exactPartOf: (stints: readonly Stint[]) => readonly Stint[];
  /** All the rest of its score. */
  pricesOf(stints: readonly Stint[]): number;
}

export async function moveScoresOf(
  season: Model,
  current: Solution,
  task: ModelJob,
  free: FreeLosses,
): Promise<MoveScores> {
  const { plan } = season;
  const narrowed = forecastDaysOf(season);
  const forecastDays = narrowed && mayWait(narrowed.jobs[task.index]) ? narrowed : undefined;
  const plain = new Objective(forecastDays ?? season, { repairEnds: repairEndsOf(season) });
  const inForecast = (one: ModelJob, stints: readonly Stint[]): readonly Stint[] =>
    forecastDays && forecastDays.jobs[one.index].leastNeed < one.need
      ? stints.filter(({ day }) => day < forecastDays.laterDay)
      : stints;
  const firm = season.jobs.map((one) => inForecast(one, current[one.index]));
  const waiting = forecastDays && (await waitingPricesOf(season, plain, firm, free));
  const queue = waiting?.queueOf[task.index] ?? -1;
  const othersWaiting = waiting
    ? new Objective(plain.model, { waiting }).queueLengthsOf(firm)[queue] -
      waiting.lengthOf(task, plain.leftOf(task, firm[task.index]))
    : 0;
  const risk = plan.outlook.isUncertain ? new Risk(season, free) : undefined;
  const exactPartOf = (stints: readonly Stint[]): readonly Stint[] =>
    waiting ? inForecast(task, stints) : stints;
  return {
    exactPartOf,
    pricesOf(stints) {
      if (stints.length === 0) return plan.bestEffort ? plain.missPrices[task.index].leftOut : 0;
      const exact = exactPartOf(stints);
      const { end } = stints[stints.length - 1];
      const lateDays = plain.unpaidLateDays(task, stints[0].start, end);
      return (
        (waiting?.costOf(queue, othersWaiting + waiting.lengthOf(task, plain.leftOf(task, exact))) ?? 0) +
        sumOf(exact, (stint) => risk?.priceOf(task, stint, plain.ratedHourOf(task)) ?? 0) +
        lateCostOf(plan, task.job, end) +
        plain.priceOfLateDays(task, lateDays)
      );
    },
  };
}

async function waitingPricesOf(
  season: Model,
  objective: Objective,
  firm: Solution,
  free: FreeLosses,
): Promise<WaitingPrices | undefined> {
  const {
    outlook,
    jobs,
    nowHour,
    technicians,
    vessels,
    closures,
    objective: aim,
    bestEffort,
    maxConcurrent,
    maxJobsPerDay,
  } = season.plan;
  const key = JSON.stringify([
    jobs.map((job) => ({ ...job, previousWork: 0 })),
    nowHour,
    technicians,
    vessels,
    closures,
    aim,
    bestEffort,
    maxConcurrent,
    maxJobsPerDay,
    objective.missPrices[0],
  ]);
  const last = lastPrices.get(outlook);
  if (last?.key === key) return last.prices;
  const later = new LaterDays(
    season,
    objective,
    new Timetable(objective.model, firm),
    new PastDays(season, free),
  );
  const prices = await later.pricesAround(firm, UNHURRIED);
  lastPrices.set(outlook, { key, prices });
  return prices;
}
