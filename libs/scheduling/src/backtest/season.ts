import { largest } from '@lull/foundation';
import { Payments, type Bill } from '../dispatch/payment';
import { Navigator, type Trip } from '../dispatch/trips';
import type { Mornings } from '../forecast/mornings';
import { Model, type Solution } from '../model/model';
import type { Job, PlacedJob, WorkPlan } from '../plan';
import { Reckoning, withProgress } from '../progress';
import { windowOf } from '../rules';
import { checkSchedule, type Checked } from '../rules/check';
import { withGridExcess } from '../search/feasible';
import { hoursOf, spansOf } from '../time/spans';

/** A way of planning: given what is known on a morning, the work of any of its jobs. Only today's is carried out. */
export type Policy = (morning: Model, day: number) => Promise<Solution>;

/** A season as it was carried out. */
export interface Season {
  /** The jobs that were begun, with the hours that were worked. */
  schedule: PlacedJob[];
  cutShort: ReadonlySet<Job>;
  unfinished: ReadonlySet<Job>;
  /** Every trip that was sent out is paid for, whatever came of it. */
  bills: Bill[];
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
  /** By job, the hours that were worked that day. */
  worked: ReadonlyMap<Job, readonly number[]>;
  /** The ids of the jobs whose visit the weather stopped or cut short. */
  weatheredOff: ReadonlySet<number>;
}

/** Follows a season as it is lived. */
export interface Onlooker {
  /** Told of each morning, and how many there are at the most. */
  onMorning(step: number, stepCount: number): Promise<void>;
  onEvening?(lived: LivedDay): void;
}

/** Nobody knows of a failure before it happens, and a job cannot be planned without those that it must follow. */
export function jobsKnownAt(
  jobs: readonly Job[],
  hour: number,
  isDone: (id: number) => boolean = () => false,
): Job[] {
  const known = new Map(jobs.filter((job) => (job.downSinceHour ?? 0) <= hour).map((job) => [job.id, job]));
  const isReady = (job: Job | undefined): boolean =>
    job !== undefined && job.after.every((id) => isDone(id) || isReady(known.get(id)));
  return [...known.values()].filter(isReady);
}

/** Plans each morning from the forecast alone, then carries the day out in the true weather. */
export async function runSeason(
  plan: WorkPlan,
  mornings: Mornings,
  policy: Policy,
  onlooker: Onlooker,
): Promise<Season> {
  const { calendar, vessels } = plan;
  const truth = { ...plan, outlook: mornings.truth };
  const reckoning = new Reckoning(truth, true);
  const navigator = new Navigator(plan);
  // The plan is made before the vessels leave, so it does not know what the sea will be on the way out.
  const earlyHours = Math.ceil(
    largest([
      0,
      ...vessels.map((vessel) =>
        Math.min(vessel.maxSailingHours / 2, navigator.longestRunHours(vessel, 1) + 1),
      ),
    ]),
  );
  const standing = new Map(plan.jobs.map((job) => [job.id, job]));
  const windows = new Map(
    plan.jobs.map((job) => [
      job.id,
      windowOf({ ...plan, outlook: mornings.truth }, { ...job, downSinceHour: undefined }),
    ]),
  );
  const season = {
    cutShort: new Set<number>(),
    trips: [] as Trip[],
    wastedTripCount: 0,
    weatheredOffVisitCount: 0,
  };
  const firstHour = Math.min(...[...windows.values()].map(({ firstStart }) => firstStart));
  const workingDays = [...calendar.days.entries()].filter(
    ([, { shift, off }]) => !off && shift[shift.length - 1] >= firstHour,
  );
  const usualCount = workingDays.filter(([, { start }]) => start < plan.endHour).length;

  for (const [index, [day, { shift, start }]] of workingDays.entries()) {
    const [nowHour, endHour] = [shift[0], shift[shift.length - 1] + 1];
    const isOpen = ({ id, begun }: Job): boolean => {
      const { lastStart = 0, lastEnd = 0 } = windows.get(id) ?? {};
      return begun ? begun.hoursLeft > 0 : Math.min(lastStart, lastEnd - 1) >= nowHour;
    };
    if (![...standing.values()].some(isOpen)) break;
    await onlooker.onMorning(index + 1, Math.max(usualCount, index + 1));
    const jobs = jobsKnownAt(
      [...standing.values()].filter(isOpen),
      nowHour,
      (id) => standing.get(id)?.begun?.hoursLeft === 0,
    );
    if (!jobs.some(({ id }) => (windows.get(id)?.firstStart ?? 0) < endHour)) continue;
    const morning = withGridExcess({
      ...plan,
      nowHour,
      jobs,
      outlook: mornings.outlookAt(Math.max(start, nowHour - earlyHours)),
    });
    const model = new Model(morning);
    // Without a forecast for the day, its visits would be provisional, and nobody sails by those.
    const isWorthPlanning =
      morning.outlook.isFirm(nowHour) &&
      model.open.some((own) => own.firstDay <= day && own.shape.openOn(day) !== 0);
    const planned = isWorthPlanning
      ? model
          .scheduleOf(await policy(model, day))
          .filter(({ job, work }) => work.length > (job.begun?.worked.length ?? 0))
      : [];

    const checked = checkSchedule(morning, planned);
    const trips = checked.trips.filter((trip) => trip.day === day);
    const worked = reckoning.worked(planned, { start: nowHour, end: endHour }, trips);
    const weatheredOff = new Set<number>();
    for (const { job, work } of planned) {
      const today = worked.get(job) ?? [];
      const visits = spansOf(work.filter((hour) => hour >= nowHour && hour < endHour));
      const spoilt = visits.filter((visit) => hoursOf([visit]).some((hour) => !today.includes(hour)));
      season.weatheredOffVisitCount += spoilt.length;
      if (spoilt.length > 0) weatheredOff.add(job.id);
      if (spoilt.length > 0 && (job.begun || today.length > 0)) season.cutShort.add(job.id);
      standing.set(job.id, withProgress(job, work, [...(job.begun?.worked ?? []), ...today]) ?? job);
    }
    onlooker.onEvening?.({ day, morning: model, planned, checked, worked, weatheredOff });
    season.trips.push(...trips);
    const didWork = ({ job, start, end }: Trip['calls'][number]['visit']): boolean =>
      worked.get(job)?.some((hour) => hour >= start && hour < end) === true;
    season.wastedTripCount += trips.filter(
      ({ teams }) => !teams.some(({ visits }) => visits.some(didWork)),
    ).length;
  }

  const sailings = season.trips.map(({ day, vessel }) => ({ day, vessels: 1 << vessels.indexOf(vessel) }));
  return {
    ...season,
    schedule: plan.jobs
      .map((job) => ({ job, work: standing.get(job.id)?.begun?.worked ?? [] }))
      .filter(({ work }) => work.length > 0),
    cutShort: new Set(plan.jobs.filter(({ id }) => season.cutShort.has(id))),
    unfinished: new Set(plan.jobs.filter(({ id }) => standing.get(id)?.begun?.hoursLeft !== 0)),
    bills: new Payments(plan).billsOf(sailings),
  };
}
