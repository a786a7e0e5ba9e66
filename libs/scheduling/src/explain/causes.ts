import { groupBy, largest, plural, range, smallest } from '@lull/foundation';
import { workOfGiven } from '../jobs/given';
import { lastStartHour } from '../jobs/lateness';
import { shiftAt, wholeShiftOf } from '../jobs/shifts';
import type { Job, WorkPlan } from '../plan';
import { barriersOf, windowOf } from '../rules';
import { checkSchedule } from '../rules/check';
import { lacksPrice, lacksWind } from '../rules/known-loss';
import type { Violation } from '../rules/rule';
import { extentOf } from '../time/spans';
import { listLimits, QUANTITIES } from '../weather/limits';

/** With more possible starts than this, the first of each day stands for them. */
const MAX_STARTS_TRIED = 200;

/** The first hour at which a job could start, were it not pinned. */
export const firstStartHour = (plan: WorkPlan, job: Job): number =>
  windowOf(plan, { ...job, pinnedHour: undefined }).firstStart;

/** What sets that hour, to follow the word "before". */
export function whyFirstStart(plan: WorkPlan, job: Job): string {
  const first = firstStartHour(plan, job);
  if (first === plan.nowHour) return 'now';
  if (first === job.partsHour) return 'its parts come';
  return first === job.downSinceHour ? 'the turbine fails' : 'its earliest start';
}

/** At most so many of some items, evenly spaced. */
export const spreadOver = <T>(items: readonly T[], count: number): T[] =>
  items.filter((_, i) => i % Math.ceil(items.length / count) === 0);

/** The starts that a job's dates and the roster allow, whatever the weather. */
export function startsOf(plan: WorkPlan, job: Job): number[] {
  const [first, last] = [firstStartHour(plan, job), lastStartHour(job)];
  return plan.calendar.days
    .flatMap(({ shift, off }, day) =>
      off ? [] : job.length.unit === 'days' ? wholeShiftOf(plan.calendar, job, day).slice(0, 1) : shift,
    )
    .filter((hour) => shiftAt(plan.calendar, job, hour))
    .filter((hour) => hour >= first && hour <= last && hour === (job.pinnedHour ?? hour));
}

/** Why a job's dates leave it no start; undefined if they leave one. */
export function whyNoDate(plan: WorkPlan, job: Job): string | undefined {
  if (startsOf(plan, job).length > 0) return undefined;
  const { calendar } = plan;
  const [first, last] = [firstStartHour(plan, job), lastStartHour(job)];
  const window = `${calendar.format(first)} to ${calendar.format(last)}`;
  if (job.pinnedHour !== undefined && job.pinnedHour < plan.nowHour)
    return `it is pinned to ${calendar.format(job.pinnedHour)}, which is past, and none of it was worked then.`;
  if (job.pinnedHour !== undefined)
    return `it is pinned to ${calendar.format(job.pinnedHour)}, which is no possible start of work from ${window}.`;
  if (first <= last) return `no shift that it could start in lies from ${window}.`;
  const finish = calendar.format(last + 1).endsWith(' 00:00')
    ? `the end of ${calendar.format(last).slice(0, 10)}`
    : calendar.format(last + 1);
  const date =
    last === job.latestHour ? `latest start, ${calendar.format(last)}` : `latest finish, ${finish}`;
  return `its ${date}, is before ${whyFirstStart(plan, job)}, ${calendar.format(first)}.`;
}

/** For each rule that keeps a job from some starts even with nothing else in its way, what each breaks; the commonest first. */
export function brokenAlone(plan: WorkPlan, job: Job, starts: readonly number[]): Violation[][] {
  const alone = { ...plan, jobs: [job], bestEffort: false };
  const broken = starts.flatMap((hour) => {
    const work = workOfGiven(alone, job, { hour });
    const found = work ? checkSchedule(alone, [{ job, work }]).violations : [];
    // Where the weather runs out, every limit is unknown too, and naming them would hide the cause.
    const unknown = found.filter(({ rule }) => rule === 'unknown-wind');
    return unknown.length > 0
      ? unknown
      : [...groupBy(found, ({ rule }) => rule).values()].map(([one]) => one);
  });
  return [...groupBy(broken, ({ rule }) => rule).values()].sort((a, b) => b.length - a.length);
}

/** Whether each start of a job that is done in one go breaks a rule, when it is the only job. */
export function failsAlone(plan: WorkPlan, job: Job): boolean {
  if (job.interruptible || job.begun) return false;
  return startsOf(plan, job).every((hour) => brokenAlone(plan, job, [hour]).length > 0);
}

/** Why a job cannot be done even with nothing else in its way. */
export function whyNoStart(plan: WorkPlan, job: Job): string {
  const { calendar } = plan;
  if (job.begun) return `the weather leaves no time for its last ${plural(job.begun.hoursLeft, 'hour')}.`;
  const all = startsOf(plan, job);
  const starts = all.length > MAX_STARTS_TRIED ? calendar.byShift(all).map(([first]) => first) : all;
  if (starts.length === 0) return whyNoDate(plan, job) ?? '';
  const window = `${calendar.format(firstStartHour(plan, job))} to ${calendar.format(lastStartHour(job))}`;
  const lines = brokenAlone(plan, job, starts).map(
    (found) => `\n  - ${found[0].rule} rules out ${found.length} (first: ${found[0].message})`,
  );
  if (job.pinnedHour !== undefined && lines.length > 0)
    return `it is pinned to ${calendar.format(job.pinnedHour)}, where${lines.join('')}`;
  if (lines.length === 0) return `too few workable days follow any start from ${window}.`;
  return `of ${plural(starts.length, 'start')} from ${window},${lines.join('')}`;
}

/** What the weather or the prices lack altogether for some jobs, each with its cure. */
export function missingData(plan: WorkPlan, jobs: readonly Job[]): string[] {
  const { calendar, outlook, vessels, nowHour } = plan;
  if (jobs.length === 0) return [];
  const first = Math.max(
    nowHour,
    smallest(jobs.map((job) => job.downSinceHour ?? firstStartHour(plan, job))),
  );
  const hours = range(first, calendar.clamp(largest(jobs.map(lastStartHour)) + 1));
  if (hours.length === 0) return [];
  const known = hours.filter((hour) => !lacksWind(plan, hour));
  const cure = 'Check the dates, or add weather.files or weather.history that cover them.';
  if (known.length === 0)
    return [
      `The weather has no wind from ${calendar.format(first)} to ${calendar.format(first + hours.length)}. ${cure}`,
    ];
  const { start, end } = extentOf(known);
  const limits = listLimits(plan.limits, ...new Set([...jobs, ...vessels].map((limited) => limited.limits)));
  const absent = limits.filter(({ quantity }) =>
    outlook.scenarios.every((series) => hours.every((hour) => Number.isNaN(series[quantity][hour]))),
  );
  const failedEarlier = jobs.some(({ downSinceHour = Infinity }) => downSinceHour < start && start > nowHour);
  return [
    ...absent.map(
      ({ quantity }) =>
        `The weather gives no ${QUANTITIES[quantity].label}, so no hour is known to meet its limit. Add a file that has it, or remove the limit.`,
    ),
    failedEarlier &&
      `The weather starts at ${calendar.format(start)}, after the failure. Give --now, so that the hours before it count as past.`,
    end < first + hours.length &&
      outlook.yearCount === 0 &&
      `The weather ends at ${calendar.format(end)}, before the window does. Add weather.history to plan beyond it.`,
    known.some((hour) => lacksPrice(plan, hour)) &&
      'Minimising cost needs a price for every hour of downtime. Extend price.file with the prices that you expect.',
  ].filter((line) => line !== false);
}

/** For each campaign of some jobs, how many days of its window each cause closes. Unknown wind hides the others. */
export function closedDays(plan: WorkPlan, jobs: readonly Job[]): string[] {
  const { calendar } = plan;
  return [...groupBy(jobs, ({ campaign }) => campaign)].flatMap(([campaign, [job]]) => {
    const first = firstStartHour(plan, job);
    const days = calendar.days.filter(({ start, end }) => end > first && start <= lastStartHour(job));
    const known = days.filter(({ start, end }) => !range(start, end).some((hour) => lacksWind(plan, hour)));
    const barriers = barriersOf(plan, job);
    const causes = known.flatMap(({ start }) => {
      const shift = wholeShiftOf(calendar, job, calendar.dayOf(start));
      return [...new Set(barriers.filter(({ closes }) => closes(shift)).map(({ cause }) => cause))];
    });
    const counts = [...new Set(barriers.map(({ cause }) => cause))].flatMap((cause) => {
      const count = causes.filter((one) => one === cause).length;
      return count > 0 ? `${cause} closes ${count}` : [];
    });
    if (known.length < days.length) counts.push(`unknown wind closes ${days.length - known.length}`);
    return counts.length > 0
      ? `Of the ${plural(days.length, 'day')} in the window of ${campaign}, ${counts.join('; ')}.`
      : [];
  });
}
