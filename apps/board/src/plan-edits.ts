import type { Plan } from '@lull/contracts';
import { plural, TimeZone } from '@lull/foundation';
import type { ActionOf } from './actions';
import type { ListEdit } from './files/list-edit';
import { isSameJob, jobName } from './job-name';
import type { Job } from './protocol';
import { Refusal } from './refusal';
import type { Listed } from './work/listed';

/** An edit of the plan file, what undo calls it, and what the planner is told. */
export interface PlanEdit {
  edit: ListEdit;
  label: string;
  told: string;
}

const indexIn = (list: Listed['pinned'], job: Job): number | undefined =>
  list.find((entry) => isSameJob(entry, job))?.index;

/** Fixes a job's start: where it is, or on a day. */
export function pin(plan: Plan, listed: Listed, job: Job, at: Date | string | undefined): PlanEdit {
  if (at === undefined) throw new Refusal(`${jobName(job)} has no place to be pinned to. Place it first.`);
  const { campaign, turbine } = job;
  const start = typeof at === 'string' ? at : localText(at, TimeZone.named(plan.timeZone));
  return {
    edit: { list: 'pinned', index: indexIn(listed.pinned, job), entry: { campaign, turbine, start } },
    label: `pin ${jobName(job)}`,
    told: `Pinned ${jobName(job)} to ${start.replace('T', ' ')}. A replan will work around it.`,
  };
}

/** With its offset only in the hour that a clock change repeats. */
function localText(time: Date, zone: TimeZone): string {
  const isRepeated = zone.instantsMs(zone.wallMs(time.getTime())).length > 1;
  return zone.formatIso(time.getTime()).slice(0, isRepeated ? undefined : 16);
}

export function unpin(listed: Listed, job: Job): PlanEdit {
  const index = indexIn(listed.pinned, job);
  if (index === undefined) throw new Refusal(`${jobName(job)} has no pin in the plan file.`);
  return {
    edit: { list: 'pinned', index },
    label: `unpin ${jobName(job)}`,
    told: `Unpinned ${jobName(job)}.`,
  };
}

/** Says how far a job has really come, or takes that back. */
export function report(listed: Listed, job: Job, hoursLeft: number | undefined): PlanEdit {
  const [index, name] = [indexIn(listed.progress, job), jobName(job)];
  if (hoursLeft === undefined) {
    if (index === undefined)
      throw new Refusal(`${name} has no report in the plan file. One in a work-order export stays as it is.`);
    return {
      edit: { list: 'progress', index },
      label: `clear the report on ${name}`,
      told: `Cleared the report on ${name}.`,
    };
  }
  const names = { campaign: job.campaign, turbine: job.turbine };
  const state = hoursLeft === 0 ? 'done' : `with ${plural(hoursLeft, 'hour')} left`;
  return {
    edit: {
      list: 'progress',
      index,
      entry: hoursLeft === 0 ? { ...names, done: true } : { ...names, remainingHours: hoursLeft },
    },
    label: `mark ${name} ${state}`,
    told: `Marked ${name} ${state}. Replan to bring the schedule in line.`,
  };
}

/** A repair is a campaign of its own, so that no other job's keys reach it. */
export function failure(plan: Plan, action: ActionOf<'failure'>): PlanEdit {
  const { turbine, downSince, partsAvailable, workHours, technicians, vessel, description } = action;
  const taken = new Set(plan.campaigns.map(({ name }) => name.toLowerCase()));
  let name = 'repair';
  for (let count = 2; taken.has(name); count++) name = `repair-${count}`;
  const entry = {
    ...{ name, turbines: [turbine], downSince, workHours, technicians, downtime: 'continuous', priority: 1 },
    ...(partsAvailable && { partsAvailable }),
    ...(vessel && { vessel }),
    ...(description && { description }),
  };
  return {
    edit: { list: 'campaigns', entry },
    label: `report the failure of ${turbine}`,
    told: `Added ${jobName({ turbine, campaign: name })} to the plan. It has no place in the schedule yet.`,
  };
}
