import { remember } from '@lull/foundation';
import { TOLERANCE_HOURS, type Passage } from '../dispatch/demands';
import { isCalled, type Closure, type Vessel, type WorkPlan } from '../plan';
import { hourRule, type NamedDemand, type Rule } from './rule';

const indices = new WeakMap<readonly Closure[], Map<number, Closure[]>>();

/** The closures that touch an hour. A table of tides has thousands, so they are indexed. */
function closuresAt({ closures }: WorkPlan, hour: number): readonly Closure[] {
  let byHour = indices.get(closures);
  if (!byHour) {
    indices.set(closures, (byHour = new Map()));
    for (const closure of closures) {
      for (let own = closure.start; own < closure.end; own++)
        remember(byHour, own, (): Closure[] => []).push(closure);
    }
  }
  return byHour.get(hour) ?? [];
}

const covers = ({ turbines }: Closure, turbine: number): boolean =>
  turbines.length === 0 || turbines.includes(turbine);
const binds = ({ vessels }: Closure, vessel: Vessel): boolean =>
  vessels.length === 0 || vessels.some((word) => isCalled(vessel, word));
const because = (closure: Closure | undefined): string => (closure?.reason ? ` (${closure.reason})` : '');

/** What bars work in an hour, on a turbine or with none given everywhere, whichever vessel brings the team. */
export const closureOn = (plan: WorkPlan, hour: number, turbine = -1): Closure | undefined =>
  closuresAt(plan, hour).find((own) => !own.isOfPort && own.vessels.length === 0 && covers(own, turbine));

/** What bars one vessel's teams from working on a turbine in an hour. */
export const closureFor = (
  plan: WorkPlan,
  vessel: Vessel,
  hour: number,
  turbine: number,
): Closure | undefined =>
  closuresAt(plan, hour).find(
    (own) => !own.isOfPort && own.vessels.length > 0 && binds(own, vessel) && covers(own, turbine),
  );

const portClosureAt = (plan: WorkPlan, vessel: Vessel, hour: number): Closure | undefined =>
  vessel.staysOffshore ? undefined : closuresAt(plan, hour).find((own) => own.isOfPort && binds(own, vessel));

export const canLeavePort = (plan: WorkPlan, { vessel, departureHour }: Passage): boolean =>
  !portClosureAt(plan, vessel, Math.floor(departureHour + TOLERANCE_HOURS));

function ofVessels(plan: WorkPlan): NamedDemand {
  const barOf = (
    vessel: Vessel,
    { start, end, job }: { start: number; end: number; job: { turbine: number } },
  ): Closure | undefined => {
    for (let hour = start; hour < end; hour++) {
      const found = closureFor(plan, vessel, hour, job.turbine);
      if (found) return found;
    }
    return undefined;
  };
  return {
    rule: 'closure',
    carries: (vessel, visit) => !barOf(vessel, visit),
    describe(visits, date) {
      const found = visits.flatMap((visit) => plan.vessels.flatMap((vessel) => barOf(vessel, visit) ?? []));
      return `a closure${because(found[0])} leaves too few vessels on ${date}`;
    },
  };
}

function ofPort(plan: WorkPlan): NamedDemand {
  const { calendar, exactNowHour = -Infinity } = plan;
  const near = (day: number): Closure | undefined => {
    const { shift } = calendar.days[day];
    return plan.closures.find(
      ({ isOfPort, start, end }) => isOfPort && end > shift[0] - 12 && start < shift[shift.length - 1] + 13,
    );
  };
  return {
    rule: 'closure',
    allows: (passage) =>
      (passage.departureHour < exactNowHour || canLeavePort(plan, passage)) &&
      !portClosureAt(plan, passage.vessel, Math.ceil(passage.arrivalHour - TOLERANCE_HOURS) - 1),
    isExactOn: (day) => near(day) !== undefined,
    describe: ([{ day }], date) =>
      `the port is closed${because(near(day))} when a vessel would leave or be back on ${date}`,
  };
}

/** Nobody works in an hour that a closure touches, and no vessel passes a closed port. */
export const closure: Rule = {
  ...hourRule('closure', (plan, { turbine }) =>
    plan.closures.length === 0
      ? undefined
      : (hour) => {
          const found = closureOn(plan, hour, turbine);
          return (
            found !== undefined &&
            (() => `it works at ${plan.calendar.format(hour)}, during a closure${because(found)}`)
          );
        },
  ),
  turbineKey: ({ closures }, turbine) =>
    closures.flatMap(({ turbines }, index) => (turbines.includes(turbine) ? index : [])),
  demands: (plan) =>
    plan.vessels.length === 0
      ? []
      : [
          ...(plan.closures.some(({ isOfPort, vessels }) => !isOfPort && vessels.length > 0)
            ? [ofVessels(plan)]
            : []),
          ...(plan.closures.some(({ isOfPort }) => isOfPort) ? [ofPort(plan)] : []),
        ],
};
