import { groupBy, mean, range, remember, smallest, sumOf } from '@lull/foundation';
import { membersOf } from '../bits';
import { shiftHoursOf } from '../jobs/shifts';
import type { ModelJob } from '../model/model';
import type { Timetable } from '../model/timetable';
import { ratedMwOf } from '../plan';
import type { LinearProgram, Term } from '../search/linear-program';
import type { PastDays, PastStint } from './past-days';
import type { Stretch } from './queues';

/** Alike days are joined into bins until the pool has about this many columns, and has at least a few bins a stretch. */
const POOL_COLUMNS = 300;
const LEAST_BINS = 3;
/** If kinds of visit, days and years multiply to more than this, only every so many days is looked at. */
const MAX_STINTS_PRICED = 12_000;
/** Later losses are pulled this far towards their mean: no replan will pick its days with hindsight. */
const PULL_TO_MEAN = 0.25;

/** Stints of one size of alike jobs. */
export interface VisitKind {
  example: ModelJob;
  size: number;
  /** How many jobs have such stints. Each takes at most one a day. */
  jobCount: number;
}

/** One past year's day. */
interface LentDay {
  day: number;
  year: number;
  /** By kind of visit. */
  stints: (PastStint | undefined)[];
}

interface Bin {
  stretch: number;
  days: LentDay[];
}

/** What a stretch has for one kind of visit, in the mean year. */
export interface Supply {
  dayCount: number;
  openDayCount: number;
  /** The years in which no day of it was open. */
  closedYears: ReadonlySet<number>;
}

/**
 * The days beyond the forecast, as a fluid. Each of S past years lends 1/S of each of its days, with that day's true
 * losses and limits, and vessels sail in any fraction. Pooled like this, no one year's chance lulls are chased.
 */
export class DayPool {
  /** By kind of visit, what leaving one undone costs in hours at rated power. */
  readonly undoneHours: number[];
  /** By stretch. */
  private readonly lent: LentDay[][];
  private readonly bins: Bin[];
  /** How much of a day each lent one stands for. */
  private readonly weights: number[];
  private readonly pulledLosses: ((loss: number) => number)[];

  /** @param base The work that cannot wait, which takes its room first. */
  constructor(
    private readonly base: Timetable,
    past: PastDays,
    private readonly kinds: readonly VisitKind[],
    private readonly stretches: readonly Stretch[],
    private readonly paysVessels: boolean,
  ) {
    const { calendar, outlook, vessels } = base.model.plan;
    const pastDays = kinds.map(({ example, size }) => past.of(example, size));
    const workdays = stretches.map(({ firstDay, endDay }) =>
      range(firstDay, endDay).filter((day) => !calendar.days[day].off),
    );
    const stride = Math.ceil((kinds.length * workdays.flat().length * outlook.yearCount) / MAX_STINTS_PRICED);
    const priced = workdays.map((days) => days.filter((_, i) => i % stride === 0));
    this.weights = priced.map(
      ({ length }, i) => workdays[i].length / Math.max(1, length) / outlook.yearCount,
    );
    const lent = priced.map((days) =>
      days.flatMap((day) => {
        const byKind = pastDays.map((pastDay) => pastDay(day));
        return range(0, outlook.yearCount).map((year) => ({
          day,
          year,
          stints: byKind.map((byYear) => byYear[year]),
        }));
      }),
    );
    this.lent = lent;
    const allLent = lent.flat();
    const stintsByKind = kinds.map((_, kind) =>
      allLent.map(({ stints }) => stints[kind]).filter((stint) => stint !== undefined),
    );
    const meanLosses = stintsByKind.map((stints) => mean(stints.map(({ loss }) => loss)));
    this.undoneHours = stintsByKind.map((stints) => stints[0]?.undoneHours ?? NaN);
    this.pulledLosses = stintsByKind.map((stints, kind) => {
      const pull = this.pullOf(stints);
      return (loss) => loss + pull * (meanLosses[kind] - loss);
    });

    const binCount = POOL_COLUMNS / (kinds.length + vessels.length);
    const binSize = allLent.length / binCount;
    const windinessOf = ({ stints }: LentDay): number => {
      let [total, count] = [0, 0];
      stints.forEach((stint, kind) => {
        if (!stint || meanLosses[kind] === 0) return;
        total += stint.loss / Math.abs(meanLosses[kind]);
        count++;
      });
      return total / Math.max(1, count);
    };
    this.bins = lent.flatMap((days, stretch) => {
      const size = Math.max(1, Math.min(binSize, days.length / LEAST_BINS));
      const byCarriers = groupBy(days, ({ stints }) =>
        stints.reduce((bits, stint) => bits | (stint?.carriers ?? 0), 0),
      );
      return [...byCarriers.values()].flatMap((alike) => {
        const sorted = alike
          .map((day) => ({ day, windiness: windinessOf(day) }))
          .sort((a, b) => a.windiness - b.windiness);
        return [...groupBy(sorted.keys(), (i) => Math.floor(i / size)).values()].map((places) => ({
          stretch,
          days: places.map((i) => sorted[i].day),
        }));
      });
    });
  }

  /** By stretch. */
  suppliesOf(kind: number): Supply[] {
    const { yearCount } = this.base.model.plan.outlook;
    return this.stretches.map((_, stretch) => {
      const days = this.lent[stretch];
      const open = days.filter(({ stints }) => stints[kind]);
      const closedYears = new Set(range(0, yearCount));
      for (const { year } of open) closedYears.delete(year);
      const weight = this.weights[stretch];
      return { dayCount: weight * days.length, openDayCount: weight * open.length, closedYears };
    });
  }

  /** Adds the pool's columns and caps to a program. Gives, by kind and stretch, the columns that count its visits. */
  addTo(program: LinearProgram): number[][][] {
    const { bins, kinds, weights } = this;
    const { plan, rows } = this.base.model;
    const binOf = new Map(
      bins.flatMap((bin) =>
        bin.days.map(({ day, year }) => [day * plan.outlook.yearCount + year, bin] as const),
      ),
    );
    const uses = new Map<Bin, { column: number; kind: VisitKind; carriers: number; dayCount: number }[]>();
    const rooms = new Map<number, number[]>();
    const roomsOn = (day: number): number[] => remember(rooms, day, () => this.roomsOn(day));
    const columns = kinds.map((kind, index) => {
      const amounts = this.amountsOf(kind);
      const mosts = new Map<number, number>();
      const mostOn = (day: number): number =>
        remember(mosts, day, () =>
          smallest([
            kind.jobCount,
            ...roomsOn(day).flatMap((room, cap) => (amounts[cap] > 0 ? room / amounts[cap] : [])),
          ]),
        );
      const byStretch = this.stretches.map((): number[] => []);
      for (const bin of bins) {
        const open: { stint: PastStint; day: number; year: number }[] = [];
        for (const { stints, day, year } of bin.days) {
          const stint = stints[index];
          if (stint) open.push({ stint, day, year });
        }
        if (open.length === 0) continue;
        const loss = this.pulledLosses[index](sumOf(open, ({ stint }) => stint.loss) / open.length);
        const column = program.addColumn(
          loss,
          weights[bin.stretch] * sumOf(open, ({ day }) => mostOn(day)),
          false,
        );
        byStretch[bin.stretch].push(column);
        const carriers = open.reduce((bits, { stint }) => bits | stint.carriers, 0);
        const touched = new Map<Bin, number>([[bin, open.length]]);
        for (const { stint, year } of open) {
          for (let i = 1; i < stint.days.length; i++) {
            const other = binOf.get(stint.days[i] * plan.outlook.yearCount + year) ?? bin;
            touched.set(other, (touched.get(other) ?? 0) + 1);
          }
        }
        for (const [other, length] of touched)
          remember(uses, other, () => []).push({ column, kind, carriers, dayCount: length / open.length });
      }
      return byStretch;
    });

    const amountsByKind = new Map(kinds.map((kind) => [kind, this.amountsOf(kind)]));
    const people = sumOf(kinds, ({ example, jobCount }) => example.job.technicians * jobCount);
    for (const [{ stretch, days }, ofBin] of uses) {
      const weight = weights[stretch];
      for (const cap of range(0, rows.counted.length + this.base.stoppedPower.length)) {
        const room = weight * sumOf(days, ({ day }) => roomsOn(day)[cap]);
        const terms = ofBin.map(({ column, kind, dayCount }): Term => [
          column,
          dayCount * (amountsByKind.get(kind)?.[cap] ?? 0),
        ]);
        if (room < Infinity)
          program.addRow(
            -Infinity,
            room,
            terms.filter(([, amount]) => amount > 0),
          );
      }
      if (plan.vessels.length === 0) continue;
      const all = ofBin.reduce((bits, { carriers }) => bits | carriers, 0);
      const sails = new Map(
        membersOf(all).map((i) => {
          const { payment, dayRate, seats, shift } = plan.vessels[i];
          const column = program.addColumn(
            this.paysVessels && payment !== 'charter' ? dayRate : 0,
            weight * days.length,
            false,
          );
          // Seats that the waiting work cannot fill would make a part of a trip look enough.
          return [
            i,
            [column, -Math.min(seats, people, shift ? Infinity : plan.technicians[days[0].day])] as Term,
          ];
        }),
      );
      for (const bits of new Set([...ofBin.map(({ carriers }) => carriers), all])) {
        const seats = ofBin
          .filter(({ carriers }) => (carriers & ~bits) === 0)
          .map(({ column, kind, dayCount }): Term => [
            column,
            dayCount * kind.example.job.technicians * this.sharesOf(kind).teams,
          ]);
        program.addRow(-Infinity, 0, [...seats, ...membersOf(bits).map((i) => sails.get(i) as Term)]);
      }
    }
    return columns;
  }

  /** What a day has left of each cap: those on people and jobs, then those on stopped power. */
  private roomsOn(day: number): number[] {
    const { model, bookings, stoppedPower } = this.base;
    const shift = model.plan.calendar.shiftOn(day);
    return [
      ...model.rows.counted.map(
        (cap) => cap.limitIn(shift) - sumOf(bookings[day], ({ owner }) => cap.amountOf(owner.job)),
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
  private pullOf(stints: readonly PastStint[]): number {
    const windsMps = stints.map(({ windMps }) => windMps).filter((windMps) => windMps >= 0);
    if (windsMps.length === 0) return PULL_TO_MEAN;
    const usual = mean(windsMps);
    const variance = mean(windsMps.map((windMps) => (windMps - usual) ** 2));
    const noise = this.base.model.plan.outlook.windErrorOver(stints[0].downtimeHours) ** 2;
    return noise === 0 ? PULL_TO_MEAN : 1 - (1 - PULL_TO_MEAN) * Math.sqrt(variance / (variance + noise));
  }
}
