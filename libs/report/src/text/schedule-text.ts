import type { Schedule } from '@lull/contracts';
import { plural } from '@lull/foundation';
import {
  costPhrase,
  extentPhrase,
  methodSentence,
  spreadPhrase,
  stoppedPhrase,
  uncertaintySentences,
  yearSharePhrase,
} from '../content/answer';
import { Clock } from '../content/clock';
import {
  comingDays,
  tripForecast,
  hiresTable,
  laterTrips,
  tripSentences,
  tripsTable,
  sheetCalls,
  vesselsTable,
} from '../content/day-sheets';
import { gapTotalsTable } from '../content/gaps';
import { missedPhrase } from '../content/missed';
import { mwh } from '../content/numbers';
import { changeSentences, changesTable, lostVisitsTable, violationsTable } from '../content/operations';
import { headline, missingSentences, savingParts, savingsTable, setbackSentences } from '../content/savings';
import { titled } from '../content/table';
import { callsTable, namesTable, teamsTable } from '../content/sheet-tables';
import { sheetVisits } from '../content/visits';
import { VERDICTS } from '../content/wording';
import { campaignSections } from './campaigns';
import { bullets, facts, paragraph, section, spaced, tableLines } from './layout';
import { missedSections } from './missed';

/** Trips on this many sailing days are printed call by call, and later ones in a line each. */
const DETAILED_DAY_COUNT = 3;

/** A schedule for the terminal, with whatever is left out or late first. Its warnings are left to the caller. */
export function scheduleText(schedule: Schedule): string {
  const clock = new Clock(schedule);
  return spaced([
    ...missedSections(schedule),
    section(schedule.planName || 'Schedule', answerLines(schedule, clock)),
    section('Broken rules', tableLines(violationsTable(schedule))),
    section('Savings', [
      ...tableLines(savingsTable(schedule)),
      ...paragraphs([...setbackSentences(schedule), ...missingSentences(schedule)]),
    ]),
    section('Uncertain weather', paragraphs(uncertaintySentences(schedule, clock))),
    section('Planned, but not done', tableLines(lostVisitsTable(schedule))),
    section('Changes', changeLines(schedule, clock)),
    ...campaignSections(schedule, clock),
    ...daySections(schedule, clock),
    section('Vessels', tableLines(vesselsTable(schedule))),
    section('Hires', tableLines(hiresTable(schedule, clock))),
    section("Gaps in the weather on the plan's days", tableLines(gapTotalsTable(schedule, clock))),
    section('Assumptions', bullets([methodSentence(schedule), ...schedule.assumptions])),
  ]).join('\n');
}

const paragraphs = (sentences: readonly string[]): string[] => sentences.flatMap((text) => paragraph(text));

function answerLines(schedule: Schedule, clock: Clock): string[] {
  const { lostEnergyMwh, uncertainty, cost, now, revision, solver, violations } = schedule;
  const verdict =
    violations.length > 0 ? `NOT FEASIBLE: ${plural(violations.length, 'violation')}` : undefined;
  const loss = uncertainty
    ? `${mwh(lostEnergyMwh)} expected (${spreadPhrase(uncertainty)})`
    : titled(mwh(lostEnergyMwh), yearSharePhrase(schedule));
  const saving = headline(schedule);
  return facts([
    ['Rules', verdict ?? (solver ? undefined : 'all kept')],
    ['Lost energy', loss],
    ['Cost', cost && costPhrase(cost)],
    [
      'Saving',
      saving && `against ${saving.label.toLowerCase()}: ${savingParts(saving, schedule).join(', ')}`,
    ],
    ['Work', [extentPhrase(schedule, clock), missedPhrase(schedule)].filter(Boolean).join('; ')],
    revision > 0
      ? ['Replanned', now && `${clock.time(now)}, revision ${revision}`]
      : ['Planned on', now && clock.time(now)],
    [
      'Search',
      solver?.stoppedEarly ? `${stoppedPhrase(solver)}; this is the best schedule so far` : undefined,
    ],
    ['Time zone', clock.zoneName],
  ]);
}

function changeLines(schedule: Schedule, clock: Clock): string[] {
  const sentences = schedule.revision > 0 && schedule.solver ? changeSentences(schedule) : [];
  return [...tableLines(changesTable(schedule, clock)), ...paragraphs(sentences)];
}

function daySections(schedule: Schedule, clock: Clock): string[][] {
  const next = comingDays(schedule, clock, DETAILED_DAY_COUNT);
  const later = laterTrips(schedule, next);
  return [
    ...next.map(({ title, trip, visits }) => {
      const forecast = trip && tripForecast(trip, schedule, clock);
      const sentences = [
        ...(trip?.underWay ? [`${VERDICTS['under-way']}: it has left port.`] : []),
        ...(forecast ? [forecast.text] : []),
        ...(trip ? tripSentences(trip, schedule, visits) : []),
      ];
      const calls = trip
        ? [...paragraphs(sentences), ...tableLines(callsTable(sheetCalls(trip, clock)))]
        : [];
      const teams = [teamsTable, namesTable].map((tableOf) =>
        tableLines(tableOf(sheetVisits(visits, clock))),
      );
      return section(`Day sheet for ${title}`, spaced([calls, ...teams]));
    }),
    section(next.length > 0 ? 'Later trips' : 'Trips', tableLines(tripsTable(later, schedule, clock))),
  ];
}
