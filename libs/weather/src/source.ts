import { listSome, type Location, type TimeZone } from '@lull/foundation';
import type { DateOrder } from '@lull/tables';
import type { Quantity } from './quantities';

/** A weather file, and what its content cannot say. */
export interface WeatherSource {
  name: string;
  bytes: Uint8Array;
  /** For a table with column names of its own. */
  columns?: { quantity: Quantity; column: string; unit?: string }[];
  timeColumn?: string;
  /** For a table of several series: the cells of the rows to take, by their columns' names. */
  where?: Record<string, string>;
  /** The zone of times with no offset, where it is not the dataset's. */
  timeZone?: TimeZone;
  dateOrder?: DateOrder;
  /** Makes the whole file one member of an ensemble. */
  member?: string;
  /** The weather model to take from a file that holds several. */
  model?: string;
  missingValues?: number[];
  /** When a forecast was issued, where the file does not say. */
  issuedMs?: number;
}

/** What applies to all files of a dataset. */
export interface WeatherOptions {
  /** Gives the clock hours, and the instant of times that carry no offset. */
  timeZone: TimeZone;
  /** Default 3. */
  maxGapHours?: number;
  /** The height of wind in files that state none, and the one to take from files that hold several. */
  windHeightM?: number;
  /** Without `windHeightM`, the nearest to this is taken. Default 10. */
  preferredHeightM?: number;
  /** Selects the point of a gridded file. */
  location?: Location;
  /** The minute past the UTC hour at which hours begin, where it is not to follow from `timeZone`. */
  hourOffsetMinutes?: number;
}

/** The options, and where a reader reports what it doubted or chose. */
export interface Context extends WeatherOptions {
  maxGapHours: number;
  warn(file: string, text: string): void;
  /** Asks the readers for each track's `issuedMs` or `previousDay`. */
  areForecasts?: boolean;
  /** Adds to a file's summary; a reader may call it many times. What its quantities are, the tracks say. */
  describe(file: string, facts: FileFacts): void;
}

/** What a reader understood of a file as a whole. */
export interface FileFacts {
  /** In words, such as `Open-Meteo JSON`. */
  format?: string;
  /** `isZoneAssumed` where the file states no zone. */
  time?: { column: string; timeZone: string; isZoneAssumed?: boolean };
  /** The names of columns that give no track. */
  unusedColumns?: string[];
  /** What else was left out, each a phrase such as `2 other stations`. */
  leftOut?: string[];
  /** What was chosen, each a phrase such as `model icon_eu`. */
  notes?: string[];
}

/** One column of one file: readings of a quantity in its own unit, in any order. NaN is missing. */
export interface Track {
  file: string;
  quantity: Quantity;
  timesMs: Float64Array;
  values: Float64Array;
  /** Absent where the readings hold for every member. */
  member?: string;
  /** Of wind speed or direction, where the file states it. */
  heightM?: number;
  /** True of gusts that are the largest of the hour before their stamp. */
  isStampedLate?: boolean;
  /** True of a weather model's output, in which waves of exactly 0 can stand for "no value". */
  isModelled?: boolean;
  /** When these forecast values were issued, where that is stated. */
  issuedMs?: number;
  /** Each value is from the newest run that was at least this many times 24 hours old. */
  previousDay?: number;
  /** For the file's summary: the column's name and unit as written, and what the file does not state. */
  column?: string;
  unit?: string;
  isUnitAssumed?: boolean;
  isHeightAssumed?: boolean;
  isColumnAssumed?: boolean;
}

/** The files of some tracks, for a message. */
export const filesOf = (tracks: readonly Track[]): string =>
  listSome([...new Set(tracks.map((track) => track.file))], 3);
