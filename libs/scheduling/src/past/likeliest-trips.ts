import { extended, largest, smallest, sumOf } from '@lull/foundation';
import { TOLERANCE_HOURS, type Demand } from '../dispatch/demands';
import { Dispatcher, type Prices } from '../dispatch/dispatcher';
import { FleetPlanner } from '../dispatch/fleet-plan';
import { isCommitment } from '../dispatch/payment';
import { recordOf } from '../dispatch/trip-records';
import type { Visit } from '../dispatch/visits';
import { suits, type WorkPlan } from '../plan';
import { demandsOf } from '../rules';
import { isAvailable } from '../rules/vessel-available';
import type { Reckoning } from './reckoning';
import type { TripRecord } from './records';

/** The steps for each try at how many teams could have gone out, of which there is one for each visit. */
const OUTWARD_STEPS = 500;

const CARRIES: Demand = {
  needsSeats: true,
  needsMoves: true,
  needsStays: true,
  carries: (vessel, { job, start, end }) => suits(vessel, job) && isAvailable(vessel, start, end),
};

/** Works out the trips of a schedule that has only hours: those that a plan of the same work would have had. */
export class LikeliestTrips {
  /** The strictest first. Each gets all of a day's visits done. */
  private readonly dispatchers: Dispatcher[];
  private readonly outward: Dispatcher;
  private readonly pricesByDay: ReadonlyMap<number, Prices>;

  /** @param visitsByDay Of the whole schedule, since hire and mobilisation tie its days together. */
  constructor(
    private readonly plan: WorkPlan,
    private readonly reckoning: Reckoning,
    visitsByDay: ReadonlyMap<number, readonly Visit[]>,
  ) {
    const asPlanned: Demand[] = [
      CARRIES,
      ...demandsOf(plan).map(({ capsOn, barsTransfer, barsPort, isExactOn }) => ({
        capsOn,
        barsTransfer,
        barsPort,
        isExactOn,
      })),
      { allows: ({ vessel, sailingHours }) => sailingHours <= vessel.maxSailingHours + TOLERANCE_HOURS },
    ];
    const untilNow = (hours: number[]): number => Math.min(plan.nowHour, largest(hours));
    this.dispatchers = [
      [...asPlanned, this.lasting(largest)],
      [...asPlanned, this.lasting(untilNow)],
      [CARRIES, this.lasting(untilNow)],
    ].map((demands) => new Dispatcher(plan, demands));
    this.outward = new Dispatcher(
      plan,
      [CARRIES, this.lasting((hours) => Math.min(plan.nowHour, smallest(hours)))],
      OUTWARD_STEPS,
    );
    const plain = new Dispatcher(plan, [CARRIES]);
    const days = plan.vessels.some(isCommitment) ? [...visitsByDay.keys()].sort((a, b) => a - b) : [];
    const fromTheStart = extended(plan, { nowHour: 0, exactNowHour: undefined });
    this.pricesByDay = new FleetPlanner(fromTheStart, plain).planFor(
      days,
      (day, { prices }) => plain.dispatch(day, visitsByDay.get(day) ?? [], prices),
      [],
    ).prices;
  }

  /**
   * Trips that get all of one day's visits done if any do, or else carry as many teams out as could have gone.
   *
   * @param known That day's other trips, whose vessels and teams are taken.
   */
  on(visits: readonly Visit[], known: readonly TripRecord[]): TripRecord[] {
    const { vessels, calendar } = this.plan;
    const [{ day }] = visits;
    const withoutKnown = (prices: Prices): Prices =>
      prices.map((price, i) => (known.some(({ vessel }) => vessel === vessels[i].name) ? Infinity : price));
    const rates = vessels.map(({ payment, dayRate }) => (payment === 'charter' ? 0 : dayRate));
    const roughHourCounts = vessels.map((vessel) =>
      sumOf(calendar.days[day].shift, (hour) => Number(this.reckoning.halts.turnsBack(vessel, hour))),
    );
    const sturdiestFirst = withoutKnown(roughHourCounts.map((count) => 1 + count));
    const [strictest] = this.dispatchers;
    let trips = this.tripsUnder(strictest, visits, withoutKnown(this.pricesByDay.get(day) ?? rates));
    for (const dispatcher of this.dispatchers)
      trips ??= this.tripsUnder(dispatcher, visits, withoutKnown(rates));
    trips ??= this.asManyAsCouldGo(visits, sturdiestFirst);
    const teamCount = largest([0, ...known.flatMap(({ calls }) => calls.map(({ team }) => team))]);
    return trips.map((trip) => ({
      ...trip,
      calls: trip.calls.map((call) => ({ ...call, team: call.team + teamCount })),
    }));
  }

  private asManyAsCouldGo(visits: readonly Visit[], prices: Prices): TripRecord[] {
    const urgentFirst = visits.toSorted(
      (a, b) =>
        Number(b.job.downSinceHour !== undefined) - Number(a.job.downSinceHour !== undefined) ||
        a.job.priority - b.job.priority,
    );
    const aboard = urgentFirst.reduce<Visit[]>(
      (some, next) => (this.tripsUnder(this.outward, [...some, next], prices) ? [...some, next] : some),
      [],
    );
    return this.tripsUnder(this.outward, aboard, prices) ?? [];
  }

  private tripsUnder(
    dispatcher: Dispatcher,
    visits: readonly Visit[],
    prices: Prices,
  ): TripRecord[] | undefined {
    if (visits.length === 0) return [];
    const found = dispatcher.dispatch(visits[0].day, visits, prices);
    return typeof found === 'string'
      ? undefined
      : dispatcher.tripsOf(visits[0].day, found).map((trip) => recordOf(this.plan, trip));
  }

  /** Demands that a trip did not turn back before some hour of its visits. */
  private lasting(untilOf: (hours: number[]) => number): Demand {
    return {
      isExactOn: () => true,
      allows: (passage, teams) => {
        const until = untilOf(
          teams.flatMap(({ visits }) => visits.flatMap(({ start, end }) => [start + 1, end])),
        );
        return this.reckoning.turnBackHour(passage, until) >= until;
      },
    };
  }
}
