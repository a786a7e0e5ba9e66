import { JobStatus, type MissedJob, type Plan, type Schedule } from '@lull/contracts';
import { groupBy, parseIsoTime, toInstantMs } from '@lull/foundation';
import { specsOf } from '@lull/planner';
import { advice, jobKey } from '@lull/report';
import type { Job } from '../protocol';
import { byKey, changedJobs } from './changes';
import { sentence } from './sentence';
import type { WallClock } from './wall-clock';

const MAX_SINGLE_KINDS = 10;

const why = (missed?: MissedJob): string | undefined => missed && advice(missed);

const STATUSES: Partial<Record<JobStatus, Job['status']>> = {
  [JobStatus.STARTED]: 'started',
  [JobStatus.DONE]: 'done',
};

/** Every job of the plan, whether the schedule has it or not. */
export function jobsOf(plan: Plan, shown: Schedule, accepted: Schedule | undefined, wall: WallClock): Job[] {
  const [placed, late, leftOut, reports, pins] = [
    byKey(shown.jobs),
    byKey(shown.lateJobs),
    byKey(shown.unplannedJobs),
    byKey(plan.progress),
    byKey(plan.pinned),
  ] as const;
  const before = new Map(
    (accepted ? changedJobs(accepted, shown) : []).map(({ job, was }) => [jobKey(job), was?.work ?? []]),
  );
  const broken = groupBy(shown.violations, jobKey);
  // Each work order is a campaign, and hundreds of kinds would be no use.
  const singles = new Set(
    plan.campaigns.filter(({ turbines }) => turbines.length === 1).map(({ name }) => name),
  );
  const isOneOfMany = (campaign: string): boolean => singles.size > MAX_SINGLE_KINDS && singles.has(campaign);
  return specsOf(plan).map(({ campaign, turbine, spec }): Job => {
    const key = jobKey({ campaign, turbine });
    const [job, report] = [placed.get(key), reports.get(key)];
    const downSince = parseIsoTime(spec.downSince ?? '');
    const reportedHoursLeft = report && (report.remainingHours ?? 0);
    const absent = reportedHoursLeft === 0 ? 'done' : leftOut.has(key) ? 'left-out' : 'unplaced';
    return {
      ...{ key, campaign, turbine, reportedHoursLeft },
      description: spec.description ?? '',
      kind: spec.workType || (downSince ? 'repair' : isOneOfMany(campaign) ? 'other' : campaign),
      priority: spec.priority,
      technicianCount: spec.technicianCount ?? 1,
      isInterruptible: spec.interruptible ?? false,
      status: job ? (STATUSES[job.status] ?? 'planned') : absent,
      visits: (job?.visits ?? []).map((visit) => ({
        ...wall.span(visit),
        dayMs: Date.parse(visit.date),
        isProvisional: visit.provisional,
        team: visit.team,
        vessel: visit.vessel,
      })),
      downtime: job?.downtime.map(wall.span) ?? [],
      stops: spec.stops?.names.filter((id) => id !== turbine) ?? [],
      before: before.get(key)?.map(wall.span),
      downSinceMs: downSince && wall.zone.wallMs(toInstantMs(downSince, wall.zone)),
      isPinned: pins.has(key),
      whyLate: why(late.get(key)),
      whyLeftOut: why(leftOut.get(key)),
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
