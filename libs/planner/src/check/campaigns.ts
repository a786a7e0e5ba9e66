import type { Campaign, JobSpec } from '@lull/contracts';
import { LIMITS, PLAN_NUMBERS, sum, type Field } from '@lull/foundation';
import { keyOf, mergedSpec, turbinesOf } from '../input/job-specs';
import { checkCircles } from './circles';
import { checkJobValues, checkWholeJob, isInWindow } from './job';
import { checkTurbineIds, type Scope } from './shared-fields';

type CampaignsByName = ReadonlyMap<string, Campaign>;

/** The problem and its cure. */
export const NO_WORK = ['there is no work to plan', 'Add a campaign, or an open work order.'] as const;

/** The campaigns, and the pins and progress reports that name their jobs. */
export function checkCampaigns(root: Field, scope: Scope): void {
  const { campaigns } = scope.plan;
  const field = root.at('campaigns');
  const jobCount = sum(campaigns.map((campaign) => campaign.turbines.length || scope.turbineIds.size));
  if (!field.fits(jobCount, LIMITS.jobs, 'jobs', 'Split the plan.')) return;
  if (campaigns.length + scope.plan.failures.length === 0) field.refuse('MISSING_KEY', ...NO_WORK);
  field.distinct(
    'campaign name',
    campaigns.map(({ name }) => name),
    'name',
  );
  const byName = new Map(campaigns.map((campaign) => [campaign.name, campaign]));
  campaigns.forEach((campaign, i) => checkCampaign(field.at(i), campaign, byName, scope));
  checkCircles(field, scope.plan);
  checkPins(root.at('pinned'), byName, scope);
  checkProgress(root.at('progress'), byName, scope);
}

function checkCampaign(field: Field, campaign: Campaign, byName: CampaignsByName, scope: Scope): void {
  if (campaign.name === '')
    field.at('name').refuse('MISSING_KEY', 'the campaign has no name', 'Give it one.');
  checkTurbineIds(field.at('turbines'), campaign.turbines, scope);
  const own = new Set(turbinesOf(campaign, scope.plan));
  const checkValues = (at: Field, spec: JobSpec): void => {
    checkJobValues(at, spec, scope);
    spec.after?.names.forEach((name, i) => at.at('after', 'names', i).known('campaign', name, byName));
  };
  if (campaign.job) checkValues(field.at('job'), campaign.job);
  const plain = [...own].find((id) => !campaign.overrides.has(id));
  if (plain !== undefined) checkWholeJob(field.at('job'), mergedSpec(campaign, plain), scope);
  for (const [id, override] of campaign.overrides) {
    const at = field.at('overrides', id);
    const cure = "Add it to the campaign's turbines, or remove the override.";
    if (scope.turbineIds.has(id) && !own.has(id))
      at.refuse('UNKNOWN_TURBINE', `"${id}" is not in this campaign`, cure);
    else at.known('turbine', id, own);
    checkValues(at, override);
    checkWholeJob(at, mergedSpec(campaign, id), scope);
  }
}

/** Checks a list whose entries each name one job. `checkEntry` is given that job, if there is one. */
function checkByJob<Entry extends { campaign: string; turbine: string }>(
  field: Field,
  entries: readonly Entry[],
  byName: CampaignsByName,
  { plan }: Scope,
  checkEntry: (at: Field, entry: Entry, spec: JobSpec | undefined) => void,
): void {
  if (!field.fits(entries.length, LIMITS.jobs, 'entries', 'Name each job once.')) return;
  field.distinct('job', entries.map(keyOf));
  entries.forEach((entry, i) => {
    field.at(i, 'campaign').known('campaign', entry.campaign, byName);
    const campaign = byName.get(entry.campaign);
    const isJob =
      campaign && field.at(i, 'turbine').known('turbine', entry.turbine, new Set(turbinesOf(campaign, plan)));
    checkEntry(field.at(i), entry, isJob ? mergedSpec(campaign, entry.turbine) : undefined);
  });
}

function checkPins(field: Field, byName: CampaignsByName, scope: Scope): void {
  checkByJob(field, scope.plan.pinned, byName, scope, (at, { start }, spec) => {
    if (!at.at('start').time(start) || spec === undefined || isInWindow(start, spec, scope)) return;
    const cure = 'Move the pin, or widen the window under overrides.';
    at.at('start').refuse('PIN_OUTSIDE_WINDOW', `${start} is outside the job's window`, cure);
  });
}

function checkProgress(field: Field, byName: CampaignsByName, scope: Scope): void {
  checkByJob(field, scope.plan.progress, byName, scope, (at, report) => {
    at.numbersOf(report, PLAN_NUMBERS.progress);
    if (report.done === (report.remainingHours !== undefined))
      at.refuse(
        'CONFLICTING_KEYS',
        'a report needs either done or remainingHours',
        'Give exactly one of them.',
      );
  });
}
