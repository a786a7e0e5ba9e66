import type { Job, WorkPlan } from '../plan';
import type { Capacity } from '../rules/rule';
import type { Span } from '../time/spans';
import type { TimeGrid } from './time-grid';

export type Counted = Capacity & { over: 'hours' | 'teams' };

/**
 * The caps on people at work as numbered rows, one for each slot or day. Where a team may do several jobs, a cap
 * on teams is counted by the hour, which is necessary but not enough: dispatching the day settles it.
 */
export class CapacityRows {
  readonly limits: Float64Array;
  readonly counted: readonly Counted[];
  private readonly firstRows: number[] = [];

  constructor(
    private readonly plan: WorkPlan,
    private readonly grid: TimeGrid,
    capacities: readonly Capacity[],
  ) {
    this.counted = capacities.filter(
      (capacity): capacity is Counted => capacity.over === 'hours' || capacity.over === 'teams',
    );
    const shifts = plan.calendar.days.map(({ shift }) => shift);
    const limits: number[] = [];
    for (const capacity of this.counted) {
      this.firstRows.push(limits.length);
      for (const hours of this.isDaily(capacity) ? shifts : grid.slots)
        limits.push(hours.length > 0 ? capacity.limitIn(hours) : 0);
    }
    this.limits = new Float64Array(limits);
  }

  isDaily({ over }: Counted): boolean {
    return over === 'teams' && this.plan.maxJobsPerDay === 1;
  }

  /** The rows that some visits of one job use, each followed by the amount. */
  usedBy(job: Job, visits: readonly (Span & { day: number })[]): number[] {
    const { slotFrom } = this.grid;
    const uses: number[] = [];
    this.counted.forEach((capacity, index) => {
      const [amount, first] = [capacity.amountOf(job), this.firstRows[index]];
      if (amount === 0) return;
      visits.forEach(({ start, end, day }, i) => {
        if (!this.isDaily(capacity))
          for (let slot = slotFrom[start]; slot < slotFrom[end]; slot++) uses.push(first + slot, amount);
        else if (visits[i - 1]?.day !== day) uses.push(first + day, amount);
      });
    });
    return uses;
  }

  capacityOf(row: number): Counted {
    return this.counted[this.firstRows.findLastIndex((first) => first <= row)];
  }
}
