import { InputError } from '@lull/foundation';

/** A variable of numbers in a NetCDF file, whichever container holds it. */
export interface Variable {
  name: string;
  shape: number[];
  /** The names of its dimensions; undefined where the file does not say. */
  dimensions: (string | undefined)[];
  /** An attribute's text or numbers; empty if there is none. */
  attribute(name: string): (string | number)[];
  /** The stored numbers along one dimension, at the index `at` of each other one. A scalar gives one. */
  readAlong(dimension: number, at: number[]): Float64Array;
  /** All stored numbers, the last dimension running fastest. */
  readAll(): Float64Array;
}

/** A file's variables by their names. */
export type Variables = ReadonlyMap<string, Variable>;

/** NetCDF fills what was never written with this, if the variable holds floats and names no marker of its own. */
const DEFAULT_FILL = 9.969209968386869e36;

/** Empty if there is no such attribute. */
export const textOf = (variable: Variable, attribute: string): string =>
  String(variable.attribute(attribute)[0] ?? '')
    .slice(0, 1000)
    .trim();

export const sizeOf = ({ shape }: Variable): number => shape.reduce((a, b) => a * b, 1);

/** The dimensions along which a coordinate changes. One of a single unnamed dimension gives that its own name. */
export const extentOf = ({ name, shape, dimensions }: Variable): string[] =>
  shape.flatMap((size, i) => (size > 1 ? (dimensions[i] ?? name) : []));

/** The variables that an attribute such as `coordinates` lists. */
export const listedIn = (variable: Variable, attribute: string, variables: Variables): Variable[] =>
  textOf(variable, attribute)
    .split(/[\s,]+/)
    .flatMap((name) => variables.get(name) ?? []);

/** Turns stored numbers into values. Markers of "missing" are compared as stored, before scaling. */
export function unpacked(variable: Variable, stored: Float64Array = variable.readAll()): Float64Array {
  const numbers = (name: string): number[] => variable.attribute(name).map(Number);
  const markers = [...numbers('_FillValue'), ...numbers('missing_value'), DEFAULT_FILL];
  const [[scale = 1], [offset = 0]] = [numbers('scale_factor'), numbers('add_offset')];
  const [least = numbers('valid_min').at(0) ?? -Infinity, most = numbers('valid_max').at(0) ?? Infinity] =
    numbers('valid_range');
  // The conventions want the valid range as stored, but many files give it as unpacked.
  const isInvalid = (number: number): boolean => number < least || number > most;
  return stored.map((number) => {
    const value = number * scale + offset;
    const isMarker = markers.some((marker) => number === marker || number === Math.fround(marker));
    return isMarker || (isInvalid(number) && isInvalid(value)) ? NaN : value;
  });
}

/** The refusal of a variable that Lull cannot tie to times, a place and a height. */
export const unfit = (file: string, problem: string): InputError =>
  new InputError({
    reason: 'UNKNOWN_FORMAT',
    file,
    problem,
    cure: 'Use hourly data near the surface, by time and place, as ERA5 on single levels is.',
  });
