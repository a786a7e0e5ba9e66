import {
  JobStatus,
  WakeCategory,
  type DaySheet,
  type Interval,
  type ScheduledJob,
  type Stop,
} from '@lull/contracts';
import { MINUTE_MS, sum } from '@lull/foundation';
import {
  categoryOf,
  certaintyOf,
  downtimeOf,
  extentOf,
  isProvisionalTrip,
  spansOf,
  workFrom,
  type Accounts,
  type Calendar,
  type PlacedJob,
  type Span,
  type Trip,
  type WorkPlan,
} from '@lull/scheduling';

export const intervalOf = (calendar: Calendar, { start, end }: Span): Interval => ({
  start: new Date(calendar.instantMs(start)),
  end: new Date(calendar.instantMs(end)),
});

export function scheduledJobsOf(
  plan: WorkPlan,
  schedule: readonly PlacedJob[],
  trips: readonly Trip[],
  energy: Accounts,
  revenues?: number[],
): ScheduledJob[] {
  const { calendar, turbines } = plan;
  return schedule.map((placed, i) => {
    const { job, work } = placed;
    const account = energy.jobs[i];
    return {
      campaign: job.campaign,
      turbine: turbines[job.turbine].id,
      ...intervalOf(calendar, extentOf(work)),
      work: spansOf(work).map((span) => intervalOf(calendar, span)),
      downtime: downtimeOf(calendar, job, work).map((span) => intervalOf(calendar, span)),
      lostEnergyMwh: account.loss,
      freeWindMwh: account.freeWind,
      wakeLossMwh: account.wakeLoss,
      neighbourGainMwh: account.neighbourGain,
      category: WakeCategory[categoryOf(account)],
      lostRevenue: revenues?.[i],
      status:
        job.begun === undefined
          ? JobStatus.PLANNED
          : job.begun.hoursLeft > 0
            ? JobStatus.STARTED
            : JobStatus.DONE,
      ...certaintyOf(plan, placed, trips),
      pinned: job.pinnedHour !== undefined,
      cutShort: wasCutShort(plan, placed),
      technicianCount: job.technicians,
      visits: [],
      description: '',
      workType: '',
      priority: 3,
      stops: [],
    };
  });
}

/** A begun job whose hours are not one unbroken run from its start. An interruptible one may skip days by plan. */
function wasCutShort({ calendar }: WorkPlan, { job, work }: PlacedJob): boolean {
  if (job.begun === undefined) return false;
  const unbroken = job.interruptible
    ? job.previousWork
    : workFrom(calendar, { unit: 'hours', count: work.length }, work[0]);
  return work.some((hour, i) => hour !== unbroken?.[i]);
}

export function daySheetOf(plan: WorkPlan, trip: Trip): DaySheet {
  const { calendar, turbines } = plan;
  const timeOf = (hour: number): Date =>
    new Date(Math.round(calendar.instantMs(hour) / MINUTE_MS) * MINUTE_MS);
  const stopsAt = (time: 'dropOffHour' | 'pickUpHour'): Stop[] =>
    trip.calls.map((call) => ({
      campaign: call.visit.campaign,
      turbine: turbines[call.visit.turbine].id,
      time: timeOf(call[time]),
      technicianCount: call.visit.technicians,
      team: '',
      kind: '',
    }));
  return {
    date: calendar.days[trip.calls[0].visit.day].date,
    vessel: trip.vessel.name,
    departure: timeOf(trip.departureHour),
    arrival: timeOf(trip.arrivalHour),
    dropOffs: stopsAt('dropOffHour'),
    pickUps: stopsAt('pickUpHour').reverse(),
    technicianCount: sum(trip.calls.map(({ visit }) => visit.technicians)),
    distanceKm: trip.distanceM / 1000,
    sailingHours: trip.sailingHours,
    cost: trip.vessel.dayRate,
    calls: [],
    accessProbability: 1,
    margins: [],
    provisional: isProvisionalTrip(plan, trip),
  };
}
