import { isoDay, shortDay } from '../dates';
import type { Entry } from '../files/text-edit';
import { jobName } from '../job-name';
import type { Job } from '../protocol';
import { Refusal } from '../refusal';
import { listedFor, removals, type PlanEdit } from './plan-edit';

/** Fixes a job's start, to a local time or a date. */
export function pin(keys: Entry, job: Job, start: string | undefined): PlanEdit {
  if (start === undefined) throw new Refusal(`${jobName(job)} has no place to be pinned to. Place it first.`);
  const { campaign, turbine } = job;
  const index = listedFor(keys, 'pinned', job).find(({ entry }) => entry.start)?.index;
  return {
    edits: [{ list: 'pinned', index, entry: { campaign, turbine, start } }],
    label: `pin ${jobName(job)}`,
    told: `Pinned ${jobName(job)} to ${start.replace('T', ' ')}. A replan will work around it.`,
  };
}

export function pinVisit(job: Job, dayMs: number): PlanEdit {
  const what = `a visit of ${jobName(job)}`;
  if (job.pins.some((one) => one.isVisit && one.dayMs === dayMs))
    throw new Refusal(`${jobName(job)} is already pinned to ${shortDay(dayMs)}.`);
  return {
    edits: [
      { list: 'pinned', entry: { campaign: job.campaign, turbine: job.turbine, visit: isoDay(dayMs) } },
    ],
    label: `pin ${what}`,
    told: `Pinned ${what} to ${shortDay(dayMs)}. Its other visits may still move.`,
  };
}

/** Takes away the pin of one visit, or all of a job's pins. */
export function unpin(keys: Entry, job: Job, visitDayMs?: number): PlanEdit {
  const pins = listedFor(keys, 'pinned', job).filter(
    ({ entry }) => visitDayMs === undefined || String(entry.visit).startsWith(isoDay(visitDayMs)),
  );
  if (pins.length === 0) throw new Refusal(`${jobName(job)} has no such pin in the plan file.`);
  const what = `${visitDayMs === undefined ? '' : 'a visit of '}${jobName(job)}`;
  return { edits: removals(pins), label: `unpin ${what}`, told: `Unpinned ${what}.` };
}
