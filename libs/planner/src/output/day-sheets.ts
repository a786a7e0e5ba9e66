import type { DaySheet, Stop } from '@lull/contracts';
import { MINUTE_MS, sumOf } from '@lull/foundation';
import type { Prospects, Trip, WorkPlan } from '@lull/scheduling';
import { marginOf, teamName } from './jobs';

export function daySheetOf({ calendar, turbines }: WorkPlan, trip: Trip, prospects: Prospects): DaySheet {
  const timeOf = (hour: number): Date =>
    new Date(Math.round(calendar.instantMs(hour) / MINUTE_MS) * MINUTE_MS);
  const stopOf = ({ kind, team, visit, hour }: Trip['calls'][number]): Stop => ({
    campaign: visit.job.campaign,
    turbine: turbines[visit.job.turbine].id,
    time: timeOf(hour),
    technicianCount: team.technicians,
    team: teamName(prospects.numberOf(team)),
    kind,
  });
  const prospect = prospects.ofTrip(trip);
  return {
    ...prospect,
    date: calendar.days[trip.day].date,
    vessel: trip.vessel.name,
    departure: timeOf(trip.departureHour),
    arrival: timeOf(trip.arrivalHour),
    dropOffs: trip.calls
      .filter(({ kind, team, visit }) => kind === 'drop-off' && visit === team.visits[0])
      .map(stopOf),
    pickUps: trip.calls
      .filter(({ kind, team, visit }) => kind === 'pick-up' && visit === team.visits.at(-1))
      .map(stopOf),
    calls: trip.calls.map(stopOf),
    technicianCount: sumOf(trip.teams, ({ technicians }) => technicians),
    distanceKm: trip.distanceM / 1000,
    sailingHours: trip.sailingHours,
    cost: trip.vessel.dayRate,
    forecastIssued: undefined,
    staysOffshore: trip.vessel.staysOffshore,
    margins: prospect.provisional ? [] : prospects.marginsOf([prospects.needOfTrip(trip)]).map(marginOf),
  };
}
