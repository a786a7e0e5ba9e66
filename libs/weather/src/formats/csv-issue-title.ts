import { DAY_MS, toInstantMs, type WrittenTime } from '@lull/foundation';
import { parseTime, type RowTimes, type Table } from '@lull/tables';
import type { Context, WeatherSource } from '../source';

/** What a title calls the time of issue, the surest first. */
const LABELS = [
  /\b(issued?|issuance|published|ausgegeben|ausgabe\w*|udstedt|utstedt|uitgegeven|émise?)/i,
  /\b(updated?|created|generated|produced|prepared|stand|erstellt|aktualisiert|opdateret|as of)/i,
  /\b(run|init\w*|cycle|base ?time|analysis|reference ?time|lauf|modellauf)\b/i,
];
/** Other moments that a title may give. */
const OTHER_MOMENT =
  /\b(next|previous|nächste|valid\w*|from|to|until|period|start\w*|end\w*|expir\w*|gültig)\b/i;

const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\\.?';
const DATE = new RegExp(
  `(?<![\\d.:/-])(?:\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?|\\d\\d?[-/.]\\d\\d?[-/.]\\d{2}(?:\\d\\d)?(?![\\d:])|\\d\\d?(?:st|nd|rd|th|\\.)?[- ]?${MONTH},?[- ]?\\d{4}|${MONTH} \\d\\d?(?:st|nd|rd|th)?,? \\d{4}|20\\d{6})`,
  'i',
);
const ZONE =
  '(?: ?(Z\\b|\\(?(?:UTC|GMT)? ?[+-]\\d\\d?(?::?\\d\\d)?\\)?|\\(?(?:[A-Z]{2,3}[TC]|[A-Z]\\w+/[\\w/]+)\\b\\)?))?';
const CLOCK = new RegExp(
  `(?<![\\d.:+-])(\\d\\d?[:.]\\d\\d(?::\\d\\d)?(?: ?[AaPp][Mm])?|\\d{4}(?:\\d\\d)?(?!\\d)|\\d\\d(?= ?(?:Z|UTC|GMT)\\b|$))${ZONE}`,
);

/** A forecast is issued no further than this from its first hour. */
const NEAR_DAYS = 20;

/**
 * When a forecast was issued, if a title says so: `Issued: 2026-06-16 05:30 UTC`, `Model run 16/06/2026 00Z`. A time
 * with no zone is in that of the rows. Warns of a title's time that may be that, and is not taken.
 */
export function issuedInTitle(
  table: Table,
  times: RowTimes,
  source: WeatherSource,
  context: Context,
): number | undefined {
  const phrases = table.notes
    .flatMap(({ text }) =>
      text.replace(/["\t]|_(?=\p{L})/gu, ' ').split(/\||[,;.(] *(?=next|valid|previous)| (?=next |valid )/i),
    )
    .filter((phrase) => DATE.test(phrase))
    .map((phrase) => {
      const rank = LABELS.findIndex((label) => label.test(phrase));
      const text = rank < 0 ? phrase : phrase.slice(phrase.search(LABELS[rank]));
      const lead = phrase
        .slice(0, rank < 0 ? undefined : phrase.length - text.length)
        .slice(rank < 0 ? 0 : -10);
      return { phrase, text, rank, isOther: OTHER_MOMENT.test(lead) };
    })
    .filter(({ isOther }) => !isOther);
  const labelled = phrases.filter(({ rank }) => rank >= 0).sort((a, b) => a.rank - b.rank);
  for (const { text } of labelled) {
    const [issuedMs] = readingsOf(text, source)
      .map((written) => toInstantMs(written, times.zone))
      .map((ms) => ({ ms, awayMs: Math.abs(ms - times.wallMs[0]) }))
      .filter(({ awayMs }) => awayMs < NEAR_DAYS * DAY_MS)
      .sort((a, b) => a.awayMs - b.awayMs)
      .map(({ ms }) => ms);
    if (issuedMs === undefined) continue;
    context.describe(table.file, { notes: [`issued ${times.zone.formatIso(issuedMs)}, as its title says`] });
    return issuedMs;
  }
  const doubt = labelled.at(0) ?? phrases.find(({ text }) => readingsOf(text, source).length > 0);
  if (doubt !== undefined)
    context.warn(
      table.file,
      `the title "${doubt.phrase.trim().slice(0, 60)}" was not taken as the time of issue, so the first hour counts as that; to state it, write a title such as "Issued: 2026-06-16 05:30 UTC"`,
    );
  return undefined;
}

/** What a date and a time of day, in either order, can stand for. */
function readingsOf(text: string, { dateOrder }: WeatherSource): WrittenTime[] {
  const date = DATE.exec(text);
  if (date === null) return [];
  const [before, after] = [text.slice(0, date.index), text.slice(date.index + date[0].length).trim()];
  const [, digits, zone = ''] = CLOCK.exec(after.replace(/\.\d+Z/, 'Z')) ?? CLOCK.exec(before) ?? [];
  if (digits === undefined) return [];
  const clock = /^\d+$/.test(digits) ? `${digits.slice(0, 2)}:${digits.slice(2, 4) || '00'}` : digits;
  const orders = dateOrder ? [dateOrder] : (['day-first', 'month-first'] as const);
  return orders.flatMap((order) => parseTime(`${date[0]} ${clock} ${zone}`.trim(), order) ?? []);
}
