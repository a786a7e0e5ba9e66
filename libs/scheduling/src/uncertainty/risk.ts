import { mean, remember, sumOf } from '@lull/foundation';
import { membersOf } from '../bits';
import { visitOf } from '../dispatch/visits';
import { limitsOf } from '../jobs/access';
import { downtimeOfWork, restartHourOf } from '../jobs/work';
import type { Model, ModelJob, Solution } from '../model/model';
import { workOf, type Stint } from '../model/shape';
import { vesselsFor, type Vessel } from '../plan';
import { stintsOfSize } from '../search/sizes';
import { hoursOf, type Span } from '../time/spans';
import { listLimits } from '../weather/limits';
import { includes, type Need, type ScenarioSet } from '../weather/outlook';
import type { FreeLosses } from './free-losses';

/**
 * What leaving a job undone is taken to cost, as a multiple of its downtime at rated power. It must outweigh any
 * saving from waiting for a calmer day.
 */
export const UNDONE_FACTOR = 4;

/** Keeps the price of a hopeless trip finite. */
const LEAST_CHANCE = 0.05;

/** What follows in one scenario that closes a stint. */
interface Retry {
  weight: number;
  isInForecast: boolean;
  /** The next stint that the scenario leaves open, if any, and what it loses on top. */
  next?: Stint;
  furtherLoss: number;
}

const lastRetryOf = ({ layout, lastStart, lastEnd }: ModelJob): number =>
  layout === 'unbroken' ? lastStart : lastEnd - 1;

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

/** What a stint risks, whichever of the alike jobs does it. */
interface Exposure {
  retries: Retry[];
  /** The latest start that any of them needs, and their expected loss if all are in time. */
  lastStart: number;
  furtherLoss: number;
  /** What does not depend on a retry: a wasted trip, and wind that is not as forecast. */
  otherCost: number;
  /** What leaving it undone costs, in hours at rated power; worked out when first needed. */
  undoneHours?: number;
}

/**
 * Prices being weathered off. In a scenario that closes a stint, the turbine is also stopped for the next stint that
 * the scenario leaves open; if there is none in time, the work stays undone. Inside the forecast the trip is
 * wasted too. A forecast's error is one more such scenario, after which the work goes on at the next chance.
 */
export class Risk {
  private readonly exposures = new WeakMap<Stint, Exposure>();
  private readonly firstOpen = new Map<string, (Stint | undefined)[]>();

  constructor(
    private readonly model: Model,
    private readonly free: FreeLosses,
  ) {}

  /** @param ratedHour What an hour of the job's turbine at rated power counts for. */
  priceOf(task: ModelJob, stint: Stint, ratedHour: number): number {
    const exposure = this.exposureOf(task, stint);
    const isSure = exposure.lastStart <= lastRetryOf(task);
    return (
      exposure.otherCost +
      (isSure
        ? exposure.furtherLoss
        : this.expected(
            task,
            stint,
            () => ratedHour * (exposure.undoneHours ??= undoneCostOf(this.model, stint, 1)),
          ))
    );
  }

  /** The further loss to expect from a solution. A stint that misses its window is taken to lose its usual amount later. */
  furtherLossOf(solution: Solution): number {
    const { model, free } = this;
    const usualLoss = (task: ModelJob, { progress }: Stint): number => {
      const stints = model.plan.calendar.days.flatMap((_, day) =>
        day >= task.firstDay && day <= task.lastStartDay ? stintsOfSize(task, day, progress).slice(0, 1) : [],
      );
      return mean(stints.map((stint) => free.over(downtimeOfStint(model, stint), task.job.turbine))) || 0;
    };
    return sumOf(model.open, (task) =>
      sumOf(solution[task.index], (stint) => this.expected(task, stint, () => usualLoss(task, stint))),
    );
  }

  private expected(task: ModelJob, stint: Stint, undoneLoss: () => number): number {
    const { retries, lastStart, furtherLoss } = this.exposureOf(task, stint);
    if (lastStart <= lastRetryOf(task)) return furtherLoss;
    const undone = undoneLoss();
    return sumOf(
      retries,
      (retry) =>
        retry.weight * (retry.next && retry.next.start <= lastRetryOf(task) ? retry.furtherLoss : undone),
    );
  }

  private exposureOf(task: ModelJob, stint: Stint): Exposure {
    let exposure = this.exposures.get(stint);
    if (exposure) return exposure;
    const { plan } = this.model;
    const retries = this.retriesOf(task, stint);
    const missChance = sumOf(retries, ({ weight, isInForecast }) => (isInForecast ? weight : 0));
    const carrier = plan.objective === 'cost' && missChance > 0 ? this.carrierOf(task, stint) : undefined;
    const seatsCost =
      carrier && carrier.payment !== 'charter' ? (carrier.dayRate * task.job.technicians) / carrier.seats : 0;
    exposure = {
      retries,
      lastStart: retries.reduce((last, { next }) => Math.max(last, next?.start ?? Infinity), -Infinity),
      furtherLoss: sumOf(retries, ({ weight, furtherLoss }) => weight * furtherLoss),
      otherCost:
        // The trip is made again until one succeeds.
        (missChance / Math.max(LEAST_CHANCE, 1 - missChance)) * seatsCost +
        (task.heldFrom < 0 && plan.outlook.hasError
          ? this.free.addedByError(downtimeOfStint(this.model, stint), task.job.turbine)
          : 0),
    };
    this.exposures.set(stint, exposure);
    return exposure;
  }

  /** The vessel that would mostly be sent. */
  private carrierOf({ job }: ModelJob, { visits: [first] }: Stint): Vessel | undefined {
    const { plan, dispatcher } = this.model;
    const usual = membersOf(dispatcher.quick.usualCarriersOf(visitOf(job, first))).map(
      (i) => plan.vessels[i],
    );
    return (usual.length > 0 ? usual : vesselsFor(plan, job)).toSorted((a, b) => a.dayRate - b.dayRate).at(0);
  }

  /** The chance that the forecast's error stops the firm hours of a stint, or their trips. */
  private missChanceOf(task: ModelJob, stint: Stint): number {
    const { plan, dispatcher } = this.model;
    const { outlook } = plan;
    const visits = stint.visits.filter(({ end }) => outlook.isFirm(end - 1));
    if (!outlook.hasError || visits.length === 0) return 0;
    const limits = limitsOf(plan, task.job);
    const needs: Need[] = [
      { limits, hubSpeedRatio: plan.turbines[task.job.turbine].hubSpeedRatio, hours: hoursOf(visits) },
    ];
    const vessel = this.carrierOf(task, stint);
    if (vessel) {
      // The way home wastes nothing.
      const runHours = Math.ceil(dispatcher.quick.navigator.longestRunHours(vessel, 1));
      const hours = hoursOf(
        visits.map(({ start, end }) => ({ start: Math.max(start - runHours, outlook.firm.start), end })),
      );
      needs.push({ limits: listLimits(vessel.limits), hours });
    }
    return 1 - outlook.chanceOf(needs);
  }

  private retriesOf(task: ModelJob, stint: Stint): Retry[] {
    const { model, free } = this;
    const { outlook, calendar } = model.plan;
    const open = scenariosOf(stint);
    // Beyond the forecast an interruptible job's visit is only a placeholder: replans will see that day coming.
    const isPlaceholder =
      task.layout !== 'unbroken' &&
      task.heldFrom < 0 &&
      outlook.memberCount > 0 &&
      stint.start >= outlook.firm.end;
    const restartOf = (one: Stint): number => restartHourOf(calendar, task.job, workOf([one]));
    const retryIn = (scenario: number, weight: number): Retry => {
      model.work += 3;
      const isInForecast = scenario < outlook.memberCount;
      const next = this.nextOpen(task, stint, scenario);
      if (!next || isPlaceholder) return { weight, isInForecast, next, furtherLoss: 0 };
      const stopped =
        task.heldFrom >= 0 ? [{ start: 0, end: restartOf(next) }] : downtimeOfStint(model, next);
      const from = restartOf(stint);
      const further = stopped.map(({ start, end }) => ({
        start: Math.max(start, from),
        end: Math.max(end, from),
      }));
      return {
        weight,
        isInForecast,
        next,
        furtherLoss: Math.max(0, free.over(further, task.job.turbine, scenario)),
      };
    };
    const retries = [...outlook.scenarios.keys()]
      .filter((scenario) => !includes(open, scenario))
      .map((scenario) =>
        retryIn(scenario, 1 / (scenario < outlook.memberCount ? outlook.memberCount : outlook.yearCount)),
      );
    const missChance = this.missChanceOf(task, stint);
    if (missChance === 0) return retries;
    const retry = retryIn(0, missChance);
    // A turbine that is stopped only while it is worked on loses nothing by a visit that does not happen.
    const runsOn = task.heldFrom < 0 && task.job.downtime === 'shift-only';
    return [...retries, runsOn ? { ...retry, furtherLoss: 0 } : retry];
  }

  /** The first stint of the same size, on a later day, that a scenario leaves open. */
  private nextOpen(task: ModelJob, { day, progress }: Stint, scenario: number): Stint | undefined {
    const known = remember(
      this.firstOpen,
      `${task.shape.id} ${progress} ${scenario}`,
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
      found = stintsOfSize(task, later, progress).find((stint) => includes(scenariosOf(stint), scenario));
    }
    for (let passed = day + 1; passed < later; passed++) known[passed] = found;
    return found;
  }
}
