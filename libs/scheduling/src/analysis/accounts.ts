import { sum } from '@lull/foundation';
import { downtimeOf } from '../jobs/work';
import type { Measure, Oracle } from '../oracle';
import { stoppedBy, type PlacedJob, type WorkPlan } from '../plan';
import { hoursOf, Segments, type Span } from '../time/spans';
import { keptPeriodOf } from './kept';

/** A run of hours within one day in which the same jobs stop the same turbines. */
export interface Stoppage extends Span {
  /** Indices into the schedule. */
  jobs: number[];
  off: number[];
}

/** A job's share of the loss, and what makes it up: `loss` is `freeWind - wakeLoss - neighbourGain`. */
export interface JobAccount {
  loss: number;
  freeWind: number;
  wakeLoss: number;
  neighbourGain: number;
}

export interface Accounts {
  loss: number;
  jobs: JobAccount[];
  /** For each day of the calendar. */
  dayLosses: Float64Array;
}

export function stoppagesOf(plan: WorkPlan, schedule: readonly PlacedJob[]): Stoppage[] {
  const { calendar, outlook } = plan;
  const downtimes = schedule.map((placed) => downtimeOf(plan, placed));
  const segments = new Segments(calendar.hourCount, downtimes.flat(), [
    ...calendar.days,
    ...plan.outages,
    outlook.windForecast,
  ]);
  const jobs = segments.spans.map((): number[] => []);
  downtimes.forEach((spans, job) => segments.within(spans).forEach((segment) => jobs[segment].push(job)));
  const stopped = schedule.map(({ job }) => stoppedBy(job));
  return segments.spans.map(({ start, end }, segment) => {
    const off = new Set<number>();
    for (const job of jobs[segment]) for (const turbine of stopped[job]) off.add(turbine);
    return { start, end, jobs: jobs[segment], off: [...off].sort((a, b) => a - b) };
  });
}

/**
 * A schedule's loss, split over its jobs and days. Each stopped turbine is credited with what the others
 * would gain if it alone were stopped; what stopping them together changes is shared in proportion to that.
 * Jobs that stop one turbine at once share its figures equally.
 *
 * @param isHurried Shares all the neighbours' gain equally, which spares stopping each turbine alone.
 */
export async function accountsOf(
  plan: WorkPlan,
  schedule: readonly PlacedJob[],
  oracle: Oracle,
  measure: Measure,
  isHurried = false,
): Promise<Accounts> {
  const stoppages = stoppagesOf(plan, schedule);
  const periods = stoppages.map((stoppage) => keptPeriodOf(plan, stoppage, measure));
  const [yields, losses] = await Promise.all([
    oracle.yields(periods),
    oracle.losses(
      stoppages.map(({ off }, i) => ({
        period: periods[i],
        offSets: off.length === 1 || isHurried ? [off] : [off, ...off.map((turbine) => [turbine])],
      })),
    ),
  ]);

  const jobs = schedule.map((): JobAccount => ({ loss: 0, freeWind: 0, wakeLoss: 0, neighbourGain: 0 }));
  const dayLosses = new Float64Array(plan.calendar.days.length);
  stoppages.forEach((stoppage, i) => {
    const { free, waked } = yields[i];
    const [loss] = losses[i];
    const lossesAlone = stoppage.off.map(
      (turbine, k) => losses[i][k + 1] ?? (isHurried ? waked[turbine] : loss),
    );
    const gainsAlone = stoppage.off.map((turbine, k) => waked[turbine] - lossesAlone[k]);
    const totalSize = sum(gainsAlone.map(Math.abs));
    const jointGain = sum(lossesAlone) - loss;
    dayLosses[plan.calendar.dayOf(stoppage.start)] += loss;
    for (const [k, turbine] of stoppage.off.entries()) {
      const sharing = stoppage.jobs.filter((job) => stoppedBy(schedule[job].job).includes(turbine));
      const gainAlone = gainsAlone[k];
      const gain =
        gainAlone + jointGain * (totalSize > 1e-9 ? Math.abs(gainAlone) / totalSize : 1 / gainsAlone.length);
      for (const job of sharing) {
        jobs[job].freeWind += free[turbine] / sharing.length;
        jobs[job].wakeLoss += (free[turbine] - waked[turbine]) / sharing.length;
        jobs[job].neighbourGain += gain / sharing.length;
        jobs[job].loss += (waked[turbine] - gain) / sharing.length;
      }
    }
  });
  return { loss: sum(losses.map(([loss]) => loss)), jobs, dayLosses };
}

/** A schedule's loss alone, in the stoppages that start within a span. */
export async function lossOf(
  plan: WorkPlan,
  schedule: readonly PlacedJob[],
  oracle: Oracle,
  measure: Measure,
  within: Span = { start: 0, end: Infinity },
): Promise<number> {
  const queries = stoppagesOf(plan, schedule)
    .filter(({ start }) => start >= within.start && start < within.end)
    .map((stoppage) => ({ period: keptPeriodOf(plan, stoppage, measure), offSets: [stoppage.off] }));
  return sum((await oracle.losses(queries)).flat());
}

/** The upcoming hours of a schedule's downtime that have no price. A repair that is left out is not held to that. */
export const unpricedHours = (plan: WorkPlan, schedule: readonly PlacedJob[]): number[] =>
  hoursOf(
    stoppagesOf(
      plan,
      schedule.filter(({ work }) => work.length > 0),
    ),
  ).filter((hour) => hour >= plan.nowHour && Number.isNaN(plan.pricesPerMwh?.[hour] ?? NaN));

/** The classes of Zhang et al. (2023): I stands in wakes, II casts them, III does both. */
export function categoryOf({ freeWind, wakeLoss, neighbourGain }: JobAccount): 'I' | 'II' | 'III' | 'NONE' {
  const [taken, given] = [Math.max(wakeLoss, 0), Math.max(neighbourGain, 0)];
  if (taken + given <= 0.01 * freeWind + 1e-9) return 'NONE';
  if (taken > 2 * given) return 'I';
  return given > 2 * taken ? 'II' : 'III';
}
