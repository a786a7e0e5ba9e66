import {
  Downtime,
  JobSpec,
  type Campaign,
  type DateRange,
  type FailureMode,
  type Plan,
} from '@lull/contracts';
import { DAY_MS, range, smallest, TimeZone } from '@lull/foundation';
import { TIME_KEYS } from '../check/job';
import { specsOf, windowOf } from '../input/job-specs';
import { sameDateMs } from '../input/history';

const yearOfText = (text: string): number => Number(text.slice(0, 4));

/** A date or time some years later. 29 February becomes the 28th where it must. */
const yearsLater = (text: string, count: number): string =>
  new Date(sameDateMs(text.slice(0, 10), yearOfText(text) + count)).toISOString().slice(0, 10) +
  text.slice(10);

function specLater(spec: JobSpec, count: number): JobSpec {
  const times = TIME_KEYS.map((key) => [key, spec[key] && yearsLater(spec[key], count)]);
  return { ...spec, ...(Object.fromEntries(times) as Partial<JobSpec>) };
}

/** The year in which a campaign's first job may start. Undefined if it gives no date for that. */
export function yearOf(campaign: Campaign, plan: Plan): number | undefined {
  const zone = TimeZone.named(plan.timeZone);
  const specs = specsOf({ ...plan, campaigns: [campaign] }).map(({ spec }) => spec);
  const startMs = smallest(specs.map((spec) => windowOf(spec, zone).earliestMs));
  if (Number.isFinite(startMs)) return new Date(zone.wallMs(startMs)).getUTCFullYear();
  const dates = specs.flatMap((spec) => TIME_KEYS.flatMap((key) => spec[key] ?? []));
  return dates.length > 0 && campaign.repeatsYearly ? smallest(dates.map(yearOfText)) : undefined;
}

/**
 * A plan with the campaigns that begin in one year, and with what repeats moved to that year. A campaign with no
 * dates that does not repeat belongs to the first year. Reports of progress belong to no year.
 */
export function planInYear(plan: Plan, year: number, firstYear: number): Plan {
  const [campaigns, unmoved] = [[] as Campaign[], new Set<string>()];
  for (const campaign of plan.campaigns) {
    const count = year - (yearOf(campaign, plan) ?? firstYear);
    if (count === 0) unmoved.add(campaign.name);
    else if (!campaign.repeatsYearly) continue;
    const overrides = new Map([...campaign.overrides].map(([id, spec]) => [id, specLater(spec, count)]));
    campaigns.push({ ...campaign, job: campaign.job && specLater(campaign.job, count), overrides });
  }
  const around = ({ from, until }: DateRange): DateRange[] =>
    range(year - 1, year + 3)
      .map((other) => other - yearOfText(from))
      .map((count) => ({ from: yearsLater(from, count), until: yearsLater(until, count) }));
  return {
    ...plan,
    campaigns,
    pinned: plan.pinned.filter(({ campaign }) => unmoved.has(campaign)),
    progress: [],
    vessels: plan.vessels.map((vessel) =>
      vessel.repeatsYearly ? { ...vessel, available: vessel.available.flatMap(around) } : vessel,
    ),
  };
}

/** The repairs of a failure, as a campaign in which every turbine fails at one instant. */
export function repairsOf(failure: FailureMode, atMs: number): Campaign {
  const { name, turbines, job = JobSpec.create(), downHours, partsLeadDays } = failure;
  const at = new Date(atMs).toISOString();
  return {
    name,
    turbines,
    job: {
      ...job,
      workHours: job.workHours ?? downHours,
      downtime: job.downtime === Downtime.UNSPECIFIED ? Downtime.CONTINUOUS : job.downtime,
      earliestStart: at,
      downSince: job.downtime === Downtime.NONE ? undefined : at,
      partsAvailable: partsLeadDays ? new Date(atMs + partsLeadDays * DAY_MS).toISOString() : undefined,
    },
    overrides: new Map(),
  };
}
