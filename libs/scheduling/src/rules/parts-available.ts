import { startRule, type Rule } from './rule';
import { timePhrase } from './wording';

/** No job starts before its parts come. */
export const partsAvailable: Rule = {
  ...startRule(
    'parts-available',
    (_, { partsHour }) => ({ firstStart: partsHour }),
    ({ calendar }, { partsHour = 0 }) => `its parts come at ${calendar.format(partsHour)}`,
  ),
  wording: { ofJob: (job: { partsAvailable?: string }) => [timePhrase('parts from', job.partsAvailable)] },
};
