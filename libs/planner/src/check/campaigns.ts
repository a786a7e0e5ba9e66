import type { Campaign, JobSpec } from '@lull/contracts';
import { LIMITS, sum, type Field } from '@lull/foundation';
import { mergedSpec, turbinesOf } from '../input/job-specs';
import { checkCircles } from './circles';
import { checkJobValues, checkWholeJob } from './job';
import { checkTurbineIds, type Scope } from './shared-fields';

type CampaignsByName = ReadonlyMap<string, Campaign>;

/** The problem and its cure. */
export const NO_WORK = ['there is no work to plan', 'Add a campaign, or an open work order.'] as const;

/** The campaigns and their jobs. A site whose orders are all closed may have none. */
export function checkCampaigns(root: Field, scope: Scope): void {
  const { campaigns } = scope.plan;
  const field = root.at('campaigns');
  const jobCount = sum(campaigns.map((campaign) => campaign.turbines.length || scope.turbineIds.size));
  if (!field.fits(jobCount, LIMITS.jobs, 'jobs', 'Split the plan.')) return;
  if (campaigns.length + scope.plan.failures.length + scope.plan.closedOrderIds.length === 0)
    field.refuse('MISSING_KEY', ...NO_WORK);
  field.distinct(
    'campaign name',
    campaigns.map(({ name }) => name),
    'name',
  );
  const byName = new Map(campaigns.map((campaign) => [campaign.name, campaign]));
  campaigns.forEach((campaign, i) => checkCampaign(field.at(i), campaign, byName, scope));
  checkCircles(field, scope.plan);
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
