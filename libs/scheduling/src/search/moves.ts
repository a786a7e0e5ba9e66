import { groupBy, type Random } from '@lull/foundation';
import { highestBit, lowestBit } from '../bits';
import type { Booking } from '../model/day-dispatcher';
import { withStint, type ModelJob } from '../model/model';
import type { Stint } from '../model/shape';
import type { SearchState } from './search-state';

const MAX_CHAIN = 12;

interface Link {
  task: ModelJob;
  stint: Stint;
}

/** The small moves of the annealer. Each proposes new stints for some jobs, or nothing. */
export class Moves {
  /** The jobs that can move, once for each of their stints. */
  readonly tickets: readonly ModelJob[];
  readonly ticketJobs: Int32Array;
  /** By job, the tickets of those that can take the same stints, as indices. */
  readonly partners: Int32Array[];

  constructor(
    private readonly state: SearchState,
    private readonly random: Random,
  ) {
    const free = state.model.open.filter(
      ({ layout, firstStart, lastStart }) => layout !== 'unbroken' || firstStart < lastStart,
    );
    this.tickets = free.flatMap((task) =>
      new Array<ModelJob>(Math.max(1, state.stints[task.index].length)).fill(task),
    );
    this.ticketJobs = Int32Array.from(this.tickets, ({ index }) => index);
    this.partners = state.model.jobs.map(({ index }) => Int32Array.of(index));
    for (const jobs of groupBy(
      this.tickets,
      ({ shape, layout, need }) => `${shape.id} ${layout === 'unbroken' && need}`,
    ).values()) {
      const indices = Int32Array.from(jobs, ({ index }) => index);
      for (const index of indices) this.partners[index] = indices;
    }
  }

  /** As often as not, a job that can take the same stints. */
  pickPartner(task: ModelJob): ModelJob {
    const alike = this.partners[task.index];
    const indices = alike.length > 1 && this.random.below(2) > 0 ? alike : this.ticketJobs;
    return this.state.model.jobs[indices[this.random.below(indices.length)]];
  }

  /** A stint like a given one, on another day or at another hour. */
  pickOther(task: ModelJob, stint: Stint): Stint | undefined {
    const { random } = this;
    const lastDay = task.layout === 'unbroken' ? task.lastStartDay : task.lastDay;
    const isNear = task.heldFrom >= 0 || random.below(2) === 0;
    const day = isNear
      ? stint.day + random.below(7) - 3
      : task.firstDay + random.below(lastDay + 1 - task.firstDay);
    const isHourly =
      task.layout === 'hours' || (task.layout === 'unbroken' && task.job.length.unit === 'hours');
    if (!isHourly || (day !== stint.day && random.below(2) === 0)) return this.like(task, stint, day, 0);
    const { length } = this.state.model.plan.calendar.days[stint.day].shift;
    return this.like(
      task,
      stint,
      day,
      random.below(2) ? random.below(2) * 2 - 1 : random.below(length) - this.offsetOf(stint),
    );
  }

  /** Proposes one stint in place of another; false if the job would not be whole. */
  replace(task: ModelJob, stint: Stint, other: Stint | undefined): boolean {
    if (other === undefined || other === stint) return false;
    const stints = withStint(this.state.stints[task.index], other, stint);
    if (!this.state.model.isWhole(task, stints)) return false;
    this.state.propose(task, stints);
    return true;
  }

  /** Two stints of different jobs trade their times. */
  swap(a: ModelJob, ofA: Stint, b: ModelJob, ofB: Stint): boolean {
    if (a.shape === b.shape && ofA.progress === ofB.progress)
      return this.replace(a, ofA, ofB) && this.replace(b, ofB, ofA);
    const offsets = this.offsetOf(ofB) - this.offsetOf(ofA);
    const keepsHours = this.random.below(3) === 0;
    return (
      this.replace(a, ofA, this.like(a, ofA, ofB.day, keepsHours ? 0 : offsets)) &&
      this.replace(b, ofB, this.like(b, ofB, ofA.day, keepsHours ? 0 : -offsets))
    );
  }

  /** Two alike jobs trade all their work. */
  swapAll(a: ModelJob, b: ModelJob): boolean {
    const { state } = this;
    const [ofA, ofB] = [state.stints[a.index], state.stints[b.index]];
    if (a.shape !== b.shape || !state.model.isWhole(a, ofB) || !state.model.isWhole(b, ofA)) return false;
    state.propose(a, ofB);
    state.propose(b, ofA);
    return true;
  }

  /** Takes some hours from a stint, and makes them up in another of the job's, or on a new day. */
  resize(task: ModelJob, stint: Stint): boolean {
    const { state, random } = this;
    const { shape } = task;
    // In a small plan, a visit may be split around any hour that is dear.
    const isFree = state.model.isSmall;
    let hours = stint.hours;
    if (isFree && random.below(3) === 0) hours &= ~(1 << random.below(32 - Math.clz32(hours)));
    else {
      const endOf = random.below(2) ? lowestBit : highestBit;
      for (let count = random.below(3) ? 1 : 1 + random.below(8); count > 0 && hours !== 0; count--)
        hours &= ~endOf(hours);
    }
    const others = state.stints[task.index].filter((other) => other !== stint);
    const shorter = shape.on(stint.day, hours);
    if (hours === stint.hours || (hours !== 0 && !shorter)) return false;
    const rest = shorter ? withStint(others, shorter) : others;
    const target = rest.length > 0 && random.below(4) > 0 ? random.pick(rest) : undefined;
    const day = target?.day ?? task.firstDay + random.below(task.lastDay + 1 - task.firstDay);
    const had = target ?? rest.find((other) => other.day === day);
    const open = shape.openOn(day);
    let longer = had?.hours ?? 0;
    const wanted = (had?.progress ?? 0) + task.need - state.model.progressOf(task, rest);
    const goesUp = random.below(2) === 0;
    for (
      let isSeed = longer === 0 || (isFree && random.below(3) === 0);
      (shape.on(day, longer)?.progress ?? 0) < wanted;
      isSeed = false
    ) {
      const [up, down] = [(longer << 1) & open & ~longer, (longer >> 1) & open & ~longer];
      const bit = isSeed
        ? (1 << random.below(32 - Math.clz32(open))) & open & ~longer
        : (goesUp && up) || !down
          ? up && highestBit(up)
          : lowestBit(down);
      if (bit === 0) return false;
      longer |= bit;
    }
    const grown = shape.on(day, longer);
    const stints = grown ? withStint(rest, grown, had) : rest;
    if (!state.model.isWhole(task, stints)) return false;
    state.propose(task, stints);
    return true;
  }

  /** Moves all, or some, of the stints that start on one day to another, and sometimes brings that day's back. */
  moveDay(task: ModelJob, stint: Stint): boolean {
    const { state, random } = this;
    const to = this.pickOther(task, stint)?.day ?? stint.day;
    if (to === stint.day) return false;
    const startingOn = (day: number): Link[] =>
      state.timetable.bookings[day]
        .filter((booking) => booking.stint.day === day)
        .map((booking) => ({ task: state.model.jobs[booking.owner.index], stint: booking.stint }));
    let leaving = startingOn(stint.day);
    const coming = random.below(2) === 0 ? startingOn(to) : [];
    const { vessels } = state.model.plan;
    if (vessels.length > 0 && coming.length === 0 && random.below(2) === 0) {
      let { seats } = random.pick(vessels);
      leaving = random
        .shuffled(leaving)
        .filter(({ task: { job } }) => job.technicians <= seats && (seats -= job.technicians) >= 0);
    }
    const both = new Set(
      leaving.map((one) => one.task).filter((one) => coming.some((other) => other.task === one)),
    );
    for (const [moving, day] of [
      [leaving, to],
      [coming, stint.day],
    ] as const) {
      for (const one of moving)
        if (!both.has(one.task)) this.replace(one.task, one.stint, this.like(one.task, one.stint, day, 0));
    }
    return true;
  }

  /** Shifts a stint a little, and with it a row of stints that it would otherwise run into. */
  chain(first: ModelJob, firstStint: Stint): boolean {
    const { state, random } = this;
    const direction = random.below(2) * 2 - 1;
    const length = 2 + random.below(MAX_CHAIN - 1) ** 2 / MAX_CHAIN;
    const seen = new Set<number>();
    let link: Link | undefined = { task: first, stint: firstStint };
    while (link && seen.size < length) {
      const task: ModelJob = link.task;
      const stint: Stint = link.stint;
      const next: Stint | undefined = this.nextTo(task, stint, direction);
      if (!next || !this.replace(task, stint, next)) break;
      seen.add(task.index);
      const inTheWay: Booking[] = state.timetable.bookings[direction > 0 ? next.lastDay : next.day].filter(
        ({ owner, stint: other }) =>
          !seen.has(owner.index) &&
          (direction > 0
            ? other.start >= stint.end && other.start < next.end
            : other.end <= stint.start && other.end > next.start),
      );
      const booking = inTheWay.length > 0 ? random.pick(inTheWay) : undefined;
      link = booking && { task: state.model.jobs[booking.owner.index], stint: booking.stint };
    }
    return seen.size > 0;
  }

  /** The same work an hour on if it can be, or else on the next day that allows it. */
  private nextTo(task: ModelJob, stint: Stint, direction: number): Stint | undefined {
    let next = this.like(task, stint, stint.day, direction);
    const isHourly = task.layout === 'unbroken' && task.job.length.unit === 'hours';
    const lastOffset = this.state.model.plan.calendar.days[stint.day].shift.length - 1;
    const offsets = isHourly ? (direction > 0 ? 0 : lastOffset) - this.offsetOf(stint) : 0;
    for (let days = 1; !next && days <= 5; days++)
      next = this.like(task, stint, stint.day + direction * days, offsets);
    return next;
  }

  private offsetOf({ start, day }: Stint): number {
    return start - this.state.model.plan.calendar.days[day].shift[0];
  }

  /** The same work on some day, so many hours later in the shift. */
  private like(task: ModelJob, stint: Stint, day: number, laterHours: number): Stint | undefined {
    const { shape, layout } = task;
    if (day < task.firstDay || day > task.lastDay) return undefined;
    if (layout === 'unbroken') return shape.from(day, this.offsetOf(stint) + laterHours, task.need);
    if (layout === 'shifts') return laterHours === 0 ? shape.on(day, shape.wholeShift(day)) : undefined;
    if (laterHours < -this.offsetOf(stint) || Math.clz32(stint.hours) - laterHours < 2) return undefined;
    return shape.on(day, laterHours >= 0 ? stint.hours << laterHours : stint.hours >> -laterHours);
  }
}
