import { sumOf } from '@lull/foundation';
import { workOfGiven } from '../jobs/given';
import { wholeShiftOf } from '../jobs/shifts';
import type { ModelJob } from '../model/model';
import { workOf, type Stint } from '../model/shape';
import { isDone, type PlacedJob } from '../plan';
import type { Checker } from '../rules/check';
import type { Violation } from '../rules/rule';
import { contains, extentOf, type Span } from '../time/spans';

/** What the plain check says of the job at the start of a day's shift, among the jobs that it could clash with. */
export function whyClosed(
  checker: Checker,
  schedule: readonly PlacedJob[],
  { job, predecessors, successors }: ModelJob,
  staying: readonly Stint[],
  lifted: Stint | undefined,
  day: number,
): { rule?: string; reason: string } {
  const { plan } = checker;
  const { date, off } = plan.calendar.days[day];
  const shift = wholeShiftOf(plan.calendar, job, day);
  const hours = shift.filter((hour) => hour >= plan.nowHour);
  if (isDone(job)) return { reason: 'it is done' };
  if (hours.length === 0 || (job.length.unit === 'days' && hours.length < shift.length))
    return { rule: 'start-window', reason: `the shift of ${date} has begun` };
  if (off) return { rule: off, reason: `there is no shift on ${date}` };
  if (staying.some((stint) => stint.day === day)) return { reason: `it already has work on ${date}` };
  const past = job.begun?.worked ?? [];
  const rest = {
    ...job,
    length: job.begun ? { unit: 'hours' as const, count: job.begun.hoursLeft } : job.length,
  };
  const moved = lifted
    ? hours.slice(
        0,
        sumOf(lifted.visits, ({ start, end }) => end - start),
      )
    : (workOfGiven(plan, rest, { hour: hours[0] }) ?? hours);
  const work = [...past, ...workOf(staying), ...moved].sort((a, b) => a - b);
  const { start, end } = extentOf(moved);
  const near = { start: start - 24, end: lifted || job.interruptible ? start + 48 : end + 24 };
  const turbine = plan.turbines[job.turbine].id;
  const isOwn = (one: Violation): boolean => one.campaign === job.campaign && one.turbine === turbine;
  const isOnDay = ({ hour }: Violation): boolean => hour !== undefined && hour >= start && hour < start + 24;
  const linked = new Set([...predecessors, ...successors].map((other) => other.job.id));
  /** The jobs at work within a span, and with `isWide` those that bear on it from afar. */
  const othersIn = (span: Span, isWide: boolean): PlacedJob[] => {
    const others: PlacedJob[] = [];
    for (const { job: other, work: all } of schedule) {
      if (other.id === job.id || all.length === 0) continue;
      const isLinked = isWide && linked.has(other.id);
      const bears = isLinked || (isWide && other.downSinceHour !== undefined);
      if (!bears && (all[0] >= span.end || all[all.length - 1] < span.start)) continue;
      const kept = isLinked || !other.interruptible ? all : all.filter((hour) => contains(span, hour));
      if (kept.length > 0) others.push({ job: other, work: kept });
    }
    return others;
  };
  // What closes a day to the job alone comes first, then that day's other jobs. Either is also the quicker check.
  for (const others of [[], othersIn(extentOf(shift), false)]) {
    for (const one of checker.violationsOf([...others, { job, work }]))
      if (isOwn(one) && isOnDay(one) && one.rule !== 'after') return { rule: one.rule, reason: one.message };
  }
  const found = [...checker.violationsOf([...othersIn(near, true), { job, work }])];
  const own = found.filter(isOwn);
  const first =
    own.find(isOnDay) ?? own[0] ?? found.find(({ rule }) => rule === 'after' && successors.length > 0);
  return first
    ? { rule: first.rule, reason: first.message }
    : { reason: `no room was found for it on ${date}` };
}
