import type { Schedule } from '@lull/contracts';
import { plural } from '@lull/foundation';
import { isOrdered, todayOf, type Bill, type Hire, type WorkPlan } from '@lull/scheduling';

/** A schedule's hires, with a sentence for each that is not over, and a warning for each that must be ordered today. */
export function hiresOf(
  plan: WorkPlan,
  bills: readonly Bill[],
): Pick<Schedule, 'hires' | 'assumptions' | 'warnings'> {
  const { calendar } = plan;
  const today = plan.exactNowHour === undefined ? -Infinity : todayOf(plan);
  const hires = bills
    .flatMap((bill) => (isOrdered(bill.vessel) ? bill.hires : []))
    .sort((a, b) => a.fromDay - b.fromDay);
  const startOf = (day: number): Date => new Date(calendar.instantMs(calendar.startOfDay(day)));
  const dateOf = (day: number): string => calendar.format(calendar.startOfDay(day)).slice(0, 10);
  const daysOf = ({ fromDay, untilDay }: Hire): string =>
    `${plural(untilDay - fromDay, 'day')} from ${dateOf(fromDay)}`;
  const sentenceOf = (hire: Hire): string =>
    hire.orderDay < today
      ? `${hire.vessel} is hired for ${daysOf(hire)}. It was ordered on ${dateOf(hire.orderDay)}, and is paid for whether it is used or not.`
      : `${hire.vessel} is hired for ${daysOf(hire)}, and must be ordered on ${dateOf(hire.orderDay)}.`;
  return {
    hires: hires.map(({ vessel, orderDay, fromDay, untilDay }) => ({
      vessel,
      orderedAt: startOf(orderDay),
      from: startOf(fromDay),
      until: startOf(untilDay),
    })),
    assumptions: hires.filter(({ untilDay }) => untilDay > today).map(sentenceOf),
    warnings: hires
      .filter(({ orderDay }) => orderDay === today)
      .map(
        (hire) => `Order ${hire.vessel} today, for ${daysOf(hire)}. Later plans take this order as placed.`,
      ),
  };
}
