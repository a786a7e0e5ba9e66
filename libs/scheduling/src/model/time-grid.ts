import { settledDowntimeOf, heldFromHour } from '../jobs/work';
import type { Job, WorkPlan } from '../plan';
import type { Span } from '../time/spans';
import type { WorkLeft } from './needs';

const [WHOLE_DAY, BY_SHIFT, BY_HOUR] = [0, 1, 2];

/**
 * Cuts the time to come as coarsely as the jobs allow. A period is a run of hours inside which no downtime can
 * start or end; a slot is a run of shift hours inside which no work can.
 */
export class TimeGrid {
  /** From the last midnight: work that starts today may stop its turbine from then. */
  readonly periods: Span[] = [];
  readonly startHour: number;
  readonly slots: number[][] = [];
  /** By hour, the index of the first period or slot that starts at or after it. */
  readonly periodFrom: Int32Array;
  readonly slotFrom: Int32Array;

  constructor(plan: WorkPlan, jobs: readonly (WorkLeft & { job: Job })[]) {
    const { calendar, nowHour } = plan;
    const { days, hourCount } = calendar;
    this.startHour = days[calendar.dayOf(nowHour)]?.start ?? hourCount;
    const downtimeGrain = new Uint8Array(days.length);
    const isHourly = new Uint8Array(days.length);
    const isCut = new Uint8Array(hourCount + 1);
    const cutAt = (hour: number): number => (isCut[calendar.clamp(hour)] = 1);
    for (const { job, layout, need, firstStart, lastEnd } of jobs) {
      // A job whose shift is not the whole of the day's starts and ends inside it.
      const isInside = job.shifts !== undefined || !calendar.hasOneShift;
      const inHours =
        isInside || layout === 'hours' || (layout === 'unbroken' && job.length.unit === 'hours');
      const stopsAnyHour =
        job.downtime === 'none' ? job.downSinceHour !== undefined : job.downtime !== 'whole-days';
      const grain = !stopsAnyHour ? WHOLE_DAY : inHours ? BY_HOUR : BY_SHIFT;
      cutAt(heldFromHour(job) ?? 0);
      for (const { start, end } of settledDowntimeOf(plan, job)) [start, end].forEach(cutAt);
      if (need === 0) continue;
      const lastDay = Math.min(days.length - 1, calendar.dayAt(lastEnd));
      for (let day = Math.max(0, calendar.dayAt(firstStart) - 1); day <= lastDay; day++) {
        downtimeGrain[day] = Math.max(downtimeGrain[day], grain);
        isHourly[day] ||= Number(inHours);
      }
    }
    for (const { start, end } of [
      ...plan.outages,
      plan.outlook.windForecast,
      { start: nowHour, end: plan.endHour },
    ]) {
      cutAt(start);
      cutAt(end);
    }
    days.forEach(({ start, shift, off }, day) => {
      cutAt(start);
      const hours = off ? [] : shift.filter((hour) => hour >= nowHour);
      if (hours.length === 0) return;
      if (isHourly[day]) for (const hour of hours) this.slots.push([hour]);
      else this.slots.push(hours);
      if (downtimeGrain[day] === WHOLE_DAY) return;
      (downtimeGrain[day] === BY_HOUR ? hours : hours.slice(0, 1)).forEach(cutAt);
      cutAt(hours[hours.length - 1] + 1);
    });
    for (let hour = this.startHour; hour < hourCount; hour++) {
      if (isCut[hour]) this.periods.push({ start: hour, end: hour });
      this.periods[this.periods.length - 1].end++;
    }
    this.periodFrom = indexFrom(
      this.periods.map(({ start }) => start),
      hourCount,
    );
    this.slotFrom = indexFrom(
      this.slots.map(([start]) => start),
      hourCount,
    );
  }
}

function indexFrom(starts: readonly number[], hourCount: number): Int32Array {
  const indices = new Int32Array(hourCount + 1);
  for (let hour = 0, i = 0; hour <= hourCount; hour++) {
    while (i < starts.length && starts[i] < hour) i++;
    indices[hour] = i;
  }
  return indices;
}
