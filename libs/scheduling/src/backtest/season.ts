import { extended, largest, smallest } from '@lull/foundation';
import { isOrdered } from '../dispatch/hires';
import { hiresOrderedBy, Payments, type Bill } from '../dispatch/payment';
import { recordOf } from '../dispatch/trip-records';
import { Navigator, type Trip } from '../dispatch/trips';
import type { Mornings } from '../forecast/mornings';
import { Model, type Solution } from '../model/model';
import { previousScheduleOf } from '../past/previous';
import type { TripRecord } from '../past/records';
import { stateOfSite } from '../past/state';
import { isDone, vesselsFor, type Hire, type Job, type PlacedJob, type WorkPlan } from '../plan';
import { checkSchedule, type Checked } from '../rules/check';
import { withGridExcess } from '../search/feasible';
import { contains, hoursOf, spansOf, type Span } from '../time/spans';
import { Backlog } from './backlog';

/** A way of planning: given what is known on a morning, the work of any of its jobs. Only today's is carried out. */
export type Policy = (morning: Model, day: number) => Promise<Solution>;

/** A season as it was carried out. */
export interface Season {
  /** Every job, as it stood at the end. */
  jobs: Job[];
  /** The plan's own jobs that were begun, with the hours that were worked. */
  schedule: PlacedJob[];
  cutShort: ReadonlySet<Job>;
  unfinished: ReadonlySet<Job>;
  trips: Trip[];
  /** Every trip that was sent out is paid for, whatever came of it. */
  bills: Bill[];
  /** Every hire that was ordered. Each is paid for too. */
  hires: readonly Hire[];
  wastedTripCount: number;
  weatheredOffVisitCount: number;
}

/** One morning's plan, and what came of it that day. */
export interface LivedDay {
  day: number;
  /** What the morning knew. */
  morning: Model;
  /** The jobs that it gave coming work. */
  planned: readonly PlacedJob[];
  checked: Checked;
  /** The ids of the jobs whose visit the weather stopped or cut short. */
  weatheredOff: ReadonlySet<number>;
}

/** Follows a season as it is lived. */
export interface Onlooker {
  /** Told of each morning, and how many there are at the most. */
  onMorning(step: number, stepCount: number): Promise<void>;
  onEvening?(lived: LivedDay): void;
}

/** For a season in which new work keeps coming. It lasts for a span, whether or not any work is left. */
export interface Arrivals {
  span: Span;
  /** Adds to the backlog the work that has come up by some hour. */
  addUpTo(hour: number, backlog: Backlog): void;
}

/** Plans each morning from the forecast alone, then carries the day out in the true weather. */
export async function runSeason(
  plan: WorkPlan,
  mornings: Mornings,
  policy: Policy,
  onlooker: Onlooker,
  arrivals?: Arrivals,
): Promise<Season> {
  const { calendar, vessels } = plan;
  const truth = extended(plan, { outlook: mornings.truth });
  const sentOut: TripRecord[] = [];
  let hires = plan.hires ?? [];
  const backlog = new Backlog(truth);
  const earlyHours = earlyHoursOf(plan);
  const tally = { trips: [] as Trip[], wastedTripCount: 0, weatheredOffVisitCount: 0 };
  const cutShort = new Set<number>();
  const span = arrivals?.span ?? {
    start: smallest(plan.jobs.map((job) => backlog.windowOf(job).firstStart)),
    end: Infinity,
  };
  const workingDays = [...calendar.days.entries()].filter(
    ([, { start, shift, off }]) =>
      !off && (arrivals ? start : shift[shift.length - 1]) >= span.start && start < span.end,
  );
  const usualCount = workingDays.filter(([, { start }]) => start < plan.endHour).length;

  for (const [index, [day, { shift, crewShift, start }]] of workingDays.entries()) {
    const today = { start: shift[0], end: shift[shift.length - 1] + 1 };
    // A vessel that works through the night goes by an earlier forecast than the crew, who plan in the morning.
    const [forecastHour, planningHour] = [today.start, crewShift[0]].map((hour) =>
      Math.max(start, hour - earlyHours),
    );
    arrivals?.addUpTo(planningHour, backlog);
    if (!arrivals && backlog.openAt(today.start).length === 0) break;
    await onlooker.onMorning(index + 1, Math.max(usualCount, index + 1));
    const jobs = backlog.knownAt(planningHour, today.start);
    const mayOrder = jobs.some((job) => vesselsFor(plan, job).some(isOrdered));
    if (!mayOrder && !jobs.some((job) => backlog.windowOf(job).firstStart < today.end)) continue;
    const past = { trips: [...sentOut], promised: [], lost: [], flaws: [] };
    const morning = new Model(
      withGridExcess(
        extended(plan, {
          nowHour: today.start,
          jobs,
          past,
          hires,
          outlook: mornings.outlookAt(forecastHour),
        }),
      ),
    );
    // Without a forecast for the day, its visits would be provisional, and nobody sails by those.
    const isWorthPlanning =
      morning.plan.outlook.isFirm(today.start) &&
      (mayOrder || morning.open.some(({ firstDay, shape }) => firstDay <= day && shape.openOn(day) !== 0));
    const all = isWorthPlanning ? morning.scheduleOf(await policy(morning, day)) : [];
    const planned = all.filter(({ job, work }) => work.length > (job.begun?.worked.length ?? 0));

    const checked = checkSchedule(morning.plan, planned);
    // An order that falls due on a day off is placed now.
    hires = hiresOrderedBy(checked.bills, (workingDays.at(index + 1)?.[0] ?? day + 1) - 1);
    const trips = checked.trips.filter((trip) => trip.day === day);
    const evening = stateOfSite(
      extended(truth, { nowHour: today.end, jobs: all.map(({ job }) => job) }),
      previousScheduleOf(extended(morning.plan, { past: undefined }), all, trips),
      { isUnknownClosed: true },
    );
    const worked = new Map(
      all.map(({ job }, i) => [
        job,
        evening.jobs[i].begun?.worked.filter((hour) => contains(today, hour)) ?? [],
      ]),
    );
    const weatheredOff = new Set<number>();
    for (const { job, work } of all) {
      const hours = worked.get(job) ?? [];
      const visits = spansOf(work.filter((hour) => contains(today, hour)));
      const spoilt = visits.filter((visit) => hoursOf([visit]).some((hour) => !hours.includes(hour)));
      tally.weatheredOffVisitCount += spoilt.length;
      if (spoilt.length > 0) weatheredOff.add(job.id);
      if (spoilt.length > 0 && (job.begun || hours.length > 0)) cutShort.add(job.id);
    }
    for (const job of evening.jobs) backlog.update(job);
    onlooker.onEvening?.({ day, morning, planned, checked, weatheredOff });
    tally.trips.push(...trips);
    sentOut.push(...trips.map((trip) => recordOf(plan, trip)));
    tally.wastedTripCount += trips.filter((trip) => isWasted(trip, worked)).length;
  }
  arrivals?.addUpTo(span.end - 1, backlog);

  const sailings = tally.trips.map(({ day, vessel }) => ({ day, vessels: 1 << vessels.indexOf(vessel) }));
  return {
    ...tally,
    jobs: backlog.jobs,
    schedule: plan.jobs
      .map((job) => ({ job, work: backlog.get(job.id)?.begun?.worked ?? [] }))
      .filter(({ work }) => work.length > 0),
    cutShort: new Set(plan.jobs.filter(({ id }) => cutShort.has(id))),
    unfinished: new Set(plan.jobs.filter(({ id }) => !isDone(backlog.get(id)))),
    bills: new Payments(extended(plan, { hires })).billsOf(sailings),
    hires,
  };
}

/** How long before the shift a plan is made: before the vessels leave, so it does not know the sea on the way out. */
function earlyHoursOf(plan: WorkPlan): number {
  if (plan.calendar.roster.shift.includesSailing) return 0;
  const navigator = new Navigator(plan);
  const outwardHours = plan.vessels.map((vessel) =>
    Math.min(vessel.maxSailingHours / 2, navigator.longestRunHours(vessel, 1) + 1),
  );
  return Math.ceil(largest([0, ...outwardHours]));
}

const isWasted = ({ teams }: Trip, worked: ReadonlyMap<Job, readonly number[]>): boolean =>
  !teams.some(({ visits }) =>
    visits.some((visit) => worked.get(visit.job)?.some((hour) => contains(visit, hour))),
  );
