import { InputError } from '@lull/foundation';
import { conversion, type Conversion } from '@lull/tables';
import { FACTS, QUANTITIES, type Quantity } from '../quantities';
import type { Fields } from './fields';

/** Where the rows under one header hold a quantity. */
export interface Column {
  quantity: Quantity;
  index: number;
  missing: number;
  unit: string;
  isUnitAssumed: boolean;
  convert: Conversion;
}

/** What one header says of the rows under it. */
export interface Layout {
  names: string[];
  /** The index of the year; the station and its position come before it in a list of latest observations. */
  yearAt: number;
  hasMinutes: boolean;
  columns: Column[];
  /** Where TIDE starts in the header's line, in a header under which it may be blank. */
  blankTideAt?: number;
}

/** Reads a header's line. */
export function layoutOf(fields: Fields, file: string): Layout {
  const names = fields.words().flatMap((word) => word.replace('#', '').toUpperCase() || []);
  const columns = QUANTITIES.flatMap((quantity): Column[] => {
    const {
      measure,
      names: { ndbc },
    } = FACTS[quantity];
    const index = names.findIndex((name) => ndbc?.names.includes(name));
    if (ndbc === undefined || index < 0) return [];
    const { missing, unit } = ndbc;
    return [{ quantity, index, missing, unit, isUnitAssumed: true, convert: conversion(measure, unit, {}) }];
  });
  if (!columns.some(({ quantity }) => quantity === 'windSpeedMps' || quantity === 'waveHeightM')) {
    const problem = 'this NDBC file has neither WSPD nor WVHT';
    const cure = "Use the station's standard meteorological (stdmet) file.";
    throw new InputError({ reason: 'NO_WEATHER_COLUMNS', file, line: fields.line, problem, cure });
  }
  const yearAt = names.findIndex((name) => name.startsWith('YY'));
  const mayLackTide = names.at(-1) === 'TIDE' && !names.includes('PTDY');
  const blankTideAt = mayLackTide ? fields.lineText().trimEnd().length - 'TIDE'.length : undefined;
  return { names, yearAt, hasMinutes: names[yearAt + 4] === 'MM', columns, blankTideAt };
}

/** Of the comments, only the line of units counts. */
export function applyUnits({ columns, yearAt }: Layout, fields: Fields, file: string): void {
  const units = fields.words().flatMap((word) => word.replace('#', '') || []);
  if (units[yearAt]?.toLowerCase() !== 'yr') return;
  for (const column of columns) {
    const unit = units.at(column.index);
    if (unit === undefined) continue;
    const convert = conversion(FACTS[column.quantity].measure, unit, { file, line: fields.line });
    Object.assign(column, { unit, convert, isUnitAssumed: false });
  }
}

/**
 * True of a row that is one value short because its TIDE is blank. Were another cell blank, those after it would
 * slide: the row would reach as far as TIDE, or end in a tide's two decimals, or lose the pressure from its place.
 */
export function lacksOnlyTide(fields: Fields, { names, blankTideAt }: Layout): boolean {
  if (blankTideAt === undefined || fields.count !== names.length - 1) return false;
  const text = fields.lineText().trimEnd();
  if ((text.length > blankTideAt + 2 && text.includes('   ')) || /\.\d\d$/.test(text)) return false;
  const pressureAt = Math.max(names.indexOf('BAR'), names.indexOf('PRES'));
  if (pressureAt < 0) return true;
  const [before, pressure] = [fields.number(pressureAt - 1), fields.number(pressureAt)];
  return !(pressure < 700) && !(before > 360 && before !== 999);
}
