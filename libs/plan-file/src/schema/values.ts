import type { Allowed } from '@lull/foundation';
import { parseTime } from '@lull/tables';
import * as z from 'zod';
import { isoText } from '../input/iso-text';

// A YamlFile gives every scalar as text. These schemas make of it what the key needs.

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

const fromText = <Schema extends z.ZodType>(convert: (text: string) => unknown, schema: Schema) =>
  z.preprocess((value) => (typeof value === 'string' ? convert(value.trim()) : value), schema);

/** A number within the given bounds. */
export const number = (bounds = z.number()) =>
  fromText((text) => {
    const plain = text.replace(/^[−–]/, '-').replace(/(?<=\d)_(?=\d)/g, '');
    return DECIMAL.test(plain) ? Number(plain) : text;
  }, bounds);

export const positive = number(z.number().positive());
export const notNegative = number(z.number().min(0));
const wholeNumber = z
  .number({ error: ({ code }) => (code === 'invalid_type' ? 'Give a whole number.' : undefined) })
  .int();
export const count = (least: number, most = 1_000_000) => number(wholeNumber.min(least).max(most));

/** A number that goes into the Plan message. Its bounds are shown to editors, and left to the planner to check. */
export const amount = ({ min, max }: Allowed, kind = z.number()) =>
  number(kind.meta({ minimum: min, maximum: max }));
export const whole = (allowed: Allowed) => amount(allowed, wholeNumber);

export const latitude = number(z.number().min(-90).max(90)).describe('Degrees north (WGS84).');
export const longitude = number(z.number().min(-180).max(360)).describe('Degrees east (WGS84).');

export const flag = fromText(
  (text) => (/^(true|yes|on)$/i.test(text) ? true : /^(false|no|off)$/i.test(text) ? false : text),
  z.boolean(),
);

/** One of some words, in any letter case. */
export const oneOf = <const Words extends readonly string[]>(words: Words) =>
  fromText((text) => text.toLowerCase(), z.enum(words));

/** An editor takes `01` for a number, so the JSON Schema allows those. */
export const name = z
  .string()
  .min(1)
  .meta({ type: ['string', 'number'] });

export const path = z.string().min(1).meta({ title: 'path' });

/** One of several forms. `cure` names them all. */
export const either = <const Forms extends readonly z.ZodType[]>(forms: Forms, cure: string) =>
  z.union(forms, { error: cure });

/** A date or time, given as ISO text. Other spellings are taken where they can mean only one thing. */
export const time = z
  .string()
  .transform((text, context) => {
    const isCount = /^\d+([.,]\d+)?$/.test(text) && text.length !== 8;
    const readings = isCount
      ? []
      : [parseTime(text.trim(), 'day-first'), parseTime(text.trim(), 'month-first')];
    const meanings = new Set(readings.flatMap((reading) => (reading ? [isoText(reading)] : [])));
    if (meanings.size === 1) return [...meanings][0];
    const message =
      meanings.size === 0
        ? 'Give a date such as 2019-03-01, or a time such as 2019-03-01T14:00.'
        : `It is ambiguous: write ${[...meanings].join(' or ')}.`;
    context.addIssue({ code: 'custom', message });
    return z.NEVER;
  })
  .meta({ title: 'time' });

/** A time of day, given as `09:00`. */
export const clock = z
  .string()
  .regex(/^([01]?\d|2[0-4])([:.][0-5]\d(:00)?)?$/, 'Give a time of day such as "09:00".')
  .transform((text) => {
    const [hours, minutes = '00'] = text.split(/[:.]/);
    return `${hours.padStart(2, '0')}:${minutes}`;
  })
  .meta({ type: ['string', 'number'] });

export const dateOrder = oneOf(['day-first', 'month-first']).describe(
  'How to read dates such as 01/02/2024, where the file does not show it.',
);
