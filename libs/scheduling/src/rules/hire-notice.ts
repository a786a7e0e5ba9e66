import { largest, listSome, plural, smallest } from '@lull/foundation';
import { HireTerms } from '../dispatch/hires';
import { suits, vesselsFor, type Vessel, type WorkPlan } from '../plan';
import { fleetBarrier, type Rule } from './rule';

/** For each vessel that needs notice, the first day on which it can be had. */
const firstDaysOf = (plan: WorkPlan, vessels = plan.vessels): Map<Vessel, number> =>
  new Map(
    vessels
      .filter(({ noticeDays }) => noticeDays > 0)
      .map((vessel) => [vessel, new HireTerms(plan, vessel).firstDay]),
  );

/** A vessel works only on a hire that is ordered already, or that can still be ordered with its notice. */
export const hireNotice: Rule = {
  ids: ['hire-notice'],
  cures: { 'hire-notice': 'Give it a later date, or find a vessel with shorter notice.' },
  wording: {
    ofVessel: ({ noticeDays, minHireDays }: { noticeDays?: number; minHireDays?: number }) => [
      noticeDays && `ordered ${plural(noticeDays, 'day')} ahead`,
      minHireDays && `hired for at least ${plural(minHireDays, 'day')}`,
    ],
  },
  closes(plan, job) {
    const firstDays = firstDaysOf(plan);
    const isTooSoon = (vessel: Vessel, hour: number): boolean =>
      hour >= plan.nowHour && plan.calendar.shiftDayOf(hour) < (firstDays.get(vessel) ?? -Infinity);
    return fleetBarrier(plan, job, { rule: 'hire-notice', cause: "the vessel's notice" }, isTooSoon);
  },
  permits(plan, job) {
    const fleet = vesselsFor(plan, job);
    if (fleet.length === 0 || fleet.some(({ noticeDays }) => noticeDays === 0)) return undefined;
    const firstDay = smallest([...firstDaysOf(plan, fleet).values()]);
    return ([hour]) => plan.calendar.shiftDayOf(hour) >= firstDay;
  },
  demands(plan) {
    const { calendar } = plan;
    const firstDays = firstDaysOf(plan);
    const isTooSoon = (vessel: Vessel, day: number): boolean => day < (firstDays.get(vessel) ?? -Infinity);
    return firstDays.size === 0
      ? []
      : [
          {
            rule: 'hire-notice',
            carries: (vessel, { day }) => !isTooSoon(vessel, day),
            isAtFault: ({ job, day }) =>
              plan.vessels.some((vessel) => suits(vessel, job) && isTooSoon(vessel, day)),
            describe(visits, date) {
              const notices = [...firstDays]
                .filter(([vessel]) =>
                  visits.some(({ job, day }) => suits(vessel, job) && isTooSoon(vessel, day)),
                )
                .map(([{ name, noticeDays }, day]) => {
                  const first = calendar.format(calendar.startOfDay(day)).slice(0, 10);
                  return `${name} needs ${plural(noticeDays, 'day')} of notice, and can come on ${first}`;
                });
              return `no vessel can be ordered in time for ${date}: ${listSome(notices)}`;
            },
          },
        ];
  },
  remedies: (plan) => [
    {
      most: largest([0, ...plan.vessels.map(({ noticeDays }) => noticeDays)]),
      apply: (days) => ({
        ...plan,
        vessels: plan.vessels.map((vessel) => ({
          ...vessel,
          noticeDays: Math.max(0, vessel.noticeDays - days),
        })),
      }),
      describe: (days) => `find a vessel whose noticeDays is ${plural(days, 'day')} shorter`,
    },
  ],
};
