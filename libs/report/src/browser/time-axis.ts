import * as Plot from '@observablehq/plot';
import type { ChartDay, Span } from '../html/chart-data';
import { COLOUR } from './theme';

const DAY_MS = 86_400_000;

/** Days that are drawn on one time axis. */
export interface Stretch extends Span {
  days: ChartDay[];
}

/** A break of more than this between the plan's days starts a new chart. */
const LONGEST_BREAK_MS = 7 * DAY_MS;

/** Splits a list into the fewest parts of at most `most` items, all of about one length. */
export function evenParts<T>(items: readonly T[], most: number): T[][] {
  const count = Math.max(1, Math.ceil(items.length / most));
  const edge = (part: number): number => Math.ceil((part * items.length) / count);
  return Array.from({ length: count }, (_, part) => items.slice(edge(part), edge(part + 1)));
}

/** The days in stretches of at most `mostDays`, without the long breaks between campaigns. */
export function stretches(days: readonly ChartDay[], mostDays: number): Stretch[] {
  const runs: ChartDay[][] = [];
  days.forEach((day, i) => {
    if (i === 0 || day.startMs - days[i - 1].endMs > LONGEST_BREAK_MS) runs.push([]);
    runs[runs.length - 1].push(day);
  });
  return runs
    .flatMap((run) => evenParts(run, mostDays))
    .map((part) => ({ days: part, startMs: part[0].startMs, endMs: part[part.length - 1].endMs }));
}

export const overlaps = (a: Span, b: Span): boolean => a.startMs < b.endMs && b.startMs < a.endMs;

/** The part of a span that lies in another. */
export const clipped = (span: Span, to: Span): Span => ({
  startMs: Math.max(span.startMs, to.startMs),
  endMs: Math.min(span.endMs, to.endMs),
});

export const middleMs = ({ startMs, endMs }: Span): number => (startMs + endMs) / 2;

const dayCount = ({ startMs, endMs }: Span): number => (endMs - startMs) / DAY_MS;

const longDate = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeZone: 'UTC' });
const monthName = new Intl.DateTimeFormat('en', { month: 'short', timeZone: 'UTC' });

/** `1 March – 2 April 2019`. */
export const stretchTitle = ({ startMs, endMs }: Span): string => longDate.formatRange(startMs, endMs - 1);

/** The scale that all charts of a stretch share. */
export const timeScale = ({ startMs, endMs }: Span): Plot.ScaleOptions => ({
  type: 'utc',
  domain: [startMs, endMs],
  axis: null,
});

/** The start of each day of a span of whole days. */
export const midnightsOf = (span: Span): number[] =>
  Array.from({ length: dayCount(span) }, (_, i) => span.startMs + i * DAY_MS);

const midnights = (span: Span): Date[] => midnightsOf(span).map((ms) => new Date(ms));

const isMonday = (date: Date): boolean => date.getUTCDay() === 1;

/** Day numbers under the middle of their days, Mondays alone where all would not fit, and months where they begin. */
export function dateAxis(span: Span, anchor: 'top' | 'bottom'): Plot.Markish {
  const shown = midnights(span).filter((date) => dayCount(span) <= 50 || isMonday(date));
  const label = (date: Date, i: number): string => {
    const month =
      i === 0 || shown[i - 1].getUTCMonth() !== date.getUTCMonth() ? monthName.format(date) : '\u00a0';
    return anchor === 'top' ? `${month}\n${date.getUTCDate()}` : `${date.getUTCDate()}\n${month}`;
  };
  const noons = shown.map((date) => new Date(date.getTime() + DAY_MS / 2));
  return Plot.axisX(noons, { anchor, text: label, tickSize: 0, tickPadding: 4, fontSize: 11, label: null });
}

/** A faint line at each midnight, and a firmer one where a week begins. */
export const dayGrid = (span: Span): Plot.Markish =>
  Plot.ruleX(midnights(span), {
    stroke: COLOUR.ink,
    strokeOpacity: (date: Date) => (isMonday(date) ? 0.22 : 0.06),
  });
