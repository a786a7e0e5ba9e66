import { extended, groupBy, sumOf } from '@lull/foundation';
import { shiftHoursOf, wholeShiftOf } from '../jobs/shifts';
import { hoursMaking, progressOf } from '../jobs/work';
import { firstOpenDayOf, type Begun, type Job, type WorkPlan } from '../plan';
import type { JobNews, PreviousJob } from './previous';
import type { LostVisit } from './records';

/** What came of a job's planned hours, as far as the weather and the trips tell. */
export interface Happenings {
  /** Hours before it were judged by an earlier replan. */
  settledHour: number;
  wasWorkable(job: Job, hour: number): boolean;
  /** For an hour that was not workable: whether it would have been, but for a closure. */
  wasOnlyClosed(job: Job, hour: number): boolean;
  wasCancelled(job: Job, hour: number): boolean;
}

/** A job as it stands now. */
export interface Standing {
  /** Absent for a finished job of which no hours are known. */
  job?: Job;
  /** The planned hours that the weather allowed, and those that people say were worked. */
  outHours: readonly number[];
  lost: LostVisit[];
}

/**
 * Settles what is done and what is left of one job. Each of these outranks those before it: the previous schedule,
 * the weather and closures, a cancelled trip, today's export, and what people report.
 */
export function standingOf(
  plan: WorkPlan,
  job: Job,
  previous: PreviousJob,
  allNews: JobNews,
  happenings: Happenings,
): Standing {
  const { work: planned = [] } = previous;
  const news = withoutEarlierRepair(job, allNews);
  const { report, exported } = news;
  const whole = lengthHoursOf(plan, job, planned);
  const isUnderWayByExport = exported !== undefined && exported.hoursLeft !== whole;
  const said: Said | undefined =
    report ?? (isUnderWayByExport && !exported.isCounted ? { hoursLeft: exported.hoursLeft } : undefined);
  const isVouchedFor = report !== undefined || isUnderWayByExport;

  // A job that is now pinned to a start still to come has not begun after all.
  const isPinnedAhead = !isVouchedFor && (job.pinnedHour ?? -Infinity) >= plan.nowHour;
  const hours = new Hours(plan, job, isPinnedAhead ? [] : planned.filter((hour) => hour < plan.nowHour));
  dropWeatheredOff(hours, job, said, happenings, progressOf(job, planned));
  hours.drop('cancelled', (hour) => happenings.wasCancelled(job, hour));
  const reported = (news.worked ?? []).flatMap((entry) => entry.hours).filter((hour) => hour < plan.nowHour);
  const outHours = [...hours.worked, ...reported];

  const firstStartHour = Math.max(job.partsHour ?? 0, job.downSinceHour ?? 0, news.orderStartHour ?? 0);
  const isRuledOut = (hour: number): boolean =>
    !isVouchedFor && (exported !== undefined || hour < firstStartHour);
  const isRestated = news.isRestated === true || hours.worked.some(isRuledOut);
  hours.drop('export', (hour) => isRuledOut(hour) && hours.dayOf(hour) < firstOpenDayOf(plan));
  for (const { days, untilHour } of news.worked ?? [])
    hours.drop(
      'report',
      (hour) => hour < untilHour && days.includes(hours.dayOf(hour)) && !reported.includes(hour),
    );
  const worked = [...new Set([...hours.worked, ...reported])].sort((a, b) => a - b);

  const settled = planned.filter((hour) => hour < happenings.settledHour);
  const leftBefore = previous.hoursLeft ?? exported?.hoursLeft;
  const isWhole = isRestated || leftBefore === undefined || (exported !== undefined && !isVouchedFor);
  const totalHours = isWhole ? whole : progressOf(job, settled) + leftBefore;
  const begun = said
    ? runDown(job, worked, said, reported)
    : { worked, hoursLeft: hoursLeftOf(job, worked, totalHours, firstStartHour) };
  // An order on hold is not finished, though all its hours were planned. Nobody has said how far it got.
  const hasStalled = news.isOnHold === true && !said && begun.hoursLeft <= 0;
  const hoursLeft = hasStalled ? (exported?.hoursLeft ?? whole) : Math.max(0, begun.hoursLeft);

  const isStillPinned = (day: number): boolean =>
    plan.calendar.days[day] !== undefined &&
    wholeShiftOf(plan.calendar, job, day).some((hour) => hour >= plan.nowHour) &&
    !begun.worked.some((hour) => hours.dayOf(hour) === day);
  const pinnedDays = job.pinnedDays?.filter(isStillPinned);
  const replanned: Job = extended(job, {
    previousWork: previous.work,
    begun: undefined,
    ...(pinnedDays && { pinnedDays: pinnedDays.length > 0 && hoursLeft > 0 ? pinnedDays : undefined }),
  });
  const standing = { outHours, lost: hours.lost };
  if (begun.worked.length > 0) {
    const resumeHour = Math.max(firstStartHour, job.downSinceHour === undefined ? 0 : job.earliestHour);
    const waits = resumeHour > plan.nowHour && hoursLeft > 0;
    return {
      ...standing,
      job: extended(replanned, { begun: extended(begun, { hoursLeft, ...(waits && { resumeHour }) }) }),
    };
  }
  // A job of whole days stays so unless less than all of it is left.
  if (!isVouchedFor || (hoursLeft === whole && !(job.length.unit === 'days' && job.interruptible)))
    return { ...standing, job: replanned };
  if (hoursLeft === 0) return standing;
  return { ...standing, job: { ...replanned, length: { unit: 'hours', count: hoursLeft } } };
}

type Said = NonNullable<JobNews['report']>;

const progressFrom = (job: Job, worked: readonly number[], firstHour: number): number =>
  progressOf(
    job,
    worked.filter((hour) => hour >= firstHour),
  );

/** What is left of so many hours. Work from before a failure, or before its parts came, has not mended it. */
function hoursLeftOf(
  job: Job,
  worked: readonly number[],
  totalHours: number,
  firstStartHour: number,
): number {
  const hoursLeft = totalHours - progressFrom(job, worked, job.downSinceHour ?? 0);
  const isUnmended = hoursLeft <= 0 && job.downSinceHour !== undefined;
  return isUnmended ? totalHours - progressFrom(job, worked, firstStartHour) : hoursLeft;
}

/** Runs some hours left down by the work since they were said. Planned hours after they ran out were not needed. */
function runDown(job: Job, hours: readonly number[], said: Said, reported: readonly number[]): Begun {
  const isBefore = (hour: number): boolean => hour < (said.asOfHour ?? Infinity);
  const totalHours = progressOf(job, hours.filter(isBefore)) + said.hoursLeft;
  const lastHour = hoursMaking(job, hours, totalHours).at(-1) ?? -Infinity;
  const worked = hours.filter((hour) => hour <= lastHour || isBefore(hour) || reported.includes(hour));
  return { worked, hoursLeft: totalHours - progressOf(job, worked) };
}

/** What was said before a turbine failed is about an earlier repair. */
const withoutEarlierRepair = ({ downSinceHour = -Infinity }: Job, news: JobNews): JobNews =>
  (news.report?.asOfHour ?? Infinity) <= downSinceHour && news.report?.hoursLeft === 0
    ? { ...news, report: undefined, isRestated: true }
    : news;

/** If work is said to have been done, and the weather would leave none, the weather was not as bad as its record. */
function dropWeatheredOff(
  hours: Hours,
  job: Job,
  said: Said | undefined,
  { settledHour, wasWorkable, wasOnlyClosed }: Happenings,
  plannedProgress: number,
): void {
  const isClosed = (hour: number): boolean => hour >= settledHour && !wasWorkable(job, hour);
  const saidHour = said?.asOfHour ?? Infinity;
  const isOverruled =
    said !== undefined &&
    said.hoursLeft < plannedProgress &&
    hours.worked.every((hour) => hour >= saidHour || isClosed(hour));
  const isLost = (hour: number): boolean => !(isOverruled && hour < saidHour) && isClosed(hour);
  hours.drop('weather', (hour) => isLost(hour) && !wasOnlyClosed(job, hour));
  hours.drop('closure', isLost);
}

/** The hours of progress in a whole job. A shift in which the clocks change has other hours than usual. */
function lengthHoursOf({ calendar }: WorkPlan, job: Job, planned: readonly number[]): number {
  const { length } = job;
  if (length.unit === 'hours') return length.count;
  const usualHours = shiftHoursOf({ calendar }, job);
  const shifts = calendar.byShift(planned).slice(0, length.count);
  const extraHoursOn = ([first]: number[]): number =>
    calendar.shiftDayOf(first) >= 0
      ? wholeShiftOf(calendar, job, calendar.shiftDayOf(first)).length - usualHours
      : 0;
  return length.count * usualHours + sumOf(shifts, extraHoursOn);
}

/** A job's past hours, as they are whittled down, with why each was lost. */
class Hours {
  readonly lost: LostVisit[] = [];

  constructor(
    private readonly plan: WorkPlan,
    private readonly job: Job,
    public worked: readonly number[],
  ) {}

  /** The day of an hour's shift, or outside the shift its own. */
  dayOf(hour: number): number {
    const day = this.plan.calendar.shiftDayOf(hour);
    return day >= 0 ? day : this.plan.calendar.dayAt(hour);
  }

  drop(cause: LostVisit['cause'], isLost: (hour: number) => boolean): void {
    const lost = this.worked.filter(isLost);
    if (lost.length === 0) return;
    this.worked = this.worked.filter((hour) => !lost.includes(hour));
    for (const [day, hours] of groupBy(lost, (hour) => this.dayOf(hour)))
      this.lost.push({ jobId: this.job.id, day, hourCount: hours.length, cause });
  }
}
