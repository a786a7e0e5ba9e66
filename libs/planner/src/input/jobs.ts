import { Downtime, type JobInput, type Plan, type ScheduleInput } from '@lull/contracts';
import { extended, groupBy } from '@lull/foundation';
import {
  hoursOf,
  placeGiven,
  shiftsFor,
  type Calendar,
  type DowntimeKind,
  type Given,
  type GivenStart,
  type Job,
  type WorkPlan,
} from '@lull/scheduling';
import { keyOf, specsOf, windowOf, type Present } from './job-specs';
import { dayOfDate, instantMs, startHourOf } from './times';
import { vesselsOf } from './vessels';

const DOWNTIME_KINDS: Partial<Record<Downtime, DowntimeKind>> = {
  [Downtime.CONTINUOUS]: 'continuous',
  [Downtime.SHIFT_ONLY]: 'shift-only',
  [Downtime.NONE]: 'none',
};

const DEFAULT_PRIORITY = 3;

export const turbineIndices = (plan: Plan): Map<string, number> =>
  new Map(plan.farm?.turbines.map(({ id }, index) => [id, index]));

export const keyOfJob = ({ turbines }: Pick<WorkPlan, 'turbines'>, { campaign, turbine }: Job): string =>
  keyOf({ campaign, turbine: turbines[turbine].id });

/** A checked plan's jobs, with nothing done yet. */
export function jobsOf(plan: Plan, calendar: Calendar, present: Present): Job[] {
  const { zone } = calendar;
  const indices = turbineIndices(plan);
  const pins = new Map(plan.pinned.filter(({ start }) => start).map((pin) => [keyOf(pin), pin.start]));
  const visitPins = groupBy(
    plan.pinned.filter(({ visit }) => visit),
    keyOf,
  );
  const specs = specsOf(plan);
  const idsByCampaign = groupBy(specs.keys(), (id) => specs[id].campaign);
  const idsToFollow = (campaign: string, turbine: string): number[] => {
    const all = idsByCampaign.get(campaign) ?? [];
    const own = all.filter((id) => specs[id].turbine === turbine);
    return own.length > 0 ? own : all;
  };
  const site = {
    calendar,
    vessels: vesselsOf(plan, calendar),
    port: plan.port,
    turbines: plan.farm?.turbines ?? [],
  };
  return specs.map(({ campaign, turbine, spec }, id): Job => {
    const { earliestMs, latestMs, finishMs } = windowOf(spec, zone, present);
    const downSinceMs = spec.downSince === undefined ? undefined : instantMs(spec.downSince, zone);
    const job: Job = {
      id,
      campaign,
      turbine: indices.get(turbine) ?? NaN,
      stops: (spec.stops?.names ?? [])
        .filter((name) => name !== turbine)
        .map((name) => indices.get(name) ?? NaN),
      earliestHour: calendar.hourFrom(Math.max(earliestMs, downSinceMs ?? -Infinity)),
      latestHour: calendar.hourAt(latestMs),
      finishHour: finishMs === undefined ? undefined : calendar.hourAt(finishMs),
      lateCostPerDay: spec.lateCostPerDay,
      priority: spec.priority ?? DEFAULT_PRIORITY,
      isPriorityUnstated: spec.priority === undefined,
      after: (spec.after?.names ?? []).flatMap((name) => idsToFollow(name, turbine)),
      setupHours: spec.days === undefined ? (spec.setupHours ?? 0) : 0,
      minVisitHours: spec.days === undefined ? (spec.minVisitHours ?? 1) : 1,
      needsDaylight: plan.limits?.daylight === true || spec.limits?.daylight === true,
      skills: Object.fromEntries([...(spec.skills?.counts ?? [])].sort(([a], [b]) => (a < b ? -1 : 1))),
      vessel: spec.vessel || undefined,
      length:
        spec.days === undefined
          ? { unit: 'hours', count: spec.workHours ?? NaN }
          : { unit: 'days', count: spec.days },
      downtime: DOWNTIME_KINDS[spec.downtime] ?? 'whole-days',
      interruptible: spec.interruptible ?? false,
      limits: spec.limits ?? {},
      technicians: spec.technicianCount ?? 1,
      downSinceHour: downSinceMs === undefined ? undefined : calendar.hourAt(downSinceMs),
      partsHour:
        spec.partsAvailable === undefined
          ? undefined
          : calendar.hourFrom(instantMs(spec.partsAvailable, zone)),
    };
    const [shifts, pin] = [shiftsFor(site, job), pins.get(keyOf({ campaign, turbine }))];
    return extended(job, {
      shifts,
      pinnedHour: pin === undefined ? undefined : startHourOf(pin, calendar, { shifts }),
      pinnedDays: visitPins
        .get(keyOf({ campaign, turbine }))
        ?.map(({ visit = '' }) => dayOfDate(calendar, visit))
        .sort((a, b) => a - b),
    });
  });
}

/** A given schedule's starts, by job. */
export function startsByJob(given: ScheduleInput | undefined, plan: WorkPlan): Map<string, GivenStart[]> {
  const { calendar } = plan;
  const jobsByKey = new Map(plan.jobs.map((job) => [keyOfJob(plan, job), job]));
  const startOf = (input: JobInput): GivenStart => {
    const { start, work } = input;
    const hourOf = (time: Date | undefined): number => calendar.exactHour(time?.getTime() ?? NaN);
    const spans = work.map((interval) => ({ start: hourOf(interval.start), end: hourOf(interval.end) }));
    const isUsable = spans.every(
      (span) =>
        Number.isInteger(span.start) &&
        Number.isInteger(span.end) &&
        span.start >= 0 &&
        span.end <= calendar.hourCount,
    );
    const hours = isUsable ? [...new Set(hoursOf(spans))] : [];
    return {
      hour: startHourOf(start, calendar, jobsByKey.get(keyOf(input))),
      work: hours.sort((a, b) => a - b),
    };
  };
  return new Map([...groupBy(given?.jobs ?? [], keyOf)].map(([key, jobs]) => [key, jobs.map(startOf)]));
}

/**
 * The jobs where a given schedule has them, and what is wrong with it as a list.
 *
 * @param isAtPresent Whether it is scored at a present of the caller's, by which some of its work may be needless.
 */
export function placeSchedule(work: WorkPlan, given: ScheduleInput, isAtPresent = false): Given {
  const starts = startsByJob(given, work);
  return placeGiven(work, (job) => starts.get(keyOfJob(work, job)) ?? [], isAtPresent);
}
