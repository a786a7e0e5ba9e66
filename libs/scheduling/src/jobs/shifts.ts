import { distanceM, hoursFor } from '../dispatch/route';
import { vesselsFor, type Job, type Point, type Vessel, type WorkPlan } from '../plan';
import { lengthHoursOf, type Calendar, type Shift } from '../time/calendar';
import { TOLERANCE_HOURS } from '../time/spans';

/** What a job's shifts depend on. */
type Site = Pick<WorkPlan, 'calendar' | 'vessels' | 'port'> & { turbines: readonly Point[] };

/** The shift of the people aboard a vessel: its own, or else the crew's. */
export const shiftOf = ({ calendar }: Site, vessel: Vessel): Shift => vessel.shift ?? calendar.roster.shift;

/**
 * The shifts in which a job's team may work, one for each way to get there: the crew's first, and the longer first.
 * Undefined if that is simply the crew's whole shift. A job in days takes the first alone.
 */
export function shiftsFor(plan: Site, job: Job): Shift[] | undefined {
  const vessels = vesselsFor(plan, job);
  if (!vessels.some((vessel) => vessel.shift ?? shiftOf(plan, vessel).includesSailing)) return undefined;
  const shifts = vessels
    .map((vessel) => ({ isCrew: !vessel.shift, shift: workingPartOf(plan, vessel, job) }))
    .sort(
      (a, b) =>
        Number(b.isCrew) - Number(a.isCrew) || workingHourCountOf(b.shift) - workingHourCountOf(a.shift),
    )
    .map(({ shift }) => shift);
  const distinct = [...new Map(shifts.map((shift) => [JSON.stringify(shift), shift])).values()];
  return job.length.unit === 'days' ? distinct.slice(0, 1) : distinct;
}

/** A vessel's shift, less the whole hours that sailing straight to a job and back takes of one that includes it. */
function workingPartOf(plan: Site, vessel: Vessel, job: Job): Shift {
  const { startHour, endHour, includesSailing } = shiftOf(plan, vessel);
  if (!includesSailing) return { startHour, endHour };
  const wayM = plan.port && !vessel.staysOffshore ? distanceM(plan.port, plan.turbines[job.turbine]) : 0;
  const runHours = hoursFor(vessel, wayM) + vessel.transferMinutes / 60;
  return { startHour, endHour, runHours: Math.ceil(runHours - TOLERANCE_HOURS) + 0 };
}

const workingHourCountOf = (shift: Shift): number =>
  Math.max(0, lengthHoursOf(shift) - 2 * (shift.runHours ?? 0));

/** The most hours that a job can work in one of its shifts, on a day with no clock change. */
export const shiftHoursOf = (
  { calendar }: Pick<WorkPlan, 'calendar'>,
  { shifts }: Pick<Job, 'shifts'>,
): number => Math.max(1, ...(shifts ?? [calendar.roster.shift]).map(workingHourCountOf));

/** The hours of a job's whole shift on a day. */
export const wholeShiftOf = (
  calendar: Calendar,
  { shifts }: Pick<Job, 'shifts'>,
  day: number,
): readonly number[] => calendar.shiftOn(day, shifts?.[0]);

/** The first of a job's shifts that holds an hour. Work that is not interrupted keeps to the shift that it starts in. */
export function shiftAt(
  calendar: Calendar,
  { shifts }: Pick<Job, 'shifts'>,
  hour: number,
): Shift | undefined {
  const day = calendar.shiftDayOf(hour) ?? -1;
  if (day < 0) return undefined;
  if (!shifts && calendar.hasOneShift) return calendar.roster.shift;
  return (shifts ?? [calendar.roster.shift]).find((shift) => calendar.shiftOn(day, shift).includes(hour));
}

/** Whether a job is done by a vessel's own people, whichever vessel carries it. */
export const isOfVessels = (plan: Site, job: Job): boolean =>
  job.shifts !== undefined && vesselsFor(plan, job).every(({ shift }) => shift);
