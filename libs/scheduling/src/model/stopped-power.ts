import { outagesAt } from '../plan';
import type { Capacity } from '../rules/rule';
import type { Model, ModelJob } from './model';
import type { Stint } from './shape';

/** Follows the rated power that jobs stop in each period, against a cap on it. */
export class StoppedPower {
  /** The periods in which the cap is passed while a job that is held to it stops a turbine. */
  overloadCount = 0;
  private readonly roomMw: Float64Array;
  /** By period and turbine, the jobs that stop it; -1 for one that is off anyway. */
  private readonly stopCounts: Int16Array;
  private readonly heldToCapCounts: Int32Array;

  constructor(
    private readonly model: Model,
    readonly capacity: Capacity & { over: 'downtime' },
  ) {
    const { plan, grid } = model;
    this.roomMw = Float64Array.from(grid.periods, ({ start }) =>
      start < plan.nowHour ? Infinity : capacity.limitAt(start),
    );
    this.stopCounts = new Int16Array(grid.periods.length * plan.turbines.length);
    this.heldToCapCounts = new Int32Array(grid.periods.length);
    if (plan.outages.length === 0) return;
    grid.periods.forEach(({ start }, period) => {
      for (const turbine of outagesAt(plan, start))
        this.stopCounts[period * plan.turbines.length + turbine] = -1;
    });
  }

  /** Counts a job's downtime once more (1) or once less (-1). */
  count(task: ModelJob, stints: readonly Stint[], sign: number): void {
    const { roomMw, stopCounts, heldToCapCounts, model } = this;
    const { turbines } = model.plan;
    const held = stints.length > 0 && !this.capacity.isExcused(task.job) ? sign : 0;
    const down = model.downOf(task, stints);
    for (let i = 0; i < down.length; i += 2) {
      model.work += 0.01 * (down[i + 1] - down[i]) * task.stopped.length;
      for (let period = down[i]; period < down[i + 1]; period++) {
        const wasOver = roomMw[period] < 0 && heldToCapCounts[period] > 0;
        for (const turbine of task.stopped) {
          const cell = period * turbines.length + turbine;
          if (stopCounts[cell] < 0) continue;
          heldToCapCounts[period] += held;
          if ((stopCounts[cell] += sign) === (sign + 1) >> 1)
            roomMw[period] -= sign * turbines[turbine].ratedMw;
        }
        this.overloadCount += Number(roomMw[period] < 0 && heldToCapCounts[period] > 0) - Number(wasOver);
      }
    }
  }

  /** The rated power that may still be stopped in a period. */
  roomMwIn(period: number): number {
    return this.roomMw[period];
  }

  /** False if a stint surely passes the cap. */
  mayFit(task: ModelJob, { down }: Stint): boolean {
    if (this.capacity.isExcused(task.job)) return true;
    const { turbines } = this.model.plan;
    for (let i = 0; i < down.length; i += 2) {
      for (let period = down[i]; period < down[i + 1]; period++) {
        let moreMw = 0;
        for (const turbine of task.stopped)
          if (this.stopCounts[period * turbines.length + turbine] === 0) moreMw += turbines[turbine].ratedMw;
        if (moreMw > 0 && moreMw > this.roomMw[period]) return false;
      }
    }
    return true;
  }
}
