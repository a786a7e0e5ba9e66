import { conversion } from '@lull/tables';
import type { Ratings } from './model';
import type { TurbineReading } from './reading';
import type { TableRows } from './table-rows';

const NUMBER = String.raw`[^\p{L}\d\n]*(\d+(?:\.\d+|,\d+(?= ?[mk]))?)[\s,;"]*(m/s|km/h|mph|kn)?`;
const SPEED_WORDS = String.raw`(?:[^\p{L}\d\n]*(?:wind|speed|velocity|at|is|of|m/s))*`;
const STATED = {
  cutInMps: {
    names: ['cutIn', 'cutInMps', 'cutInSpeed', 'cutInWindSpeed'],
    label: `(?<!re.?)cut.?in${SPEED_WORDS}|einschalt\\w*`,
  },
  cutOutMps: {
    names: ['cutOut', 'cutOutMps', 'cutOutSpeed', 'cutOutWindSpeed'],
    label: `cut.?(?:out|off)${SPEED_WORDS}|abschalt\\w*`,
  },
  airDensityKgM3: {
    names: ['airDensity', 'density', 'rho', 'luftdichte'],
    label: 'density(?: of| is)?|luftdichte|\\brho',
  },
};

/** Cut-in, cut-out and the air's density, from a column or from the text around the table. */
export function statedRatings(
  rows: TableRows,
  toMps: (speed: number) => number,
  reading: TurbineReading,
): Ratings {
  const pair = /cut.?in\W+(?:and )?cut.?out[^\d\n]*(\d+(?:\.\d+)?)[^\d\n]+(\d+(?:\.\d+)?)(.*)/i;
  const remarks = rows.remarks.replace(pair, 'cut-in $1$3, cut-out $2$3');
  const entries = Object.entries(STATED).map(([key, { names, label }]) => {
    const [column] = rows.named(names);
    rows.used.add(column);
    const match = new RegExp(`(?:${label})${NUMBER}`, 'iu').exec(remarks);
    const cell = rows.text(column).find(Boolean);
    const value = parseFloat((cell ?? match?.[1] ?? '').replace(',', '.'));
    if (!(value > 0)) return [key, undefined];
    if (key === 'airDensityKgM3') return [key, value > 0.5 && value < 2 ? value : undefined];
    const unit = cell ? rows.unit(column) : (match?.[2] ?? /m\/s/.exec(match?.[0] ?? '')?.[0]);
    return [key, unit ? conversion('speed', unit, rows.headerAt)(value) : toMps(value)];
  });
  if (/\b(?:speeds?|wind)\W+(?:\w+\W+)?at 10 ?m(?![a-z/])/i.test(rows.remarks))
    reading.warn('the file speaks of wind at 10 m, but its speeds are taken as those at the hub.', {
      file: rows.headerAt.file,
    });
  return Object.fromEntries(entries) as Ratings;
}
