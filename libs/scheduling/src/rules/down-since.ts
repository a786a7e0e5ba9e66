import { startRule } from './rule';

/** No repair starts before the failure. */
export const downSince = startRule(
  'down-since',
  (_, { downSinceHour }) => ({ firstStart: downSinceHour }),
  ({ calendar }, { downSinceHour = 0 }) => `the turbine fails only at ${calendar.format(downSinceHour)}`,
);
