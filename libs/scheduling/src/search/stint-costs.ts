import type { Random } from '@lull/foundation';
import { lateCostOf } from '../jobs/lateness';
import { mayWait, type ModelJob } from '../model/model';
import { seatRateOf } from '../model/move-prices';
import type { Shape } from '../model/shape';
import { leavingChangeOf } from './dealing';
import type { CostOf } from './insertion';
import type { SearchState } from './search-state';

/** Keeping a frozen stint, or keeping out of a frozen day, outweighs this many hours at rated power: more than any saving. */
const FORBIDDING_HOURS = 1e4;

/** How an insertion weighs what it cannot know. */
export interface Leaning {
  /** The share of the cost of its seats that stands for the room that a stint takes. */
  seats: number;
  /** The share of a further vessel's cost that the stint which needs it bears. */
  vessels: number;
  /** 1 lets luck choose among stints that cost nearly the same; 0 does not. */
  noise: number;
}

/** Estimates what a stint would add to the score, so that an insertion can try the likeliest first. */
export class StintCosts {
  private readonly seatRates = new Map<Shape, number>();

  constructor(
    private readonly state: SearchState,
    private readonly random: Random,
  ) {}

  of(task: ModelJob, leaning: Leaning): CostOf {
    const { state, random } = this;
    const { model, objective, loss, timetable } = state;
    const heldCost = task.heldFrom >= 0 ? this.heldCostOf(task) : undefined;
    const ratedHour = objective.ratedHourOf(task);
    const seatCost = leaning.seats * this.seatRateOf(task) * task.job.technicians;
    const promises = objective.promises[task.index];
    const isStarted = timetable.stints[task.index].length > 0;
    return (stint) => {
      model.work += 0.3 + 0.01 * (stint.end - stint.start);
      const lost = heldCost ? heldCost(stint.restart) : (loss?.costOver(stint.down, task.stopped) ?? 0);
      const luck =
        (0.1 * Math.abs(lost) + (loss ? 1e-3 : 1) * ratedHour) * (heldCost ? 0.2 : 1) * random.next();
      const lateDays = objective.unpaidLateDays(task, isStarted ? 0 : stint.start, stint.end);
      const isFrozen = promises.some(
        ({ start, end, isFrozen }) => isFrozen && start === stint.start && end === stint.end,
      );
      const isIntruding = objective.isClosedTo(task, stint.day) && !objective.isPromised(task, stint);
      const vessels =
        objective.paysVessels && leaning.vessels > 0
          ? (timetable.sailings?.estimateFor(task, stint) ?? 0)
          : 0;
      const left = mayWait(task) ? objective.leftOf(task, timetable.stints[task.index]) : 0;
      return (
        lost +
        leaning.noise * luck +
        objective.surchargeOf(task, stint) +
        (left > 0 ? state.queueChangeOf(task, left, Math.max(0, left - stint.progress)) : 0) +
        leavingChangeOf(objective, timetable, task, stint) +
        lateCostOf(model.plan, task.job, stint.end) +
        objective.priceOfLateDays(task, lateDays) +
        objective.delayCostOf(task, stint.end) * (stint.progress / task.need) +
        leaning.vessels * vessels +
        seatCost * (stint.lastDay + 1 - stint.day) -
        objective.keepingBonusOf(task, stint) +
        FORBIDDING_HOURS * ratedHour * (Number(isIntruding) - Number(isFrozen))
      );
    };
  }

  /** By the period of its restart, what a held job loses from its first possible start on. */
  private heldCostOf(task: ModelJob): (restart: number) => number {
    const { model, loss, stints } = this.state;
    const first = Math.max(task.heldFrom, model.grid.periodFrom[model.plan.calendar.clamp(task.firstStart)]);
    const counted = model.restartOf(task, stints[task.index]);
    const totals = [0];
    return (restart) => {
      for (let period = first + totals.length - 1; period < restart; period++) {
        let total = totals[totals.length - 1];
        for (const turbine of task.stopped)
          total += loss?.marginIn(period, turbine, Number(period < counted)) ?? 0;
        totals.push(total);
        model.work += 0.02;
      }
      return totals[Math.max(0, restart - first)];
    };
  }

  /** What a seat costs for a day on the cheapest vessel; where vessels are not paid for, a little for the crew's time. */
  private seatRateOf(task: ModelJob): number {
    const { objective, model } = this.state;
    let rate = this.seatRates.get(task.shape);
    if (rate === undefined) {
      rate = Math.max(seatRateOf(model.plan, task.job), 0.05 * objective.ratedHourOf(task));
      this.seatRates.set(task.shape, rate);
    }
    return rate;
  }
}
