import { largest, smallest } from '@lull/foundation';
import type { Vessel } from '../plan';
import type { Passage, Refusal, TeamCap } from './demands';
import { movesOf, type Navigator } from './trips';
import type { Team, Visit } from './visits';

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
}

interface FormingTeam extends Team {
  /** What it takes of each cap. */
  amounts: number[];
  jobCount: number;
}

/** One vessel with its teams so far; with no vessel, the teams of a plan that has none. */
interface Deck {
  vessel?: Vessel;
  /** Equal for vessels that differ in name and price alone. */
  likeness: number;
  freeSeats: number;
  teams: FormingTeam[];
  /** True if any teams that fit its seats would be allowed, so long as none is moved. */
  isEasy: boolean;
}

/** A depth-first search for teams that do one day's visits, and for their seats on some given vessels. */
export class Seating {
  steps = 0;
  private isUnsure = false;
  /** True while trips are taken on trust until the day is whole; undefined while that try is being unwound. */
  private isHopeful: boolean | undefined = true;
  private readonly decks: Deck[];
  private readonly queue: Visit[];
  private readonly capsLeft: number[];
  /** Whether any team could make two visits. If not, this is bin packing. */
  private readonly mayChain: boolean;
  private readonly isPlainPacking: boolean;
  /** The technicians of each visit and of all after it. */
  private readonly techniciansFrom: number[];

  constructor(
    private readonly terms: Terms,
    visits: readonly Visit[],
    vessels: readonly { vessel: Vessel; likeness: number }[],
    private readonly maxSteps: number,
  ) {
    const { day } = visits[0];
    const mayFollow = (a: Visit, b: Visit): boolean =>
      a.end <= b.start && (terms.maxJobsPerDay > 1 || a.job === b.job);
    this.mayChain = visits.some((a) => visits.some((b) => mayFollow(a, b)));
    this.queue = visits.toSorted(
      (a, b) =>
        (this.mayChain ? a.start - b.start : 0) ||
        b.job.technicians - a.job.technicians ||
        a.start - b.start ||
        a.job.turbine - b.job.turbine ||
        a.job.id - b.job.id,
    );
    this.capsLeft = terms.caps.map((cap) => cap.limitOn(day));
    this.techniciansFrom = new Array<number>(visits.length + 1).fill(0);
    for (let i = visits.length - 1; i >= 0; i--)
      this.techniciansFrom[i] = this.techniciansFrom[i + 1] + this.queue[i].job.technicians;

    const [start, end] = [
      smallest(visits.map((visit) => visit.start)),
      largest(visits.map((visit) => visit.end)),
    ];
    const fewest = Math.max(1, smallest(visits.map(({ job }) => job.technicians)));
    const everyone = [{ visits: this.queue, technicians: 0 }];
    this.decks = vessels.map(({ vessel, likeness }): Deck => {
      const freeSeats = terms.needsSeats ? vessel.seats : Infinity;
      const mostTeams = Math.max(1, Math.min(visits.length, Math.floor(freeSeats / fewest)));
      const longest = terms.navigator.longestPassage(vessel, day, start, end, mostTeams, 0);
      const isEasy = !terms.allowsExactly && terms.allowsWithin(longest, everyone);
      return { vessel, likeness, freeSeats, teams: [], isEasy };
    });
    if (vessels.length === 0) this.decks.push({ likeness: 0, freeSeats: Infinity, teams: [], isEasy: true });
    this.isPlainPacking =
      !this.mayChain &&
      this.decks.every(
        ({ vessel, isEasy }) => isEasy && visits.every((visit) => !vessel || terms.carries(vessel, visit)),
      );
  }

  /** The teams of each vessel, in the order given. */
  search(): Team[][] | Refusal {
    // Mostly the first seating that fits is allowed to sail, and then only its whole trips need laying out.
    let isFound = this.place(0);
    if (this.isHopeful === undefined) {
      this.isHopeful = false;
      isFound = this.place(0);
    }
    if (isFound) return this.decks.map(({ teams }) => teams);
    return this.isUnsure || this.steps > this.maxSteps ? 'gave-up' : 'no';
  }

  /** After a search: whether its answer would be the same with the visits on any other turbines. */
  holdsAnywhere(found: Team[][] | Refusal): boolean {
    if (typeof found === 'string') return this.isPlainPacking;
    return this.decks.every(
      ({ vessel, teams, isEasy }) => !vessel || (isEasy && teams.every(({ visits }) => visits.length === 1)),
    );
  }

  private place(next: number): boolean {
    if (this.isHopeful === undefined) return false;
    if (next === this.queue.length) {
      if (this.decks.every((deck) => this.canSail(deck, true))) return true;
      if (this.isHopeful) this.isHopeful = undefined;
      return false;
    }
    if (++this.steps > this.maxSteps || !this.hasSeatsFrom(next)) return false;
    const visit = this.queue[next];
    const decks = this.decks.filter(({ vessel }) => !vessel || this.terms.carries(vessel, visit));
    const joins = (isMove: boolean): boolean =>
      this.mayChain &&
      decks.some((deck) => deck.teams.some((team) => this.tryJoin(deck, team, next, isMove)));
    const forms = (deck: Deck, i: number): boolean =>
      !decks.some((other, k) => k < i && this.areAlike(deck, other)) && this.tryNewTeam(deck, next);
    // Moves are scarcer than seats, so they come last.
    return joins(false) || decks.some(forms) || joins(true);
  }

  private areAlike(a: Deck, b: Deck): boolean {
    if (this.isPlainPacking) return a.freeSeats === b.freeSeats;
    return a.likeness === b.likeness && a.teams.length + b.teams.length === 0;
  }

  /** Seats too few for the smallest team are lost. */
  private hasSeatsFrom(next: number): boolean {
    if (this.mayChain) return true;
    const fewest = this.queue[this.queue.length - 1].job.technicians;
    let seats = 0;
    for (const { freeSeats } of this.decks) if (freeSeats >= fewest) seats += freeSeats;
    return seats >= this.techniciansFrom[next];
  }

  private tryNewTeam(deck: Deck, next: number): boolean {
    const team: FormingTeam = {
      visits: [],
      technicians: 0,
      amounts: this.capsLeft.map(() => 0),
      jobCount: 0,
    };
    deck.teams.push(team);
    if (this.tryAdding(deck, team, next)) return true;
    deck.teams.pop();
    return false;
  }

  private tryJoin(deck: Deck, team: FormingTeam, next: number, isMove: boolean): boolean {
    const visit = this.queue[next];
    const last = team.visits[team.visits.length - 1];
    if (last.end > visit.start || (last.job.turbine !== visit.job.turbine) !== isMove) return false;
    if (isMove && deck.vessel && this.terms.needsMoves) {
      const { hoursBetween, transferHours } = this.terms.navigator.sailingOf(deck.vessel);
      if (last.end === visit.start && transferHours + hoursBetween(last.job.turbine, visit.job.turbine) > 0)
        return false;
    }
    return this.tryAdding(deck, team, next);
  }

  private tryAdding(deck: Deck, team: FormingTeam, next: number): boolean {
    const { caps, maxJobsPerDay } = this.terms;
    const visit = this.queue[next];
    const { technicians, amounts, jobCount } = team;
    const moreJobs = team.visits.some(({ job }) => job === visit.job) ? 0 : 1;
    const moreSeats = Math.max(0, visit.job.technicians - technicians);
    if (jobCount + moreJobs > maxJobsPerDay || moreSeats > deck.freeSeats) return false;
    const more = caps.map((cap, i) => Math.max(0, cap.amountOf(visit.job) - amounts[i]));
    if (more.some((amount, i) => amount > this.capsLeft[i])) return false;

    const count = (sign: number): void => {
      team.jobCount += sign * moreJobs;
      team.technicians += sign * moreSeats;
      deck.freeSeats -= sign * moreSeats;
      more.forEach((amount, i) => {
        amounts[i] += sign * amount;
        this.capsLeft[i] -= sign * amount;
      });
    };
    team.visits.push(visit);
    count(1);
    if (this.canSail(deck, false) && this.place(next + 1)) return true;
    count(-1);
    team.visits.pop();
    return false;
  }

  /** Whether a vessel can make its trip; or, while the day is not whole, whether that may still be so. */
  private canSail({ vessel, teams, isEasy }: Deck, isWhole: boolean): boolean {
    if (vessel === undefined || teams.length === 0) return true;
    const { navigator, allowsWithin, allowsExactly, needsMoves } = this.terms;
    const moves = this.mayChain && needsMoves ? movesOf(teams) : [];
    if (moves.length === 0 && isEasy) return true;
    if (!isWhole && this.mayChain) {
      if (moves.length > 1 && navigator.movesFit(vessel, moves) === 'no') return false;
      return isEasy || allowsWithin(navigator.shortestPassage(vessel, teams), teams);
    }
    if (!this.mayChain && (this.isHopeful ? !isWhole : isWhole && !allowsExactly)) return true;
    const trip = navigator.tripOf(vessel, teams, needsMoves);
    if (trip === 'gave-up') this.isUnsure = true;
    if (typeof trip === 'string') return false;
    if (allowsWithin(trip, teams)) return !isWhole || (allowsExactly?.(trip, teams) ?? true);
    // Another order of the same moves might have been shorter.
    if (
      moves.length > 1 &&
      allowsWithin({ ...trip, sailingHours: navigator.shortestPassage(vessel, teams).sailingHours }, teams)
    )
      this.isUnsure = true;
    return false;
  }
}
