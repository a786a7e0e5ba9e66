import { DAY_MS, HOUR_MS, InputError, type TimeZone } from '@lull/foundation';
import type { Table } from './table';
import type { WrittenTimes } from './time-column';
import { knownZone, offsetName, zonesInText, type NamedZone } from './zone-names';
import {
  ABOUT_TIME,
  LOCAL,
  ownTexts,
  STANDARD,
  statementsOf,
  zonesOfHeading,
  type Statement,
} from './zone-statements';

/** What is known of a table's zone besides the table. */
export interface ZoneSettings {
  /** The user's word for this file, which wins. */
  given?: TimeZone;
  /** What the file's format is known to keep, unless the headings say otherwise. */
  ofFormat?: string;
  /** The plan's. */
  fallback: TimeZone;
  /** How to give a zone for this file, as a sentence. */
  cure: string;
  warn(text: string): void;
}

export interface ChosenZone {
  zone: TimeZone;
  isAssumed: boolean;
}

/**
 * The zone of those of a table's times that have no offset. All that the file says of it, in the headings and units
 * of `columns`, in titles and in comments, must be understood and must agree.
 */
export function zoneOfTimes(
  table: Table,
  columns: readonly (number | undefined)[],
  times: Pick<WrittenTimes, 'wallMs' | 'offsetMs'>,
  settings: ZoneSettings,
): ChosenZone {
  const { given, fallback, warn } = settings;
  const samplesMs = sampleWallTimes(times);
  if (samplesMs.length === 0) return { zone: given ?? fallback, isAssumed: false };
  const agree: Agree = (a, b) => samplesMs.every((ms) => a.instantMs(ms) === b.instantMs(ms));
  const statements = statementsOf(table, columns, settings.ofFormat);
  if (given !== undefined) {
    const other = statements.find(
      (it) => it.meanings.length > 0 && !zonesOf(it).some((zone) => agree(zone, given)),
    );
    if (other) warn(`the file says ${other.written}, but its times were taken in ${given.name}, as set`);
    return { zone: given, isAssumed: false };
  }
  const texts = [
    ...ownTexts(table, columns),
    ...table.notes.map(({ text }) => text).filter((it) => ABOUT_TIME.test(it)),
  ];
  const isStandard = texts.some((text) => STANDARD.test(text));
  if (statements.length === 0) {
    const [other] = table.notes.flatMap(({ text }) => zonesInText(text, false));
    const zone = isStandard ? standardTimeOf(fallback, samplesMs[0]) : fallback;
    if (other && !zonesOf(other).some((it) => agree(it, zone)))
      warn(
        `the file names ${other.written} only for another moment, so its times were taken in ${zone.name}`,
      );
    return { zone, isAssumed: true };
  }
  const chosen = settle(statements, agree, isStandard, table.file, settings);
  const isLocal =
    ownTexts(table, columns).some((text) => LOCAL.test(text)) || texts.some((it) => /local time/i.test(it));
  // "Local time; add 2 hours for UTC" names a zone that is not the rows'.
  if (
    isLocal &&
    statements.every((it) => it.isLoose && /^(utc|gmt)$/i.test(it.written)) &&
    !agree(chosen.zone, fallback)
  )
    refuseZone(
      table.file,
      statements[0],
      `the file speaks of both local time and ${statements[0].written}`,
      settings,
    );
  return chosen;
}

type Agree = (a: TimeZone, b: TimeZone) => boolean;

const zonesOf = ({ meanings }: NamedZone): TimeZone[] =>
  meanings.flatMap(({ zone, clocks }) => (clocks ? [zone, clocks] : [zone]));

/** The one zone that all statements allow. Where a short name allows several, the plan's settles it. */
function settle(
  statements: Statement[],
  agree: Agree,
  isStandard: boolean,
  file: string,
  settings: ZoneSettings,
): ChosenZone {
  const { fallback, warn } = settings;
  const [first] = statements;
  let open = isStandard ? first.meanings.map(({ zone }) => zone) : zonesOf(first);
  for (const statement of statements) {
    if (statement.meanings.length === 0)
      refuseZone(
        file,
        statement,
        `the time zone "${statement.written.slice(0, 60)}" is not understood`,
        settings,
      );
    open = open.filter((zone) => zonesOf(statement).some((other) => agree(zone, other)));
    if (open.length === 0)
      refuseZone(
        file,
        statement,
        `the file gives two time zones, ${first.written} and ${statement.written}`,
        settings,
      );
  }
  if (open.every((zone) => agree(zone, open[0])))
    return { zone: open[0], isAssumed: first.isImplied ?? false };
  const choices = [...new Set(open.map(({ name }) => name))].join(' or ');
  const doubt = `"${first.written}" can stand for ${choices}`;
  if (!open.some((zone) => agree(zone, fallback)))
    refuseZone(file, first, `${doubt}, which differ here`, settings);
  warn(`${doubt}; took the plan's zone, ${fallback.name}`);
  return { zone: fallback, isAssumed: true };
}

function refuseZone(
  file: string,
  { at }: Statement,
  problem: string,
  { cure }: Pick<ZoneSettings, 'cure'>,
): never {
  throw new InputError({ reason: 'UNKNOWN_TIME_ZONE', file, ...at, problem, cure });
}

function standardTimeOf(zone: TimeZone, nearMs: number): TimeZone {
  const offsetsMs = [0, 91, 182, 273].map((days) => zone.offsetMs(nearMs + days * DAY_MS));
  return knownZone(offsetName(Math.min(...offsetsMs) / HOUR_MS)) ?? zone;
}

/** The first and last of each run of rows of one day, which is where two zones would differ. */
function sampleWallTimes({ wallMs, offsetMs }: Pick<WrittenTimes, 'wallMs' | 'offsetMs'>): number[] {
  const samplesMs: number[] = [];
  let previousMs = NaN;
  for (let row = 0; row < wallMs.length; row++) {
    if (!Number.isNaN(offsetMs[row]) || Number.isNaN(wallMs[row])) continue;
    if (Math.floor(wallMs[row] / DAY_MS) !== Math.floor(previousMs / DAY_MS))
      samplesMs.push(previousMs, wallMs[row]);
    previousMs = wallMs[row];
  }
  return [...samplesMs, previousMs].slice(1);
}

/**
 * For a file with no setting for its zone: the one that it states for the columns of a time, where a short name means its
 * region's clocks. All that it says must name one zone at `wallTimesMs`, the column's times that have no offset.
 */
export function statedZone(
  table: Table,
  columns: readonly (number | undefined)[],
  wallTimesMs: () => readonly number[],
): TimeZone | undefined {
  const statements = statementsOf(table, columns);
  const [first] = statements;
  if (first === undefined) return undefined;
  const meaning = first.meanings.length === 1 ? first.meanings[0] : undefined;
  // Dates alone are the same in any zone, and their headings' brackets may hold anything, as in "Due (SLA)".
  const clocksMs = wallTimesMs().filter((ms) => ms % DAY_MS !== 0);
  if (clocksMs.length === 0) return meaning && (meaning.clocks ?? meaning.zone);

  const cure = 'Name one such as (Europe/Berlin) or (UTC) in the heading, or give each time its offset.';
  const refuse = (statement: Statement, problem: string) =>
    refuseZone(table.file, statement, problem, { cure });
  let open = zonesOf(first).reverse();
  for (const statement of statements) {
    const written = `"${statement.written.slice(0, 60)}"`;
    if (statement.meanings.length === 0) refuse(statement, `the time zone ${written} is not understood`);
    if (statement.meanings.length > 1) refuse(statement, `${written} can stand for several time zones`);
    open = open.filter((zone) =>
      zonesOf(statement).some((other) => clocksMs.every((ms) => zone.instantMs(ms) === other.instantMs(ms))),
    );
    if (open.length === 0)
      refuse(statement, `the file gives two time zones, ${first.written} and ${statement.written}`);
  }
  return open[0];
}

/** Whether a column's own heading or unit names a zone, or says that its times are local. */
export function zoneInHeading(table: Table, column: number | undefined): 'zone' | 'local' | undefined {
  if (column === undefined) return undefined;
  if (zonesOfHeading(table.header[column], table.unit(column)).some(({ meanings }) => meanings.length > 0))
    return 'zone';
  return ownTexts(table, [column]).some((text) => LOCAL.test(text)) ? 'local' : undefined;
}
