import {
  Downtime,
  Payment,
  type Campaign,
  type Closure,
  type Limits,
  type Plan,
  type Price,
  type Range,
  type Vessel,
} from '@lull/contracts';
import { groupBy, LIMITED_QUANTITIES, listSome, plural, WEATHER_QUANTITIES } from '@lull/foundation';
import { money } from '../content/numbers';
import { tabulate, words, type Table } from '../content/table';

type Part = string | number | boolean | undefined;
type Rule = [subject: string, rule: Part];

const phrase = (...parts: Part[]): string => parts.filter(Boolean).join('; ');
const when = (lead: string, time: string | undefined): Part => time && `${lead} ${time.replace('T', ' ')}`;
const dates = ({ from, until }: { from: string; until: string }): string =>
  `${when('from', from)} ${when('until', until)}`;
const counts = (skills: ReadonlyMap<string, number> = new Map()): string =>
  [...skills].map(([skill, count]) => `${count} with ${skill}`).join(', ');

/** The plan's rules in words. */
export function rulesTable(plan: Plan): Table {
  const { farm, limits, grid, campaigns, vessels, price, closures } = plan;
  const orders = campaigns.filter(({ job }) => job?.workType !== undefined);
  const currency = price?.currency ?? '';
  const rules: Rule[] = [
    ['Farm', farm && plural(farm.turbines.length, 'turbine')],
    ['Weather limits', limitsPhrase(limits) || 'none for the plan as a whole'],
    ['Best effort', plan.bestEffort && 'where not all jobs fit, the least urgent are late or left out'],
    ...campaigns
      .filter(({ job }) => job?.workType === undefined)
      .map((campaign): Rule => [`Campaign ${campaign.name}`, campaignPhrase(campaign, currency)]),
    [
      'Work orders',
      listSome(
        [...groupBy(orders, ({ job }) => job?.workType || 'with no type')].map(
          ([type, own]) => `${own.length} ${type}`,
        ),
        20,
      ),
    ],
    ...crewRules(plan),
    ...[...groupBy(closures, ({ reason }) => reason)].map(([reason, own]): Rule => [
      reason ? `Closed: ${reason}` : 'Closed',
      phrase(...own.slice(0, 3).map(closurePhrase), own.length > 3 && `and ${own.length - 3} more`),
    ]),
    ['Grid', grid?.maxOfflineMw !== undefined && `up to ${grid.maxOfflineMw} MW stopped`],
    [
      'Export limits',
      listSome(grid?.exportLimits.map((limit) => `${limit.maxMw} MW ${dates(limit)}`) ?? [], 5),
    ],
    ['Price', price && pricePhrase(price)],
    ...vessels.map((vessel): Rule => [`Vessel ${vessel.name}`, vesselPhrase(vessel, currency)]),
    ['Frozen in a replan', plan.replanning?.freezeDays && plural(plan.replanning.freezeDays, 'day')],
  ];
  return tabulate(
    rules.filter(([, rule]) => rule),
    [words('Subject', ([subject]) => subject), words('Rule', ([, rule]) => String(rule))],
  );
}

function crewRules({ crew }: Plan): Rule[] {
  if (crew === undefined) return [];
  const { shift, maxConcurrent, technicianCount, maxJobsPerDay } = crew;
  const others = crew.availability.map(
    (entry) =>
      `${dates(entry)}: ${[entry.technicianCount, counts(entry.skills)].filter((part) => part !== undefined && part !== '').join(', ')}`,
  );
  return [
    ['Shift', shift && `${shift.start} to ${shift.end}`],
    ['Workdays', crew.workdays.join(', ')],
    ['Days with no shift', listSome(crew.blackouts, 20)],
    ['At work at once', maxConcurrent !== undefined && `up to ${plural(maxConcurrent, 'turbine')}`],
    [
      'Technicians',
      phrase(
        technicianCount !== undefined && `up to ${technicianCount} a day`,
        counts(crew.skills),
        listSome(others, 5),
      ),
    ],
    ['Teams', maxJobsPerDay && `up to ${plural(maxJobsPerDay, 'job')} in a shift`],
  ];
}

function rangePhrase({ min, max }: Range): string {
  if (min === undefined) return max === undefined ? '' : `up to ${max}`;
  return max === undefined ? `at least ${min}` : `${min} to ${max}`;
}

const limitsPhrase = (limits: Limits | undefined): string =>
  phrase(
    ...LIMITED_QUANTITIES.map((key) => {
      const range = rangePhrase(limits?.[key] ?? {});
      return range && `${WEATHER_QUANTITIES[key].label} ${range} ${WEATHER_QUANTITIES[key].unit}`;
    }),
    limits?.daylight && 'daylight',
  );

const DOWNTIMES: Partial<Record<Downtime, string>> = {
  [Downtime.CONTINUOUS]: 'stopped from the first working hour to the last',
  [Downtime.SHIFT_ONLY]: 'stopped in working hours only',
  [Downtime.NONE]: 'the turbine runs on',
};

function campaignPhrase({ job, overrides }: Campaign, currency: string): string {
  if (job === undefined) return '';
  const named = (lead: string, names: readonly string[] = []): Part =>
    names.length > 0 && `${lead} ${listSome(names, 12)}`;
  return phrase(
    job.days && plural(job.days, 'day'),
    job.workHours && plural(job.workHours, 'working hour'),
    job.interruptible && 'may pause between visits',
    job.minVisitHours && `visits of at least ${job.minVisitHours} h`,
    job.setupHours && `${job.setupHours} h of set-up for each visit`,
    job.priority && `priority ${job.priority}`,
    when('earliest start', job.earliestStart),
    when('latest start', job.latestStart),
    when('latest finish', job.latestFinish),
    job.lateCostPerDay !== undefined && `${money(job.lateCostPerDay, currency)} for each day late`,
    when('parts from', job.partsAvailable),
    named('after', job.after?.names),
    when('down since', job.downSince) ?? DOWNTIMES[job.downtime] ?? 'stopped for whole days',
    named('also stops', job.stops?.names),
    job.technicianCount && plural(job.technicianCount, 'technician'),
    counts(job.skills?.counts),
    job.vessel && `needs the vessel ${job.vessel}`,
    limitsPhrase(job.limits),
    named('other terms for', [...overrides.keys()]),
  );
}

function closurePhrase(closure: Closure): string {
  const { port, turbines, vessels } = closure;
  const where = port ? 'the port' : listSome(turbines) || 'all turbines';
  return `${where}${vessels.length > 0 ? ` to ${listSome(vessels)}` : ''} ${dates(closure)}`;
}

const PAYMENTS: Partial<Record<Payment, string>> = {
  [Payment.HIRE]: ', from its first use to its last',
  [Payment.CHARTER]: ', whether used or not',
};

const vesselPhrase = (vessel: Vessel, currency: string): string =>
  phrase(
    vessel.kind,
    plural(vessel.seatCount, 'seat'),
    vessel.dayRate > 0 && `${money(vessel.dayRate, currency)} a day${PAYMENTS[vessel.payment] ?? ''}`,
    vessel.mobilisationCost > 0 && `${money(vessel.mobilisationCost, currency)} to mobilise`,
    vessel.available.length > 0 && `available ${listSome(vessel.available.map(dates), 5)}`,
    vessel.staysOffshore && 'stays offshore',
    limitsPhrase(vessel.limits),
  );

function pricePhrase({ perMwh, currency, hours }: Price): string {
  if (perMwh !== undefined) return `${[String(perMwh), currency].join(' ').trimEnd()} per MWh`;
  return hours.length > 0 ? 'by the hour' : '';
}
