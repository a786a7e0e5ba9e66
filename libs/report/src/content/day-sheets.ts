import type { DaySheet, Schedule, Stop, Violation } from '@lull/contracts';
import { groupBy, largest, plural, sumOf } from '@lull/foundation';
import { breachesOf } from './breaches';
import { byStart, withWeekday, type Clock } from './clock';
import { chance, fixed, money } from './numbers';
import type { SheetCall } from './sheet-tables';
import { figures, tabulate, titled, words, type Table } from './table';
import { marginsPhrase, tightestMargins, visitsByTeam, type JobVisit } from './visits';
import { CALLS, forecastNote, type Verdict } from './wording';

/** One line of a day sheet: leaving port, a call at a turbine, or being back. */
export interface Leg extends Partial<Stop> {
  action: 'leave port' | 'drop off' | 'pick up' | 'back in port';
}

/** A trip in order of time. A schedule that an earlier release stored has no `calls`, and moves no team. */
export function legsOf({ departure, calls, dropOffs, pickUps, arrival, staysOffshore }: DaySheet): Leg[] {
  const stops =
    calls.length > 0
      ? calls
      : [...dropOffs, ...pickUps.map((stop) => ({ ...stop, kind: 'pick-up' }))].sort(
          (a, b) => Number(a.time) - Number(b.time),
        );
  const legs = stops.map((stop): Leg => ({
    action: stop.kind === 'pick-up' ? 'pick up' : 'drop off',
    ...stop,
  }));
  return staysOffshore
    ? legs
    : [{ action: 'leave port', time: departure }, ...legs, { action: 'back in port', time: arrival }];
}

/** `T01, T02`: the turbines at which a trip sets teams down, in order. */
export const tripTurbines = (sheet: DaySheet): string =>
  [...new Set(legsOf(sheet).flatMap(({ action, turbine }) => (action === 'drop off' ? turbine : [])))].join(
    ', ',
  );

/** Why nobody should sail by a trip as it stands; nothing if it is firm. */
export function tripDoubt({ provisional }: Pick<DaySheet, 'provisional'>, { violations }: Schedule): string {
  if (violations.length > 0) return 'schedule breaks a rule';
  return provisional ? 'provisional' : '';
}

/** `6 technicians, 41.2 km, 1.9 h under way, 3,200 EUR`, with the parts that apply. */
const tripFacts = (sheet: DaySheet, { cost }: Schedule): string =>
  [
    plural(sheet.technicianCount, 'technician'),
    sheet.distanceKm > 0 && `${fixed(sheet.distanceKm)} km`,
    sheet.sailingHours > 0 && `${fixed(sheet.sailingHours)} h under way`,
    sheet.cost > 0 && money(sheet.cost, cost?.currency ?? ''),
    sheet.staysOffshore && 'stays offshore',
    sheet.accessProbability > 0 &&
      sheet.accessProbability < 1 &&
      `${chance(sheet.accessProbability)} likely to sail`,
  ]
    .filter(Boolean)
    .join(', ');

/** A trip's facts, and how near it and its visits come to their limits. */
export function tripSentences(
  sheet: DaySheet,
  schedule: Schedule,
  visits: readonly JobVisit[] = [],
): string[] {
  const margins = tightestMargins([sheet, ...visits].flatMap((part) => part.margins));
  return [tripFacts(sheet, schedule), ...(margins.length > 0 ? [`At worst: ${marginsPhrase(margins)}`] : [])];
}

/** Which forecast a trip rests on. Nothing for one beyond the forecast, or on weather that was known all along. */
export function tripForecast(
  { forecastIssued, provisional }: DaySheet,
  { now }: Schedule,
  clock: Clock,
): { text: string; isOld: boolean } | undefined {
  if (provisional || (forecastIssued ?? now) === undefined) return undefined;
  return forecastNote({ issuedMs: forecastIssued?.getTime() }, now?.getTime(), (ms) =>
    clock.time(new Date(ms)),
  );
}

/** What can be said of a trip or, without vessels, of a day's work. One broken rule casts doubt on all. */
export function verdictOf(
  { trip, visits }: Pick<WorkDay, 'trip' | 'visits'>,
  { now, violations }: Schedule,
): Verdict {
  const ends = trip ? [trip.arrival] : visits.map(({ end }) => end);
  const start = trip?.departure ?? visits.toSorted(byStart).at(0)?.start;
  if (ends.every((end) => Number(end) <= Number(now))) return 'past';
  if (trip?.underWay || Number(start) < Number(now)) return 'under-way';
  if (violations.length > 0) return 'no-go';
  return trip?.provisional || visits.some((visit) => visit.provisional) ? 'provisional' : 'go';
}

/** The broken rules that bear on a trip itself or, without vessels, on a day's work. */
export function breachesOn(
  { date, trip, visits }: Omit<WorkDay, 'title'>,
  { violations }: Schedule,
  clock: Clock,
): Violation[] {
  const endMs = largest([trip?.arrival, ...visits.map(({ end }) => end)].map((end) => end?.getTime() ?? 0));
  const jobs = [...visits.map(({ job }) => job), ...(trip ? [...trip.calls, ...trip.dropOffs] : [])];
  return breachesOf(violations, { date, endMs, jobs }, clock);
}

/** A vessel's calls as a day sheet has them. */
export const sheetCalls = (sheet: DaySheet, clock: Clock): SheetCall[] =>
  legsOf(sheet).map((leg) => ({
    ...leg,
    time: clock.timeOn(sheet.date, leg.time),
    action: CALLS[leg.action],
  }));

/** Trips in one line each. */
export const tripsTable = (sheets: readonly DaySheet[], schedule: Schedule, clock: Clock): Table =>
  tabulate(sheets, [
    words('Day', (sheet) => withWeekday(sheet.date)),
    words('Vessel', (sheet) => sheet.vessel),
    words('Leaves', (sheet) => clock.timeOn(sheet.date, sheet.departure)),
    words('Back', (sheet) => clock.timeOn(sheet.date, sheet.arrival)),
    figures('Seats', (sheet) => sheet.technicianCount, 0),
    words('Note', (sheet) =>
      Number(sheet.arrival) <= Number(schedule.now) ? '' : tripDoubt(sheet, schedule),
    ),
    words('Drop-offs in order', tripTurbines),
  ]);

/** The trips that are not over at the time of a replan. */
export const comingTrips = ({ daySheets, now }: Schedule): DaySheet[] =>
  daySheets.filter(({ arrival }) => !now || !arrival || arrival > now);

/** The trips that are over. A schedule that an earlier release stored has them among its day sheets. */
export function pastTrips(schedule: Schedule): DaySheet[] {
  const coming = new Set(comingTrips(schedule));
  return [...schedule.pastDaySheets, ...schedule.daySheets.filter((sheet) => !coming.has(sheet))];
}

/** What one vessel's teams do in a shift or, in a plan without vessels, what all teams do. */
export interface WorkDay {
  /** `Fri 2019-03-01, ctv-1`, with any doubt. */
  title: string;
  date: string;
  trip?: DaySheet;
  visits: JobVisit[];
}

/** The first `count` days that are neither over nor provisional. Without vessels, only where a team changes jobs. */
export function comingDays(schedule: Schedule, clock: Clock, count: number): WorkDay[] {
  const { daySheets, now } = schedule;
  const byDate = groupBy(visitsByTeam(schedule, clock), ({ date }) => date);
  const firstOf = (dates: string[]) => [...new Set(dates)].sort().slice(0, count);
  const title = (name: string) => titled(name, tripDoubt({ provisional: false }, schedule));
  if (daySheets.length > 0) {
    const firm = comingTrips(schedule).filter((trip) => !trip.provisional);
    const dates = firstOf(firm.map(({ date }) => date));
    return firm
      .filter(({ date }) => dates.includes(date))
      .map((trip) => ({
        title: title(`${withWeekday(trip.date)}, ${trip.vessel}`),
        date: trip.date,
        trip,
        visits: byDate.get(trip.date)?.filter(({ vessel }) => vessel === trip.vessel) ?? [],
      }));
  }
  const changesJobs = (visits: JobVisit[]) =>
    visits.some(({ team }, i) => team !== '' && team === visits[i - 1]?.team);
  if (![...byDate.values()].some(changesJobs)) return [];
  const isComing = (visits: JobVisit[]) =>
    visits.every((visit) => !visit.provisional) && visits.some(({ end }) => !now || !end || end > now);
  return firstOf([...byDate].filter(([, visits]) => isComing(visits)).map(([date]) => date)).map((date) => ({
    title: title(withWeekday(date)),
    date,
    visits: byDate.get(date) ?? [],
  }));
}

/** The coming trips that none of `days` shows. */
export const laterTrips = (schedule: Schedule, days: readonly WorkDay[]): DaySheet[] =>
  comingTrips(schedule).filter((sheet) => !days.some(({ trip }) => trip === sheet));

/** What each vessel does and costs. Hire and charter are paid for idle days too. */
export function vesselsTable({ daySheets, cost }: Schedule): Table {
  const trips = groupBy(daySheets, (sheet) => sheet.vessel);
  const bills = new Map(cost?.vessels.map((bill) => [bill.vessel, bill]));
  const total = (name: string, of: (sheet: DaySheet) => number) => sumOf(trips.get(name) ?? [], of);
  const hasIdleDays = cost?.vessels.some((bill) => bill.paidDayCount !== bill.tripCount);
  return tabulate(
    [...new Set([...bills.keys(), ...trips.keys()])],
    [
      words('Vessel', String),
      figures('Trips', (name) => total(name, () => 1), 0),
      figures('Days paid', (name) => (hasIdleDays ? bills.get(name)?.paidDayCount : undefined), 0),
      figures('Distance (km)', (name) => total(name, (sheet) => sheet.distanceKm) || undefined, 0),
      figures('Under way (h)', (name) => total(name, (sheet) => sheet.sailingHours) || undefined),
      figures(
        titled('Mobilisation', cost?.currency),
        (name) => bills.get(name)?.mobilisationCost || undefined,
        0,
      ),
      figures(
        titled('Cost', cost?.currency),
        (name) => bills.get(name)?.total ?? total(name, (sheet) => sheet.cost),
        0,
      ),
    ],
  );
}

/** The spot hires, each with the morning on which it is, or was, ordered. */
export const hiresTable = ({ hires, now }: Schedule, clock: Clock): Table =>
  tabulate(hires, [
    words('Vessel', (hire) => hire.vessel),
    words('On hire', ({ from, until }) => clock.dateRange([{ start: from, end: until }])),
    figures('Days', ({ from, until }) => clock.datesOf({ start: from, end: until }).length, 0),
    words('Order on', ({ orderedAt }) => withWeekday(clock.date(orderedAt))),
    words('Note', ({ orderedAt }) => {
      if (clock.date(orderedAt) === clock.date(now)) return 'order it today';
      return Number(orderedAt) < Number(now) ? 'taken as ordered' : '';
    }),
  ]);
