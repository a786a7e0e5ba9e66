import {
  Downtime,
  type Campaign,
  type Limits,
  type Plan,
  type Price,
  type Range,
  type Schedule,
} from '@lull/contracts';
import { listSome, plural, LIMITED_QUANTITIES, WEATHER_QUANTITIES } from '@lull/foundation';
import { methodSentence } from '../content/answer';
import type { Clock } from '../content/clock';
import { gapTotalsTable, unknownRunsTable } from '../content/gaps';
import { money } from '../content/numbers';
import { tabulate, words, type Table } from '../content/table';
import { filesPart } from './files';
import { html, list, table, type Section } from './markup';

const LIMIT_NAMES = LIMITED_QUANTITIES.map(
  (key) => [key, WEATHER_QUANTITIES[key].label, WEATHER_QUANTITIES[key].unit] as const,
);

/** What the figures rest on: assumptions, the plan's rules, and gaps in the weather. */
export function basisSection(schedule: Schedule, plan: Plan, clock: Clock): Section {
  const gaps = html`<p>
      The totals are for the plan's days. Short gaps are filled from the hours on either side. An hour in
      which a limited quantity is unknown is never workable.
    </p>
    ${table('Gaps', gapTotalsTable(schedule, clock))}
    ${table('Unknown hours', unknownRunsTable(schedule, clock))}`;
  const body = html`${list([methodSentence(schedule), ...schedule.assumptions])}
    <h3>The plan's rules</h3>
    ${table('Rules', rulesTable(plan))} ${filesPart(schedule)}
    <h3>Gaps in the weather</h3>
    ${schedule.weatherGaps.length > 0 ? gaps : html`<p>No filled or unknown hours were reported on the plan's days.</p>`}`;
  return { id: 'assumptions', title: 'Assumptions and data', body };
}

function rangePhrase({ min, max }: Range): string {
  if (min === undefined) return max === undefined ? '' : `up to ${max}`;
  return max === undefined ? `at least ${min}` : `${min} to ${max}`;
}

const limitsPhrase = (limits: Limits | undefined): string =>
  LIMIT_NAMES.flatMap(([key, name, unit]) => {
    const bounds = limits?.[key];
    const range = typeof bounds === 'object' && rangePhrase(bounds);
    return range ? [`${name} ${range} ${unit}`] : [];
  }).join('; ');

const DOWNTIMES: Partial<Record<Downtime, string>> = {
  [Downtime.CONTINUOUS]: 'stopped from the first working hour to the last',
  [Downtime.SHIFT_ONLY]: 'stopped in working hours only',
};

function campaignPhrase({ job, overrides }: Campaign): string {
  if (job === undefined) return '';
  const when = (lead: string, time: string | undefined): string | undefined =>
    time && `${lead} ${time.replace('T', ' ')}`;
  const others = Object.keys(overrides);
  return [
    job.days && plural(job.days, 'day'),
    job.workHours && plural(job.workHours, 'working hour'),
    job.interruptible && 'may skip days',
    when('earliest start', job.earliestStart),
    when('latest start', job.latestStart),
    when('parts from', job.partsAvailable),
    when('down since', job.downSince) ?? DOWNTIMES[job.downtime] ?? 'stopped for whole days',
    job.technicianCount && plural(job.technicianCount, 'technician'),
    limitsPhrase(job.limits),
    others.length > 0 && `other terms for ${listSome(others, 12)}`,
  ]
    .filter(Boolean)
    .join('; ');
}

function pricePhrase({ perMwh, currency, hours }: Price): string {
  if (perMwh !== undefined) return `${[String(perMwh), currency].join(' ').trimEnd()} per MWh`;
  return hours.length > 0 ? 'by the hour' : '';
}

function rulesTable({ farm, limits, crew, grid, campaigns, vessels, price }: Plan): Table {
  const rules: [subject: string, rule: string | false | undefined][] = [
    ['Farm', farm && plural(farm.turbines.length, 'turbine')],
    ['Weather limits', limitsPhrase(limits) || 'none for the plan as a whole'],
    ...campaigns.map((campaign): [string, string] => [`Campaign ${campaign.name}`, campaignPhrase(campaign)]),
    ['Shift', crew?.shift && `${crew.shift.start} to ${crew.shift.end}`],
    ['Workdays', crew?.workdays.join(', ')],
    ['Days with no shift', listSome(crew?.blackouts ?? [], 20)],
    [
      'At work at once',
      crew?.maxConcurrent !== undefined && `up to ${plural(crew.maxConcurrent, 'turbine')}`,
    ],
    ['Technicians', crew?.technicianCount !== undefined && `up to ${crew.technicianCount} a day`],
    ['Grid', grid?.maxOfflineMw !== undefined && `up to ${grid.maxOfflineMw} MW stopped`],
    ['Price', price && pricePhrase(price)],
    ...vessels.map(({ name, seatCount, dayRate, limits }): [string, string] => [
      `Vessel ${name}`,
      [
        plural(seatCount, 'seat'),
        dayRate > 0 && `${money(dayRate, price?.currency ?? '')} a day`,
        limitsPhrase(limits),
      ]
        .filter(Boolean)
        .join('; '),
    ]),
  ];
  return tabulate(
    rules.filter(([, rule]) => rule),
    [words('Subject', ([subject]) => subject), words('Rule', ([, rule]) => rule || '')],
  );
}
