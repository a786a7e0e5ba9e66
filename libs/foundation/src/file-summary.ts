import { groupBy } from './maps';
import { listSome } from './words';

/** What was understood of an input file. It has the shape of `lull.files.v1.FileSummary`, and needs no conversion. */
export interface FileSummary {
  file: string;
  /** What it serves as: `weather`, `history`, `forecast`, `prices`, `layout`, `turbine`, `work orders`, … */
  role: string;
  /** In words, such as `Open-Meteo JSON`. */
  format: string;
  columns: ColumnSummary[];
  /** Each a phrase, such as `columns PRES, WTMP` or `2 substations`. */
  leftOut: string[];
  /** What else was chosen or assumed, each a phrase, such as `model icon_eu` or `UTM zone 32N`. */
  notes: string[];
}

/** Where a file gives one thing, and how it was taken. */
export interface ColumnSummary {
  /** Lull's name for the thing, such as `time`, `windSpeedMps`, `pricePerMwh` or `x`. */
  key: string;
  /** The file's name for it: a heading, key or variable; several are joined by ` + `. */
  column: string;
  /** The unit or currency in the file, before conversion. */
  unit?: string;
  heightM?: number;
  /** Of a column of times: a zone's name or an offset. */
  timeZone?: string;
  /** Which of `column`, `unit`, `heightM` and `timeZone` the file does not state. */
  assumed: string[];
}

/** Makes one summary of those that differ only in their file's name, as a folder's do. */
export const mergeAlike = (summaries: readonly FileSummary[]): FileSummary[] =>
  [...groupBy(summaries, (summary) => JSON.stringify({ ...summary, file: '' })).values()].map((alike) => ({
    ...alike[0],
    file: listSome(
      alike.map(({ file }) => file),
      3,
    ),
  }));
