import { Downtime, Payment, type Campaign, type Plan, type Price, type Vessel } from '@lull/contracts';
import { groupBy, listSome, plural } from '@lull/foundation';
import { datesPhrase, namesPhrase, WORDINGS, type Phrase, type Statement } from '@lull/scheduling';
import { money } from '../content/numbers';
import { tabulate, words, type Table } from '../content/table';

type Money = (amount: number) => string;

/** The plan in words. Each rule gives its own; those written here are for the keys that set no rule. */
export function rulesTable(plan: Plan): Table {
  const { farm, grid, campaigns, vessels, price } = plan;
  const orders = campaigns.filter(({ job }) => job?.workType !== undefined);
  const inCurrency: Money = (amount) => money(amount, price?.currency ?? '');
  const under = (subject: string, phrases: Phrase[]): Statement[] =>
    phrases.map((phrase) => [subject, phrase]);
  const statements: Statement[] = [
    ['Farm', farm && plural(farm.turbines.length, 'turbine')],
    ...WORDINGS.flatMap((wording) => wording.ofPlan?.(plan) ?? []),
    ['Best effort', plan.bestEffort && 'where not all jobs fit, the least urgent are late or left out'],
    ...campaigns
      .filter(({ job }) => job?.workType === undefined)
      .flatMap((campaign) => under(`Campaign ${campaign.name}`, campaignPhrases(campaign, inCurrency))),
    [
      'Work orders',
      listSome(
        [...groupBy(orders, ({ job }) => job?.workType || 'with no type')].map(
          ([type, ofType]) => `${ofType.length} ${type}`,
        ),
        20,
      ),
    ],
    [
      'Export limits',
      listSome(grid?.exportLimits.map((limit) => `${limit.maxMw} MW ${datesPhrase(limit)}`) ?? [], 5),
    ],
    ['Price', price && pricePhrase(price)],
    ...vessels.flatMap((vessel) => under(`Vessel ${vessel.name}`, vesselPhrases(vessel, inCurrency))),
    ['Frozen in a replan', plan.replanning?.freezeDays && plural(plan.replanning.freezeDays, 'day')],
  ];
  return tabulate(
    [
      ...groupBy(
        statements.filter(([, phrase]) => phrase),
        ([subject]) => subject,
      ),
    ],
    [
      words('Subject', ([subject]) => subject),
      words('Rule', ([, stated]) => stated.map(([, phrase]) => phrase).join('; ')),
    ],
  );
}

const DOWNTIMES: Partial<Record<Downtime, string>> = {
  [Downtime.CONTINUOUS]: 'stopped from the first working hour to the last',
  [Downtime.SHIFT_ONLY]: 'stopped in working hours only',
  [Downtime.NONE]: 'the turbine runs on',
};

const campaignPhrases = ({ job, overrides }: Campaign, inCurrency: Money): Phrase[] =>
  job === undefined
    ? []
    : [
        ...WORDINGS.flatMap((wording) => wording.ofJob?.(job, inCurrency) ?? []),
        job.priority && `priority ${job.priority}`,
        job.downSince === undefined && (DOWNTIMES[job.downtime] ?? 'stopped for whole days'),
        namesPhrase('also stops', job.stops?.names),
        namesPhrase('other terms for', [...overrides.keys()]),
      ];

const PAYMENTS: Partial<Record<Payment, string>> = {
  [Payment.HIRE]: ', from its first use to its last',
  [Payment.SPOT]: ', in any number of hires',
  [Payment.CHARTER]: ', whether used or not',
};

const vesselPhrases = (vessel: Vessel, inCurrency: Money): Phrase[] => [
  ...WORDINGS.flatMap((wording) => wording.ofVessel?.(vessel, inCurrency) ?? []),
  vessel.dayRate > 0 && `${inCurrency(vessel.dayRate)} a day${PAYMENTS[vessel.payment] ?? ''}`,
  vessel.mobilisationCost > 0 && `${inCurrency(vessel.mobilisationCost)} to mobilise`,
  vessel.staysOffshore && 'stays offshore',
];

function pricePhrase({ perMwh, currency, hours }: Price): string {
  if (perMwh !== undefined) return `${[String(perMwh), currency].join(' ').trimEnd()} per MWh`;
  return hours.length > 0 ? 'by the hour' : '';
}
