import { PLAN_NUMBERS } from '@lull/foundation';
import * as z from 'zod';
import { amount, name, oneOf, whole } from './values';
import { campaign, job } from './work';

export const failure = z.strictObject({
  name: name.describe('Unique among the failures and campaigns.'),
  perTurbineYear: amount(PLAN_NUMBERS.failure.perTurbineYear).describe(
    'How often it happens to one turbine in a year of running.',
  ),
  turbines: campaign.shape.turbines.describe('The turbines to which it can happen. Default: all.'),
  downHours: whole(PLAN_NUMBERS.failure.downHours)
    .describe('In place of a job: the turbine stops for this long, and needs nobody.')
    .optional(),
  partsLeadDays: amount(PLAN_NUMBERS.failure.partsLeadDays)
    .describe('The time from the failure until its parts are there. Default 0.')
    .optional(),
  ...job.omit({
    earliestStart: true,
    latestStart: true,
    latestFinish: true,
    downSince: true,
    partsAvailable: true,
    after: true,
  }).shape,
  workHours: amount(PLAN_NUMBERS.job.workHours)
    .describe('The working hours that the repair takes. A part of an hour is rounded up.')
    .optional(),
  downtime: oneOf(['whole-days', 'continuous', 'shift-only', 'none'])
    .describe(
      'The turbine stops from the failure until the repair ends (the default), or with whole-days until the midnight after. With none it runs on.',
    )
    .optional(),
});

/** Its other keys are checked once they stand in the plan. */
export const option = z.looseObject({
  name: name.describe(
    "Unique among the options. Its other keys replace the plan's: maps are merged, lists are replaced, and null removes a key.",
  ),
});

export type FailureKeys = z.output<typeof failure>;
