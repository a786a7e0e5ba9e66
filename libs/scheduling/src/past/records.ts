import type { Span } from '../time/spans';

/** Sheets give times to the minute. */
export const SHEET_PRECISION_HOURS = 1 / 60;

/** A call as a day sheet has it. It goes by names, since its job or turbine may since have left the plan. */
export interface CallRecord {
  kind: 'drop-off' | 'pick-up';
  /** Counted from 1 in each shift. */
  team: number;
  technicians: number;
  campaign: string;
  turbine: string;
  hour: number;
}

/** A trip as a day sheet has it. Its day and hours may lie before the calendar. */
export interface TripRecord {
  vessel: string;
  day: number;
  departureHour: number;
  arrivalHour: number;
  /** The seats taken, by teams that are never set down too. */
  technicians: number;
  distanceM: number;
  sailingHours: number;
  /** In order of time. */
  calls: readonly CallRecord[];
  /** True if it was to carry coming work on a job that has since left the plan. */
  isOutdated?: boolean;
}

/** A trip that did not sail, or will not. With no vessel, it stands for all of that day's. */
export interface CancelledTrip {
  day: number;
  vessel?: string;
  reason: string;
}

/** Planned hours of one job and shift that were not worked. */
export interface LostVisit {
  jobId: number;
  day: number;
  hourCount: number;
  cause: 'weather' | 'closure' | 'cancelled' | 'report' | 'export';
}

/** Where a schedule's sheets do not account for a team that is out. */
export interface SheetFlaw {
  campaign: string;
  turbine: string;
  message: string;
  hour: number;
}

/** What has happened at the site so far. The hours worked are with each job. */
export interface Past {
  /** Every trip that has left, in order of time. */
  trips: readonly TripRecord[];
  /** The previous schedule's trips that have not left yet. */
  promised: readonly TripRecord[];
  lost: readonly LostVisit[];
  flaws: readonly SheetFlaw[];
}

/** A team's time on one turbine. It has no end if the sheet has no pick-up. */
export interface Stay extends Span {
  trip: TripRecord;
  dropOff: CallRecord;
  pickUp?: CallRecord;
}

const staysByTrip = new WeakMap<TripRecord, Stay[]>();

export function staysOf(trip: TripRecord): Stay[] {
  let stays = staysByTrip.get(trip);
  if (stays) return stays;
  staysByTrip.set(trip, (stays = []));
  for (const call of trip.calls) {
    const open = stays.find(({ dropOff, pickUp }) => !pickUp && dropOff.team === call.team);
    if (call.kind === 'drop-off') stays.push({ trip, dropOff: call, start: call.hour, end: Infinity });
    else if (open?.dropOff.turbine === call.turbine) Object.assign(open, { pickUp: call, end: call.hour });
  }
  return stays;
}

/** The stay in which an hour's work on a job is done. Of two teams on its turbine, it is the one sent for that job. */
export function stayAt(
  trips: readonly TripRecord[],
  { campaign, turbine }: { campaign: string; turbine: string },
  hour: number,
): Stay | undefined {
  let first: Stay | undefined;
  for (const trip of trips) {
    for (const stay of staysOf(trip)) {
      const { dropOff, pickUp, start, end } = stay;
      const isThere =
        dropOff.turbine === turbine &&
        start <= hour + SHEET_PRECISION_HOURS &&
        end >= hour + 1 - SHEET_PRECISION_HOURS;
      if (!isThere) continue;
      if (dropOff.campaign === campaign || pickUp?.campaign === campaign) return stay;
      first ??= stay;
    }
  }
  return first;
}

/** With no vessel given, only the cancelling of the whole day counts. */
export const cancellationOf = (
  cancelled: readonly CancelledTrip[] | undefined,
  day: number,
  vessel?: string,
): CancelledTrip | undefined =>
  cancelled?.find((entry) => entry.day === day && (entry.vessel === undefined || entry.vessel === vessel));
