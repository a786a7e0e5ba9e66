import { groupBy, mean, range, remember, sum, sumOf } from '@lull/foundation';
import { membersOf } from '../bits';
import { shiftHoursOf } from '../jobs/shifts';
import type { ModelJob } from '../model/model';
import type { Timetable } from '../model/timetable';
import { ratedMwOf } from '../plan';
import type { LinearProgram, Term } from '../search/linear-program';
import type { PastDays, PastStints } from './past-days';
import type { Stretch } from './queues';

/** Alike days are joined into bins until the pool has about this many columns, and has at least a few bins a stretch. */
const POOL_COLUMNS = 300;
const LEAST_BINS = 3;
/** A group of years needs this many bins a stretch to tell its good days from its bad. */
const BINS_A_GROUP = 30;
/** If kinds of visit, days and years multiply to more than this, only every so many days is looked at. */
const MAX_STINTS_PRICED = 12_000;
/** Later losses are pulled this far towards their mean: no replan will pick its days with hindsight. */
const PULL_TO_MEAN = 0.15;

/** Stints of one size of alike jobs. */
export interface VisitKind {
  example: ModelJob;
  size: number;
  /** How many jobs have such stints. Each takes at most one a day. */
  jobCount: number;
}

/** Alike days of past years, each given by its cell in `PastStints`. */
interface Bin {
  /** The group of years, and the stretch. */
  group: number;
  stretch: number;
  cells: number[];
}

/** What one column of the program takes of a bin. */
interface Use {
  column: number;
  kind: number;
  carriers: number;
  /** The days of that bin that each visit takes. */
  dayCount: number;
}

/** What a stretch has for one kind of visit, in the mean year. */
export interface Supply {
  /** The days whose weather any year knows. The others are not open, but say nothing of how often days are. */
  dayCount: number;
  openDayCount: number;
  /** The years in which no day of it was open. */
  closedYears: ReadonlySet<number>;
}

/**
 * The days beyond the forecast, as a fluid. Each of S past years lends 1/S of each of its days, with that day's true
 * losses and limits, and vessels sail in any fraction. Pooled like this, no one year's chance lulls are chased.
 *
 * A pool also lets a calm year do a windy year's work, which makes waiting look too cheap when few days are needed.
 * So the years are kept apart, in as many groups as the program has columns for.
 */
export class DayPool {
  /** By kind of visit, what leaving one undone costs in hours at rated power. */
  readonly undoneHours: number[];
  /** The years are dealt into this many groups, each of which must do its share of the waiting work. */
  readonly groupCount: number;
  private readonly yearCount: number;
  /** By stretch, the days that are looked at, and their cells in every year. */
  private readonly days: number[][];
  private readonly cells: number[][];
  /** By kind of visit. */
  private readonly stints: PastStints[];
  private readonly meanLosses: number[];
  private readonly bins: Bin[];
  /** By stretch, how much of a day each lent one stands for. */
  private readonly weights: number[];

  /** @param base The work that cannot wait, which takes its room first. */
  constructor(
    private readonly base: Timetable,
    past: PastDays,
    private readonly kinds: readonly VisitKind[],
    private readonly stretches: readonly Stretch[],
    private readonly paysVessels: boolean,
  ) {
    const { calendar, outlook } = base.model.plan;
    const yearCount = (this.yearCount = outlook.yearCount);
    const workdays = stretches.map(({ firstDay, endDay }) =>
      range(firstDay, endDay).filter((day) => !calendar.days[day].off),
    );
    const stride = Math.ceil((kinds.length * workdays.flat().length * yearCount) / MAX_STINTS_PRICED);
    this.days = workdays.map((days) => days.filter((_, i) => i % stride === 0));
    this.cells = this.days.map((days) => {
      const cells: number[] = [];
      for (const day of days) for (let year = 0; year < yearCount; year++) cells.push(day * yearCount + year);
      return cells;
    });
    this.weights = this.days.map(({ length }, i) => workdays[i].length / Math.max(1, length) / yearCount);
    this.stints = kinds.map(({ example, size }) => past.of(example, size, this.days.flat()));
    const openCells = kinds.map((_, kind) => this.openCellsOf(kind));
    this.meanLosses = this.stints.map(
      ({ losses }, kind) => sumOf(openCells[kind], (cell) => losses[cell]) / openCells[kind].length,
    );
    this.undoneHours = this.stints.map(({ facts }, kind) => facts[openCells[kind][0]]?.undoneHours ?? NaN);
    const binCount = POOL_COLUMNS / (kinds.length + base.model.plan.vessels.length);
    const mostGroups = binCount / (BINS_A_GROUP * stretches.length);
    this.groupCount = Math.max(1, Math.min(yearCount, Math.floor(mostGroups)));
    this.bins = this.binned(binCount, openCells);
  }

  /** By stretch. */
  suppliesOf(kind: number): Supply[] {
    const { yearCount } = this;
    const { carriers } = this.stints[kind];
    const { calendar, outlook } = this.base.model.plan;
    return this.weights.map((weight, stretch) => {
      const openCounts = new Int32Array(yearCount);
      for (const cell of this.cells[stretch]) if (carriers[cell] !== 0) openCounts[cell % yearCount]++;
      const known = this.days[stretch].filter((day) =>
        calendar.days[day].shift.some((hour) => outlook.knowsWind(hour)),
      );
      return {
        dayCount: weight * yearCount * known.length,
        openDayCount: weight * openCounts.reduce((a, b) => a + b, 0),
        closedYears: new Set(range(0, yearCount).filter((year) => openCounts[year] === 0)),
      };
    });
  }

  /** Adds the pool's columns and caps to a program. Gives, by kind, group and stretch, the columns that count its visits. */
  addTo(program: LinearProgram): number[][][][] {
    const { bins, kinds, weights, yearCount } = this;
    const binAt = new Int32Array(this.base.model.plan.calendar.days.length * yearCount).fill(-1);
    bins.forEach(({ cells }, bin) => cells.forEach((cell) => (binAt[cell] = bin)));
    const days = this.days.flat();
    const { endDay } = this.stretches[this.stretches.length - 1];
    const rooms = new Array<number[]>(binAt.length / yearCount);
    const reserves = this.reserves();
    for (const day of days) rooms[day] = this.roomsOn(day, reserves);
    const amounts = kinds.map((kind) => this.amountsOf(kind));
    const uses = new Map<number, Use[]>();
    const columns = kinds.map(({ jobCount }, kind) => {
      const { losses, facts, isLong, carriers: carriersAt } = this.stints[kind];
      const mosts = new Float64Array(rooms.length).fill(jobCount);
      amounts[kind].forEach((amount, cap) => {
        for (const day of amount > 0 ? days : []) mosts[day] = Math.min(mosts[day], rooms[day][cap] / amount);
      });
      const pull = this.pullOf(kind);
      const byGroup = range(0, this.groupCount).map(() => this.stretches.map((): number[] => []));
      bins.forEach(({ group, stretch, cells }, bin) => {
        let [openCount, totalLoss, most, carriers] = [0, 0, 0, 0];
        const touched = new Map<number, number>([[bin, 0]]);
        for (const cell of cells) {
          if (carriersAt[cell] === 0) continue;
          openCount++;
          totalLoss += losses[cell];
          most += mosts[this.dayOf(cell)];
          carriers |= carriersAt[cell];
          if (!isLong) continue;
          for (const day of facts[cell]?.furtherDays ?? []) {
            // All work that runs past the last day is under way on it too, so the caps of that day hold for the rest.
            if (day >= endDay) break;
            const found = binAt[day * yearCount + (cell % yearCount)];
            const other = found < 0 ? bin : found;
            touched.set(other, (touched.get(other) ?? 0) + 1);
          }
        }
        if (openCount === 0) return;
        const loss = totalLoss / openCount;
        const column = program.addColumn(
          loss + pull * (this.meanLosses[kind] - loss),
          weights[stretch] * most,
          false,
        );
        byGroup[group][stretch].push(column);
        for (const [other, count] of touched) {
          const dayCount = count / openCount + Number(other === bin);
          remember(uses, other, (): Use[] => []).push({ column, kind, carriers, dayCount });
        }
      });
      return byGroup;
    });

    for (const [bin, ofBin] of uses) {
      const { stretch, cells } = bins[bin];
      amounts[0].forEach((_, cap) => {
        const terms = ofBin
          .filter(({ kind }) => amounts[kind][cap] > 0)
          .map(({ column, kind, dayCount }): Term => [column, dayCount * amounts[kind][cap]]);
        if (terms.length === 0) return;
        let room = 0;
        for (const cell of cells) room += rooms[this.dayOf(cell)][cap];
        if (room < Infinity) program.addRow(-Infinity, weights[stretch] * room, terms);
      });
      this.addSeats(program, bins[bin], ofBin);
    }
    return columns;
  }

  /** The share of the years that are in a group. */
  shareOf(group: number): number {
    return Math.ceil((this.yearCount - group) / this.groupCount) / this.yearCount;
  }

  /** The share of the pool that lies in groups with none but some given years. */
  shareMadeOf(years: ReadonlySet<number>): number {
    const { groupCount, yearCount } = this;
    const others = new Set(range(0, yearCount).flatMap((year) => (years.has(year) ? [] : year % groupCount)));
    return sumOf(range(0, groupCount), (group) => (others.has(group) ? 0 : this.shareOf(group)));
  }

  private dayOf(cell: number): number {
    return Math.floor(cell / this.yearCount);
  }

  private openCellsOf(kind: number): number[] {
    const { carriers } = this.stints[kind];
    const open: number[] = [];
    for (const cells of this.cells) for (const cell of cells) if (carriers[cell] !== 0) open.push(cell);
    return open;
  }

  /** Joins the days of a stretch and a group of years on which the same vessels could sail, and which were about as windy. */
  private binned(binCount: number, openCells: readonly number[][]): Bin[] {
    const { meanLosses, yearCount, groupCount } = this;
    const size = this.base.model.plan.calendar.days.length * yearCount;
    const [carriers, kindCounts, windiness] = [
      new Int32Array(size),
      new Int32Array(size),
      new Float64Array(size),
    ];
    this.stints.forEach((stints, kind) => {
      const usual = Math.abs(meanLosses[kind]);
      for (const cell of openCells[kind]) {
        carriers[cell] |= stints.carriers[cell];
        if (usual > 0)
          windiness[cell] += (stints.losses[cell] / usual - windiness[cell]) / ++kindCounts[cell];
      }
    });
    const groupOf = (cell: number): number => (cell % yearCount) % groupCount;
    const usualSize = sumOf(this.cells, ({ length }) => length) / binCount;
    return this.cells.flatMap((cells, stretch) => {
      const binSize = Math.max(1, Math.min(usualSize, cells.length / LEAST_BINS));
      return [...groupBy(cells, (cell) => carriers[cell] * groupCount + groupOf(cell)).values()].flatMap(
        (alike) => {
          const bins: Bin[] = [];
          alike
            .sort((a, b) => windiness[a] - windiness[b])
            .forEach((cell, i) => {
              (bins[Math.floor(i / binSize)] ??= { group: groupOf(cell), stretch, cells: [] }).cells.push(
                cell,
              );
            });
          return bins;
        },
      );
    });
  }

  /** The vessels that sail on a bin's days must seat its visits. */
  private addSeats(program: LinearProgram, { stretch, cells }: Bin, uses: readonly Use[]): void {
    const { kinds } = this;
    const { vessels, technicians } = this.base.model.plan;
    if (vessels.length === 0) return;
    const people = sumOf(kinds, ({ example, jobCount }) => example.job.technicians * jobCount);
    const crew = technicians[this.dayOf(cells[0])];
    const all = uses.reduce((bits, { carriers }) => bits | carriers, 0);
    const sails = new Map(
      membersOf(all).map((i) => {
        const { payment, dayRate, seats, shift } = vessels[i];
        const cost = this.paysVessels && payment !== 'charter' ? dayRate : 0;
        const column = program.addColumn(cost, this.weights[stretch] * cells.length, false);
        // Seats that the waiting work cannot fill would make a part of a trip look enough.
        return [i, [column, -Math.min(seats, people, shift ? Infinity : crew)] as Term];
      }),
    );
    for (const bits of new Set([...uses.map(({ carriers }) => carriers), all])) {
      const seats = uses
        .filter(({ carriers }) => (carriers & ~bits) === 0)
        .map(({ column, kind, dayCount }): Term => [
          column,
          dayCount * kinds[kind].example.job.technicians * this.sharesOf(kinds[kind]).teams,
        ]);
      program.addRow(-Infinity, 0, [...seats, ...membersOf(bits).map((i) => sails.get(i) as Term)]);
    }
  }

  /** What the repairs of failures still to come will take, on a usual day, of each cap on people and jobs. */
  private reserves(): number[] {
    const { model } = this.base;
    const { expectedRepairs = [], calendar } = model.plan;
    const visitsADay = expectedRepairs.map(({ job, perDay }) => {
      const { unit, count } = job.length;
      const visitCount =
        unit === 'days'
          ? count
          : Math.ceil(count / Math.max(1, model.usualHoursOf({ job }) - job.setupHours));
      return (visitCount * perDay * 7) / calendar.roster.weekdays.size;
    });
    return model.rows.counted.map((cap) =>
      sum(expectedRepairs.map(({ job }, i) => visitsADay[i] * cap.amountOf(job))),
    );
  }

  /** What a day has left of each cap: those on people and jobs, then those on stopped power. */
  private roomsOn(day: number, reserves: readonly number[]): number[] {
    const { model, bookings, stoppedPower } = this.base;
    const shift = model.plan.calendar.shiftOn(day);
    return [
      ...model.rows.counted.map(
        (cap, i) =>
          cap.limitIn(shift) - reserves[i] - sumOf(bookings[day], ({ owner }) => cap.amountOf(owner.job)),
      ),
      ...stoppedPower.map(({ capacity }) => capacity.limitAt(shift[0])),
    ].map((room) => Math.max(0, room));
  }

  /** What one visit takes of each of those caps on a day. */
  private amountsOf(kind: VisitKind): number[] {
    const { model, stoppedPower } = this.base;
    const { job, stopped } = kind.example;
    const shares = this.sharesOf(kind);
    const stoppedMw = job.downtime === 'none' ? 0 : ratedMwOf(model.plan, stopped);
    return [
      ...model.rows.counted.map((cap) => cap.amountOf(job) * shares[cap.over]),
      ...stoppedPower.map(() => stoppedMw * (job.downtime === 'whole-days' ? 1 : shares.hours)),
    ];
  }

  /** Short visits can follow one another: this is the share that one takes of a shift's hours, and of a team. */
  private sharesOf({ example: { job, layout }, size }: VisitKind): Record<'hours' | 'teams', number> {
    const { calendar, maxJobsPerDay, vessels } = this.base.model.plan;
    const isHourly = layout === 'hours' || (layout === 'unbroken' && job.length.unit === 'hours');
    const inARow = (gapHours: number): number =>
      isHourly
        ? Math.max(
            1,
            Math.floor((shiftHoursOf({ calendar }, job) + gapHours) / (size + job.setupHours + gapHours)),
          )
        : 1;
    return { hours: 1 / inARow(0), teams: 1 / Math.min(maxJobsPerDay, inARow(Number(vessels.length > 0))) };
  }

  /** A forecast with an error tells good days from bad less well, the more so the shorter the work and the steadier the season. */
  private pullOf(kind: number): number {
    const { outlook } = this.base.model.plan;
    const stints = this.stints[kind];
    const cells = outlook.hasError ? this.openCellsOf(kind) : [];
    const windsMps = cells.map((cell) => stints.windsMps[cell]).filter((windMps) => windMps >= 0);
    if (windsMps.length === 0) return PULL_TO_MEAN;
    const usual = mean(windsMps);
    const variance = mean(windsMps.map((windMps) => (windMps - usual) ** 2));
    const noise = outlook.windErrorOver(stints.facts[cells[0]]?.downtimeHours ?? 0) ** 2;
    return noise === 0 ? PULL_TO_MEAN : 1 - (1 - PULL_TO_MEAN) * Math.sqrt(variance / (variance + noise));
  }
}
