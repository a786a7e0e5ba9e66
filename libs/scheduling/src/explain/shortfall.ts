import { groupBy, largest, plural, range, remember, sumOf } from '@lull/foundation';
import { isLatenessPriced } from '../jobs/lateness';
import { shiftHoursOf } from '../jobs/shifts';
import { upcoming } from '../jobs/work';
import type { Counted } from '../model/capacity-rows';
import type { Model, ModelJob } from '../model/model';
import type { Shape } from '../model/shape';
import type { PlacedJob } from '../plan';
import { isHopeless, partsOn } from '../search/relaxation';
import { shiftLengthHours } from '../time/calendar';
import { onTime } from './on-time';

/** So many of the days on which work opens are tried as the start of a stretch that is overbooked. */
const MAX_FIRST_DAYS = 12;

/** How far the work that is due by some day exceeds what can be done by then. A team-day is one team for one shift. */
export interface Shortfall {
  teamDayCount: number;
  day: number;
  /** True if every schedule is short by at least so much; false if only the one in hand is known to be. */
  isProven: boolean;
  message: string;
}

const isInShifts = ({ layout, job }: ModelJob): boolean =>
  layout === 'shifts' || (layout === 'unbroken' && job.length.unit === 'days');

/** The last day on which a job that is cut to its dates can work. */
function dueDayOf(task: ModelJob): number {
  if (task.layout !== 'unbroken') return task.lastDay;
  for (let day = task.lastStartDay; day >= task.firstDay; day--) {
    const last = partsOn(task, day).at(-1);
    if (last) return last.lastDay;
  }
  return task.lastDay;
}

/**
 * The largest shortfall that counting proves: of one capacity, over one stretch of days. It takes each hour that is
 * open to any of the jobs as fully usable, and each team that is lacking as the largest, so the true one may be greater.
 * Jobs that cannot be on time even alone are left aside, since more teams would not help them.
 */
export function provenShortfallOf(model: Model): Shortfall | undefined {
  const { plan } = model;
  const bound = model.open.filter(
    ({ job }) => plan.bestEffort || !(isLatenessPriced(plan, job) || job.begun),
  );
  const kinds = model
    .kindsOf(bound.map((task) => onTime(model, task)))
    .filter(([task]) => !isHopeless(model, task))
    .map(([task, ...others]): Kind => ({ task, count: 1 + others.length, dueDay: dueDayOf(task) }));
  const firstDays = [...new Set(kinds.map(({ task }) => task.firstDay))].sort((a, b) => a - b);
  const stride = Math.ceil(firstDays.length / MAX_FIRST_DAYS);
  const found = model.rows.counted.flatMap((capacity) =>
    firstDays
      .filter((_, i) => i % stride === 0)
      .flatMap((firstDay) => {
        const counted = kinds.filter(
          ({ task }) => task.firstDay >= firstDay && capacity.amountOf(task.job) > 0,
        );
        return shortfallsOf(model, capacity, counted, firstDay);
      }),
  );
  return found.sort((a, b) => b.teamDayCount - a.teamDayCount || a.day - b.day).at(0);
}

interface Kind {
  task: ModelJob;
  count: number;
  dueDay: number;
}

/** For each day on which some of the jobs fall due, how short one capacity is from a first day until then. */
function shortfallsOf(
  model: Model,
  capacity: Counted,
  kinds: readonly Kind[],
  firstDay: number,
): Shortfall[] {
  const { plan, rows } = model;
  const { calendar } = plan;
  const isDaily = rows.isDaily(capacity);
  const shiftHours = Math.max(
    shiftLengthHours(calendar.roster),
    ...kinds.map(({ task }) => shiftHoursOf(plan, task.job)),
  );
  const ofShapes = groupBy(kinds, ({ task }): Shape => task.shape);
  const supplies = new Map<number, number>();
  const supplyOn = (day: number): number =>
    remember(supplies, day, () => {
      const open = [...ofShapes]
        .filter(([, alike]) => alike.some(({ task, dueDay }) => task.firstDay <= day && day <= dueDay))
        .reduce((bits, [shape]) => bits | shape.openOn(day), 0);
      const { shift } = calendar.days[day];
      if (isDaily) return open === 0 ? 0 : capacity.limitIn(shift);
      return (
        sumOf(
          shift.filter((_, i) => open & (1 << i)),
          (hour) => capacity.limitIn([hour]),
        ) / shiftHours
      );
    });
  const shiftsOf = (task: ModelJob): number => {
    const { job, need } = task;
    const hoursAShift = shiftHoursOf(plan, job);
    if (isInShifts(task)) return isDaily ? need : (need * hoursAShift) / shiftHours;
    return isDaily ? Math.ceil(need / hoursAShift) : need / shiftHours;
  };
  let [needed, largestTeam] = [0, 0];
  const byDueDay = groupBy(
    kinds.toSorted((a, b) => a.dueDay - b.dueDay),
    ({ dueDay }) => dueDay,
  );
  return [...byDueDay].flatMap(([day, due]) => {
    needed += sumOf(due, ({ task, count }) => count * capacity.amountOf(task.job) * shiftsOf(task));
    largestTeam = Math.max(largestTeam, ...due.map(({ task }) => capacity.amountOf(task.job)));
    const teamDayCount = Math.floor(
      (needed - sumOf(range(firstDay, day + 1), supplyOn)) / largestTeam + 1e-9,
    );
    if (!(teamDayCount > 0)) return [];
    const message =
      `The site is at least ${plural(teamDayCount, 'team-day')} short by ${calendar.days[day].date}: ` +
      `the work from ${calendar.days[firstDay].date} that is due by then exceeds what ${capacity.name} can do in the workable hours.`;
    return { teamDayCount, day, isProven: true, message };
  });
}

/** The most work that a schedule has overdue on any day, of some jobs that other work has crowded out. */
export function shortfallIn(model: Model, crowdedOut: readonly PlacedJob[]): Shortfall | undefined {
  const { plan } = model;
  const tasks = new Map(model.jobs.map((task) => [task.job.id, task]));
  const overdue = crowdedOut.map(({ job, work }) => {
    const task = onTime(model, tasks.get(job.id) as ModelJob);
    const hoursAShift = shiftHoursOf(plan, job);
    const coming = upcoming(plan, work);
    const hoursAfter = (day: number): number =>
      coming.length > 0
        ? coming.filter((hour) => plan.calendar.shiftDayOf(hour) > day).length
        : task.need * (isInShifts(task) ? hoursAShift : 1);
    // A team that does one job a day is taken up for the day, however short the visit.
    const shiftsAfter = (day: number): number =>
      plan.maxJobsPerDay === 1 ? Math.ceil(hoursAfter(day) / hoursAShift) : hoursAfter(day) / hoursAShift;
    return { dueDay: dueDayOf(task), shiftsAfter };
  });
  const byDay = [...new Set(overdue.map(({ dueDay }) => dueDay))]
    .filter((day) => day >= 0)
    .sort((a, b) => a - b)
    .map((day) => ({
      day,
      teamDayCount: Math.floor(
        sumOf(overdue, ({ dueDay, shiftsAfter }) => (dueDay <= day ? shiftsAfter(day) : 0)) + 1e-9,
      ),
    }));
  const most = largest(byDay.map(({ teamDayCount }) => teamDayCount));
  const worst = byDay.find(({ teamDayCount }) => teamDayCount === most && most > 0);
  if (!worst) return undefined;
  const message =
    `This schedule is ${plural(most, 'team-day')} short by ${plan.calendar.days[worst.day].date}: ` +
    'so much of the work that is due by then is late or left out, because other work takes its teams or seats.';
  return { ...worst, isProven: false, message };
}
