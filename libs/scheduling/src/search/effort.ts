import { range, smallest, sumOf } from '@lull/foundation';
import { shiftCountOf } from '../model/miss-prices';
import { mayWait, type Model } from '../model/model';
import type { PairDetail } from '../oracle';
import type { Gap } from './linear-program';
import { MAX_LISTED } from './listing';
import { PACKING_WORK_PER_JOB } from './packing';

export type Effort = 'quick' | 'normal' | 'thorough';

/** What a search is for. */
export type Pass =
  /** The days, vessels and teams, without wakes. */
  | 'days'
  /** The turbines, with wakes, from what that pass found. */
  | 'turbines'
  /** Both at once. */
  | 'all'
  /** Provisional dates, around the forecast's days as they were settled. */
  | 'dates';

/** The work between two looks at the clock and the stop: about a hundredth of a second. */
export const WORK_PER_PAUSE = 3_000;

const EFFORTS = {
  quick: { share: 0.1, tripGap: 0.1, programRoundCount: 1, mostCoolings: 1, stageCount: 1 },
  normal: { share: 1, tripGap: 0.03, programRoundCount: 2, mostCoolings: 12, stageCount: 2 },
  thorough: { share: 5, tripGap: 0.01, programRoundCount: 4, mostCoolings: 24, stageCount: 2 },
};
/** The normal work for each job whose whole window is firm. */
const WORK_PER_JOB = 14_000;
/** Any plan gets this much, or a quarter of it for each job if it has fewer than four. */
const LEAST_WORK = 100_000;
/** Work beyond the forecast will be planned again, so it counts for this share of a job. */
const PROVISIONAL_SHARE = 0.12;
/** A job that may wait counts for less still, since most do; and settling the forecast's few days needs less of the least work. */
const WAITING_SHARE = 0.03;
const FORECAST_SHARE = 0.3;
/** In a plan that is packed full few moves fit, so the work past this much counts for only a share. */
const OVERBOOKED = { work: 800_000, share: 0.15 };
/** Where vessels are paid for, a season's days hold most of the cost, and the turbines get this share of their work. */
const TURBINES_SHARE = 0.35;
/** Provisional dates are only for the eye and for deadlines. */
const DATES_SHARE = 0.1;
/** A cooling needs this much work at the least, and this much for each pair of stints that could trade places. */
const LEAST_COOLING = { work: 15_000, workPerPair: 20 };
/** A plan with this much normal work gets one cooling, and one with a fifth of it five. */
const ONE_COOLING_WORK = 3_200_000;
/** Exact pairs take the square of the turbines for each period; past this many, they are estimated. */
const MAX_EXACT_PAIRS = 144;
/**
 * A cooling's first temperature, as a share of a typical move. Where there are several, it is higher the fewer the
 * stints, since a small plan cools quickly and has to get far from the last result.
 */
const TEMPERATURE = { least: 0.06, timesStints: 6 };
/**
 * Without wakes the day program often leaves nothing to find, so the work is spent in these shares, and only while it
 * gains. An overbooked plan gets all of it, since room for one more job is found seldom and is worth much.
 */
const DAYS_STEPS = [0.1, 0.3, 0.6];
const LEAST_GAIN = 1e-4;

/** How hard the search tries, as a count of work. */
export interface Budget {
  /** Problems with no more feasible solutions than this are solved by comparing them all. */
  mostListed: number;
  /** How near to its optimum the day program is solved. */
  programGap: Gap;
  /** How often it may be solved, if what it chose does not fit. */
  programRoundCount: number;
  /** For packing an overbooked plan. */
  packingWork: number;
  /** Each after the first starts from the best so far. */
  coolings: readonly Cooling[];
  swapsARound: number;
  keepsCounts: boolean;
  pairs: PairDetail;
}

export interface Cooling {
  work: number;
  /** The first temperature, as a share of a typical move. */
  temperature: number;
  /** The times that it stops to make its model exact. */
  stageCount: number;
  /** The most rounds of descent that follow it. */
  polishCount: number;
  /** If set, the search ends here unless this cooling gains that share of the score. */
  leastGain?: number;
}

/** The work that a plan's size calls for at normal effort. */
function workOf(model: Model): number {
  const { plan, open } = model;
  const weight = sumOf(open, (task) => {
    const { firstStart, lastStart } = task;
    const firmHours = Math.min(plan.outlook.firm.end, lastStart + 1) - firstStart;
    if (mayWait(task)) return WAITING_SHARE;
    const firmShare = Math.min(1, Math.max(0, firmHours / (lastStart + 1 - firstStart)) || 0);
    return PROVISIONAL_SHARE + (1 - PROVISIONAL_SHARE) * firmShare;
  });
  // Jobs have more ways to trade places the more of them there are, up to a point. With vessels,
  // the day program settles most of the cost of alike jobs, and the search that of unlike ones.
  const crowding =
    plan.vessels.length > 0
      ? 0.3 + (0.5 * model.kindsOf().length) / Math.max(20, open.length)
      : Math.min(1.3, 0.4 + open.length / 110);
  return WORK_PER_JOB * weight * crowding;
}

export function budgetOf(model: Model, effort: Effort, pass: Pass, isOverbooked: boolean): Budget {
  const { plan, open, grid } = model;
  const { share, tripGap, programRoundCount, mostCoolings, stageCount } = EFFORTS[effort];
  const paysVessels = plan.vessels.length > 0 && plan.objective === 'cost';
  const isForecast = model.laterDay < Infinity;
  const leastWork =
    Math.min(1, open.length / 4) * LEAST_WORK * (isForecast && pass === 'days' ? FORECAST_SHARE : 1);
  const passShare =
    pass === 'dates' ? DATES_SHARE : pass === 'turbines' && paysVessels && !isForecast ? TURBINES_SHARE : 1;
  const wanted = workOf(model);
  const spared = isOverbooked ? (1 - OVERBOOKED.share) * Math.max(0, wanted - OVERBOOKED.work) : 0;
  const work = share * passShare * Math.max(leastWork, wanted - spared);
  // Few stints gain more from many short coolings, whose best parts are joined, and many from a single long one.
  const stintCount = sumOf(open, (task) =>
    task.layout === 'unbroken' ? 1 : shiftCountOf(plan, task, task.need),
  );
  const coolingsOf = (some: number, polishCount: number): Cooling[] => {
    const leastCooling = Math.max(LEAST_COOLING.work, LEAST_COOLING.workPerPair * stintCount ** 2);
    const count = Math.max(
      1,
      Math.min(
        mostCoolings,
        Math.round((share * ONE_COOLING_WORK) / (work || 1)),
        Math.floor(some / leastCooling),
      ),
    );
    const isLong = count === 1 && grid.slots.length <= plan.calendar.days.length && polishCount > 0;
    return range(0, count).map(() => ({
      work: some / count,
      temperature: Math.max(TEMPERATURE.least, count > 1 ? TEMPERATURE.timesStints / stintCount : 0),
      stageCount: polishCount === 0 ? 1 : isLong ? 2 * stageCount : stageCount,
      polishCount: isLong ? 2 * polishCount : polishCount,
    }));
  };
  const hasWakes = pass === 'turbines' || pass === 'all';
  const inSteps = (): Cooling[] =>
    (work > share * LEAST_WORK ? DAYS_STEPS : [1]).flatMap((step) => {
      const coolings = coolingsOf(step * work, 0);
      return coolings.with(-1, { ...coolings[coolings.length - 1], leastGain: LEAST_GAIN });
    });
  const tripCost = paysVessels ? smallest(plan.vessels.map(({ dayRate }) => dayRate)) : 0;
  return {
    // Provisional dates are not worth a proof.
    mostListed: pass === 'dates' ? 0 : Math.min(1, share) * MAX_LISTED,
    // Most of a program that also prices the later days is their cost, so its gap is measured in trips.
    programGap:
      paysVessels && !isForecast
        ? { relative: pass === 'dates' ? 0.02 : tripGap / 6 }
        : { relative: 1e-4, absolute: tripGap * tripCost },
    programRoundCount: pass === 'dates' ? 1 : programRoundCount,
    packingWork: share * Math.max(LEAST_WORK, PACKING_WORK_PER_JOB * open.length),
    coolings: hasWakes
      ? coolingsOf(work, effort === 'quick' ? 0 : grid.slots.length > plan.calendar.days.length ? 1 : 2)
      : isOverbooked
        ? coolingsOf(work, 0)
        : inSteps(),
    swapsARound: hasWakes ? 6 : Number(pass === 'days'),
    // Later days are priced without wakes, so against them waked losses would make any day of the forecast look cheap.
    keepsCounts: pass === 'turbines' && isForecast,
    pairs:
      pass === 'dates'
        ? 'none'
        : plan.turbines.length ** 2 <= MAX_EXACT_PAIRS
          ? 'exact'
          : hasWakes
            ? 'estimated'
            : 'none',
  };
}
