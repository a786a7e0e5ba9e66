// The kinds of answer that a question takes. Each gives the value of a text, or undefined if it will not do.
import { InputError, orRefusal, range, TimeZone } from '@lull/foundation';
import type { Position } from '../schema/farm';

export interface AnswerKind<Value> {
  /** What to give, as a sentence. */
  hint: string;
  read(text: string): Value | undefined;
}

const isNone = (text: string): boolean => /^(none|no|-)$/i.test(text);
const listed = (text: string): string[] => [...new Set(text.split(/\s*[,;]\s*/).filter(Boolean))];

/** The same, or the word `none`, which gives null. */
export const orNone = <Value>({ hint, read }: AnswerKind<Value>): AnswerKind<Value | null> => ({
  hint: hint.replace(/\.$/, ', or none.'),
  read: (text) => (isNone(text) ? null : read(text)),
});

/** A comma before three digits could be of thousands or of decimals, so it is not taken. */
function numberIn(text: string): number {
  return /^\d+(\.\d+|,\d\d?)?$/.test(text) ? Number(text.replace(',', '.')) : NaN;
}

export const amount = (least: number, most: number): AnswerKind<number> => ({
  hint: `Give a number from ${least} to ${most}.`,
  read: (text) => [numberIn(text)].find((value) => value >= least && value <= most),
});

export const count = (least: number, most: number): AnswerKind<number> => ({
  hint: `Give a whole number from ${least} to ${most}.`,
  read: (text) => (/^\d+$/.test(text) ? amount(least, most).read(text) : undefined),
});

export const oneOf = <Word extends string>(...words: Word[]): AnswerKind<Word> => ({
  hint: `Give ${words.join(' or ')}.`,
  read: (text) => words.find((word) => word === text.toLowerCase()),
});

export const names = (what: string): AnswerKind<string[]> => ({
  hint: `Give ${what} with commas between them.`,
  read: (text) => [listed(text)].find((all) => all.length > 0),
});

export const zone: AnswerKind<string> = {
  hint: 'Give a name such as Europe/Copenhagen, or UTC.',
  read(text) {
    const named = orRefusal(() => TimeZone.named(text));
    return named instanceof InputError ? undefined : named.name;
  },
};

export const shift: AnswerKind<{ start: string; end: string }> = {
  hint: 'Give two whole hours, such as 07:00-18:00.',
  read(text) {
    const hours = /^(\d\d?)(?:[:.]00)?\s*(?:-|–|to)\s*(\d\d?)(?:[:.]00)?$/.exec(text)?.slice(1) ?? [];
    const [start, end] = hours.map((hour) => `${hour.padStart(2, '0')}:00`);
    return hours.length > 0 && hours.every((hour) => Number(hour) <= 24) ? { start, end } : undefined;
  },
};

const WEEKDAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];

export const weekdays: AnswerKind<string[]> = {
  hint: 'Give days such as mon-fri, or mon, wed, sat.',
  read(text) {
    const spans = listed(text.toLowerCase().replace(/^all$/, 'mon-sun')).map((span) =>
      span.split(/\s*(?:-|–| to )\s*/).map((day) => WEEKDAYS.indexOf(day.slice(0, 3))),
    );
    if (spans.length === 0 || spans.some((ends) => ends.length > 2 || ends.includes(-1))) return undefined;
    const days = spans.flatMap(([first, last = first]) => range(first, last + (last < first ? 8 : 1)));
    return WEEKDAYS.filter((_, i) => days.some((day) => day % 7 === i));
  },
};

const MAX_VESSELS = 20;

export const vessels: AnswerKind<string[]> = {
  hint: 'Give how many, or their names with commas between them.',
  read(text) {
    if (!/^[-\d.,]*$/.test(text)) return [listed(text)].find((all) => all.length > 0);
    const total = count(0, MAX_VESSELS).read(text);
    return total === undefined ? undefined : range(1, total + 1).map((number) => `ctv-${number}`);
  },
};

export const position = (inDegrees: boolean): AnswerKind<Position> => ({
  hint: inDegrees
    ? 'Give its latitude and longitude, such as 55.47, 8.42.'
    : 'Give its x and y in the layout’s metres, such as 463000, 6147000.',
  read(text) {
    const [first, second] =
      /^(-?\d+(?:\.\d+)?)(?:\s*[,;]\s*|\s+)(-?\d+(?:\.\d+)?)$/.exec(text)?.slice(1).map(Number) ?? [];
    if (first === undefined) return undefined;
    if (!inDegrees) return { x: first, y: second };
    return Math.abs(first) <= 90 && Math.abs(second) <= 180
      ? { latitude: first, longitude: second }
      : undefined;
  },
});

export const price: AnswerKind<{ perMwh: number; currency: string }> = {
  hint: 'Give a number and a currency, such as 80 EUR.',
  read(text) {
    const [, figure = '', currency = ''] = /^([\d.,]+)\s*([a-z]{3})$/i.exec(text) ?? [];
    const perMwh = amount(0, 1_000_000).read(figure);
    return perMwh === undefined ? undefined : { perMwh, currency: currency.toUpperCase() };
  },
};
