/** What best effort charges on a small site for jobs that are late or left out. It is written from docs/method.md. */
import type { SiteJob, SiteProblem } from './site-problems';
import { total } from './site-trips';

const RATED_MW = 2;

/** The hour at which the plan ends: the midnight after the last day that any job, started as late as it may, would reach. */
export function endOf({ jobs, shiftHours }: SiteProblem) {
  const lastDayOf = ({ lastDay = Infinity, finishDay = Infinity, workHours, setupHours }: SiteJob) =>
    Math.min(finishDay, lastDay + Math.ceil(workHours / (shiftHours - setupHours)) - 1);
  return 24 * Math.max(...jobs.map(lastDayOf));
}

/** @param lateDays Undefined for a job that is left out. */
export function missPriceOf(problem: SiteProblem, job: SiteJob, lateDays: number | undefined): number {
  const { hours, objective, shiftHours } = problem;
  const prices = objective === 'cost' ? hours.map(({ price }) => Math.abs(price)) : [1];
  const [usualPrice, topPrice] = [total(prices) / prices.length, Math.max(...prices)];
  const vessels = problem.vessels.filter(
    ({ kind, seats }) => objective === 'cost' && kind === (job.kind ?? 'ctv') && seats >= job.technicians,
  );
  const hires = (days: number, isMobilised = false) =>
    vessels.length === 0
      ? [0]
      : vessels.map(({ dayRate, mobilisationCost }) => days * dayRate + (isMobilised ? 0 : mobilisationCost));
  const lateDay = 4 ** (3 - job.priority) * 2 * (24 * RATED_MW * usualPrice + Math.min(...hires(1, true)));
  const shifts = Math.ceil(job.workHours / (shiftHours - job.setupHours));
  const stoppedMw = RATED_MW * (job.downtime === 'none' ? 1 : 1 + job.stops.length);
  if (lateDays === undefined) {
    const heldHours = job.downSinceHour === undefined ? 0 : Math.max(0, hours.length - endOf(problem));
    const dearest = (24 * (shifts + 1) + heldHours) * stoppedMw * topPrice + Math.max(...hires(shifts + 1));
    return dearest + 100 * Math.max(lateDay, job.lateCostPerDay ?? 0);
  }
  const hoursADay = job.downtime === 'none' ? 0 : job.downtime === 'shift-only' ? shiftHours : 24;
  const ordinary = shifts * hoursADay * stoppedMw * usualPrice + Math.min(...hires(shifts));
  return lateDays === 0 ? 0 : Math.max(lateDay, ordinary) + (lateDays - 1) * lateDay;
}
