import { range } from '@lull/foundation';
import { InvalidArgumentError, Option } from 'commander';

/** The flags of every command that works on a plan. */
export interface CommonFlags {
  wake?: string;
  server?: string;
  json?: boolean;
}

export interface SolverFlags {
  solver: 'search' | 'genetic';
  seed?: number;
}

/** A parser for a flag that takes a whole number in [min, max]. */
export const wholeNumber =
  (min: number, max: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };

/** A parser for a flag that takes a number above 0. */
export function positiveNumber(text: string): number {
  if (Number.isFinite(Number(text)) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a number above 0.');
}

/** A parser for a list of years, such as `2011,2014-2019`. */
export function years(text: string): number[] {
  const all = text.split(',').flatMap((part) => {
    const [, first, last = first] = /^\s*(19[7-9]\d|20\d\d)(?:-(19[7-9]\d|20\d\d))?\s*$/.exec(part) ?? [];
    if (first === undefined || last < first)
      throw new InvalidArgumentError('Give years from 1970 on, such as 2011,2014-2019.');
    return range(Number(first), Number(last) + 1);
  });
  return [...new Set(all)];
}

/** A parser for a flag that may be repeated, each time with a `key=value`. */
export function keyAndValue(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, key, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (key === undefined) throw new InvalidArgumentError('Give a key and its value, such as teamSize=2.');
  return { ...earlier, [key]: value };
}

/** A parser for one year, or a run of them such as `2011-2015`. */
export function yearRun(text: string): number[] {
  if (text.includes(',')) throw new InvalidArgumentError('Give years in a row, such as 2011-2015.');
  return years(text);
}

export const effortOption = (): Option =>
  new Option('--effort <level>', 'how much work the search does (default: normal)').choices([
    'quick',
    'normal',
    'thorough',
  ]);
