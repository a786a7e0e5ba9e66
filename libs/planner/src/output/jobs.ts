import {
  JobStatus,
  WakeCategory,
  type Interval,
  type LimitMargin,
  type ScheduledJob,
  type Visit,
} from '@lull/contracts';
import { groupBy } from '@lull/foundation';
import {
  categoryOf,
  downtimeOf,
  extentOf,
  isPlaced,
  namesOf,
  QUANTITIES,
  spansOf,
  stayAt,
  workFrom,
  type Accounts,
  type Calendar,
  type Job,
  type Margin,
  type PlacedJob,
  type Prospects,
  type Span,
  type VisitProspect,
  type WorkPlan,
} from '@lull/scheduling';
import { specsOf } from '../input/job-specs';
import type { Prepared } from '../input/prepare';

export const intervalOf = (calendar: Calendar, { start, end }: Span): Interval => ({
  start: new Date(calendar.instantMs(start)),
  end: new Date(calendar.instantMs(end)),
});

export const teamName = (number: number): string => `team-${number}`;

export function marginOf({ limit, isMinimum, bound, worst }: Margin): LimitMargin {
  const { rule, unit } = QUANTITIES[limit.quantity];
  return { rule, unit, limit: bound, worst: Number.isNaN(worst) ? undefined : worst, minimum: isMinimum };
}

/** The jobs of a schedule that are not left out. */
export function scheduledJobsOf(
  { plan: message, work: plan }: Pick<Prepared, 'plan' | 'work'>,
  schedule: readonly PlacedJob[],
  prospects: Prospects,
  energy: Accounts,
  revenues?: number[],
): ScheduledJob[] {
  const { calendar, turbines } = plan;
  const specs = specsOf(message);
  const sailedByDay = groupBy(plan.past?.trips ?? [], ({ day }) => day);
  /** The team and vessel of a visit that is on the sheet of a trip that has left. */
  const sailedBy = (job: Job, { day, start }: VisitProspect): Partial<Visit> => {
    const stay = start < plan.nowHour && stayAt(sailedByDay.get(day) ?? [], namesOf(plan, job), start);
    return stay ? { team: teamName(stay.dropOff.team), vessel: stay.trip.vessel } : {};
  };
  const visitOf = (job: Job, visit: VisitProspect): Visit => {
    const { day, team, trip, needs, provisional, accessProbability } = visit;
    const { start, end } = intervalOf(calendar, visit);
    return {
      start,
      end,
      date: calendar.days[day].date,
      team: team === undefined ? '' : teamName(team),
      vessel: trip?.vessel.name ?? '',
      provisional,
      accessProbability,
      margins: provisional ? [] : prospects.marginsOf(needs.slice(0, 1)).map(marginOf),
      ...sailedBy(job, visit),
    };
  };
  return schedule.flatMap((placed, i): ScheduledJob | [] => {
    if (!isPlaced(placed)) return [];
    const { job, work } = placed;
    const account = energy.jobs[i];
    const visits = prospects.visitsOf(placed);
    return {
      campaign: job.campaign,
      turbine: turbines[job.turbine].id,
      ...intervalOf(calendar, extentOf(work)),
      work: spansOf(work).map((span) => intervalOf(calendar, span)),
      downtime: downtimeOf(plan, placed).map((span) => intervalOf(calendar, span)),
      lostEnergyMwh: account.loss,
      freeWindMwh: account.freeWind,
      wakeLossMwh: account.wakeLoss,
      neighbourGainMwh: account.neighbourGain,
      category: WakeCategory[categoryOf(account)],
      lostRevenue: revenues?.[i],
      status:
        job.begun === undefined
          ? JobStatus.PLANNED
          : job.begun.hoursLeft > 0 || job.hold
            ? JobStatus.STARTED
            : JobStatus.DONE,
      ...prospects.ofJob(placed, visits),
      pinned: job.pinnedHour !== undefined || job.pinnedDays !== undefined,
      cutShort: wasCutShort(plan, placed),
      technicianCount: job.technicians,
      visits: visits.map((visit) => visitOf(job, visit)),
      description: specs[job.id].spec.description ?? '',
      workType: specs[job.id].spec.workType ?? '',
      priority: job.priority,
      stops: job.stops.map((turbine) => turbines[turbine].id),
    };
  });
}

/** A begun job whose hours are not one unbroken run from its start; if it is interruptible, one that lost planned hours. */
function wasCutShort({ calendar, nowHour }: WorkPlan, { job, work }: PlacedJob): boolean {
  if (job.begun === undefined) return false;
  if (job.interruptible)
    return (job.previousWork ?? []).filter((hour) => hour < nowHour).length > job.begun.worked.length;
  const unbroken =
    calendar.shiftDayOf(work[0]) < 0
      ? work
      : workFrom(
          calendar,
          { length: { unit: 'hours', count: work.length }, setupHours: 0, shifts: job.shifts },
          work[0],
        );
  return work.some((hour, i) => hour !== unbroken?.[i]);
}
