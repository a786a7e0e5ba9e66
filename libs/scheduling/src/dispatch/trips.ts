import { largest, remember, smallest, sumOf } from '@lull/foundation';
import type { Point, Vessel, WorkPlan } from '../plan';
import type { Passage, Refusal } from './demands';
import { callsFor, type Call, type Errand, type Sailing } from './errands';
import { distanceM, shortestOrder } from './route';
import type { Team, Visit } from './visits';

const METRES_PER_NAUTICAL_MILE = 1852;
const MAX_ROUTES_KEPT = 100_000;

/** One vessel's day. */
export interface Trip extends Passage {
  teams: readonly Team[];
  /** In order of time. */
  calls: Call[];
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

/**
 * Lays out trips. A vessel sets every team down before the first of them starts work, moves those that change
 * turbines, and collects them all once the last has finished. Each of those two runs takes its shortest order.
 */
export class Navigator {
  private readonly routes = new Map<string, number[]>();
  private readonly sailings = new Map<Vessel, Sailing>();
  private readonly farthestM: number;
  private readonly farmWidthM: number;

  constructor(private readonly plan: WorkPlan) {
    const { turbines, port } = plan;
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

  /** The calls of the moves alone, for a vessel that is where it is first needed. */
  movesFit(vessel: Vessel, moves: readonly Errand[]): true | Refusal {
    const calls = callsFor(moves, moves[0].from?.job.turbine ?? 0, -Infinity, this.sailingOf(vessel));
    return typeof calls === 'string' ? calls : true;
  }

  /** @param isMoving False leaves out the moves, to tell whether they are what a day fails on. */
  tripOf(vessel: Vessel, teams: readonly Team[], isMoving = true): Trip | Refusal {
    return this.layOut(vessel, teams, teams, teams, isMoving ? movesOf(teams) : []);
  }

  /** The same trip with late starters set down in the hour before their work, and early finishers fetched soon after. */
  withoutWaiting({ vessel, teams }: Trip): Trip | Refusal {
    const start = smallest(teams.map((team) => firstOf(team).start));
    const end = largest(teams.map((team) => lastOf(team).end));
    const leadHours = 0.25 + (2 * vessel.transferMinutes) / 60;
    const errands = teams.flatMap((team): Errand[] => {
      const [to, from] = [firstOf(team), lastOf(team)];
      const leads = teams.filter((other) => firstOf(other).start === to.start).length;
      return [
        ...(to.start > start
          ? [{ team, to, readyHour: to.start - Math.min(1, leads * leadHours), dueHour: to.start }]
          : []),
        ...(from.end < end ? [{ team, from, readyHour: from.end, dueHour: end }] : []),
      ];
    });
    const outward = teams.filter((team) => firstOf(team).start === start);
    const homeward = teams.filter((team) => lastOf(team).end === end);
    return this.layOut(vessel, teams, outward, homeward, [...movesOf(teams), ...errands]);
  }

  sailingOf(vessel: Vessel): Sailing {
    const { turbines } = this.plan;
    return remember(this.sailings, vessel, () => ({
      hoursBetween: (from, to) => hoursFor(vessel, distanceM(turbines[from], turbines[to])),
      transferHours: vessel.transferMinutes / 60,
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
    const middle = errands.length === 0 ? [] : callsFor(errands, lastDropOff.job.turbine, startHour, sailing);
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
    return {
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

const hoursFor = ({ speedKn }: Vessel, lengthM: number): number =>
  lengthM / (speedKn * METRES_PER_NAUTICAL_MILE);
