import { DAY_MS, HOUR_MS } from '@lull/foundation';
import { visitXml } from './xml';

/** What a cell's format says of its number. */
export interface CellFormat {
  isTime: boolean;
  /** The unit that it shows after the number, as `0 "kW"` and `0%` do. */
  unit?: string;
}

/** ECMA-376, part 1, 18.8.30: the formats that a workbook need not spell out. */
const BUILT_IN_TIMES = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
];
const BUILT_IN_PERCENTS = [9, 10];

function formatOf(id: number, code: string | undefined): CellFormat {
  if (code === undefined)
    return {
      isTime: BUILT_IN_TIMES.some(([first, last]) => id >= first && id <= last),
      unit: BUILT_IN_PERCENTS.includes(id) ? '%' : undefined,
    };
  const tokens = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|e[+-]|(?<=s\]?)[.,]0+/gi, '');
  const isTime = /[ymdhs]/i.test(tokens) && !/[0#?]/.test(tokens);
  const shown = code.split(';')[0].replace(/[_*].|\[[^\]]*\]|["\\]/g, '');
  return {
    isTime,
    unit: isTime ? undefined : /(?:[0#?]|general) *([\p{L}%][\p{L}/]*)\.? *$/iu.exec(shown)?.[1],
  };
}

/** The formats of a workbook's `styles.xml`, by the number that a cell gives as its style. */
export function readFormats(xml: string): CellFormat[] {
  const codes = new Map<number, string | undefined>();
  const formats: CellFormat[] = [];
  let list = '';
  visitXml(xml, {
    open(name, attribute) {
      const id = () => Number(attribute('numFmtId') ?? 0);
      if (name === 'numFmts' || name === 'cellXfs') list = name;
      else if (name === 'numFmt' && list === 'numFmts') codes.set(id(), attribute('formatCode'));
      else if (name === 'xf' && list === 'cellXfs') formats.push(formatOf(id(), codes.get(id())));
    },
    close(name) {
      if (name === list) list = '';
    },
  });
  return formats;
}

const EPOCHS_MS = { 1900: Date.UTC(1899, 11, 30), 1904: Date.UTC(1904, 0, 1) };
/** A time of day or a duration, such as 30:00, falls on one of the first days that sheets count. */
const LONGEST_DURATION_DAYS = 61;

/** The year from which a workbook counts its days. */
export type Epoch = keyof typeof EPOCHS_MS;

/** A count of days as ISO text, or as hours, minutes and seconds. A sheet's times have no zone. */
export function timeText(days: number, epoch: Epoch): string {
  const ms = Math.round((days * DAY_MS) / 1000) * 1000;
  const date = new Date(EPOCHS_MS[epoch] + ms);
  if (Number.isNaN(date.getTime())) return String(days);
  const time = date.toISOString().slice(0, 19);
  if (days < 0 || days >= LONGEST_DURATION_DAYS) return time.replace('T00:00:00', '');
  return String(Math.floor(ms / HOUR_MS)).padStart(2, '0') + time.slice(13);
}

/** A fourth decimal shows that the point is no thousands mark. */
export const numberText = (value: number): string => String(value).replace(/\.\d{3}$/, '$&0');
