import { extended, largest, remember, smallest, sumOf } from '@lull/foundation';
import type { CallRecord } from '../past/records';
import type { Point, Vessel, WorkPlan } from '../plan';
import { TOLERANCE_HOURS, type Demand, type Passage, type Refusal } from './demands';
import { callsFor, fitOneByOne, withLateDropOffs, type Call, type Errand, type Sailing } from './errands';
import { pastClosedPort } from './port';
import { distanceM, hoursFor, shortestOrder } from './route';
import type { Team, Visit } from './visits';

const MAX_ROUTES_KEPT = 100_000;
/** No trip lasts so long, so a turbine that is closed for this long is closed for good. */
const MAX_CLOSED_HOURS = 48;

/** One vessel's day. */
export interface Trip extends Passage {
  teams: readonly Team[];
  /** Those still to come, in order of time. */
  calls: Call[];
  /** For a trip that has left, the calls that it has made. */
  pastCalls?: readonly CallRecord[];
  /** True if it breaks a rule, since its teams must be fetched all the same. */
  isForced?: boolean;
  distanceM: number;
}

const firstOf = ({ visits }: Team): Visit => visits[0];
const lastOf = ({ visits }: Team): Visit => visits[visits.length - 1];

/** The changes of turbine in some teams' days. */
export function movesOf(teams: readonly Team[]): Errand[] {
  const moves: Errand[] = [];
  for (const team of teams) {
    for (let i = 1; i < team.visits.length; i++) {
      const [from, to] = [team.visits[i - 1], team.visits[i]];
      if (from.job.turbine !== to.job.turbine)
        moves.push({ team, from, to, readyHour: from.end, dueHour: to.start });
    }
  }
  return moves;
}

/** The teams that start work first, and those that finish last. */
function firstAndLastOf(teams: readonly Team[]): [readonly Team[], readonly Team[]] {
  const start = smallest(teams.map((team) => firstOf(team).start));
  const end = largest(teams.map((team) => lastOf(team).end));
  return [
    teams.filter((team) => firstOf(team).start === start),
    teams.filter((team) => lastOf(team).end === end),
  ];
}

/** The errands that set down the teams that are not on the run out, and collect those that are not on the run home. */
function errandsBesides(
  teams: readonly Team[],
  outward: readonly Team[],
  homeward: readonly Team[],
): Errand[] {
  const readyHour = smallest(teams.map((team) => firstOf(team).start));
  const dueHour = largest(teams.map((team) => lastOf(team).end));
  return teams.flatMap((team): Errand[] => {
    const [to, from] = [firstOf(team), lastOf(team)];
    return [
      ...(outward.includes(team) ? [] : [{ team, to, readyHour, dueHour: to.start }]),
      ...(homeward.includes(team) ? [] : [{ team, from, readyHour: from.end, dueHour }]),
    ];
  });
}

/** The same errands, with each team held aboard until shortly before its work. */
export const setDownLate = (errands: readonly Errand[], { transferHours }: Sailing): Errand[] =>
  errands.map((errand) => {
    // Each team that starts at the same hour takes its turn: a short leg, and a pick-up and a drop-off.
    const turnCount = errands.filter(({ to }) => to?.start === Math.floor(errand.dueHour)).length;
    const leadHours = turnCount * (0.25 + 2 * transferHours);
    return extended(errand, { setDownHour: Math.max(errand.readyHour, errand.dueHour - leadHours) });
  });

/**
 * Lays out trips. A vessel sets every team down before the first of them starts work, moves those that change
 * turbines, and collects them all once the last has finished. Each of those two runs takes its shortest order.
 * Where a closure bars a call on a run, late starters are set down, or early finishers collected, in between.
 */
export class Navigator {
  private readonly routes = new Map<string, number[]>();
  private readonly sailings = new Map<Vessel, Sailing>();
  private readonly farthestM: number;
  private readonly farmWidthM: number;
  private readonly transferBars: readonly Demand[];
  private readonly portBars: readonly Demand[];
  private readonly needsStays: boolean;

  /** @param demands Those that it steers by. It is for the caller to hold a trip against the rest. */
  constructor(
    private readonly plan: WorkPlan,
    demands: readonly Demand[] = [],
  ) {
    const { turbines, port } = plan;
    this.transferBars = demands.filter(({ barsTransfer }) => barsTransfer);
    this.portBars = demands.filter(({ barsPort }) => barsPort);
    this.needsStays = demands.some(({ needsStays }) => needsStays);
    const [widthM, heightM] = (['xM', 'yM'] as const)
      .map((axis) => turbines.map((turbine) => turbine[axis]))
      .map((values) => largest(values) - smallest(values));
    this.farmWidthM = Math.hypot(widthM, heightM);
    this.farthestM = port ? largest(turbines.map((turbine) => distanceM(port, turbine))) : 0;
  }

  /** No run with so many calls takes longer. */
  longestRunHours(vessel: Vessel, callCount: number): number {
    const runM = (vessel.staysOffshore ? 0 : this.farthestM) + (callCount - 1) * this.farmWidthM;
    return (this.isRunTimed(vessel) ? hoursFor(vessel, runM) : 0) + (callCount * vessel.transferMinutes) / 60;
  }

  /** A passage that holds any trip with so many teams and moves between these hours. */
  longestPassage(
    vessel: Vessel,
    day: number,
    start: number,
    end: number,
    teamCount: number,
    moveCount: number,
  ): Passage {
    const runHours = this.longestRunHours(vessel, teamCount);
    const legHours = hoursFor(vessel, this.farmWidthM);
    const moveHours =
      moveCount === 0 ? 0 : legHours + 2 * moveCount * (legHours + vessel.transferMinutes / 60);
    const delayHours = moveCount === 0 ? 0 : Math.max(0, legHours - 1);
    return {
      vessel,
      day,
      departureHour: start - runHours,
      arrivalHour: end + delayHours + runHours,
      sailingHours: 2 * runHours + moveHours,
    };
  }

  /** A passage that lies within any trip with these teams, whatever further visits they go on to. */
  shortestPassage(vessel: Vessel, teams: readonly Team[]): Passage {
    const runHours = this.run(vessel, teams, firstOf).hours;
    const { hoursBetween, transferHours } = this.sailingOf(vessel);
    const moves = movesOf(teams);
    const longestMove = largest(
      moves.map(({ from, to }) => hoursBetween(from?.job.turbine ?? 0, to?.job.turbine ?? 0)),
    );
    return {
      vessel,
      day: firstOf(teams[0]).day,
      departureHour: smallest(teams.map((team) => firstOf(team).start)) - runHours,
      arrivalHour: largest(teams.map((team) => lastOf(team).end)),
      sailingHours: runHours + Math.max(0, longestMove) + (teams.length + 2 * moves.length) * transferHours,
    };
  }

  /** The same where teams may be set down and collected in between the two runs. It counts the transfers alone. */
  shortestStaggeredPassage(vessel: Vessel, teams: readonly Team[]): Passage {
    return {
      vessel,
      day: firstOf(teams[0]).day,
      departureHour: smallest(teams.map((team) => firstOf(team).start)),
      arrivalHour: largest(teams.map((team) => lastOf(team).end)),
      sailingHours: 2 * teams.length * this.sailingOf(vessel).transferHours,
    };
  }

  /** The calls of the moves alone, for a vessel that is where it is first needed. */
  movesFit(vessel: Vessel, moves: readonly Errand[]): true | Refusal {
    const calls = callsFor(moves, moves[0].from?.job.turbine ?? 0, -Infinity, this.sailingOf(vessel));
    return typeof calls === 'string' ? calls : true;
  }

  /** @param isMoving False leaves out the moves, to tell whether they are what a day fails on. */
  tripOf(vessel: Vessel, teams: readonly Team[], isMoving = true): Trip | Refusal {
    if (this.staysWithJob(vessel)) return this.visitByVisit(vessel, teams);
    const moves = isMoving ? movesOf(teams) : [];
    const plain = this.layOut(vessel, teams, teams, teams, moves);
    if (typeof plain !== 'string' || this.transferBars.length === 0) return plain;
    const [first, last] = firstAndLastOf(teams);
    let refusal = plain;
    for (const [outward, homeward] of [
      [first, teams],
      [teams, last],
      [first, last],
    ]) {
      const errands = errandsBesides(teams, outward, homeward);
      const trip =
        errands.length > 0 ? this.layOut(vessel, teams, outward, homeward, [...moves, ...errands]) : 'no';
      if (typeof trip !== 'string') return trip;
      if (trip === 'gave-up') refusal = trip;
    }
    return refusal;
  }

  /**
   * The same trip with teams waiting aboard rather than on turbines: each is set down just before its work, and
   * collected soon after it. Where the vessel lacks the time, or may not sail so, it does as much of that as it can.
   */
  withoutWaiting(trip: Trip, isAllowed: (other: Trip) => boolean): Trip {
    const { vessel, teams } = trip;
    const sailing = this.sailingOf(vessel);
    const [first, last] = firstAndLastOf(teams);
    const errandsFor = (outward: readonly Team[], homeward: readonly Team[]): Errand[] => [
      ...movesOf(teams),
      ...errandsBesides(teams, outward, homeward),
    ];
    const layouts: [readonly Team[], readonly Team[], Errand[]][] = [
      [first, last, setDownLate(errandsFor(first, last), sailing)],
      [first, last, errandsFor(first, last)],
      [first, teams, errandsFor(first, teams)],
    ];
    let kindest = trip;
    for (const layout of this.staysWithJob(vessel) ? [] : layouts) {
      const other = this.layOut(vessel, teams, ...layout);
      if (typeof other === 'string' || !isAllowed(other)) continue;
      kindest = other;
      break;
    }
    return { ...kindest, calls: withLateDropOffs(kindest.calls, sailing) };
  }

  /** The same passage, with any wait at sea that takes its vessel past a closed port. */
  withPortWaits<T extends Passage>(passage: T): T {
    const { vessel } = passage;
    if (vessel.maxWaitHours === 0 || this.portBars.length === 0) return passage;
    const isClosed = (hour: number): boolean =>
      this.portBars.some((demand) => demand.barsPort?.(vessel, hour));
    return { ...passage, ...pastClosedPort(passage, isClosed) };
  }

  /** Whether a vessel lies at one turbine from the start of a visit to its end. */
  staysWithJob(vessel: Vessel): boolean {
    return this.needsStays && vessel.staysWithJob;
  }

  sailingOf(vessel: Vessel): Sailing {
    const { turbines } = this.plan;
    return remember(this.sailings, vessel, () => ({
      hoursBetween: (from, to) => hoursFor(vessel, distanceM(turbines[from], turbines[to])),
      transferHours: vessel.transferMinutes / 60,
      openFrom: (turbine, hour) =>
        this.transferBars.length === 0 ? hour : this.openFrom(vessel, turbine, hour),
    }));
  }

  /** Whether a vessel with no stated speed or transfer time moves a team in no time at all. */
  movesAtOnce({ speedKn, transferMinutes }: Vessel): boolean {
    return speedKn === Infinity && transferMinutes === 0;
  }

  /** If so, where a vessel stands by never matters, since work takes an hour at the least. */
  crossesInAnHour(vessel: Vessel): boolean {
    return hoursFor(vessel, this.farmWidthM) <= 1;
  }

  /** A transfer is barred in each clock hour that it touches. One that takes no time touches the hour that it is in. */
  private openFrom(vessel: Vessel, turbine: number, fromHour: number): number {
    const transferHours = Math.max(vessel.transferMinutes / 60, 3 * TOLERANCE_HOURS);
    let start = fromHour;
    for (
      let hour = Math.floor(start + TOLERANCE_HOURS);
      hour < start + transferHours - TOLERANCE_HOURS;
      hour++
    ) {
      if (this.transferBars.some((demand) => demand.barsTransfer?.(vessel, turbine, hour))) start = hour + 1;
      if (start > fromHour + MAX_CLOSED_HOURS) return Infinity;
    }
    return start;
  }

  /** The trip of a vessel that takes each team back aboard before it goes on to the next visit. */
  private visitByVisit(vessel: Vessel, teams: readonly Team[]): Trip | Refusal {
    const turns = teams
      .flatMap((team) => team.visits.map((visit) => ({ team, visit })))
      .sort((a, b) => a.visit.start - b.visit.start);
    const errands = turns.slice(1).flatMap(({ team, visit: to }, i): Errand[] => {
      const { team: before, visit: from } = turns[i];
      const between = { readyHour: from.end, dueHour: to.start };
      if (team === before && from.job.turbine === to.job.turbine) return [];
      return [
        { team: before, from, ...between },
        { team, to, ...between },
      ];
    });
    if (errands.some(({ readyHour, dueHour }) => readyHour > dueHour)) return 'no';
    return this.layOut(vessel, teams, [turns[0].team], [turns[turns.length - 1].team], errands);
  }

  private layOut(
    vessel: Vessel,
    teams: readonly Team[],
    outwardTeams: readonly Team[],
    homewardTeams: readonly Team[],
    errands: readonly Errand[],
  ): Trip | Refusal {
    const { turbines } = this.plan;
    const sailing = this.sailingOf(vessel);
    const outward = this.run(vessel, outwardTeams, firstOf);
    const homeward = this.run(vessel, homewardTeams, lastOf);
    const startHour = smallest(teams.map((team) => firstOf(team).start));
    const departureHour = startHour - outward.hours;
    const lastDropOff = outward.stops[outward.stops.length - 1].visit;
    const middle = this.callsBetweenRuns(vessel, errands, {
      turbine: lastDropOff.job.turbine,
      hour: startHour,
    });
    if (typeof middle === 'string') return middle;

    const firstPickUp = homeward.stops[homeward.stops.length - 1].visit;
    const way = middle.length === 0 ? [] : [lastDropOff, ...middle.map(({ visit }) => visit), firstPickUp];
    const legsM = way
      .slice(1)
      .map(({ job }, i) => distanceM(turbines[way[i].job.turbine], turbines[job.turbine]));
    const middleM = sumOf(legsM, (legM) => legM);
    const backHour =
      (middle.at(-1)?.hour ?? -Infinity) + sailing.transferHours + hoursFor(vessel, legsM.at(-1) ?? 0);
    const arrivalHour = Math.max(backHour, largest(teams.map((team) => lastOf(team).end))) + homeward.hours;
    const trip: Trip = {
      vessel,
      day: lastDropOff.day,
      teams,
      calls: [
        ...outward.stops.map(({ team, visit, afterHours }): Call => ({
          kind: 'drop-off',
          team,
          visit,
          hour: departureHour + afterHours,
        })),
        ...middle,
        ...homeward.stops
          .map(({ team, visit, afterHours }): Call => ({
            kind: 'pick-up',
            team,
            visit,
            hour: arrivalHour - afterHours - sailing.transferHours,
          }))
          .reverse(),
      ],
      departureHour,
      arrivalHour,
      distanceM: outward.lengthM + middleM + homeward.lengthM,
      sailingHours:
        outward.hours + homeward.hours + hoursFor(vessel, middleM) + middle.length * sailing.transferHours,
    };
    const isBarred = ({ visit, hour }: Call): boolean => sailing.openFrom(visit.job.turbine, hour) > hour;
    return this.transferBars.length > 0 && trip.calls.some(isBarred) ? 'no' : this.withPortWaits(trip);
  }

  private callsBetweenRuns(
    vessel: Vessel,
    errands: readonly Errand[],
    start: { turbine: number; hour: number },
  ): Call[] | Refusal {
    const calls: Call[] = [];
    if (errands.length === 0) return calls;
    const sailing = this.sailingOf(vessel);
    if (!this.staysWithJob(vessel)) return callsFor(errands, start.turbine, start.hour, sailing);
    return fitOneByOne(errands, sailing, start, calls) ? calls : 'no';
  }

  /** Without a port, the runs of a vessel that needs one take no time. */
  private isRunTimed(vessel: Vessel): boolean {
    return vessel.staysOffshore || this.plan.port !== undefined;
  }

  /** A run from the port past one visit of each team. The way home is such a run, backwards. */
  private run(vessel: Vessel, teams: readonly Team[], visitOf: (team: Team) => Visit): Run {
    const { turbines } = this.plan;
    const origin = vessel.staysOffshore ? undefined : this.plan.port;
    const sorted = teams
      .map((team) => ({ team, visit: visitOf(team), afterHours: 0 }))
      .sort((a, b) => a.visit.job.turbine - b.visit.job.turbine || a.visit.start - b.visit.start);
    const points = sorted.map(({ visit }) => turbines[visit.job.turbine]);
    if (this.routes.size > MAX_ROUTES_KEPT) this.routes.clear();
    const key = String.fromCharCode(Number(!origin), ...sorted.map(({ visit }) => visit.job.turbine));
    const order = remember(this.routes, key, () => shortestOrder(origin, points));
    let lengthM = 0;
    let at: Point = origin ?? points[order[0]];
    const transferHours = vessel.transferMinutes / 60;
    const stops = order.map((index, position) => {
      if (this.isRunTimed(vessel)) lengthM += distanceM(at, points[index]);
      at = points[index];
      sorted[index].afterHours = hoursFor(vessel, lengthM) + position * transferHours;
      return sorted[index];
    });
    return { stops, lengthM, hours: stops[stops.length - 1].afterHours + transferHours };
  }
}

interface Run {
  stops: { team: Team; visit: Visit; afterHours: number }[];
  lengthM: number;
  hours: number;
}
