import { largest } from '@lull/foundation';
import type { Vessel } from '../plan';
import { overlap } from '../time/spans';
import type { Passage, Refusal, TeamCap } from './demands';
import { fitOneByOne, type Errand } from './errands';
import { movesOf, type Navigator, type Trip } from './trips';
import type { TripOut } from './trips-out';
import { wasPlannedFor, type TripUnderWay } from './under-way';
import type { Team, TeamOut, Visit } from './visits';

/** All that a day's teams and trips are held to. */
export interface Terms {
  navigator: Navigator;
  maxJobsPerDay: number;
  caps: readonly TeamCap[];
  needsSeats: boolean;
  needsMoves: boolean;
  carries(vessel: Vessel, visit: Visit): boolean;
  /** The demands that a shorter trip meets if a longer one does. */
  allowsWithin(passage: Passage, teams: readonly Team[]): boolean;
  /** The others; undefined on a day that has none. */
  allowsExactly?: (passage: Passage, teams: readonly Team[]) => boolean;
  /** Whether transfers are barred in some hours of the day. */
  barsTransfers: boolean;
  /** The day's trips that have left, and of those, by vessel, the ones that can still change. */
  tripsOut: readonly TripOut[];
  underWay: ReadonlyMap<Vessel, TripUnderWay>;
}

/** Whether a whole trip meets all the demands. */
export function allowsTrip({ allowsWithin, allowsExactly }: Terms, trip: Trip): boolean {
  const working = trip.hasLeft ? trip.teams.filter(({ visits }) => visits.length > 0) : trip.teams;
  return allowsWithin(trip, working) && (allowsExactly?.(trip, working) ?? true);
}

/** Where a visit is to go: the place of its vessel among those given, and the number of its team. */
export type Berth = { deck: number; team: number };

/** A day's visits in the order in which they are seated, each with what it takes. */
export interface Queue {
  day: number;
  start: number;
  end: number;
  items: readonly { visit: Visit; carriers: number; amounts: number[] }[];
  /** Whether any team could make two visits. If not, seating them is bin packing. */
  mayChain: boolean;
}

/** @param carriersOf The vessels, as bits, that may carry a visit. */
export function queueOf(
  terms: Terms,
  day: number,
  visits: readonly Visit[],
  carriersOf: (visit: Visit) => number,
): Queue {
  let [start, end, lastStart] = [Infinity, 0, 0];
  for (const visit of visits) {
    start = Math.min(start, visit.start);
    end = Math.max(end, visit.end);
    lastStart = Math.max(lastStart, visit.start);
  }
  const mayChain =
    terms.underWay.size > 0 ||
    visits.some(
      (a) =>
        a.end <= lastStart &&
        (terms.maxJobsPerDay > 1 || visits.some((b) => a.job === b.job && a.end <= b.start)),
    );
  const sorted = visits.toSorted(
    (a, b) =>
      (mayChain ? a.start - b.start : 0) ||
      b.job.technicians - a.job.technicians ||
      a.start - b.start ||
      a.end - b.end ||
      a.job.turbine - b.job.turbine ||
      a.job.id - b.job.id,
  );
  const items = sorted.map((visit) => ({
    visit,
    carriers: carriersOf(visit),
    amounts: terms.caps.map((cap) => cap.amountOf(visit)),
  }));
  return { day, start, end, items, mayChain };
}

interface FormingTeam extends Team {
  /** What it takes of each cap. */
  amounts: number[];
  jobCount: number;
}

/** One vessel with its teams so far; with no vessel, the teams of a plan that has none. */
interface Deck {
  vessel?: Vessel;
  bit: number;
  /** Equal for vessels that differ in name and price alone. */
  likeness: number;
  freeSeats: number;
  teams: FormingTeam[];
  /** True if any teams that fit its seats would be allowed, so long as none is moved. */
  isEasy: boolean;
  /** Present if it has left. It then starts with its teams, and takes no others. */
  underWay?: TripUnderWay;
}

/** How a pass without backtracking chooses: whether a team is moved to spare seats, and where a new team sits. */
interface Habit {
  movesTeams: boolean;
  fillsFirst: boolean;
}

const HABITS: readonly Habit[] = [
  { movesTeams: false, fillsFirst: true },
  { movesTeams: true, fillsFirst: false },
  { movesTeams: true, fillsFirst: true },
];

const hasJob = ({ visits, out }: Team, { job }: Visit): boolean =>
  visits.some((visit) => visit.job === job) || out?.jobsDone.includes(job.id) === true;

/** Forms teams for one day's visits and seats them on some given vessels: by a few quick passes, then by backtracking. */
export class Seating {
  /** The work done, in visits seated; laying out a trip counts as several. */
  steps = 0;
  private isUnsure = false;
  private readonly decks: Deck[];
  private readonly capsLeft: number[];
  private readonly isPlainPacking: boolean;

  constructor(
    private readonly terms: Terms,
    private readonly queue: Queue,
    vessels: readonly { vessel: Vessel; bit: number; likeness: number }[],
    private readonly maxSteps: number,
  ) {
    const { day, start, end, items } = queue;
    const amountsOf = ({ taken }: TeamOut, { hasOwnCrew }: TripOut): number[] =>
      terms.caps.map((cap) => (hasOwnCrew ? 0 : largest(taken.map((visit) => cap.amountOf(visit)))));
    this.capsLeft = terms.caps.map((cap) => cap.limit);
    for (const trip of terms.tripsOut)
      for (const amounts of trip.teams.map((team) => amountsOf(team, trip)))
        amounts.forEach((amount, i) => (this.capsLeft[i] = Math.max(0, this.capsLeft[i] - amount)));
    const visits = items.map(({ visit }) => visit);
    const fewest = visits.reduce((least, { job }) => Math.min(least, Math.max(1, job.technicians)), Infinity);
    const everyone = [{ visits, technicians: 0 }];
    this.decks = vessels.map(({ vessel, bit, likeness }): Deck => {
      const underWay = terms.underWay.get(vessel);
      if (underWay) {
        const teams = underWay.out.teams.map((out): FormingTeam => ({
          visits: [],
          technicians: out.technicians,
          number: out.number,
          out,
          amounts: amountsOf(out, underWay.out),
          jobCount: out.jobsDone.length,
        }));
        return { vessel, bit, likeness: -bit, freeSeats: 0, teams, isEasy: false, underWay };
      }
      const freeSeats = terms.needsSeats ? vessel.seats : Infinity;
      const mostTeams = Math.max(1, Math.min(items.length, Math.floor(freeSeats / fewest)));
      const isEasy =
        !terms.allowsExactly &&
        !terms.navigator.staysWithJob(vessel) &&
        terms.allowsWithin(terms.navigator.longestPassage(vessel, day, start, end, mostTeams, 0), everyone);
      return { vessel, bit, likeness, freeSeats, teams: [], isEasy };
    });
    if (vessels.length === 0 && terms.tripsOut.length === 0)
      this.decks.push({
        vessel: undefined,
        bit: -1,
        likeness: 0,
        freeSeats: Infinity,
        teams: [],
        isEasy: true,
      });
    this.isPlainPacking =
      !queue.mayChain &&
      this.decks.every(
        ({ vessel, bit, isEasy }) =>
          isEasy && !vessel?.shift && items.every(({ carriers }) => carriers & bit),
      );
  }

  /** The teams of each vessel, in the order given. */
  search(): Team[][] | Refusal {
    const habits = !this.queue.mayChain ? HABITS.slice(0, 1) : HABITS.slice(0, this.decks.length > 1 ? 3 : 2);
    if (habits.some((habit) => this.pass(habit)) || this.place(0))
      return this.decks.map(({ teams }) => teams);
    return this.isUnsure || this.steps > this.maxSteps ? 'gave-up' : 'no';
  }

  /** The teams of each vessel if each visit goes where it is told to; undefined if that breaks a demand. */
  follow(berthOf: (visit: Visit) => Berth | undefined): Team[][] | undefined {
    for (const item of this.queue.items.toSorted((a, b) => a.visit.start - b.visit.start)) {
      const berth = berthOf(item.visit);
      const deck = berth && this.decks[berth.deck];
      if (!deck || !(item.carriers & deck.bit)) return undefined;
      const team = deck.teams.find(({ number }) => number === berth.team);
      if ((team && !this.mayFollow(deck, team, item.visit)) || !this.hasRoom(deck, team, item))
        return undefined;
      this.add(deck, team, item);
      if (!team) deck.teams[deck.teams.length - 1].number = berth.team;
    }
    return this.decks.every((deck) => this.canSail(deck)) ? this.decks.map(({ teams }) => teams) : undefined;
  }

  /** After a search: whether its answer would be the same with the visits on any other turbines. */
  holdsAnywhere(found: Team[][] | Refusal): boolean {
    if (typeof found === 'string') return this.isPlainPacking;
    return this.decks.every(
      ({ vessel, teams, isEasy }) => !vessel || (isEasy && teams.every(({ visits }) => visits.length === 1)),
    );
  }

  /** Gives each visit in turn its best team, and looks at the trips only when all are seated. */
  private pass(habit: Habit): boolean {
    const { items } = this.queue;
    const undos: (() => void)[] = [];
    for (const item of items) {
      this.steps += 0.5;
      const tooBusy: FormingTeam[] = [];
      let best = this.bestPlace(item, habit, tooBusy);
      while (best?.team && !this.canMoveOneByOne(best.deck, best.team, item.visit)) {
        tooBusy.push(best.team);
        best = this.bestPlace(item, habit, tooBusy);
      }
      if (!best) break;
      undos.push(this.add(best.deck, best.team, item));
    }
    if (undos.length === items.length && this.decks.every((deck) => this.canSail(deck))) return true;
    for (const undo of undos.reverse()) undo();
    return false;
  }

  /** The team that a visit adds fewest people to, or none for a new one. Whether it can be moved in time is left open. */
  private bestPlace(
    item: Queue['items'][number],
    { movesTeams, fillsFirst }: Habit,
    barred: readonly FormingTeam[],
  ): { deck: Deck; team?: FormingTeam } | undefined {
    const { visit, carriers } = item;
    const { technicians, turbine } = visit.job;
    let bestDeck: Deck | undefined;
    let bestTeam: FormingTeam | undefined;
    let bestCost = Infinity;
    for (const deck of this.decks) {
      if (!(carriers & deck.bit)) continue;
      const newCost = 100 * technicians + (fillsFirst ? 0 : 1 / (1 + deck.freeSeats));
      if (newCost < bestCost && this.hasRoom(deck, undefined, item)) {
        bestDeck = deck;
        bestTeam = undefined;
        bestCost = newCost;
      }
      if (!this.queue.mayChain) continue;
      for (const team of deck.teams) {
        const last: Visit | undefined = team.visits[team.visits.length - 1] ?? team.out?.stay;
        if (last && last.end > visit.start) continue;
        const spare = team.technicians - technicians;
        const cost = wasPlannedFor(team, visit)
          ? -1
          : (spare < 0 ? -100 * spare : 10 * spare) +
            (last?.job.turbine === turbine ? 0 : movesTeams || team.out ? 5 : 1e4) +
            (last ? 1 / (2 + visit.start - last.end) : 0);
        if (cost >= bestCost || !this.mayFollow(deck, team, visit) || !this.hasRoom(deck, team, item))
          continue;
        if (barred.includes(team)) continue;
        bestDeck = deck;
        bestTeam = team;
        bestCost = cost;
      }
    }
    return bestDeck && { deck: bestDeck, team: bestTeam };
  }

  private place(next: number): boolean {
    const { items, mayChain } = this.queue;
    if (next === items.length) return this.decks.every((deck) => this.canSail(deck));
    if (++this.steps > this.maxSteps || !this.hasSeatsFrom(next)) return false;
    const item = items[next];
    const decks = this.decks.filter(({ bit }) => item.carriers & bit);
    const tryOn = (deck: Deck, team: FormingTeam | undefined): boolean => {
      if (!this.hasRoom(deck, team, item)) return false;
      const undo = this.add(deck, team, item);
      if (this.mayStillSail(deck) && this.place(next + 1)) return true;
      undo();
      return false;
    };
    for (const deck of mayChain ? decks : []) {
      for (const team of [...deck.teams])
        if (this.mayFollow(deck, team, item.visit) && tryOn(deck, team)) return true;
    }
    return decks.some(
      (deck, i) => !decks.some((other, k) => k < i && this.areAlike(deck, other)) && tryOn(deck, undefined),
    );
  }

  private areAlike(a: Deck, b: Deck): boolean {
    if (this.isPlainPacking) return a.freeSeats === b.freeSeats;
    return a.likeness === b.likeness && a.teams.length + b.teams.length === 0;
  }

  /** Seats too few for the smallest team are lost. */
  private hasSeatsFrom(next: number): boolean {
    const { items, mayChain } = this.queue;
    if (mayChain) return true;
    const fewest = items[items.length - 1].visit.job.technicians;
    let seats = 0;
    for (const { freeSeats } of this.decks) if (freeSeats >= fewest) seats += freeSeats;
    for (let i = next; i < items.length; i++) seats -= items[i].visit.job.technicians;
    return seats >= 0;
  }

  private mayFollow({ vessel }: Deck, { visits, out }: Team, visit: Visit): boolean {
    const last: Visit | undefined = visits[visits.length - 1] ?? out?.stay;
    if (last?.end !== visit.start) return !last || last.end < visit.start;
    return (
      !vessel ||
      !this.terms.needsMoves ||
      last.job.turbine === visit.job.turbine ||
      this.terms.navigator.movesAtOnce(vessel)
    );
  }

  /** @param team Undefined for a new one. */
  private hasRoom(
    { vessel, freeSeats }: Deck,
    team: FormingTeam | undefined,
    { visit, amounts }: Queue['items'][number],
  ): boolean {
    if (visit.job.technicians - (team?.technicians ?? 0) > freeSeats) return false;
    if (this.terms.underWay.size > 0 && !this.suitsTeamsOut(vessel, team, visit)) return false;
    for (let i = 0; i < amounts.length && !vessel?.shift; i++)
      if (amounts[i] - (team?.amounts[i] ?? 0) > this.capsLeft[i]) return false;
    return !team || team.jobCount < this.terms.maxJobsPerDay || hasJob(team, visit);
  }

  /** A vessel that has left has only the people aboard, and work that goes on stays with the team that is at it. */
  private suitsTeamsOut(vessel: Vessel | undefined, team: Team | undefined, { job, start }: Visit): boolean {
    const { out } = team ?? {};
    const isAtIt = ({ stay, jobsDone }: TeamOut): boolean =>
      stay?.end === start && stay.job.turbine === job.turbine && jobsDone.at(-1) === job.id;
    if (this.terms.tripsOut.some(({ teams }) => teams.some((other) => other !== out && isAtIt(other))))
      return false;
    if (!out) return !vessel || !this.terms.underWay.has(vessel);
    return Object.entries(job.skills).every(([skill, count]) => count <= (out.skills[skill] ?? 0));
  }

  /** Adds a visit to a team, or to a new one, and gives the way to take it off again. */
  private add(
    deck: Deck,
    joined: FormingTeam | undefined,
    { visit, amounts: ofCrew }: Queue['items'][number],
  ): () => void {
    const { capsLeft } = this;
    const amounts = deck.vessel?.shift ? ofCrew.map(() => 0) : ofCrew;
    const team = joined ?? { visits: [], technicians: 0, amounts: capsLeft.map(() => 0), jobCount: 0 };
    const { technicians, amounts: before, jobCount } = team;
    if (!joined) deck.teams.push(team);
    const resize = (people: number, taken: number[]): void => {
      deck.freeSeats -= people - team.technicians;
      for (let i = 0; i < taken.length; i++) capsLeft[i] -= taken[i] - team.amounts[i];
      team.technicians = people;
      team.amounts = taken;
    };
    resize(
      Math.max(technicians, visit.job.technicians),
      joined ? amounts.map((amount, i) => Math.max(amount, before[i])) : amounts,
    );
    if (!hasJob(team, visit)) team.jobCount++;
    team.visits.push(visit);
    return () => {
      team.visits.pop();
      team.jobCount = jobCount;
      resize(technicians, before);
      if (!joined) deck.teams.pop();
    };
  }

  private canMoveOneByOne({ vessel, teams, underWay }: Deck, team: Team, to: Visit): boolean {
    if (underWay) {
      const longer = teams.map((other) =>
        other === team ? { ...team, visits: [...team.visits, to] } : other,
      );
      return wasPlannedFor(team, to) || this.canGoOn(underWay, longer, () => true);
    }
    const from = team.visits[team.visits.length - 1];
    if (!vessel || !this.terms.needsMoves || from.job.turbine === to.job.turbine) return true;
    const moves: Errand[] = [...movesOf(teams), { team, from, to, readyHour: from.end, dueHour: to.start }];
    this.steps += 0.3;
    return fitOneByOne(moves, this.terms.navigator.sailingOf(vessel));
  }

  /** False only if no further visits could make a vessel's trip possible. */
  private mayStillSail({ vessel, teams, isEasy, underWay }: Deck): boolean {
    if (!vessel) return true;
    const isAsPlanned = (team: Team): boolean => team.visits.every((visit) => wasPlannedFor(team, visit));
    if (underWay) return teams.every(isAsPlanned) || this.canGoOn(underWay, teams, () => true);
    const { navigator, allowsWithin, needsMoves } = this.terms;
    const moves = this.queue.mayChain && needsMoves ? movesOf(teams) : [];
    this.steps += 0.5 * moves.length + (isEasy ? 0 : 2);
    if (moves.length > 0 && navigator.movesFit(vessel, moves) === 'no') return false;
    if (isEasy) return true;
    const staysWithJob = navigator.staysWithJob(vessel);
    if (staysWithJob && teams.some((a, i) => teams.slice(i + 1).some((b) => overlap(a.visits, b.visits))))
      return false;
    if (staysWithJob || this.terms.barsTransfers)
      return allowsWithin(navigator.shortestStaggeredPassage(vessel, teams), teams);
    const passage = this.queue.mayChain
      ? navigator.shortestPassage(vessel, teams)
      : navigator.tripOf(vessel, teams);
    return typeof passage !== 'string' && allowsWithin(passage, teams);
  }

  private canGoOn(
    underWay: TripUnderWay,
    teams: readonly Team[],
    isAllowed: (trip: Trip) => boolean,
  ): boolean {
    this.steps += 1;
    const trip = underWay.tripOf(teams, isAllowed);
    if (trip === 'gave-up') this.isUnsure = true;
    return typeof trip !== 'string';
  }

  private canSail({ vessel, teams, isEasy, underWay }: Deck): boolean {
    if (underWay) return this.canGoOn(underWay, teams, (trip) => allowsTrip(this.terms, trip));
    if (!vessel || teams.length === 0) return true;
    const { navigator, allowsWithin, allowsExactly, needsMoves } = this.terms;
    const moves = this.queue.mayChain && needsMoves ? movesOf(teams) : [];
    if (moves.length === 0 && isEasy) return true;
    const { day, start, end } = this.queue;
    const isSurelyMoved =
      moves.length === 0 ||
      (navigator.crossesInAnHour(vessel) && fitOneByOne(moves, navigator.sailingOf(vessel)));
    if (
      !allowsExactly &&
      !navigator.staysWithJob(vessel) &&
      isSurelyMoved &&
      allowsWithin(navigator.longestPassage(vessel, day, start, end, teams.length, moves.length), teams)
    )
      return true;
    this.steps += 4 + teams.length + moves.length;
    const trip = navigator.tripOf(vessel, teams, needsMoves);
    if (trip === 'gave-up') this.isUnsure = true;
    if (typeof trip === 'string') return false;
    if (allowsWithin(trip, teams)) return allowsExactly?.(trip, teams) ?? true;
    // Another order of the same moves might have been shorter.
    if (
      moves.length > 1 &&
      allowsWithin({ ...trip, sailingHours: navigator.shortestPassage(vessel, teams).sailingHours }, teams)
    )
      this.isUnsure = true;
    return false;
  }
}
