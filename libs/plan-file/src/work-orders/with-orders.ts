import type { JobSpec } from '@lull/contracts';
import {
  DEFAULT_VESSEL_KIND,
  didYouMean,
  formatPath,
  hoursOfShift,
  listSome,
  type Findings,
} from '@lull/foundation';
import { nameMatcher } from '../input/names';
import type { Origin } from '../locate';
import type { PlanKeys } from '../schema/plan';
import type { CampaignKeys, JobKeys } from '../schema/work';
import type { Order } from './order';
import { readOrders, type OrderSite } from './read-orders';

type Keys = Partial<PlanKeys>;

/** A campaign, or an order as a campaign of one turbine. */
type WorkKeys = CampaignKeys & Partial<Pick<JobSpec, 'workType' | 'onHold' | 'order'>>;

/** A person's report, or an export's remaining time. */
type ReportKeys = NonNullable<Keys['progress']>[number] & { repeatsOrder?: boolean };

/**
 * A plan's keys with each open order as a campaign, and its remaining time as progress. What refers to an order that
 * is closed is dropped, so that the plan file need not change when one is. Notes in `origins` where each came from.
 */
export async function withOrders(
  keys: Keys,
  site: Pick<OrderSite, 'plan' | 'turbineIds'>,
  origins: Map<string, Origin>,
  findings: Findings,
): Promise<Keys & { closedOrderIds?: string[] }> {
  const { workOrders = [], campaigns = [], progress = [], pinned = [] } = keys;
  if (workOrders.length === 0) return keys;
  const campaignNames = campaigns.map(({ name }) => name);
  const orders: Order[] = [];
  const [otherIds, closedIds] = [new Set<string>(), new Set<string>()];
  let isRead = true;
  for (const [i, entry] of workOrders.entries()) {
    const read = () =>
      readOrders(
        entry,
        ['workOrders', i],
        { ...site, campaignNames, shiftHours: shiftHoursOf(keys) },
        findings,
      );
    const file = await findings.attempt(read, site.plan.at(['workOrders', i, 'file']));
    isRead &&= file !== undefined;
    file?.orders.forEach((order) => orders.push(order));
    file?.otherIds.forEach((id) => otherIds.add(id));
    file?.closedIds.forEach((id) => closedIds.add(id));
  }
  const jobNames = new Set([...campaignNames, ...orders.map(({ id }) => id)]);
  const nameOf = nameMatcher([...jobNames, ...otherIds], (name) => name.toLowerCase());
  const isOver = (name: string) => !jobNames.has(name) && otherIds.has(name);
  // A name that is close to a campaign's is likelier to be a slip, which the plan's checks will name.
  const vanished = new Set(
    [...progress, ...pinned]
      .map(({ campaign }) => nameOf(campaign))
      .filter(
        (name) => isRead && !jobNames.has(name) && !otherIds.has(name) && !didYouMean(name, campaignNames),
      ),
  );
  const stillAfter = <Job extends JobKeys>(job: Job): Job =>
    job.after ? { ...job, after: job.after.map(nameOf).filter((name) => !isOver(name)) } : job;
  const spell = spellings(keys);

  const ordered = orders.map((order, i): WorkKeys => {
    origins.set(formatPath(['campaigns', campaigns.length + i]), (rest) =>
      order.placeOf(rest[0] === 'name' ? ['id'] : rest),
    );
    const job = spell(stillAfter(order.keys));
    // Many exports hold open orders alone, so one that has vanished was closed.
    const after = job.after?.filter((name) => {
      if (!jobNames.has(name))
        findings.warn(
          order.placeOf(['after']),
          `"${name}" is no open order or campaign, and is taken as done. ${nearest(name, jobNames)}`.trim(),
        );
      return jobNames.has(name);
    });
    const { status, remainingHours, reported = '' } = order;
    return {
      ...job,
      after,
      name: order.id,
      turbines: [order.turbine],
      workType: order.type,
      onHold: (order.isHeld && job.partsAvailable === undefined) || undefined,
      order: { status, remainingHours, reported },
    };
  });
  const reports: ReportKeys[] = stillOpen(progress, 'progress');
  const pins = stillOpen(pinned, 'pinned');
  if (vanished.size > 0)
    findings.warn(
      site.plan.at(['workOrders']),
      `no longer in the export, and taken as closed: ${listSome([...vanished])}. Their pins and progress are not used.`,
    );
  const reported = new Set(reports.map(({ campaign }) => campaign));
  for (const { id, turbine, remainingHours, placeOf } of orders) {
    if (remainingHours === undefined || reported.has(id)) continue;
    origins.set(formatPath(['progress', reports.length]), () => placeOf(['remainingHours']));
    reports.push({ campaign: id, turbine, remainingHours, repeatsOrder: true });
  }
  const own = campaigns.map(({ overrides, ...campaign }) => ({
    ...stillAfter(campaign),
    overrides:
      overrides && Object.fromEntries(Object.entries(overrides).map(([id, job]) => [id, stillAfter(job)])),
  }));
  const closedOrderIds = [...[...closedIds].filter((id) => id !== '' && isOver(id)), ...vanished];
  return { ...keys, campaigns: [...own, ...ordered], progress: reports, pinned: pins, closedOrderIds };

  function stillOpen<Entry extends { campaign: string }>(entries: readonly Entry[], key: string): Entry[] {
    const kept = entries
      .map((entry, i) => ({ entry: { ...entry, campaign: nameOf(entry.campaign) }, i }))
      .filter(({ entry }) => !isOver(entry.campaign) && !vanished.has(entry.campaign));
    kept.forEach(({ i }, place) =>
      origins.set(formatPath([key, place]), (rest) => site.plan.at([key, i, ...rest])),
    );
    return kept.map(({ entry }) => entry);
  }
}

/** Orders are numbered in a row, so a near number is no sign of a slip. */
const nearest = (name: string, names: ReadonlySet<string>): string =>
  /\d$/.test(name) ? '' : (didYouMean(name, [...names]) ?? '');

/** Gives an order the plan's spelling of its vessel and skills, whatever their letter case in the export. */
function spellings({ vessels = [], crew }: Keys): (job: JobKeys) => JobKeys {
  const matcher = (names: string[]) => nameMatcher(names, (name) => name.toLowerCase());
  const vesselOf = matcher(vessels.flatMap(({ name, kind = DEFAULT_VESSEL_KIND }) => [name, kind]));
  const skillOf = matcher(
    [crew, ...(crew?.availability ?? [])].flatMap((entry) => Object.keys(entry?.skills ?? {})),
  );
  return ({ vessel, skills, ...job }) => ({
    ...job,
    vessel: vessel && vesselOf(vessel),
    skills:
      skills && Object.fromEntries(Object.entries(skills).map(([skill, count]) => [skillOf(skill), count])),
  });
}

const shiftHoursOf = ({ crew }: Keys): number =>
  hoursOfShift(parseInt(crew?.shift.start ?? '0'), parseInt(crew?.shift.end ?? '0'));
