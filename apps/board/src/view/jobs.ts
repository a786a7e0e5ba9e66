import { JobStatus, type JobSpec, type MissedJob, type Schedule, type Violation } from '@lull/contracts';
import type { Visit as ScheduledVisit } from '@lull/contracts';
import { groupBy, sumOf } from '@lull/foundation';
import { specsOf } from '@lull/planner';
import { jobKey } from '@lull/report';
import { sentence } from '@lull/report/wording';
import type { Repair } from '../actions';
import { dayOf, HOUR_MS, isoDay, isoMinute, shortDay } from '../dates';
import { isNamed } from '../edits/plan-edit';
import { listedRepairs } from '../edits/repairs';
import type { Job, Visit } from '../protocol';
import { byKey, changedJobs } from './changed-jobs';
import type { Sources } from './sources';
import type { WallClock } from './wall-clock';

const MAX_SINGLE_KINDS = 10;

const STATUSES: Partial<Record<JobStatus, Job['status']>> = {
  [JobStatus.STARTED]: 'started',
  [JobStatus.DONE]: 'done',
};

export const visitOf = (visit: ScheduledVisit, wall: WallClock): Visit => ({
  startMs: wall.ms(visit.start),
  endMs: wall.ms(visit.end),
  dayMs: Date.parse(visit.date),
  isProvisional: visit.provisional,
  team: visit.team,
  vessel: visit.vessel,
});

/** A job that the schedule lacks is shown as new, and not as a broken rule. */
export const isFault = ({ rule }: Violation): boolean => rule !== 'missing-job';

/** The reason, and a cure that says where it is to be had. A pin comes first, since the board can lift it. */
function why(missed: MissedJob | undefined, pins: Job['pins']): string | undefined {
  if (missed === undefined) return undefined;
  const { reason, cure } = missed;
  if (pins.length > 0)
    return `It is pinned to ${pins.map(({ dayMs }) => shortDay(dayMs)).join(' and ')}. ${reason}`;
  if (/^Plan again/.test(cure)) return `${reason} Replan.`;
  return cure ? `${reason} In the plan’s files: ${cure[0].toLowerCase()}${cure.slice(1)}` : reason;
}

function repairOf(turbine: string, spec: JobSpec, wall: WallClock): Repair {
  const partsMs = wall.ofText(spec.partsAvailable);
  return {
    turbine,
    description: spec.description,
    downSince: isoMinute(wall.ofText(spec.downSince) ?? 0),
    partsAvailable:
      partsMs === undefined ? undefined : (partsMs === dayOf(partsMs) ? isoDay : isoMinute)(partsMs),
    workHours: spec.workHours ?? 1,
    technicians: spec.technicianCount ?? 1,
    vessel: spec.vessel,
  };
}

/** Every job of the plan, whether the schedule has it or not. */
export function jobsOf(
  { plan, keys, accepted, written, current, now }: Sources,
  shown: Schedule,
  wall: WallClock,
): Job[] {
  const [placed, late, leftOut, held] = [
    byKey(shown.jobs),
    byKey(shown.lateJobs),
    byKey(shown.unplannedJobs),
    byKey(shown.heldJobs),
  ] as const;
  const reports = byKey(
    plan.progress.filter((one) => !one.repeatsOrder && (one.done || one.remainingHours !== undefined)),
  );
  const [allPins, broken] = [groupBy(plan.pinned, jobKey), groupBy(shown.violations.filter(isFault), jobKey)];
  const [tried, missing] = [
    byKey(current.unplannedJobs),
    byKey(shown.violations.filter((one) => !isFault(one))),
  ];
  const before = new Map(
    (accepted ? changedJobs(accepted, shown) : []).map(({ job, was }) => [jobKey(job), was?.work ?? []]),
  );
  const repairs = listedRepairs(keys);
  // Each work order is a campaign, and hundreds of kinds would be no use.
  const singles = new Set(
    plan.campaigns.filter(({ turbines }) => turbines.length === 1).map(({ name }) => name),
  );
  const isOneOfMany = (campaign: string): boolean => singles.size > MAX_SINGLE_KINDS && singles.has(campaign);
  const wasPlaced = byKey([...current.jobs, ...(written?.jobs ?? []), ...(accepted?.lostVisits ?? [])]);
  const [lost, records] = [byKey(shown.lostVisits), byKey(shown.records)];
  const isShort = (key: string): boolean => {
    const comingMs = sumOf(placed.get(key)?.work ?? [], ({ start, end }) =>
      Math.max(0, Number(end) - Math.max(Number(start), Number(now))),
    );
    return lost.has(key) && Math.ceil(comingMs / HOUR_MS) < (records.get(key)?.remainingHours ?? Infinity);
  };
  const statusOf = (key: string): Job['status'] => {
    const job = placed.get(key);
    if (held.has(key)) return 'held';
    if (job) return STATUSES[job.status] ?? 'planned';
    if (leftOut.has(key) && tried.has(key)) return 'left-out';
    if (!leftOut.has(key) && !missing.has(key)) return 'done';
    return wasPlaced.has(key) ? 'unplaced' : 'new';
  };
  return specsOf(plan).map(({ campaign, turbine, spec }): Job => {
    const key = jobKey({ campaign, turbine });
    const [job, report, status] = [placed.get(key), reports.get(key), statusOf(key)];
    const downSinceMs = wall.ofText(spec.downSince);
    const pins = (allPins.get(key) ?? []).map(({ start, visit }) => ({
      dayMs: dayOf(wall.ofText(visit || start) ?? 0),
      isVisit: Boolean(visit),
    }));
    return {
      ...{ key, campaign, turbine, status, pins, downSinceMs },
      lacksHours: status === 'unplaced' || ((status === 'planned' || status === 'started') && isShort(key)),
      description: spec.description ?? '',
      kind: spec.workType || (downSinceMs ? 'repair' : isOneOfMany(campaign) ? 'other' : campaign),
      priority: spec.priority,
      technicianCount: spec.technicianCount ?? 1,
      isInterruptible: spec.interruptible ?? false,
      visits: job?.visits.map((visit) => visitOf(visit, wall)) ?? [],
      downtime: job?.downtime.map(wall.span) ?? [],
      stops: spec.stops?.names.filter((id) => id !== turbine) ?? [],
      before: before.get(key)?.map(wall.span),
      report: report && { hoursLeft: report.remainingHours ?? 0, asOfMs: wall.ofText(report.asOf) },
      repair: repairs.some(({ entry }) => isNamed(entry.name, campaign))
        ? repairOf(turbine, spec, wall)
        : undefined,
      whyLate: status === 'done' ? undefined : why(late.get(key), pins),
      whyLeftOut:
        status === 'new' || status === 'unplaced' ? undefined : why(held.get(key) ?? leftOut.get(key), pins),
      brokenRules: broken.get(key)?.map(({ message }) => sentence(message)) ?? [],
      loss: job && {
        energyMwh: job.lostEnergyMwh,
        revenue: job.lostRevenue,
        freeWindMwh: job.freeWindMwh,
        wakeLossMwh: job.wakeLossMwh,
        neighbourGainMwh: job.neighbourGainMwh,
      },
      accessProbability: job?.accessProbability,
    };
  });
}
