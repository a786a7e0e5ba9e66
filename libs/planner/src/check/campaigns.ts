import { Downtime, type Campaign, type JobSpec, type Plan } from '@lull/contracts';
import { checkLimit, LIMITS, parseIsoTime, sum, type TimeZone } from '@lull/foundation';
import { keyOf, mergedSpec, turbinesOf, windowOf } from '../input/job-specs';
import { instantMs, lastInstantMs } from '../input/times';
import type { Findings } from './findings';

const TIME_KEYS = ['earliestStart', 'latestStart', 'latestFinish', 'downSince', 'partsAvailable'] as const;

/** The campaigns, and the pins and progress reports that name their jobs. */
export function checkCampaigns(
  findings: Findings,
  plan: Plan,
  zone: TimeZone,
  turbineIds: ReadonlySet<string>,
): void {
  const { campaigns } = plan;
  const jobCount = sum(campaigns.map((campaign) => campaign.turbines.length || turbineIds.size));
  checkLimit(jobCount, LIMITS.jobs, 'jobs', { field: 'campaigns', cure: 'Split the plan.' });
  if (campaigns.length === 0)
    findings.add('campaigns', 'MISSING_KEY', 'there is no work to plan', 'Add a campaign.');
  findings.distinct(
    (i) => `campaigns[${i}].name`,
    'campaign name',
    campaigns.map(({ name }) => name),
  );
  campaigns.forEach((campaign, i) =>
    checkCampaign(findings, `campaigns[${i}]`, campaign, plan, zone, turbineIds),
  );

  const byName = new Map(campaigns.map((campaign) => [campaign.name, campaign]));
  const campaignOf = (
    field: string,
    { campaign, turbine }: { campaign: string; turbine: string },
  ): Campaign | undefined => {
    const found = findings.known(`${field}.campaign`, 'campaign', campaign, new Set(byName.keys()))
      ? byName.get(campaign)
      : undefined;
    return found && findings.known(`${field}.turbine`, 'turbine', turbine, new Set(turbinesOf(found, plan)))
      ? found
      : undefined;
  };
  for (const key of ['pinned', 'progress'] as const) {
    checkLimit(plan[key].length, LIMITS.jobs, 'entries', { field: key, cure: 'Name each job once.' });
    findings.distinct((i) => `${key}[${i}]`, 'job', plan[key].map(keyOf));
  }
  plan.pinned.forEach((pin, i) => {
    const campaign = campaignOf(`pinned[${i}]`, pin);
    if (!findings.time(`pinned[${i}].start`, pin.start) || !campaign) return;
    const spec = mergedSpec(campaign, pin.turbine);
    if (!hasTimes(spec)) return;
    const { earliestMs, latestMs } = windowOf(spec, zone);
    if (lastInstantMs(pin.start, zone) >= earliestMs && instantMs(pin.start, zone) <= latestMs) return;
    findings.add(
      `pinned[${i}].start`,
      'PIN_OUTSIDE_WINDOW',
      `${pin.start} is outside the job's window`,
      'Move the pin, or widen the window under overrides.',
    );
  });
  plan.progress.forEach((report, i) => {
    campaignOf(`progress[${i}]`, report);
    findings.number(`progress[${i}].remainingHours`, report.remainingHours, 0, LIMITS.planHours);
    if (report.done !== (report.remainingHours !== undefined)) return;
    findings.add(
      `progress[${i}]`,
      'CONFLICTING_KEYS',
      'a report needs either done or remainingHours',
      'Give exactly one of them.',
    );
  });
}

function checkCampaign(
  findings: Findings,
  field: string,
  campaign: Campaign,
  plan: Plan,
  zone: TimeZone,
  turbineIds: ReadonlySet<string>,
): void {
  if (campaign.name === '')
    findings.add(`${field}.name`, 'MISSING_KEY', 'the campaign has no name', 'Give it one.');
  campaign.turbines.forEach((id, i) => findings.known(`${field}.turbines[${i}]`, 'turbine', id, turbineIds));
  findings.distinct((i) => `${field}.turbines[${i}]`, 'turbine', campaign.turbines);
  const own = new Set(turbinesOf(campaign, plan));
  if (campaign.job) checkValues(findings, `${field}.job`, campaign.job);
  const plain = [...own].find((id) => !campaign.overrides.has(id));
  if (plain !== undefined) checkWhole(findings, `${field}.job`, mergedSpec(campaign, plain), zone);
  for (const [id, override] of campaign.overrides) {
    const at = `${field}.overrides.${id}`;
    if (turbineIds.has(id) && !own.has(id))
      findings.add(
        at,
        'UNKNOWN_TURBINE',
        `"${id}" is not in this campaign`,
        "Add it to the campaign's turbines, or remove the override.",
      );
    else findings.known(at, 'turbine', id, own);
    checkValues(findings, at, override);
    checkWhole(findings, at, mergedSpec(campaign, id), zone);
  }
}

function checkValues(findings: Findings, field: string, spec: JobSpec): void {
  for (const key of TIME_KEYS) findings.time(`${field}.${key}`, spec[key]);
  findings.number(`${field}.days`, spec.days, 1, 366);
  findings.number(`${field}.workHours`, spec.workHours, 1, 8784);
  findings.number(`${field}.technicianCount`, spec.technicianCount, 0, 10_000);
  findings.limits(`${field}.limits`, spec.limits);
  if (spec.downtime === Downtime.UNRECOGNIZED)
    findings.add(`${field}.downtime`, 'OUT_OF_RANGE', 'unknown kind of downtime', 'Use a value of Downtime.');
}

const hasTimes = (spec: JobSpec): boolean =>
  TIME_KEYS.every((key) => spec[key] === undefined || parseIsoTime(spec[key]));

/** A job after its overrides. */
function checkWhole(findings: Findings, field: string, spec: JobSpec, zone: TimeZone): void {
  if (spec.days === undefined && spec.workHours === undefined)
    findings.add(field, 'MISSING_KEY', 'the job has no length', 'Give days or workHours.');
  if (spec.days !== undefined && spec.workHours !== undefined)
    findings.add(
      `${field}.workHours`,
      'CONFLICTING_KEYS',
      'the job has both days and workHours',
      'Keep one of them.',
    );
  if (!hasTimes(spec)) return;
  const { earliestMs, latestMs } = windowOf(spec, zone);
  const first = spec.earliestStart === undefined ? 'downSince' : 'earliestStart';
  if (spec.latestStart !== undefined && latestMs < earliestMs)
    findings.add(
      `${field}.latestStart`,
      'EMPTY_WINDOW',
      `latestStart is before ${first}`,
      'Check both dates.',
    );
}
