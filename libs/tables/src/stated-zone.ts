import { DAY_MS, HOUR_MS, InputError, type Problem, type TimeZone } from '@lull/foundation';
import { inBrackets, withoutBrackets, wordsOfName } from './headings';
import type { Table } from './table';
import type { WrittenTimes } from './time-column';
import { countTimeHeadings } from './time-headings';
import { knownZone, offsetName, zonesInText, zonesInValue, type NamedZone } from './zone-names';

/** A zone that a file names, and where. */
interface Statement extends NamedZone {
  at: Pick<Problem, 'line' | 'field'>;
  /** Of one in a title that has no key such as "Time zone:". */
  isLoose?: boolean;
  /** Of one that the file's format implies. */
  isImplied?: boolean;
}

const LOCAL = /(?<![a-z])(local|lokal|lokale|locale|ortszeit|lt|lst|ldt)(?![a-z])/i;
const STANDARD = /(?<![a-z])(lst|standard time|winter time|normal time|no dst|no daylight saving)(?![a-z])/i;
const ABOUT_TIME = /time|zeit|hour|date|stamp|tijd|\btid|clock|heure/i;
/** What brackets after a time's name hold if not a zone: its pattern, its unit, or which end of a period it is. */
const NO_ZONE =
  /^([ymdhsjt\d\s:./_-]*|ts|iso.*|unix.*|epoch.*|excel.*|(milli)?sec\w*|min\w*|h(ou)?r\w*|days?|year|month|date|time|datetime|string|text|(period |hour |interval )?(start|begin|end)\w*( of \w+)?|from|to|valid|[ap]m\/[ap]m|#)$/i;
const LIKE_ZONE = /^[A-Z+-]|time|zone|zeit|tid|utc|gmt|\/|^[a-z]{2,3}t$/;
const KEYED =
  /(?:time[ _-]?zone|\btz|zeitzone|tijdzone|tid[s]?[sz]one|fuseau horaire|(?:utc|gmt)[ _-]?offset|offset (?:from|to) (?:utc|gmt)|time (?:reference|basis|standard))(?![a-z])(?:\s*[([][^)\]]*[)\]](?=\s*[:=,;]))?(?:\s+is\b)?[\s:=,;"']*([^;"'\t]*)/gi;
const SENTENCE = /\b(?:times|timestamps|time stamps|hours)(?: are)?(?: given| shown)? in ([^,;.()]+)/i;
/** A zone after such words is that of another moment than the rows'. */
const OTHER_MOMENT =
  /\b(?:issue|generat|creat|export|download|updat|run\b|init|request|print|retriev|produc|publish|sent\b)[^;]*?\d\d(?::?\d\d)* ?\(?(?:UTC|GMT|[A-Z]{2,3}T)\b(?: ?[+-] ?[\d:]+)?/gi;

/** KNMI's legend says what noon in its UTC is by Dutch clocks. */
const EXAMPLE = /\bUT ?= ?\d+ MET\b/;

/** The zones in a heading or a unit. What stands in brackets is a zone unless it is known to be none. */
export function zonesOfHeading(name: string, unit?: string): NamedZone[] {
  const bare = withoutBrackets(name);
  const values = [...new Set([...inBrackets(name), ...(unit ? [unit] : [])])].filter(
    (value) => !NO_ZONE.test(value) || /^[+-]/.test(value),
  );
  const ofValues = values.flatMap((value) => {
    const isLocal = LOCAL.test(value) || STANDARD.test(value);
    const rest = value.replace(/^[ymdhs:./-]{4,}([ T][hms:]+)?[ ,]*/i, '');
    if (isLocal) return zonesInText(value, true);
    return zonesInValue(rest).filter(({ meanings }) => meanings.length > 0 || LIKE_ZONE.test(rest));
  });
  const ending = /[ _](z|ut|[+-]\d\d:?\d\d)$/i.exec(bare) ?? /[ _]([A-Z]{1,2}[SD]T)$/.exec(bare);
  const ofEnding = ending && !/LST|LDT|LAST|FCST/.test(ending[1]) ? zonesInValue(ending[1]) : [];
  const named = zonesInText(
    bare.replace(/_(wet|west|est)$/, (it) => it.toUpperCase()),
    true,
  );
  return [...ofValues, ...(named.length > 0 ? named : ofEnding)];
}

/** The zones that titles and comments give for the rows. Those after a key such as "Time zone:" are `isKeyed`. */
function zonesOfNotes(table: Table): (Statement & { isKeyed: boolean })[] {
  return table.notes.flatMap(({ text: whole, line }) => {
    // Wind toolkits give the site's zone beside that of the data.
    const text = /data time ?zone/i.test(whole) ? whole.replace(/site time ?zone\W+\d+/i, '') : whole;
    const keyed = [...text.matchAll(KEYED)].flatMap(([, value]) => {
      const named = zonesInText(value, true);
      const first = value.split(/,(?!\d)| {2,}| (?=[([]|[\w-]+[=:] ?\S)/)[0];
      return named.length > 0 || LOCAL.test(first) || first === '' ? named : zonesInValue(first);
    });
    const loose = zonesInText(text.replace(OTHER_MOMENT, ' ').replace(EXAMPLE, ' '), ABOUT_TIME.test(text));
    const [, phrase = ''] = SENTENCE.exec(text) ?? [];
    const isZone =
      /^([A-Z]{1,4}|.* time)$/.test(phrase.trim()) && !LOCAL.test(phrase) && !STANDARD.test(phrase);
    const named = [keyed, loose].find((it) => it.length > 0) ?? (isZone ? zonesInValue(phrase) : []);
    return named.map((it) => ({ ...it, at: { line }, isKeyed: keyed.length > 0 }));
  });
}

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
  const statements = statementsOf(table, columns, settings);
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

const defined = (columns: readonly (number | undefined)[]): number[] => [
  ...new Set(columns.filter((it) => it !== undefined)),
];

const ownTexts = (table: Table, columns: readonly (number | undefined)[]): string[] =>
  defined(columns).map(
    (column) => `${wordsOfName(table.header[column]).join(' ')} ${table.unit(column) ?? ''}`,
  );

function statementsOf(
  table: Table,
  columns: readonly (number | undefined)[],
  { ofFormat }: Pick<ZoneSettings, 'ofFormat'>,
): Statement[] {
  const own = defined(columns).flatMap((column) =>
    zonesOfHeading(table.header[column], table.unit(column)).map((it) => ({
      ...it,
      at: table.placeOf(column),
    })),
  );
  const notes = zonesOfNotes(table);
  // A title may be of another column, where a table gives its times in two zones.
  const isOther = (name: string, column: number) =>
    !columns.includes(column) && countTimeHeadings([name]) > 0;
  if (own.length > 0 && ofFormat === undefined && table.header.some(isOther)) return own;
  const firm = [...own, ...notes.filter(({ isKeyed }) => isKeyed)];
  const all = firm.length > 0 ? firm : notes.map((it) => ({ ...it, isLoose: true }));
  if (ofFormat === undefined) return all;
  // A market's "CET" is what the clocks show.
  const others = all.filter((it) => !it.meanings.some(({ clocks }) => clocks?.name === ofFormat));
  return others.length > 0 ? others : [{ ...zonesInValue(ofFormat)[0], at: {}, isImplied: all.length === 0 }];
}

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
 * For a file with no setting for its zone: the one that it states for a column, where a short name means its
 * region's clocks. All that it says must name one zone at `wallTimesMs`, the column's times that have no offset.
 */
export function statedZone(
  table: Table,
  column: number | undefined,
  wallTimesMs: readonly number[],
): TimeZone | undefined {
  const statements = statementsOf(table, [column], {});
  const [first] = statements;
  const meaning = first?.meanings.length === 1 ? first.meanings[0] : undefined;
  // Dates alone are the same in any zone, and their headings' brackets may hold anything, as in "Due (SLA)".
  const clocksMs = wallTimesMs.filter((ms) => ms % DAY_MS !== 0);
  if (clocksMs.length === 0) return meaning && (meaning.clocks ?? meaning.zone);

  const cure = 'Name one such as (Europe/Berlin) or (UTC) in the heading, or give each time its offset.';
  const refuse = (statement: Statement, problem: string) =>
    refuseZone(table.file, statement, problem, { cure });
  let open = first && zonesOf(first).reverse();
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
  return open?.[0];
}
