import { Downtime, JobSpec, type Campaign, type Plan } from '@lull/contracts';
import { DAY_MS, type TimeZone } from '@lull/foundation';
import { instantMs, lastInstantMs } from './times';

/** How long after it could first start a repair with no latest start may wait. */
const OPEN_WINDOW_DAYS = 90;

/** One job of a plan, with its campaign's keys and its overrides merged. */
export interface NamedSpec {
  campaign: string;
  turbine: string;
  spec: JobSpec;
}

export const turbinesOf = (campaign: Campaign, plan: Plan): string[] =>
  campaign.turbines.length > 0 ? campaign.turbines : (plan.farm?.turbines.map(({ id }) => id) ?? []);

/** Every job, in plan order. */
export const specsOf = (plan: Plan): NamedSpec[] =>
  plan.campaigns.flatMap((campaign) =>
    turbinesOf(campaign, plan).map((turbine) => ({
      campaign: campaign.name,
      turbine,
      spec: mergedSpec(campaign, turbine),
    })),
  );

/** An override's length replaces the campaign's in either unit, and its limits replace those on the same quantity. */
export function mergedSpec({ job = JobSpec.create(), overrides }: Campaign, turbine: string): JobSpec {
  const override = overrides.get(turbine);
  if (override === undefined) return job;
  const hasLength = override.days !== undefined || override.workHours !== undefined;
  return {
    ...job,
    ...withoutUnset(override),
    ...(hasLength && { days: override.days, workHours: override.workHours }),
    downtime: override.downtime === Downtime.UNSPECIFIED ? job.downtime : override.downtime,
    limits: { ...withoutUnset(job.limits), ...withoutUnset(override.limits) } as JobSpec['limits'],
  };
}

const withoutUnset = <T extends object>(message: T | undefined): Partial<T> =>
  Object.fromEntries(Object.entries(message ?? {}).filter(([, value]) => value !== undefined)) as Partial<T>;

/** The first and last instant at which a checked job may start. */
export function windowOf(
  spec: JobSpec,
  zone: TimeZone,
  nowMs = -Infinity,
): { earliestMs: number; latestMs: number } {
  const [earliestMs, downSinceMs, partsMs] = [spec.earliestStart, spec.downSince, spec.partsAvailable].map(
    (text) => (text === undefined ? -Infinity : instantMs(text, zone)),
  );
  const openEndMs = Math.max(earliestMs, downSinceMs, partsMs, nowMs) + OPEN_WINDOW_DAYS * DAY_MS;
  return {
    earliestMs: spec.earliestStart === undefined ? downSinceMs : earliestMs,
    latestMs: spec.latestStart === undefined ? openEndMs : lastInstantMs(spec.latestStart, zone),
  };
}

/** Tells jobs apart in a map, whatever characters their names hold. */
export const keyOf = ({ campaign, turbine }: { campaign: string; turbine: string }): string =>
  JSON.stringify([campaign, turbine]);
