import { Payment, type Plan, type ScheduleInput, type Vessel as VesselMessage } from '@lull/contracts';
import { DEFAULT_VESSEL_KIND } from '@lull/foundation';
import { lengthHoursOf, mergeSpans, type Calendar, type Hire, type Vessel } from '@lull/scheduling';
import { instantMs, shiftOf } from './times';

const PAYMENTS: Partial<Record<Payment, Vessel['payment']>> = {
  [Payment.HIRE]: 'hire',
  [Payment.SPOT]: 'spot',
  [Payment.CHARTER]: 'charter',
};

/** A checked plan's vessels, on its calendar. */
export const vesselsOf = (plan: Plan, calendar: Calendar): Vessel[] =>
  plan.vessels.map((vessel) => vesselOf(vessel, calendar));

function vesselOf(vessel: VesselMessage, calendar: Calendar): Vessel {
  const { name, dayRate, transferMinutes, mobilisationCost, staysOffshore } = vessel;
  const hourOf = (text: string): number => calendar.exactHour(instantMs(text, calendar.zone));
  const shift = vessel.shift && shiftOf(vessel.shift);
  return {
    name,
    kind: vessel.kind || DEFAULT_VESSEL_KIND,
    seats: vessel.seatCount,
    dayRate,
    payment: PAYMENTS[vessel.payment] ?? 'per-trip',
    mobilisationCost,
    minHireDays: vessel.minHireDays ?? 0,
    noticeDays: vessel.noticeDays ?? 0,
    available:
      vessel.available.length > 0
        ? mergeSpans(vessel.available.map(({ from, until }) => ({ start: hourOf(from), end: hourOf(until) })))
        : undefined,
    staysOffshore,
    speedKn: vessel.speedKn ?? Infinity,
    limits: vessel.limits ?? {},
    maxSailingHours: vessel.maxSailingHours ?? lengthHoursOf(shift ?? calendar.roster.shift),
    transferMinutes,
    needsDaylight: vessel.limits?.daylight === true,
    maxWaitHours: vessel.maxWaitHours ?? 0,
    staysWithJob: vessel.staysWithJob === true,
    shift,
  };
}

/**
 * The hires of a given schedule that are ordered by now. An order is placed on the morning of its day, by that
 * morning's plan: so one that is due today stands only if the given schedule was made today.
 */
export function orderedHiresOf(
  given: ScheduleInput | undefined,
  calendar: Calendar,
  now: Date | undefined,
): Hire[] {
  if (given === undefined || now === undefined) return [];
  const dayOf = (time: Date | undefined): number => calendar.dayAt(calendar.hourFrom(Number(time)));
  const dayHolding = (time: Date): number => calendar.dayAt(calendar.hourAt(Number(time)));
  const lastOrderDay = Math.max(dayHolding(now) - 1, given.now ? dayHolding(given.now) : -Infinity);
  return given.hires
    .map(({ vessel, orderedAt, from, until }) => ({
      vessel,
      orderDay: dayOf(orderedAt),
      fromDay: dayOf(from),
      untilDay: dayOf(until),
    }))
    .filter(({ orderDay }) => orderDay <= lastOrderDay);
}
