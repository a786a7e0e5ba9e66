import { extended, groupBy, remember, sumOf } from '@lull/foundation';
import { membersOf } from '../bits';
import type { Model, ModelJob } from '../model/model';
import type { Stint } from '../model/shape';
import type { Timetable } from '../model/timetable';
import { ratedMwOf } from '../plan';
import type { LinearProgram, Term } from './linear-program';

/** The stints that one team does: mostly one, or two in a shift. */
export type TeamWork = readonly { task: ModelJob; stint: Stint }[];

/** What a vessel's moving a team takes, beyond its two transfers. */
const MOVE_SAILING_HOURS = 0.15;

interface Seats {
  /** The vessels, as bits, that could carry them. */
  carriers: number;
  term: Term;
}

/**
 * The rows of a program over counts of stints: every capacity, and the seats of the vessels that sail. It counts
 * teams by the shift, and knows nothing of routes or of which turbine a stint goes to.
 */
export class ProgramRows {
  private readonly rows = new Map<string, { limit: number; terms: Term[] }>();
  private readonly seats = new Map<number, Seats[]>();
  private readonly moves = new Map<number, Term[]>();

  /** @param base The work that is already placed. */
  constructor(
    private readonly program: LinearProgram,
    private readonly model: Model,
    private readonly base: Timetable,
    private readonly isOfDay: (day: number) => boolean = () => true,
  ) {}

  /** @param carriersOn By day, the vessels that could carry the team, as bits. */
  add(column: number, team: TeamWork, carriersOn: (day: number) => number): void {
    const { model, base } = this;
    const { plan, grid } = model;
    const visits = team.flatMap(({ task, stint }) =>
      stint.visits.filter(({ day }) => this.isOfDay(day)).map((visit) => extended(visit, { job: task.job })),
    );
    const byDay = groupBy(visits, ({ day }) => day);
    model.rows.counted.forEach((capacity, index) => {
      const usedIn = (day: number, hour?: number): number =>
        sumOf(base.bookings[day], ({ owner, stint }) =>
          hour === undefined || stint.visits.some(({ start, end }) => start <= hour && hour < end)
            ? capacity.amountOf(owner.job)
            : 0,
        );
      for (const [day, ofDay] of byDay) {
        const amount = Math.max(...ofDay.map(({ job }) => capacity.amountOf(job)));
        if (capacity.over === 'teams') {
          this.use(`${index} ${day}`, () => capacity.limitIn(plan.calendar.days[day].shift) - usedIn(day), [
            column,
            amount,
          ]);
          continue;
        }
        for (const { start, end, job } of ofDay) {
          for (const hours of grid.slots.slice(grid.slotFrom[start], grid.slotFrom[end]))
            this.use(`${index} ${hours[0]}`, () => capacity.limitIn(hours) - usedIn(day, hours[0]), [
              column,
              capacity.amountOf(job),
            ]);
        }
      }
    });
    base.stoppedPower.forEach((power, index) => {
      for (const { task, stint } of team) {
        for (let i = 0; i < stint.down.length && !power.capacity.isExcused(task.job); i += 2) {
          for (let period = stint.down[i]; period < stint.down[i + 1]; period++) {
            if (this.isOfDay(plan.calendar.dayOf(grid.periods[period].start)))
              this.use(`power ${index} ${period}`, () => power.roomMwIn(period), [
                column,
                ratedMwOf(plan, task.stopped),
              ]);
          }
        }
      }
    });
    for (const [day, ofDay] of plan.vessels.length > 0 ? byDay : []) {
      const technicians = Math.max(...ofDay.map(({ job }) => job.technicians));
      remember(this.seats, day, (): Seats[] => []).push({
        carriers: carriersOn(day),
        term: [column, technicians],
      });
      if (team.length > 1) remember(this.moves, day, (): Term[] => []).push([column, 1]);
    }
  }

  /** @param weight What a vessel's day rate counts for. */
  finish(weight: number, isInteger: boolean): void {
    const { program, model, base } = this;
    const { vessels, technicians } = model.plan;
    for (const { limit, terms } of this.rows.values()) program.addRow(-Infinity, Math.max(0, limit), terms);
    for (const [day, seats] of this.seats) {
      const all = seats.reduce((bits, { carriers }) => bits | carriers, 0);
      const sails = new Map(
        membersOf(all).map((i) => [
          i,
          program.addColumn(
            weight * (vessels[i].payment === 'charter' ? 0 : vessels[i].dayRate),
            1,
            isInteger && weight > 0,
          ),
        ]),
      );
      const termsOf = (bits: number, amountOf: (index: number) => number): Term[] =>
        membersOf(bits).map((i): Term => [sails.get(i) ?? -1, -amountOf(i)]);
      // Seats that the crew cannot fill would make a part of a trip look enough.
      const seatsOf = (i: number): number =>
        Math.min(vessels[i].seats, vessels[i].shift ? Infinity : (technicians[day] ?? Infinity));
      const taken = Math.min(base.sailings?.seatsTakenOn(day, all) ?? 0, sumOf(membersOf(all), seatsOf));
      for (const bits of new Set([...seats.map(({ carriers }) => carriers), all])) {
        const bound = seats.filter(({ carriers }) => (carriers & ~bits) === 0).map(({ term }) => term);
        program.addRow(-Infinity, bits === all ? -taken : 0, [...bound, ...termsOf(bits, seatsOf)]);
      }
      const movesAnHour = (i: number): number =>
        Math.floor(1 / (vessels[i].transferMinutes / 30 + MOVE_SAILING_HOURS));
      const moves = this.moves.get(day);
      if (moves) program.addRow(-Infinity, 0, [...moves, ...termsOf(all, movesAnHour)]);
    }
  }

  private use(key: string, limitOf: () => number, term: Term): void {
    if (term[1] === 0) return;
    const row = remember(this.rows, key, () => ({ limit: limitOf(), terms: [] as Term[] }));
    if (row.limit < Infinity) row.terms.push(term);
  }
}
