import { sumOf } from '@lull/foundation';
import type { CallRecord, TripRecord } from '../past/records';
import { namesOf, type WorkPlan } from '../plan';
import type { Trip } from './trips';

/** A whole trip as its day sheet has it, the calls that are past included. */
export function recordOf(plan: WorkPlan, trip: Trip): TripRecord {
  const { vessel, day, departureHour, arrivalHour, distanceM, sailingHours, teams, pastCalls = [] } = trip;
  const calls = trip.calls.map(({ kind, team, visit, hour }): CallRecord => ({
    kind,
    team: team.number ?? 0,
    technicians: team.technicians,
    hour,
    ...namesOf(plan, visit.job),
  }));
  return {
    vessel: vessel.name,
    day,
    departureHour,
    arrivalHour,
    technicians: sumOf(teams, ({ technicians }) => technicians),
    distanceM,
    sailingHours,
    calls: [...pastCalls, ...calls],
  };
}
