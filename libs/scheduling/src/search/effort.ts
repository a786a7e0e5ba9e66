import { sumOf } from '@lull/foundation';
import { FEW_JOBS, type Model } from '../model/model';
import type { PairDetail } from '../oracle';
import { PACKING_WORK_PER_JOB } from './packing';

export type Effort = 'quick' | 'normal' | 'thorough';

const SHARES: Record<Effort, number> = { quick: 0.1, normal: 1, thorough: 5 };
/** The normal work for each job whose whole window is firm, and for all jobs at the least. */
const WORK_PER_JOB = 14_000;
const MIN_WORK = 100_000;
/** In a large plan that is packed full, few moves fit, and more work finds little. */
const OVERBOOKED_SHARE = 0.35;
/** Work beyond the forecast will be planned again, and gets this share. */
const PROVISIONAL_SHARE = 0.12;
/** Up to here, exact pairs cost little. */
const SMALL_FARM = 12;
/** The search is split into several coolings until each has this much work. */
const COOLING_WORK = 400_000;

/** How hard the search tries, as a count of work. */
export interface Budget {
  /** Problems with no more feasible solutions than this are solved by comparing them all. */
  mostListed: number;
  /** How near to its optimum the day program is solved. */
  programGap: number;
  /** How often it may be solved, if what it chose does not fit. */
  programRoundCount: number;
  /** For packing an overbooked plan. */
  packingWork: number;
  /** Each after the first starts from the best so far. */
  coolings: readonly Cooling[];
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
}

function workOf(model: Model, effort: Effort): number {
  const { plan, open } = model;
  const { firm } = plan.outlook;
  const weight = sumOf(open, ({ firstStart, lastStart }) => {
    const firmShare = Math.min(
      1,
      Math.max(0, (Math.min(firm.end, lastStart + 1) - firstStart) / (lastStart + 1 - firstStart)) || 0,
    );
    return PROVISIONAL_SHARE + (1 - PROVISIONAL_SHARE) * firmShare;
  });
  // Jobs have more ways to trade places the more of them there are, up to a point. With vessels,
  // the day program settles most of the cost of alike jobs, and the search that of unlike ones.
  const crowding =
    plan.vessels.length > 0
      ? 0.3 + (0.5 * model.kindsOf().length) / Math.max(20, open.length)
      : Math.min(1.3, 0.4 + open.length / 110);
  return (
    SHARES[effort] * Math.max(Math.min(MIN_WORK, 25_000 * open.length), WORK_PER_JOB * weight * crowding)
  );
}

/** A small problem gains more from many short coolings, whose best parts are joined, and a large one from a single long one. */
export function budgetOf(model: Model, effort: Effort, isOverbooked = false): Budget {
  const { plan, open } = model;
  const work = workOf(model, effort) * (isOverbooked && model.isLarge ? OVERBOOKED_SHARE : 1);
  const isHourly = model.grid.slots.length > plan.calendar.days.length;
  const isSmall = open.length <= FEW_JOBS;
  const count =
    effort === 'quick'
      ? 1
      : isSmall
        ? 6
        : isHourly
          ? 1
          : Math.max(1, Math.min(12, Math.round((8 * COOLING_WORK * SHARES[effort]) / work)));
  const isLight = effort === 'quick' || (isHourly && !isSmall);
  const cooling = {
    work: work / count,
    temperature: isSmall ? 0.5 : count > 4 ? 0.15 : 0.06,
    stageCount: effort === 'quick' ? 1 : count > 1 || isLight ? 2 : 4,
    polishCount: effort === 'quick' ? 0 : isLight ? 1 : count > 1 ? 2 : 4,
  };
  return {
    mostListed: effort === 'quick' ? 2_000 : 20_000,
    programGap:
      plan.vessels.length === 0 || plan.objective === 'energy' ? 1e-4 : effort === 'quick' ? 0.02 : 0.005,
    programRoundCount: effort === 'quick' ? 1 : effort === 'normal' ? 2 : 4,
    packingWork: SHARES[effort] * Math.max(MIN_WORK, PACKING_WORK_PER_JOB * open.length),
    coolings: new Array<Cooling>(count).fill(cooling),
    pairs: plan.turbines.length <= SMALL_FARM ? 'exact' : 'estimated',
  };
}
