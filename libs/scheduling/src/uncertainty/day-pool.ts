import { groupBy, mean, range, remember, sumOf } from '@lull/foundation';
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

/** Alike days of past years, each given by its place among all that are lent. */
interface Bin {
  /** The group of years, and the stretch. */
  group: number;
  stretch: number;
  places: number[];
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
  /** The days that are looked at. Each is lent by every year in turn, which gives the lent days their places. */
  private readonly days: number[];
  /** By stretch, the first of its places; and last, the count of all. */
  private readonly firstPlaces = [0];
  /** By kind of visit and place. */
  private readonly stints: (PastStint | undefined)[][];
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
    const priced = workdays.map((days) => days.filter((_, i) => i % stride === 0));
    this.days = priced.flat();
    priced.forEach(({ length }, i) => this.firstPlaces.push(this.firstPlaces[i] + length * yearCount));
    this.weights = priced.map(({ length }, i) => workdays[i].length / Math.max(1, length) / yearCount);
    this.stints = kinds.map(({ example, size }) => {
      const pastDay = past.of(example, size);
      const stints: (PastStint | undefined)[] = [];
      for (const day of this.days) for (const stint of pastDay(day)) stints.push(stint);
      return stints;
    });
    this.meanLosses = this.stints.map((stints) => {
      let [total, count] = [0, 0];
      for (const stint of stints) {
        total += stint?.loss ?? 0;
        count += stint ? 1 : 0;
      }
      return total / count;
    });
    this.undoneHours = this.stints.map((stints) => stints.find(Boolean)?.undoneHours ?? NaN);
    const binCount = POOL_COLUMNS / (kinds.length + base.model.plan.vessels.length);
    const mostGroups = binCount / (BINS_A_GROUP * stretches.length);
    this.groupCount = Math.max(1, Math.min(yearCount, Math.floor(mostGroups)));
    this.bins = this.binned(binCount);
  }

  /** By stretch. */
  suppliesOf(kind: number): Supply[] {
    const { yearCount, firstPlaces, stints, days } = this;
    const { calendar, outlook } = this.base.model.plan;
    return this.weights.map((weight, stretch) => {
      const openCounts = new Int32Array(yearCount);
      for (let place = firstPlaces[stretch]; place < firstPlaces[stretch + 1]; place++)
        if (stints[kind][place]) openCounts[place % yearCount]++;
      const known = days
        .slice(firstPlaces[stretch] / yearCount, firstPlaces[stretch + 1] / yearCount)
        .filter((day) => calendar.days[day].shift.some((hour) => outlook.knowsWind(hour)));
      return {
        dayCount: weight * yearCount * known.length,
        openDayCount: weight * openCounts.reduce((a, b) => a + b, 0),
        closedYears: new Set(range(0, yearCount).filter((year) => openCounts[year] === 0)),
      };
    });
  }

  /** Adds the pool's columns and caps to a program. Gives, by kind, group and stretch, the columns that count its visits. */
  addTo(program: LinearProgram): number[][][][] {
    const { bins, kinds, weights, days, yearCount } = this;
    const binAt = new Int32Array(this.base.model.plan.calendar.days.length * yearCount).fill(-1);
    bins.forEach(({ places }, bin) => {
      for (const place of places) binAt[days[this.dayIndexOf(place)] * yearCount + (place % yearCount)] = bin;
    });
    const rooms = days.map((day) => this.roomsOn(day));
    const amounts = kinds.map((kind) => this.amountsOf(kind));
    const uses = new Map<number, Use[]>();
    const columns = kinds.map(({ jobCount }, kind) => {
      const mosts = rooms.map((ofDay) =>
        ofDay.reduce(
          (most, room, cap) => (amounts[kind][cap] > 0 ? Math.min(most, room / amounts[kind][cap]) : most),
          jobCount,
        ),
      );
      const pull = this.pullOf(kind);
      const byGroup = range(0, this.groupCount).map(() => this.stretches.map((): number[] => []));
      bins.forEach(({ group, stretch, places }, bin) => {
        let [openCount, totalLoss, most, carriers] = [0, 0, 0, 0];
        const touched = new Map<number, number>([[bin, 0]]);
        for (const place of places) {
          const stint = this.stints[kind][place];
          if (!stint) continue;
          openCount++;
          totalLoss += stint.loss;
          most += mosts[this.dayIndexOf(place)];
          carriers |= stint.carriers;
          for (let i = 1; i < stint.days.length; i++) {
            const found = binAt[stint.days[i] * yearCount + (place % yearCount)];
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
      const { stretch, places } = bins[bin];
      amounts[0].forEach((_, cap) => {
        const terms = ofBin
          .filter(({ kind }) => amounts[kind][cap] > 0)
          .map(({ column, kind, dayCount }): Term => [column, dayCount * amounts[kind][cap]]);
        if (terms.length === 0) return;
        const room = weights[stretch] * sumOf(places, (place) => rooms[this.dayIndexOf(place)][cap]);
        if (room < Infinity) program.addRow(-Infinity, room, terms);
      });
      this.addSeats(program, bins[bin], ofBin);
    }
    return columns;
  }

  /** The share of the years that are in a group. */
  shareOf(group: number): number {
    return Math.ceil((this.yearCount - group) / this.groupCount) / this.yearCount;
  }

  private groupOf(place: number): number {
    return (place % this.yearCount) % this.groupCount;
  }

  private dayIndexOf(place: number): number {
    return Math.floor(place / this.yearCount);
  }

  /** Joins the days of a stretch on which the same vessels could sail, and which were about as windy. */
  private binned(binCount: number): Bin[] {
    const { firstPlaces, meanLosses } = this;
    const placeCount = this.days.length * this.yearCount;
    const [carriers, kindCounts, windiness] = [
      new Int32Array(placeCount),
      new Int32Array(placeCount),
      new Float64Array(placeCount),
    ];
    this.stints.forEach((stints, kind) => {
      for (let place = 0; place < placeCount; place++) {
        const stint = stints[place];
        if (!stint) continue;
        carriers[place] |= stint.carriers;
        if (meanLosses[kind] === 0) continue;
        windiness[place] += stint.loss / Math.abs(meanLosses[kind]);
        kindCounts[place]++;
      }
    });
    for (let place = 0; place < placeCount; place++) windiness[place] /= Math.max(1, kindCounts[place]);

    const binSize = placeCount / binCount;
    return this.stretches.flatMap((_, stretch) => {
      const places = range(firstPlaces[stretch], firstPlaces[stretch + 1]);
      const size = Math.max(1, Math.min(binSize, places.length / LEAST_BINS));
      return [
        ...groupBy(places, (place) => carriers[place] * this.groupCount + this.groupOf(place)).values(),
      ].flatMap((alike) => {
        const bins: Bin[] = [];
        alike
          .sort((a, b) => windiness[a] - windiness[b])
          .forEach((place, i) =>
            (bins[Math.floor(i / size)] ??= { group: this.groupOf(place), stretch, places: [] }).places.push(
              place,
            ),
          );
        return bins;
      });
    });
  }

  /** The vessels that sail on a bin's days must seat its visits. */
  private addSeats(program: LinearProgram, { stretch, places }: Bin, uses: readonly Use[]): void {
    const { kinds } = this;
    const { vessels, technicians } = this.base.model.plan;
    if (vessels.length === 0) return;
    const people = sumOf(kinds, ({ example, jobCount }) => example.job.technicians * jobCount);
    const crew = technicians[this.days[this.dayIndexOf(places[0])]];
    const all = uses.reduce((bits, { carriers }) => bits | carriers, 0);
    const sails = new Map(
      membersOf(all).map((i) => {
        const { payment, dayRate, seats, shift } = vessels[i];
        const cost = this.paysVessels && payment !== 'charter' ? dayRate : 0;
        const column = program.addColumn(cost, this.weights[stretch] * places.length, false);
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
  private pullOf(kind: number): number {
    const { outlook } = this.base.model.plan;
    const stints = outlook.hasError ? this.stints[kind].filter((stint) => stint !== undefined) : [];
    const windsMps = stints.map(({ windMps }) => windMps).filter((windMps) => windMps >= 0);
    if (windsMps.length === 0) return PULL_TO_MEAN;
    const usual = mean(windsMps);
    const variance = mean(windsMps.map((windMps) => (windMps - usual) ** 2));
    const noise = outlook.windErrorOver(stints[0].downtimeHours) ** 2;
    return noise === 0 ? PULL_TO_MEAN : 1 - (1 - PULL_TO_MEAN) * Math.sqrt(variance / (variance + noise));
  }
}
