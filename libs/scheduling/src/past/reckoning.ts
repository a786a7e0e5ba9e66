import { range } from '@lull/foundation';
import type { Passage } from '../dispatch/demands';
import { hourOfLeaving } from '../dispatch/port';
import { namesOf, vesselsFor, type Job, type Vessel, type WorkPlan } from '../plan';
import { haltsOf } from '../rules';
import type { Halts } from '../rules/rule';
import { SHEET_PRECISION_HOURS, stayAt, type TripRecord } from './records';

/**
 * Works out what the weather made of planned work. A team pauses in an hour that breaks its job's limits or is
 * closed. Nothing is done from the first hour that breaks its vessel's limits, the way out included, nor if the
 * port was closed.
 */
export class Reckoning {
  readonly halts: Halts;

  /**
   * @param isUnknownClosed A replan takes an hour of unknown weather as worked; a backtest does not.
   * @param knownHour What happened before then is known, so a trip that had left is judged from then on.
   */
  constructor(
    private readonly plan: WorkPlan,
    isUnknownClosed: boolean,
    private readonly knownHour = -Infinity,
  ) {
    this.halts = haltsOf(plan, isUnknownClosed);
  }

  /** Whether a planned hour was worked, given the trips of its shift. */
  wasWorked(job: Job, hour: number, trips: readonly TripRecord[]): boolean {
    const { plan } = this;
    const trip = stayAt(trips, namesOf(plan, job), hour)?.trip;
    const passage = trip && this.passageOf(trip);
    const wasCarried = passage
      ? this.turnBackHour(passage, hour + 1) > hour
      : trip !== undefined || !vesselsFor(plan, job).some((vessel) => this.isTroubled(vessel, hour));
    return wasCarried && !this.halts.pauses(job, hour, passage?.vessel);
  }

  /** Whether the port or the sea kept a trip from setting any team to work. Only the hours that are past count. */
  wasKeptInPort(trip: TripRecord): boolean {
    const passage = this.passageOf(trip);
    if (!passage || trip.calls.length === 0) return false;
    const firstWorkHour = Math.ceil(trip.calls[0].hour - SHEET_PRECISION_HOURS);
    const untilHour = Math.min(this.plan.nowHour, firstWorkHour + 1);
    return this.turnBackHour(passage, untilHour) < untilHour;
  }

  /** The first hour, up to some hour, from which a trip gets nothing done. */
  turnBackHour({ vessel, departureHour }: Passage, untilHour: number): number {
    const hadLeft = departureHour < this.knownHour;
    const first = Math.max(0, hourOfLeaving(hadLeft ? this.knownHour : departureHour));
    if (!hadLeft && this.halts.keepsInPort(vessel, first)) return first;
    return range(first, untilHour).find((hour) => this.halts.turnsBack(vessel, hour)) ?? untilHour;
  }

  /** Undefined if the plan no longer has its vessel. */
  private passageOf(trip: TripRecord): Passage | undefined {
    const vessel = this.plan.vessels.find(({ name }) => name === trip.vessel);
    return vessel && { ...trip, vessel };
  }

  /** Whether anything could have kept a vessel from an hour's work. If not, work that is on no sheet was done. */
  private isTroubled(vessel: Vessel, hour: number): boolean {
    const from = hour - Math.min(24, Math.ceil(vessel.maxSailingHours) + 12);
    return range(Math.max(0, from), hour + 1).some(
      (earlier) => this.halts.turnsBack(vessel, earlier) || this.halts.keepsInPort(vessel, earlier),
    );
  }
}
