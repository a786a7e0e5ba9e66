import { mean, remember, sumOf } from '@lull/foundation';
import { downtimeOfWork, restartHourOf } from '../jobs/work';
import type { Model, ModelJob, Solution } from '../model/model';
import { workOf, type Stint } from '../model/shape';
import { stintsOfSize } from '../search/day-program';
import type { Span } from '../time/spans';
import { includes, type ScenarioSet } from '../weather/outlook';
import type { FreeLosses } from './free-losses';

/**
 * What leaving a job undone is taken to cost, as a multiple of its downtime at rated power. It must outweigh any
 * saving from waiting for a calmer day.
 */
export const UNDONE_FACTOR = 4;

/** What follows in one scenario that closes a stint. */
interface Retry {
  weight: number;
  /** The next stint that the scenario leaves open, if any, and what it loses on top. */
  next?: Stint;
  furtherLoss: number;
}

export const scenariosOf = ({ visits }: Stint): ScenarioSet =>
  visits.reduce((set, { scenarios }) => set & scenarios, -1n);

/** When a stint stops its turbine, any failure before it aside. */
export function downtimeOfStint({ plan }: Model, stint: Stint): Span[] {
  return downtimeOfWork(plan.calendar, stint.shape.job, workOf([stint]));
}

/** The price of not doing a stint at all, given what an hour at rated power counts for. */
export const undoneCostOf = (model: Model, stint: Stint, ratedHour: number): number =>
  UNDONE_FACTOR *
  ratedHour *
  Math.max(
    workOf([stint]).length,
    sumOf(downtimeOfStint(model, stint), ({ start, end }) => end - start),
  );

/**
 * Prices being weathered off. In a scenario that closes a stint, the turbine is also stopped for the next stint that
 * the scenario leaves open; if there is none in time, the work stays undone.
 */
export class Risk {
  private readonly retries = new WeakMap<Stint, { all: Retry[]; lastStart: number; furtherLoss: number }>();
  private readonly firstOpen = new Map<string, (Stint | undefined)[]>();

  constructor(
    private readonly model: Model,
    private readonly free: FreeLosses,
  ) {}

  /** @param ratedHour What an hour of the job's turbine at rated power counts for. */
  priceOf(own: ModelJob, stint: Stint, ratedHour: number): number {
    return this.expected(own, stint, () => undoneCostOf(this.model, stint, ratedHour));
  }

  /** The further loss to expect from a solution. A stint that misses its window is taken to lose its usual amount later. */
  furtherLossOf(solution: Solution): number {
    const { model, free } = this;
    const usualLoss = (own: ModelJob, { progress }: Stint): number => {
      const stints = model.plan.calendar.days.flatMap((_, day) =>
        day >= own.firstDay && day <= own.lastStartDay ? stintsOfSize(own, day, progress).slice(0, 1) : [],
      );
      return mean(stints.map((stint) => free.over(downtimeOfStint(model, stint), own.job.turbine))) || 0;
    };
    return sumOf(model.open, (own) =>
      sumOf(solution[own.index], (stint) => this.expected(own, stint, () => usualLoss(own, stint))),
    );
  }

  private expected(own: ModelJob, stint: Stint, undoneLoss: () => number): number {
    let retries = this.retries.get(stint);
    if (!retries) {
      const all = this.retriesOf(own, stint);
      const lastStart = all.reduce((last, { next }) => Math.max(last, next?.start ?? Infinity), -Infinity);
      this.retries.set(
        stint,
        (retries = {
          all,
          lastStart,
          furtherLoss: sumOf(all, ({ weight, furtherLoss }) => weight * furtherLoss),
        }),
      );
    }
    const lastStart = own.layout === 'unbroken' ? own.lastStart : own.lastEnd - 1;
    if (retries.lastStart <= lastStart) return retries.furtherLoss;
    const undone = undoneLoss();
    return sumOf(
      retries.all,
      ({ weight, next, furtherLoss }) => weight * (next && next.start <= lastStart ? furtherLoss : undone),
    );
  }

  private retriesOf(own: ModelJob, stint: Stint): Retry[] {
    const { model, free } = this;
    const { outlook, calendar } = model.plan;
    const open = scenariosOf(stint);
    // Beyond the forecast an interruptible job's visit is only a placeholder: replans will see that day coming.
    const isPlaceholder =
      own.layout !== 'unbroken' &&
      own.heldFrom < 0 &&
      outlook.memberCount > 0 &&
      stint.start >= outlook.firm.end;
    const restartOf = (one: Stint): number => restartHourOf(calendar, own.job, workOf([one]));
    return outlook.scenarios.flatMap((_, scenario): Retry[] => {
      if (includes(open, scenario)) return [];
      model.work += 3;
      const weight = 1 / (scenario < outlook.memberCount ? outlook.memberCount : outlook.yearCount);
      const next = this.nextOpen(own, stint, scenario);
      if (!next || isPlaceholder) return [{ weight, next, furtherLoss: 0 }];
      const stopped = own.heldFrom >= 0 ? [{ start: 0, end: restartOf(next) }] : downtimeOfStint(model, next);
      const from = restartOf(stint);
      const further = stopped.map(({ start, end }) => ({
        start: Math.max(start, from),
        end: Math.max(end, from),
      }));
      return [{ weight, next, furtherLoss: Math.max(0, free.over(further, own.job.turbine, scenario)) }];
    });
  }

  /** The first stint of the same size, on a later day, that a scenario leaves open. */
  private nextOpen(own: ModelJob, { day, progress }: Stint, scenario: number): Stint | undefined {
    const known = remember(
      this.firstOpen,
      `${own.shape.id} ${progress} ${scenario}`,
      (): (Stint | undefined)[] => [],
    );
    const dayCount = this.model.plan.calendar.days.length;
    let found: Stint | undefined;
    let later = day + 1;
    for (; later < dayCount && !found; later++) {
      if (later in known) {
        found = known[later];
        break;
      }
      found = stintsOfSize(own, later, progress).find((stint) => includes(scenariosOf(stint), scenario));
    }
    for (let passed = day + 1; passed < later; passed++) known[passed] = found;
    return found;
  }
}
