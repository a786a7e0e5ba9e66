import { JobStatus, WakeCategory, type Schedule, type ScheduledJob } from '@lull/contracts';
import { DAY_MS, groupBy, listSome } from '@lull/foundation';
import type { Clock } from './clock';
import { chance } from './numbers';

/** A key that no two jobs share, whatever their names hold. */
export const jobKey = ({ campaign, turbine }: { campaign: string; turbine: string }): string =>
  JSON.stringify([campaign, turbine]);

const CATEGORIES: Partial<Record<WakeCategory, string>> = {
  [WakeCategory.I]: 'I',
  [WakeCategory.II]: 'II',
  [WakeCategory.III]: 'III',
  [WakeCategory.NONE]: 'none',
};

/** `I`, `II`, `III` or `none`; nothing where it was not worked out. */
export const categoryName = ({ category }: ScheduledJob): string => CATEGORIES[category] ?? '';

/** `planned`, `started` or `done`. */
export function statusName({ status }: ScheduledJob): 'planned' | 'started' | 'done' {
  if (status === JobStatus.DONE) return 'done';
  return status === JobStatus.STARTED ? 'started' : 'planned';
}

/** True if the weather may yet close some of a job's hours. */
export const isInDoubt = (job: ScheduledJob, isUncertain: boolean): boolean =>
  job.status !== JobStatus.DONE && (job.provisional || (isUncertain && job.accessProbability < 1));

/** The date of the last visit that the forecast covers, for a job that goes on beyond it. */
export const lastFirmDate = ({ visits, provisional }: ScheduledJob): string | undefined =>
  provisional ? visits.findLast((visit) => !visit.provisional)?.date : undefined;

function firmnessNote(job: ScheduledJob): string {
  const date = lastFirmDate(job);
  return date === undefined ? 'provisional' : `firm to ${date.slice(5)}, then provisional`;
}

/** Whatever sets a job apart from a plain planned one. In uncertain weather that includes its odds, unless some of its visits are firm: the odds are those of the others. */
export function jobNotes(job: ScheduledJob, isUncertain: boolean): string[] {
  return [
    statusName(job) !== 'planned' && statusName(job),
    job.cutShort && 'cut short',
    job.pinned && 'pinned',
    job.stops.length > 0 && `also stops ${listSome(job.stops, 3)}`,
    job.provisional && firmnessNote(job),
    isInDoubt(job, isUncertain) &&
      lastFirmDate(job) === undefined &&
      `${chance(job.accessProbability)} workable`,
  ].filter((note) => typeof note === 'string');
}

/** What a job's start and end do not tell: `down since 04-28 14:00` for a repair, `works 05-01, 05-04` if it skips days. */
export function timeNotes({ start, work, downtime }: ScheduledJob, clock: Clock): string[] {
  const dates = [...new Set(work.map((interval) => clock.date(interval.start)))];
  const skips = work.some(
    (interval, i) => i > 0 && Number(interval.start) - Number(work[i - 1].end) >= DAY_MS,
  );
  const since = downtime.at(0)?.start;
  const [date, hour] = [clock.date(since), clock.timeOn(clock.date(since), since)];
  const waits =
    Number(since) < Number(start) && Number(since) !== clock.zone.instantMs(Date.parse(clock.date(start)));
  return [
    waits && `down since ${date.slice(5)} ${hour}`,
    skips && `works ${dates.map((day) => day.slice(5)).join(', ')}`,
  ].filter((note) => typeof note === 'string');
}

/** The names of the rules that a job breaks. */
export function brokenRulesByJob({ violations }: Schedule): (job: ScheduledJob) => string[] {
  const byJob = groupBy(violations, jobKey);
  return (job) => [...new Set(byJob.get(jobKey(job))?.map(({ rule }) => rule))];
}

/** `breaks gust, wave-height`; nothing if there are no such rules. */
export const breachNote = (rules: readonly string[]): string[] =>
  rules.length > 0 ? [`breaks ${rules.join(', ')}`] : [];

/** The vessels that carry a job's team, in the order of their first trips. */
export function vesselsByJob({ daySheets }: Schedule): (job: ScheduledJob) => string[] {
  const calls = daySheets.flatMap(({ vessel, dropOffs }) => dropOffs.map((stop) => ({ vessel, stop })));
  const byJob = groupBy(calls, ({ stop }) => jobKey(stop));
  return (job) => {
    const carriers = job.visits.length > 0 ? job.visits : (byJob.get(jobKey(job)) ?? []);
    return [...new Set(carriers.map(({ vessel }) => vessel))].filter(Boolean);
  };
}

/** With more campaigns of one job than this, they are listed together, as work orders are. */
const MAX_SINGLE_CAMPAIGNS = 15;

/** Tells the jobs that are listed as work orders, and not under a campaign each. */
export function orderTest(jobs: readonly ScheduledJob[]): (job: ScheduledJob) => boolean {
  const singles = new Set(
    [...groupBy(jobs, (job) => job.campaign)].filter(([, own]) => own.length === 1).map(([name]) => name),
  );
  return ({ campaign, workType, description }) =>
    singles.has(campaign) && (singles.size > MAX_SINGLE_CAMPAIGNS || workType !== '' || description !== '');
}

/** What a job is counted and coloured under: its campaign, or a work order's type. */
export function groupNamer(jobs: readonly ScheduledJob[]): (job: ScheduledJob) => string {
  const isOrder = orderTest(jobs);
  return (job) => (isOrder(job) ? `${job.workType || 'Work'} orders` : job.campaign);
}

/** The heading over a column of campaigns, among which may be work orders. */
export const nameTitle = ({ jobs }: Schedule): string => (jobs.some(orderTest(jobs)) ? 'Job' : 'Campaign');
