import { largest, sumOf } from '@lull/foundation';
import { SHEET_PRECISION_HOURS, staysOf, type CallRecord } from '../past/records';
import { presentOf, type Point, type Vessel, type WorkPlan } from '../plan';
import { hoursOf } from '../time/spans';
import { TOLERANCE_HOURS, type Refusal } from './demands';
import { callsFor, fitOneByOne, withLateDropOffs, type Call, type Errand, type Sailing } from './errands';
import { distanceM, hoursFor, shortestOrder } from './route';
import { setDownLate, type Navigator, type Trip } from './trips';
import { isPastCall, standInVisit, turbineIndexOf, type TripOut } from './trips-out';
import type { Team, Visit } from './visits';

/** In place of a turbine: where the vessel is now. */
const HERE = -1;

/** A team's visits, from the one that it is on now. */
const turnsOf = ({ out, visits }: Team): Visit[] => (out?.stay ? [out.stay, ...visits] : visits);
const lastTurnOf = (team: Team): Visit => turnsOf(team).slice(-1)[0];

/** Whether a team was to make a visit in the previous schedule. */
export const wasPlannedFor = ({ out }: Team, { job, start }: Visit): boolean =>
  out?.plannedHours.get(start) === job.id;

/**
 * Lays out the rest of a trip that has left. Its departure, its past calls and its teams are facts. From where the
 * vessel is now, it takes those teams to any further work, fetches every one of them, and goes home.
 */
export class TripUnderWay {
  readonly vessel: Vessel;
  private readonly pastCalls: CallRecord[];
  private readonly comingCalls: CallRecord[];
  private readonly home: Point | undefined;
  private readonly position: Point;
  /** When it is free to sail on. */
  private readonly freeHour: number;
  /** A team that is on a turbine waits for a closure to end until then, and no longer. */
  private readonly lastWaitHour: number;

  constructor(
    private readonly plan: WorkPlan,
    private readonly navigator: Navigator,
    readonly out: TripOut,
  ) {
    const { record, vesselIndex } = out;
    this.vessel = plan.vessels[vesselIndex];
    this.home = this.vessel.staysOffshore ? undefined : plan.port;
    this.pastCalls = record.calls.filter((call) => isPastCall(plan, call));
    this.comingCalls = record.calls.slice(this.pastCalls.length);
    const last = this.pastCalls.at(-1);
    const leavingHour = last ? last.hour + this.vessel.transferMinutes / 60 : record.departureHour;
    this.freeHour = Math.max(presentOf(plan), leavingHour);
    this.position = this.positionSince(leavingHour);
    this.lastWaitHour = Math.max(
      record.arrivalHour,
      largest(plan.calendar.shiftOn(record.day, this.vessel.shift)) + 1,
    );
  }

  /**
   * The first way to go on that is allowed: as the sheet has it, or else laid out anew. With no further work there
   * is always a way, since the teams must be fetched whatever the rules say.
   */
  tripOf(teams: readonly Team[], isAllowed: (trip: Trip) => boolean): Trip | Refusal {
    const isHomeward = teams.every(({ visits }) => visits.length === 0);
    let refusal: Refusal = 'no';
    let forced: Trip | undefined;
    for (const trip of this.waysOn(teams)) {
      if (trip === 'gave-up') refusal = trip;
      if (typeof trip === 'string') continue;
      if (isAllowed(trip)) return trip;
      if (isHomeward) forced ??= { ...trip, isForced: true };
    }
    return forced ?? refusal;
  }

  private *waysOn(teams: readonly Team[]): Generator<Trip | Refusal> {
    if (this.isAsPlanned(teams)) yield this.asPlanned(teams);
    const inTurn = teams
      .filter((team) => turnsOf(team).length > 0)
      .toSorted((a, b) => this.nextCallHourOf(a) - this.nextCallHourOf(b));
    const isWorking = inTurn.some(({ visits }) => visits.length > 0);
    if (isWorking && this.navigator.staysWithJob(this.vessel)) return yield this.turnByTurn(teams, inTurn);
    const moves = inTurn.flatMap((team) => this.movesOf(team));
    if (moves.length > 0) {
      // Teams wait aboard rather than on turbines, if the vessel has the time.
      const lastDueHour = largest(moves.map(({ dueHour }) => dueHour));
      const dueHour = largest(inTurn.map((team) => lastTurnOf(team).end));
      const early = inTurn.filter((team) => lastTurnOf(team).end < Math.min(lastDueHour, dueHour));
      const pickUps = early.map((team) => ({
        team,
        from: lastTurnOf(team),
        readyHour: lastTurnOf(team).end,
        dueHour,
      }));
      const errands = setDownLate(moves, this.navigator.sailingOf(this.vessel));
      const late = inTurn.filter((team) => !early.includes(team));
      yield this.layOut(teams, [...errands, ...pickUps], late);
    }
    yield this.layOut(teams, moves, inTurn);
  }

  /** It stands by at its last call, and sails just in time for the next. After its last, it makes for port. */
  private positionSince(leavingHour: number): Point {
    const [last, next] = [this.pastCalls.at(-1), this.comingCalls.at(0)];
    const [start, end] = [last, next].map((call) => (call ? this.pointOf(call) : this.home));
    const from = start ?? (end as Point);
    const to = end ?? from;
    const legHours = hoursFor(this.vessel, distanceM(from, to));
    const sailedHours = presentOf(this.plan) - Math.max(leavingHour, (next?.hour ?? -Infinity) - legHours);
    const share = legHours > 0 ? Math.min(1, Math.max(0, sailedHours / legHours)) : 0;
    return { xM: from.xM + share * (to.xM - from.xM), yM: from.yM + share * (to.yM - from.yM) };
  }

  private pointOf({ turbine }: CallRecord): Point {
    return this.plan.turbines[turbineIndexOf(this.plan, turbine)];
  }

  private nextCallHourOf({ number }: Team): number {
    return this.comingCalls.find(({ team }) => team === number)?.hour ?? Number.MAX_VALUE;
  }

  private isAsPlanned(teams: readonly Team[]): boolean {
    const { openFrom } = this.navigator.sailingOf(this.vessel);
    const doesAsPlanned = ({ out, visits }: Team): boolean =>
      out?.isSheetValid === true &&
      hoursOf(visits).length === out.plannedHours.size &&
      visits.every((visit) => hoursOf([visit]).every((hour) => out.plannedHours.get(hour) === visit.job.id));
    return (
      !this.out.record.isOutdated &&
      teams.every(doesAsPlanned) &&
      this.comingCalls.every(
        ({ turbine, hour }) => openFrom(turbineIndexOf(this.plan, turbine), hour) === hour,
      )
    );
  }

  private asPlanned(teams: readonly Team[]): Trip {
    const { record } = this.out;
    const calls = this.comingCalls.flatMap((call): Call[] => {
      const team = teams.find(({ number }) => number === call.team);
      const stay = staysOf(record).find(({ dropOff, pickUp }) => dropOff === call || pickUp === call);
      if (!team || !stay) return [];
      const place = { campaign: call.campaign, turbine: turbineIndexOf(this.plan, call.turbine) };
      return [{ kind: call.kind, team, visit: standInVisit(record.day, place, stay), hour: call.hour }];
    });
    const { day, departureHour, arrivalHour, sailingHours, distanceM } = record;
    const figures = { day, departureHour, arrivalHour, sailingHours, distanceM };
    return { ...figures, vessel: this.vessel, teams, calls, pastCalls: this.pastCalls, hasLeft: true };
  }

  /** The sheet's times were rounded, so work that was planned may be reached that much later than it seems. */
  private dueHourOf(team: Team, visit: Visit): number {
    return visit.start + (wasPlannedFor(team, visit) ? SHEET_PRECISION_HOURS / 2 - TOLERANCE_HOURS : 0);
  }

  /** What it takes to bring a team to each of its coming visits. */
  private movesOf(team: Team): Errand[] {
    return turnsOf(team).flatMap((to, i, turns): Errand[] => {
      const from: Visit | undefined = turns[i - 1];
      if (to === team.out?.stay || from?.job.turbine === to.job.turbine) return [];
      return [{ team, from, to, readyHour: from?.end ?? this.freeHour, dueHour: this.dueHourOf(team, to) }];
    });
  }

  /** For a vessel that takes each team back aboard before it goes on to the next visit. */
  private turnByTurn(teams: readonly Team[], inTurn: readonly Team[]): Trip | Refusal {
    const turns = inTurn
      .flatMap((team) => turnsOf(team).map((visit) => ({ team, visit })))
      .sort((a, b) => a.visit.start - b.visit.start);
    const errands = turns.flatMap(({ team, visit: to }, i): Errand[] => {
      const before = i > 0 ? turns[i - 1] : undefined;
      const goesOn = before?.team === team && before.visit.job.turbine === to.job.turbine;
      if (goesOn) return [];
      const between = { readyHour: before?.visit.end ?? this.freeHour, dueHour: this.dueHourOf(team, to) };
      return [
        ...(before ? [{ team: before.team, from: before.visit, ...between }] : []),
        ...(to === team.out?.stay ? [] : [{ team, to, ...between }]),
      ];
    });
    return this.layOut(teams, errands, [turns[turns.length - 1].team]);
  }

  /** @param homeward The teams that are collected once the errands are done. */
  private layOut(
    teams: readonly Team[],
    errands: readonly Errand[],
    homeward: readonly Team[],
  ): Trip | Refusal {
    const { vessel, freeHour, out } = this;
    const sailing = this.sailingFor(teams);
    const calls = this.callsFor(errands, sailing);
    if (typeof calls === 'string') return calls;
    const points = homeward.map((team) => this.pointAt(lastTurnOf(team).job.turbine));
    const inOrder = shortestOrder(this.home, points)
      .reverse()
      .map((i) => homeward[i])
      .sort((a, b) => lastTurnOf(a).end - lastTurnOf(b).end);
    const leavingHour = (): number =>
      (calls.at(-1)?.hour ?? freeHour - sailing.transferHours) + sailing.transferHours;
    for (const team of inOrder) {
      const visit = lastTurnOf(team);
      const legHours = sailing.hoursBetween(calls.at(-1)?.visit.job.turbine ?? HERE, visit.job.turbine);
      const readyHour = Math.max(visit.end, leavingHour() + legHours);
      const hour = sailing.openFrom(visit.job.turbine, readyHour);
      if (hour > Math.max(readyHour, this.lastWaitHour)) return 'no';
      calls.push({ kind: 'pick-up', team, visit, hour });
    }

    const way = calls.map(({ visit }) => this.pointAt(visit.job.turbine));
    const [coming, planned] = [way, this.comingCalls.map((call) => this.pointOf(call))].map((stops) =>
      this.effortOf(stops),
    );
    const homeHours = this.home ? hoursFor(vessel, distanceM(way.at(-1) ?? this.position, this.home)) : 0;
    const trip: Trip = {
      vessel,
      day: out.record.day,
      teams,
      calls: withLateDropOffs(calls, sailing),
      pastCalls: this.pastCalls,
      hasLeft: true,
      departureHour: out.record.departureHour,
      arrivalHour: leavingHour() + homeHours,
      distanceM: Math.max(0, out.record.distanceM - planned.lengthM) + coming.lengthM,
      sailingHours: Math.max(0, out.record.sailingHours - planned.hours) + coming.hours,
    };
    const { openFrom } = this.navigator.sailingOf(vessel);
    const isForced = calls.some(({ visit, hour }) => openFrom(visit.job.turbine, hour) > hour);
    return { ...trip, isForced, arrivalHour: this.navigator.withPortWaits(trip).arrivalHour };
  }

  private callsFor(errands: readonly Errand[], sailing: Sailing): Call[] | Refusal {
    const calls: Call[] = [];
    if (errands.length === 0) return calls;
    if (!this.navigator.staysWithJob(this.vessel)) return callsFor(errands, HERE, this.freeHour, sailing);
    return fitOneByOne(errands, sailing, { turbine: HERE, hour: this.freeHour }, calls) ? calls : 'no';
  }

  /** From here past some stops to port. */
  private effortOf(stops: readonly Point[]): { lengthM: number; hours: number } {
    const way = [this.position, ...stops, ...(this.home ? [this.home] : [])];
    const lengthM = sumOf([...way.keys()].slice(1), (i) => distanceM(way[i - 1], way[i]));
    return {
      lengthM,
      hours: hoursFor(this.vessel, lengthM) + (stops.length * this.vessel.transferMinutes) / 60,
    };
  }

  private pointAt(turbine: number): Point {
    return turbine === HERE ? this.position : this.plan.turbines[turbine];
  }

  /** No closure keeps a team on a turbine past the end of its day. */
  private sailingFor(teams: readonly Team[]): Sailing {
    const { transferHours, openFrom } = this.navigator.sailingOf(this.vessel);
    const hasWaitingTeam = (turbine: number): boolean =>
      teams.some(({ out }) => out?.stay?.job.turbine === turbine) &&
      !teams.some(({ visits }) => visits.some(({ job }) => job.turbine === turbine));
    return {
      transferHours,
      hoursBetween: (from, to) => hoursFor(this.vessel, distanceM(this.pointAt(from), this.pointAt(to))),
      openFrom: (turbine, hour) => {
        const openHour = openFrom(turbine, hour);
        return openHour > this.lastWaitHour && hasWaitingTeam(turbine) ? hour : openHour;
      },
    };
  }
}
