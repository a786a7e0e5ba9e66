import { startRule } from './rule';

/** No job starts before its parts come. */
export const partsAvailable = startRule(
  'parts-available',
  (_, { partsHour }) => ({ firstStart: partsHour }),
  ({ calendar }, { partsHour = 0 }) => `its parts come at ${calendar.format(partsHour)}`,
);
