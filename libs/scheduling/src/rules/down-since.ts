import { startRule, type Rule } from './rule';
import { timePhrase } from './wording';

/** No repair starts before the failure. */
export const downSince: Rule = {
  ...startRule(
    'down-since',
    (_, { downSinceHour }) => ({ firstStart: downSinceHour }),
    ({ calendar }, { downSinceHour = 0 }) => `the turbine fails only at ${calendar.format(downSinceHour)}`,
  ),
  wording: { ofJob: (job: { downSince?: string }) => [timePhrase('down since', job.downSince)] },
};
