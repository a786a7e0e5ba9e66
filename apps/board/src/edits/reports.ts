// What people say of the work that has been done. It goes into the plan's `progress`.
import { plural } from '@lull/foundation';
import type { Outcome } from '../actions';
import { isoDay, isoMinute, shortDay } from '../dates';
import type { Entry, ListEdit } from '../files/text-edit';
import { jobName, type JobName } from '../job-name';
import type { DayToClose, Job, PlannedWork } from '../protocol';
import { Refusal } from '../refusal';
import { listedFor, removals, type Listed, type PlanEdit } from './plan-edit';

const saysWhatIsLeft = (entry: Entry): boolean => 'done' in entry || 'remainingHours' in entry;

function hoursLeftEntry({ campaign, turbine }: JobName, hoursLeft: number, asOf: string): ListEdit {
  const left: Entry = hoursLeft === 0 ? { done: true } : { remainingHours: hoursLeft };
  return { list: 'progress', entry: { campaign, turbine, ...left, asOf } };
}

/** A job's reports of what is left, but for those that also hold hours worked: these are facts that still count. */
const outdated = (keys: Entry, job: JobName): Listed[] =>
  listedFor(keys, 'progress', job).filter(({ entry }) => saysWhatIsLeft(entry) && !('worked' in entry));

/** Says how far a job has come at a local time. */
export function report(keys: Entry, job: Job, hoursLeft: number, asOf: string): PlanEdit {
  const state = hoursLeft === 0 ? 'done' : `with ${plural(hoursLeft, 'hour')} left`;
  return {
    edits: [...removals(outdated(keys, job)), hoursLeftEntry(job, hoursLeft, asOf)],
    label: `mark ${jobName(job)} ${state}`,
    told: `Marked ${jobName(job)} ${state}. Replan to bring the schedule in line.`,
  };
}

export function clearReport(keys: Entry, job: Job): PlanEdit {
  const [reports, name] = [outdated(keys, job), jobName(job)];
  if (reports.length === 0)
    throw new Refusal(`${name} has no report in the plan file. One in another file stays as it is.`);
  return {
    edits: removals(reports),
    label: `clear the report on ${name}`,
    told: `Cleared the report on ${name}.`,
  };
}

/** Writes down how a day went, wherever that differs from what Lull reckons. */
export function closeDay(keys: Entry, day: DayToClose, outcomes: Map<string, Outcome>): PlanEdit {
  const corrections = day.work
    .map((work) => correctionOf(keys, day.dayMs, work, outcomes.get(work.key) ?? work.reckoned))
    .filter(({ added }) => added.length > 0);
  const count = corrections.length;
  return {
    edits: [
      ...removals(corrections.flatMap(({ gone }) => gone)),
      ...corrections.flatMap(({ added }) => added),
    ],
    label: `close ${shortDay(day.dayMs)}`,
    told: `Closed ${shortDay(day.dayMs)}${count === 0 ? ', as Lull reckoned it.' : `, with ${plural(count, 'correction')}.`}`,
  };
}

function correctionOf(
  keys: Entry,
  dayMs: number,
  work: PlannedWork,
  outcome: Outcome,
): { gone: Listed[]; added: ListEdit[] } {
  const { campaign, turbine, reckoned, visits } = work;
  const hoursIn = (one: Outcome) => (one.kind === 'hours-left' ? one.hoursLeft : undefined);
  if (outcome.kind === reckoned.kind && hoursIn(outcome) === hoursIn(reckoned))
    return { gone: [], added: [] };

  const start = isoMinute(visits[0].startMs);
  const worked =
    outcome.kind === 'did-not-go'
      ? [{ from: start, until: start }]
      : visits.map(({ startMs, endMs }) => ({ from: isoMinute(startMs), until: isoMinute(endMs) }));
  const hours: ListEdit = { list: 'progress', entry: { campaign, turbine, worked } };
  const isOfThatDay = ({ entry }: Listed): boolean =>
    !saysWhatIsLeft(entry) &&
    [entry.worked]
      .flat()
      .every((range) => String((range as Entry | undefined)?.from).startsWith(isoDay(dayMs)));
  const sameDay = listedFor(keys, 'progress', work).filter(isOfThatDay);
  if (outcome.kind !== 'hours-left') {
    // What was said of the hours left would else overrule this.
    const since = outdated(keys, work).filter(({ entry }) => !entry.asOf || String(entry.asOf) >= start);
    return { gone: [...sameDay, ...since], added: [hours] };
  }
  const left = hoursLeftEntry(work, outcome.hoursLeft, isoMinute(work.asOfMs));
  return reckoned.kind === 'did-not-go'
    ? { gone: [...sameDay, ...outdated(keys, work)], added: [hours, left] }
    : { gone: outdated(keys, work), added: [left] };
}
