import type { DaySheet, Schedule } from '@lull/contracts';
import { groupBy, plural } from '@lull/foundation';
import { breachSentences } from '../content/breaches';
import { withWeekday, type Clock } from '../content/clock';
import {
  breachesOn,
  comingDays,
  tripForecast,
  laterTrips,
  pastTrips,
  tripSentences,
  tripsTable,
  sheetCalls,
  verdictOf,
  vesselsTable,
  type WorkDay,
} from '../content/day-sheets';
import { callsTable, namesTable, teamsTable } from '../content/sheet-tables';
import { sheetVisits } from '../content/visits';
import { folded, html, table, verdictTag, type Content, type Html, type Section } from './markup';

/** A page gives the day sheets of this many days; day-sheets.csv and visits.csv have them all. */
const DETAILED_DAY_COUNT = 14;

const BROKEN_ELSEWHERE = 'The schedule breaks a rule elsewhere, and mending that may change this day.';

/** The firm days call by call and team by team. The next is open, with any trip under way; each other is folded. */
export function daySheetsSection(schedule: Schedule, clock: Clock): Section | undefined {
  const sheets = comingDays(schedule, clock, DETAILED_DAY_COUNT);
  if (sheets.length === 0) return undefined;
  const nextDate = sheets.find(({ trip }) => !trip?.underWay)?.date ?? sheets[0].date;
  const body = [...groupBy(sheets, ({ date }) => date)].map(([date, ofDay]) =>
    folded(
      html`<h3>${withWeekday(date)}</h3>`,
      ofDay.flatMap(({ trip }) => trip?.vessel ?? []).join(', '),
      ofDay.map((sheet) => sheetCard(sheet, schedule, clock)),
      date <= nextDate,
    ),
  );
  return { id: 'day-sheets', title: 'Day sheets', body: html`${body}` };
}

function sheetCard(sheet: WorkDay, schedule: Schedule, clock: Clock): Html {
  const { title, trip, visits } = sheet;
  const forecast = trip && tripForecast(trip, schedule, clock);
  const work = sheetVisits(visits, clock);
  const verdict = verdictOf(sheet, schedule);
  const breaches = breachSentences(breachesOn(sheet, schedule, clock));
  const doubts = breaches.length === 0 && verdict === 'no-go' ? [BROKEN_ELSEWHERE] : breaches;
  return html`<article class="card">
    <h4>${title} ${verdictTag(verdict)}</h4>
    <p class="print-only">
      ${[schedule.planName, `times are in ${clock.zoneName}`].filter(Boolean).join('; ')}
    </p>
    ${forecast && html`<p class="${forecast.isOld ? 'wrong' : ''}">${forecast.text}</p>`}
    ${doubts.map((doubt) => html`<p class="wrong">${doubt}</p>`)}
    ${trip && tripSentences(trip, schedule, visits).map((sentence) => html`<p>${sentence}</p>`)}
    <div class="sheet-tables">
      ${trip && table(`Day sheet for ${title}`, callsTable(sheetCalls(trip, clock)), Infinity)}
      <div>
        ${table(`Teams on ${title}`, teamsTable(work), Infinity)}
        <div class="names">${table(`Names on ${title}`, namesTable(work), Infinity)}</div>
      </div>
    </div>
  </article>`;
}

/** Each vessel's totals, and in a line each the trips that have no day sheet here. */
export function vesselsSection(schedule: Schedule, clock: Clock): Section | undefined {
  const [vessels, past] = [vesselsTable(schedule), pastTrips(schedule)];
  if (vessels.rows.length + past.length === 0) return undefined;
  const later = laterTrips(schedule, comingDays(schedule, clock, DETAILED_DAY_COUNT));
  const brief = (title: string, sheets: DaySheet[]): Content =>
    sheets.length > 0 &&
    html`<h3>${title}</h3>
      ${table(title, tripsTable(sheets, schedule, clock))}`;
  const [provisional, firm] = [true, false].map((is) => later.filter((sheet) => sheet.provisional === is));
  return {
    id: 'vessels',
    title: 'Vessels and trips',
    gist: `${plural(schedule.daySheets.filter((sheet) => !past.includes(sheet)).length, 'trip')} to come${past.length > 0 ? `, ${past.length} past` : ''}`,
    body: html`${table('Vessels', vessels)} ${brief('Past trips', past)} ${brief('Later trips', firm)}
    ${brief('Provisional trips', provisional)}`,
  };
}
