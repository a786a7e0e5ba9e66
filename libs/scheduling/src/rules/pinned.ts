import { campaignsOf, changing, once } from './remedy';
import { startRule, type Rule } from './rule';

/** A pinned job starts at its pin. */
export const pinned: Rule = {
  ...startRule(
    'pinned',
    (_, { pinnedHour }) => ({ firstStart: pinnedHour, lastStart: pinnedHour }),
    ({ calendar }, { pinnedHour = 0 }) => `it is pinned to ${calendar.format(pinnedHour)}`,
  ),
  remedies(plan, misfits) {
    const held = misfits.filter(({ pinnedHour, begun }) => pinnedHour !== undefined && !begun);
    const unpinned = changing(plan, held, () => ({ pinnedHour: undefined }));
    return once(held.length > 0, unpinned, `unpin the jobs of ${campaignsOf(held)}`);
  },
};
