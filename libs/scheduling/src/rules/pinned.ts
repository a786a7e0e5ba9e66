import { isUnfinished } from '../jobs/work';
import { isPinned, type Job } from '../plan';
import { campaignsOf, changing, once } from './remedy';
import { eachJob, startRule, violation, type Rule } from './rule';

/** The first day to which a job is pinned, and on which it does not work. */
export const missedPinOf = ({ pinnedDays }: Job, worksOn: (day: number) => boolean): number | undefined =>
  pinnedDays?.find((day) => !worksOn(day));

const pinnedStart = startRule(
  'pinned',
  (_, { pinnedHour }) => ({ firstStart: pinnedHour, lastStart: pinnedHour }),
  ({ calendar }, { pinnedHour = 0 }) => `it is pinned to ${calendar.format(pinnedHour)}`,
);

const checkVisits = eachJob((plan, { job, work }) => {
  const { calendar } = plan;
  const day = missedPinOf(job, (pinnedDay) => work.some((hour) => calendar.shiftDayOf(hour) === pinnedDay));
  if (day === undefined || isUnfinished(plan, { job, work })) return [];
  const { date, shift } = calendar.days[day];
  return violation(plan, job, 'pinned', `it has no visit on ${date}, but is pinned to that day`, shift[0]);
});

/** A pinned job starts at its pin, and has a visit on each day to which one is pinned. */
export const pinned: Rule = {
  ...pinnedStart,
  check: (plan, schedule) => [...(pinnedStart.check?.(plan, schedule) ?? []), ...checkVisits(plan, schedule)],
  remedies(plan, misfits) {
    const held = misfits.filter(isPinned);
    const unpinned = changing(plan, held, () => ({ pinnedHour: undefined, pinnedDays: undefined }));
    return once(held.length > 0, unpinned, `unpin the jobs of ${campaignsOf(held)}`);
  },
};
