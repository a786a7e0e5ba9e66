// A reported failure is a campaign of one turbine, so that no other job's keys reach it.
import type { Plan } from '@lull/contracts';
import type { Repair } from '../actions';
import type { Entry } from '../files/text-edit';
import { jobName, type JobName } from '../job-name';
import { Refusal } from '../refusal';
import { changed, isNamed, listed, listedFor, removals, type Listed, type PlanEdit } from './plan-edit';

/** The plan file's campaigns that are the repair of one turbine, and no more. */
export const listedRepairs = (keys: Entry): Listed[] =>
  listed(keys, 'campaigns').filter(
    ({ entry: { downSince, workHours, overrides, turbines } }) =>
      downSince && workHours && !overrides && Array.isArray(turbines) && turbines.length === 1,
  );

function listedRepair(keys: Entry, job: JobName): Listed {
  const repair = listedRepairs(keys).find(({ entry }) => isNamed(entry.name, job.campaign));
  if (repair) return repair;
  throw new Refusal(
    `${jobName(job)} was not reported on the board. Change it in the file that it comes from.`,
  );
}

export function addRepair(plan: Plan, repair: Repair, formerNames: string[]): PlanEdit {
  const { turbine, downSince, workHours, technicians, partsAvailable, vessel, description } = repair;
  // A removed repair's name is still in the schedule, and would bring its hours along.
  const taken = new Set(
    [...plan.campaigns.map(({ name }) => name), ...formerNames].map((name) => name.toLowerCase()),
  );
  let name = 'repair';
  for (let count = 2; taken.has(name); count++) name = `repair-${count}`;
  const entry = changed(
    { name, turbines: [turbine], downSince, workHours, technicians, downtime: 'continuous', priority: 1 },
    { partsAvailable, vessel, description },
  );
  return {
    edits: [{ list: 'campaigns', entry }],
    label: `report the failure of ${turbine}`,
    told: `Added ${jobName({ turbine, campaign: name })} to the plan. It is not planned yet.`,
  };
}

export function changeRepair(keys: Entry, job: JobName, repair: Repair): PlanEdit {
  const { list, index, entry } = listedRepair(keys, job);
  const { turbine, downSince, workHours, technicians, partsAvailable, vessel, description } = repair;
  const changes = { downSince, workHours, technicians, partsAvailable, vessel, description };
  return {
    edits: [
      { list, index, entry: changed(entry, { turbines: [turbine], ...changes }) },
      ...(turbine === job.turbine ? [] : removals(namings(keys, job))),
    ],
    label: `change ${jobName(job)}`,
    told: `Changed ${jobName({ ...job, turbine })}.`,
  };
}

const namings = (keys: Entry, job: JobName): Listed[] => [
  ...listedFor(keys, 'pinned', job),
  ...listedFor(keys, 'progress', job),
];

export const removeRepair = (keys: Entry, job: JobName): PlanEdit => ({
  edits: removals([listedRepair(keys, job), ...namings(keys, job)]),
  label: `remove ${jobName(job)}`,
  told: `Removed ${jobName(job)} from the plan.`,
});

/** The order takes the repair's place, and its pins and reports. */
export const mergeRepair = (keys: Entry, job: JobName, order: JobName): PlanEdit => ({
  edits: [
    ...namings(keys, job).map(({ list, index }) => ({
      at: [list, index, 'campaign'],
      value: order.campaign,
    })),
    ...removals([listedRepair(keys, job)]),
  ],
  label: `merge ${jobName(job)} into ${order.campaign}`,
  told: `Order ${order.campaign} has taken the place of ${jobName(job)}, so ${job.turbine} is repaired once.`,
});
