import { Downtime, JobSpec, type Campaign, type JobName, type Plan } from '@lull/contracts';
import { DAY_MS, listSome, type TimeZone } from '@lull/foundation';
import { endInstantMs, instantMs, lastInstantMs } from './times';

/** How long after it could first start a job with no latest start or finish may wait. */
const OPEN_WINDOW_DAYS = 90;

/** A backlog holds orders from years ago. The calendar reaches no further back for them than this. */
const OLDEST_ORDER_DAYS = 366;

/** One job of a plan, with its campaign's keys and its overrides merged. */
export interface NamedSpec extends JobName {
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

/** Each campaign's keys, each override and each failure's repair, unmerged. */
export const writtenSpecsOf = ({ campaigns, failures }: Plan): JobSpec[] => [
  ...campaigns.flatMap(({ job, overrides }) => [...(job ? [job] : []), ...overrides.values()]),
  ...failures.flatMap(({ job }) => job ?? []),
];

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

/** What a job with no dates of its own goes by. */
export interface Present {
  nowMs?: number;
  weatherStartMs?: number;
}

/**
 * The first and last instant at which a checked job may start, and the end of its latest finish. With a finish and
 * no latest start, the last start is Infinity. With no date and no present, the first is -Infinity.
 */
export function windowOf(
  spec: JobSpec,
  zone: TimeZone,
  { nowMs = -Infinity, weatherStartMs = -Infinity }: Present = {},
): { earliestMs: number; latestMs: number; finishMs?: number } {
  const [statedMs, downSinceMs, partsMs] = [spec.earliestStart, spec.downSince, spec.partsAvailable].map(
    (text) => (text === undefined ? -Infinity : instantMs(text, zone)),
  );
  const presentMs = nowMs > -Infinity ? nowMs : weatherStartMs;
  const oldestMs = spec.workType === undefined ? -Infinity : presentMs - OLDEST_ORDER_DAYS * DAY_MS;
  const earliestMs = Math.max(oldestMs, [statedMs, downSinceMs].find(Number.isFinite) ?? presentMs);
  const finishMs = finishMsOf(spec, zone, earliestMs);
  const openEndMs = Math.max(earliestMs, downSinceMs, partsMs, nowMs) + OPEN_WINDOW_DAYS * DAY_MS;
  const unstatedMs = finishMs === undefined ? openEndMs : Infinity;
  return {
    earliestMs,
    latestMs: spec.latestStart === undefined ? unstatedMs : lastInstantMs(spec.latestStart, zone),
    finishMs,
  };
}

/** `finishWithinDays` goes by the clock, and from a date alone to the end of a day. */
function finishMsOf(spec: JobSpec, zone: TimeZone, earliestMs: number): number | undefined {
  const { latestFinish, finishWithinDays: dayCount } = spec;
  if (latestFinish !== undefined) return endInstantMs(latestFinish, zone);
  const since = spec.downSince ?? (spec.order?.reported || spec.earliestStart);
  const sinceMs = since === undefined ? earliestMs : endInstantMs(since, zone);
  if (dayCount === undefined || sinceMs === -Infinity) return undefined;
  return zone.instantMs(zone.wallMs(sinceMs) + dayCount * DAY_MS);
}

/** Tells jobs apart in a map, whatever characters their names hold. */
export const keyOf = ({ campaign, turbine }: JobName): string => JSON.stringify([campaign, turbine]);

/** `spring on T01, spring on T02 and 4 more`. */
export const listJobs = (jobs: readonly JobName[], most?: number): string =>
  listSome(
    jobs.map(({ campaign, turbine }) => `${campaign} on ${turbine}`),
    most,
  );
