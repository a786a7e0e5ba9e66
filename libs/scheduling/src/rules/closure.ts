import { groupBy, listSome, range, remember } from '@lull/foundation';
import { TOLERANCE_HOURS, type Passage } from '../dispatch/demands';
import { hourOfLeaving, hourOfReturn } from '../dispatch/port';
import { isCalled, type Closure, type Vessel, type WorkPlan } from '../plan';
import type { Span } from '../time/spans';
import { fleetBarrier, hourBarrier, hourRule, type NamedDemand, type Rule } from './rule';
import { spanAtSea } from './vessel-weather';
import { datesPhrase, type StatedDates, type Statement } from './wording';

/** A trip is at sea for no longer than this before its shift or after it, its wait for the port aside. */
const MAX_RUN_HOURS = 12;
/** Half a tide. */
const MAX_WAIT_HOURS_SUGGESTED = 6;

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

/** The first closure that a team sits out on a turbine, from one time to another. */
export const closureSatOut = (
  plan: WorkPlan,
  turbine: number,
  fromHour: number,
  untilHour: number,
): Closure | undefined =>
  range(
    Math.max(Math.floor(fromHour + TOLERANCE_HOURS), plan.nowHour),
    Math.ceil(untilHour - TOLERANCE_HOURS),
  )
    .map((hour) => closureOn(plan, hour, turbine))
    .find(Boolean);

/** What bars one vessel's teams from working on a turbine in an hour. */
const closureFor = (plan: WorkPlan, vessel: Vessel, hour: number, turbine: number): Closure | undefined =>
  closuresAt(plan, hour).find(
    (own) => !own.isOfPort && own.vessels.length > 0 && binds(own, vessel) && covers(own, turbine),
  );

const portClosureAt = (plan: WorkPlan, vessel: Vessel, hour: number): Closure | undefined =>
  vessel.staysOffshore ? undefined : closuresAt(plan, hour).find((own) => own.isOfPort && binds(own, vessel));

const canLeavePort = (plan: WorkPlan, { vessel, departureHour }: Passage): boolean =>
  !portClosureAt(plan, vessel, hourOfLeaving(departureHour));

/** The first closure of some kind that touches a span. */
function closureIn(
  plan: WorkPlan,
  { start, end }: Span,
  isOfKind: (closure: Closure) => boolean,
): Closure | undefined {
  for (let hour = start; hour < end; hour++) {
    const found = closuresAt(plan, hour).find(isOfKind);
    if (found) return found;
  }
  return undefined;
}

/** The hours in which a day's trips could be at sea. */
function aroundShift({ calendar, vessels }: WorkPlan, day: number): Span {
  const { shift } = calendar.days[day];
  const hours = MAX_RUN_HOURS + Math.ceil(Math.max(...vessels.map(({ maxWaitHours }) => maxWaitHours)));
  return { start: shift[0] - hours, end: shift[shift.length - 1] + 1 + hours };
}

/** Whether a closure keeps some vessels in port altogether. */
const isOfVessels = ({ isOfPort, vessels, turbines }: Closure): boolean =>
  !isOfPort && vessels.length > 0 && turbines.length === 0;
/** Whether it bars work and transfers, and no more. */
const isOfTurbines = (closure: Closure): boolean => !closure.isOfPort && !isOfVessels(closure);

function ofVessels(plan: WorkPlan): NamedDemand {
  const barOf = (
    vessel: Vessel,
    { start, end, job }: Span & { job: { turbine: number } },
  ): Closure | undefined =>
    range(start, end).flatMap((hour) => closureFor(plan, vessel, hour, job.turbine) ?? [])[0];
  return {
    rule: 'closure',
    carries: (vessel, visit) => !barOf(vessel, visit),
    allows: (passage) =>
      !closureIn(
        plan,
        spanAtSea(plan, passage),
        (closure) => isOfVessels(closure) && binds(closure, passage.vessel),
      ),
    describe(visits, date) {
      const [found = closureIn(plan, aroundShift(plan, visits[0].day), isOfVessels)] = visits.flatMap(
        (visit) => plan.vessels.flatMap((vessel) => barOf(vessel, visit) ?? []),
      );
      return `a closure${because(found)} leaves too few vessels on ${date}`;
    },
  };
}

function ofTransfers(plan: WorkPlan): NamedDemand {
  const { exactNowHour = -Infinity } = plan;
  return {
    rule: 'closure',
    barsTransfer: (vessel, turbine, hour) =>
      hour + 1 > exactNowHour &&
      closuresAt(plan, hour).some(
        (closure) => isOfTurbines(closure) && covers(closure, turbine) && binds(closure, vessel),
      ),
    isExactOn: (day) => closureIn(plan, aroundShift(plan, day), isOfTurbines) !== undefined,
    describe(visits, date) {
      const bars = (closure: Closure): boolean =>
        isOfTurbines(closure) && visits.some(({ job }) => covers(closure, job.turbine));
      const [found = closureIn(plan, aroundShift(plan, visits[0].day), bars)] = visits.flatMap(
        ({ start, end }) => closureIn(plan, { start: start - 1, end: end + 1 }, bars) ?? [],
      );
      return `on ${date} a team would be set down or collected during a closure${because(found)}`;
    },
  };
}

function ofPort(plan: WorkPlan): NamedDemand {
  const { exactNowHour = -Infinity } = plan;
  const near = (day: number): Closure | undefined =>
    closureIn(plan, aroundShift(plan, day), ({ isOfPort }) => isOfPort);
  return {
    rule: 'closure',
    barsPort: (vessel, hour) => portClosureAt(plan, vessel, hour) !== undefined,
    allows: (passage) =>
      (passage.departureHour < exactNowHour || canLeavePort(plan, passage)) &&
      !portClosureAt(plan, passage.vessel, hourOfReturn(passage.arrivalHour)),
    isExactOn: (day) => near(day) !== undefined,
    describe: ([{ day }], date) =>
      `the port is closed${because(near(day))} when a vessel would leave or be back on ${date}`,
  };
}

type StatedClosure = StatedDates & { turbines: string[]; vessels: string[]; port: boolean; reason: string };

/** The first few closures of each reason. */
function statementsOf({ closures = [] }: { closures?: StatedClosure[] }): Statement[] {
  const phraseOf = ({ port, turbines, vessels, ...dates }: StatedClosure): string => {
    const where = port ? 'the port' : listSome(turbines) || 'all turbines';
    return `${where}${vessels.length > 0 ? ` to ${listSome(vessels)}` : ''} ${datesPhrase(dates)}`;
  };
  return [...groupBy(closures, ({ reason }) => reason)].flatMap(([reason, alike]) =>
    [...alike.slice(0, 3).map(phraseOf), alike.length > 3 && `and ${alike.length - 3} more`].map(
      (phrase): Statement => [reason ? `Closed: ${reason}` : 'Closed', phrase],
    ),
  );
}

/**
 * In an hour that a closure touches, nobody works and no team is set down or collected. No vessel passes a closed
 * port, and a vessel that is itself barred is not at sea.
 */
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
  wording: {
    ofPlan: statementsOf,
    ofVessel: ({ maxWaitHours }: { maxWaitHours?: number }) => [
      maxWaitHours && `waits at sea up to ${maxWaitHours} h to pass a closed port`,
    ],
  },
  remedies: (plan) => [
    {
      most: plan.closures.some(({ isOfPort }) => isOfPort) ? MAX_WAIT_HOURS_SUGGESTED : 0,
      apply: (hours) => ({
        ...plan,
        vessels: plan.vessels.map((vessel) => ({
          ...vessel,
          maxWaitHours: Math.max(hours, vessel.maxWaitHours),
        })),
      }),
      describe: (hours) =>
        `give the vessels maxWaitHours: ${hours}, so that they wait at sea to pass the closed port`,
    },
  ],
  closes: (plan, job) => [
    hourBarrier('closure', 'a closure', (hour) => closureOn(plan, hour, job?.turbine) !== undefined),
    ...fleetBarrier(
      plan,
      job,
      { rule: 'closure', cause: 'a closure of every vessel' },
      (vessel, hour) => closureFor(plan, vessel, hour, job?.turbine ?? -1) !== undefined,
    ),
  ],
  halts: (plan) => ({
    pauses: ({ turbine }, hour, vessel) =>
      (closureOn(plan, hour, turbine) ?? (vessel && closureFor(plan, vessel, hour, turbine))) !== undefined,
    turnsBack: (vessel, hour) => closureFor(plan, vessel, hour, -1) !== undefined,
    keepsInPort: (vessel, hour) => portClosureAt(plan, vessel, hour) !== undefined,
  }),
  turbineKey: ({ closures }, turbine) =>
    closures.flatMap(({ turbines }, index) => (turbines.includes(turbine) ? index : [])),
  demands: (plan) =>
    plan.vessels.length === 0
      ? []
      : [
          ...(plan.closures.some(({ isOfPort, vessels }) => !isOfPort && vessels.length > 0)
            ? [ofVessels(plan)]
            : []),
          ...(plan.closures.some(isOfTurbines) ? [ofTransfers(plan)] : []),
          ...(plan.closures.some(({ isOfPort }) => isOfPort) ? [ofPort(plan)] : []),
        ],
};
