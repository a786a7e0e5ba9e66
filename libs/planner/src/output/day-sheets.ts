import { DaySheet, type Schedule, type Stop } from '@lull/contracts';
import { MINUTE_MS, smallest } from '@lull/foundation';
import {
  presentOf,
  recordOf,
  type CallRecord,
  type Need,
  type Prospects,
  type Trip,
  type TripRecord,
  type WorkPlan,
} from '@lull/scheduling';
import type { Prepared } from '../input/prepare';
import { marginOf, teamName } from './jobs';

/** The sheets of the trips that are under way or to come, and of those that are back. */
export function daySheetsOf(
  prepared: Prepared,
  trips: readonly Trip[],
  prospects: Prospects,
): Pick<Schedule, 'daySheets' | 'pastDaySheets'> {
  const { work, previous } = prepared;
  const isLaidOut = ({ day, vessel }: TripRecord): boolean =>
    trips.some((trip) => trip.day === day && trip.vessel.name === vessel);
  const facts = (work.past?.trips ?? []).filter((trip) => !isLaidOut(trip));
  const isBack = ({ arrivalHour }: TripRecord): boolean => arrivalHour <= presentOf(work);
  const asItWas = (trip: TripRecord): DaySheet => ({
    ...(previous.sheets.get(trip) ?? sheetOf(work, trip)),
    provisional: false,
    underWay: isBack(trip) ? undefined : true,
  });
  return {
    pastDaySheets: facts.filter(isBack).map(asItWas),
    daySheets: [
      ...facts.filter((trip) => !isBack(trip)).map(asItWas),
      ...trips.map((trip) => comingSheetOf(prepared, trip, prospects)),
    ],
  };
}

function comingSheetOf(prepared: Prepared, trip: Trip, prospects: Prospects): DaySheet {
  const prospect = prospects.ofTrip(trip);
  const need = prospects.needOfTrip(trip);
  return {
    ...sheetOf(prepared.work, recordOf(prepared.work, trip)),
    ...prospect,
    margins: prospect.provisional ? [] : prospects.marginsOf([need]).map(marginOf),
    forecastIssued: prospect.provisional ? undefined : forecastIssuedFor(prepared, need),
    underWay: trip.hasLeft,
  };
}

/** All that a sheet says but for the weather. */
function sheetOf({ calendar, vessels }: WorkPlan, trip: TripRecord): DaySheet {
  const timeOf = (hour: number): Date =>
    new Date(Math.round(calendar.instantMs(hour) / MINUTE_MS) * MINUTE_MS);
  const stopOf = ({ kind, team, technicians, campaign, turbine, hour }: CallRecord): Stop => ({
    campaign,
    turbine,
    time: timeOf(hour),
    technicianCount: technicians,
    team: teamName(team),
    kind,
  });
  const { calls } = trip;
  const vessel = vessels.find(({ name }) => name === trip.vessel);
  const stops = calls.map(stopOf);
  const teams = calls.map(({ team }) => team);
  return {
    ...DaySheet.create({
      date: calendar.days[trip.day].date,
      vessel: trip.vessel,
      departure: timeOf(trip.departureHour),
      arrival: timeOf(trip.arrivalHour),
      technicianCount: trip.technicians,
      distanceKm: trip.distanceM / 1000,
      sailingHours: trip.sailingHours,
      cost: vessel?.dayRate,
      staysOffshore: vessel?.staysOffshore,
      accessProbability: 1,
    }),
    dropOffs: stops.filter((_, i) => i === teams.indexOf(teams[i])),
    pickUps: stops.filter((_, i) => i === teams.lastIndexOf(teams[i])),
    calls: stops,
  };
}

/** The oldest issue that gives the wind, or a quantity that the plan limits, in any of a trip's hours. */
function forecastIssuedFor({ weather }: Prepared, { hours }: Need): Date | undefined {
  const { files, limited } = weather.record;
  const issuedMs = ['windSpeedMps' as const, ...limited].flatMap((quantity) =>
    hours
      .filter((hour) => files.every((series) => Number.isNaN(series[quantity][hour])))
      .flatMap(
        (hour) =>
          weather.usedIssues.find(({ members, firstHour }) =>
            members.some((series) => Number.isFinite(series[quantity][hour - firstHour])),
          )?.issuedMs ?? [],
      ),
  );
  return issuedMs.length > 0 ? new Date(smallest(issuedMs)) : undefined;
}
