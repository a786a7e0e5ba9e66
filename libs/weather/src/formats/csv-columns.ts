import { InputError, type Problem } from '@lull/foundation';
import {
  columnKey,
  conversion,
  findConversion,
  isSameUnit,
  numberColumn,
  unitInNotes,
  wordsOfName,
  type ColumnReader,
  type Conversion,
  type Rows,
  type Table,
} from '@lull/tables';
import { bearingDeg, FACTS, isAbsurd, type Quantity } from '../quantities';
import { numberInNotes } from './csv-dialects';
import type { QuantityHeading } from './csv-headings';

export const ORDER_CURE =
  'Write the year first, or set dateOrder (--date-order) to day-first or month-first.';

/** A column of a quantity whose unit is settled. */
export interface QuantityColumn extends QuantityHeading {
  unit: string;
  isUnitAssumed: boolean;
  /** A column that gives each row's unit. */
  unitColumn?: number;
}

/** How a title or a neighbouring heading speaks of each measure's quantities. */
const TOPICS: Partial<Record<Quantity, RegExp>> = {
  windSpeedMps: /wind(?! ?(dir|wave|sea))|speed/i,
  gustMps: /gust|wind(?! ?(dir|wave|sea))|speed/i,
  windDirectionDeg: /direction/i,
  waveHeightM: /wave(?! ?(dir|len))|\bhs\b|\bseas?\b(?! level)|\bheights\b/i,
  airTemperatureC: /temp/i,
};
const topicOf = (quantity: Quantity): RegExp => TOPICS[quantity] ?? new RegExp(FACTS[quantity].noun, 'i');

/** The unit of a column, from all that the file and the user say of it, which must agree. Undefined if nobody says. */
export function withUnit(table: Table, heading: QuantityHeading): QuantityColumn | undefined {
  const { quantity, column, basis, mappedUnit, known } = heading;
  const { measure, unit: own } = FACTS[quantity];
  const at = table.placeOf(column);
  const name = table.header[column];
  const below = table.unitBelow(column);
  // The unit in one of Lull's own names is a habit, which any other statement overrides.
  const isKey = columnKey(name.split(/[([]/)[0]) === columnKey(quantity);
  const inName = isKey
    ? heading.units.filter((it) => name.includes(`(${it}`) || name.includes(`[${it}`))
    : heading.units;
  const unitColumn = unitColumnOf(table, heading);
  const stated = [...(below === undefined ? [] : [below]), ...inName];
  if (stated.length === 0 && unitColumn === undefined && known?.unit === undefined) {
    const noted = unitInNotes(table, column, measure, topicOf(quantity));
    if (noted !== undefined) stated.push(noted);
    if (noted !== undefined && isKey && mappedUnit === undefined) stated.push(own);
  }
  const [first] = stated;
  const unit = mappedUnit ?? first ?? known?.unit;
  conversion(measure, unit, at);
  const other = stated.find(
    (it) => (mappedUnit === undefined || findConversion(measure, it)) && !isSameUnit(measure, it, unit ?? it),
  );
  if (other !== undefined) {
    conversion(measure, other, at);
    const problem = `the file gives this column in ${other}, but ${mappedUnit === undefined ? 'also in' : 'it is mapped as'} ${unit}`;
    throw new InputError({ ...at, reason: 'CONFLICTING_UNITS', problem, cure: 'Correct one of the two.' });
  }
  const isStated = (mappedUnit ?? first) !== undefined || isKey || unitColumn !== undefined;
  const needsNone =
    measure === 'direction' || (measure === 'duration' && /period/i.test(name)) || heading.part !== undefined;
  if (unit === undefined && !isStated && basis !== 'mapping' && !needsNone) return undefined;
  return { ...heading, unit: unit ?? own, isUnitAssumed: !isStated, unitColumn };
}

/** `unit` just after the column or with units of its kind, or `wind_unit` anywhere. */
function unitColumnOf(table: Table, { quantity, column }: QuantityHeading): number | undefined {
  const index = table.header.findIndex((name, other) => {
    const words = wordsOfName(name);
    if (!/^(units?|uom|einheit)$/.test(words.at(-1) ?? '') || other === column) return false;
    const of = words.slice(0, -1).join('');
    const isOfMeasure = table.sample(other).some((cell) => findConversion(FACTS[quantity].measure, cell));
    if (of === '')
      return (
        isOfMeasure ||
        (other === column + 1 &&
          quantity !== 'windDirectionDeg' &&
          table.sample(other).some((cell) => !/\d/.test(cell)))
      );
    return of === columnKey(table.header[column]) || (isOfMeasure && topicOf(quantity).test(words.join(' ')));
  });
  return index < 0 ? undefined : index;
}

const POINTS = 'N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW'.split(' ');

/** `WSW` and `south-west`. A calm or a variable wind has no direction. */
function compassDeg(cell: string): number | undefined {
  if (/^(calm|c|vrb|var|variable)$/i.test(cell)) return NaN;
  const point = POINTS.indexOf(cell.toUpperCase().replace(/ORTH|OUTH|AST|EST|ERLY|[\s.-]/g, ''));
  if (point >= 0) return point * 22.5;
  return /^\d+(\.\d+)? ?°T?$/.test(cell) ? parseFloat(cell) : undefined;
}

/** Reads a column's numbers as written. */
export function numbersOf(
  table: Table,
  { quantity, column, unit, unitColumn }: QuantityColumn,
): ColumnReader<Float64Array> {
  const { measure } = FACTS[quantity];
  const convert = conversion(measure, unit, {});
  // Where no reading can reach 1,000, "7.123" is no thousand.
  const small = isAbsurd(quantity, convert(1000)) && (unitColumn === undefined || measure !== 'length');
  const isDegrees = measure === 'direction' && convert(1) === 1;
  return numberColumn(table, column, {
    optional: true,
    small,
    otherwise: isDegrees ? compassDeg : undefined,
  });
}

const MAX_PROBLEMS = 10;

/**
 * Converts some rows of a column in place, into the quantity's own unit. An impossible value is a problem, since it
 * shows a marker or another unit.
 */
export function convertRows(
  table: Table,
  found: QuantityColumn,
  read: { values: Float64Array; units?: string[]; lines: readonly number[]; rows: Rows },
  missingValues: readonly number[] = [],
): Problem[] {
  const { quantity, column, part, isTowards, unitColumn } = found;
  const { values, units, lines, rows } = read;
  const { measure } = FACTS[quantity];
  const stated = numberInNotes(table, '(?:missing|no ?data|fill)[ _]?(?:values?|data|code)?');
  const markers = [...missingValues, found.known?.missing, stated === 0 ? undefined : stated].filter(
    (it) => it !== undefined,
  );
  const ofColumn = conversion(measure, found.unit, {});
  const convertOf = (row: number): Conversion =>
    units?.[row]
      ? conversion(measure, units[row], { ...table.placeOf(unitColumn ?? column), line: lines[row] })
      : ofColumn;
  const problems: Problem[] = [];
  for (let i = 0; i < (rows ?? values).length && problems.length < MAX_PROBLEMS; i++) {
    const row = rows === undefined ? i : rows[i];
    const written = values[row];
    if (Number.isNaN(written)) continue;
    const value =
      markers.length > 0 && markers.includes(written) ? NaN : (units ? convertOf(row) : ofColumn)(written);
    if (isAbsurd(quantity, part ? Math.abs(value) : value))
      problems.push({ ...table.placeOf(column), line: lines[row], ...impossible(quantity, written) });
    values[row] = isTowards ? bearingDeg(value + 180) : value;
  }
  return problems;
}

function impossible(quantity: Quantity, written: number) {
  const { noun, unit, min, max } = FACTS[quantity];
  const isKelvin = quantity === 'airTemperatureC' && written > 200 && written < 330;
  return {
    reason: 'IMPOSSIBLE_VALUE',
    problem: `${written} is no possible ${noun}, which lies between ${min} and ${max} ${unit}`,
    cure: isKelvin
      ? 'It looks like kelvin: add (K) to the name of the column, or map it with the unit K.'
      : "If it stands for missing, list it in missingValues (--missing); or else check the column's unit.",
  };
}
