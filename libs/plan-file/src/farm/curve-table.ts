import { checkLimit, listSome, MAX_CURVE_ROWS, plural } from '@lull/foundation';
import { conversion, findConversion, unitInNotes, withoutBrackets, type Sheet } from '@lull/tables';
import { refuse } from '../input/refuse';
import { isNamed } from '../input/names';
import { columnName, mappedUnit, type MappedColumn } from '../schema/table-keys';
import { readContent, sheetsOf } from './content';
import { NO_THRUST_CURE } from './generic-thrust';
import type { TurbineData } from './model';
import type { TurbineReading } from './reading';
import { cellOf } from './rows';
import { statedRatings } from './stated-ratings';
import { TableRows } from './table-rows';
import { keyOf } from './words';

/** For each quantity, the names that win, and the pattern of all others. The pattern's group is a unit in the name. */
const HEADINGS = {
  speedMps: {
    first: ['speedMps', 'windSpeedMps', 'windSpeed', 'speed', 'wind', 'ws'],
    pattern:
      /^(?:hub(?:height)?|mean|free(?:stream)?)?(?:wind(?:speeds?|velocity)?|speed|velocity|wsp?d?|[vu](?:w|wind|hub|inf|0)?|windgeschwindigkeit|windsnelheid|vindhastighe[dt]|vitesse(?:duvent)?|velocidad(?:delviento)?)(?:(?:at)?hub(?:height)?|bin)?(?:in)?(mps|ms1?|kmh|kph|mph|kn|kts?|knots)?$/,
  },
  powerKw: {
    first: ['powerKw', 'power', 'powerOutput', 'powerMw', 'powerW'],
    pattern:
      /^(?:electric(?:al)?|active|net|generator|normali[sz]ed)?(?:power(?:output|curve|values)?|p(?:el|e|out|wr|ow)?|output|(?:wirk)?leistung|puissance|potencia|vermogen|effekt|(?=[km]w$))(?:in)?([km]?w|pu)?$/,
  },
  ct: {
    first: ['ct', 'thrustCoefficient', 'thrustCoeff'],
    pattern:
      /^(?:ct(?:hrust|curve|values?)?|thrustcoef(?:f|ficients?)?(?:ct)?|coefficientofthrust|schub(?:beiwert|koeffizient)(?:ct)?|coefficientdepoussee)$/,
  },
  cp: {
    first: ['cp'],
    pattern: /^(?:cp(?:curve|values?)?|powercoef(?:f|ficient)?(?:cp)?|leistungsbeiwert(?:cp)?)$/,
  },
  thrust: { first: ['thrust'], pattern: /^(?:rotor)?(?:thrust(?:force)?|schub(?:kraft)?)(?:in)?([km]?n)?$/ },
};
type Quantity = keyof typeof HEADINGS;
type Mappings = Partial<Record<Quantity, MappedColumn>>;

const baseOf = (heading: string) => keyOf(withoutBrackets(heading));
const SPELLINGS: Record<string, string> = { mps: 'm/s', ms: 'm/s', ms1: 'm/s', w: 'W', kw: 'kW', mw: 'MW' };
const KILONEWTONS: Record<string, number> = { n: 0.001, kn: 1, mn: 1000 };

/** The table that a turbine file names. `near` chooses, of several curves, the one for the nearest conditions. */
export async function readCurveFile(
  file: string,
  reading: TurbineReading,
  near?: Record<string, number>,
): Promise<TurbineData> {
  reading.note(`curve from ${file}`);
  return readCurveTable(
    (await sheetsOf(await readContent(file), file, reading.keys.sheet)).sheets,
    file,
    reading,
    near,
  );
}

/** A table of power, and most often thrust, against wind speed. */
export function readCurveTable(
  sheets: readonly (string | Sheet)[],
  file: string,
  reading: TurbineReading,
  near: Record<string, number> = {},
): TurbineData {
  const mappings: Mappings = reading.keys.columns ?? {};
  const has = (cells: readonly string[], key: Quantity, mapping = mappings[key]) =>
    cells.some((cell) =>
      mapping ? isNamed(cell, columnName(mapping)) : HEADINGS[key].pattern.test(baseOf(cell)),
    );
  const hasPower = (cells: readonly string[]) =>
    has(cells, 'speedMps') && (has(cells, 'powerKw') || (!mappings.powerKw && has(cells, 'cp')));
  const headers = [(cells: readonly string[]) => hasPower(cells) && has(cells, 'ct'), hasPower];
  const rows = TableRows.open(
    sheets,
    { file, keys: reading.keys, findings: reading.findings },
    { headers, columns: 'speedMps,powerKw,ct', mostRows: MAX_CURVE_ROWS, isAllNumbers: true },
  );
  reading.hasTable = true;
  rows.choose(reading);
  chooseNearest(rows, near, reading);
  checkLimit(rows.rows.length, MAX_CURVE_ROWS, 'rows', { file, cure: 'Thin the curve.' });

  const find = (key: Quantity) => columnOf(rows, key, mappings[key]);
  const speed = find('speedMps') as Column;
  const power = find('powerKw') ?? (find('cp') as Column);
  const isFilled = (one?: Column) => one !== undefined && rows.text(one.column).some(Boolean);
  const thrust = reading.keys.thrust
    ? undefined
    : (['ct', 'thrust'] as const).reduce<Column | undefined>(
        (found, key) => found ?? [find(key)].find(isFilled),
        undefined,
      );
  if (thrust === undefined && !reading.keys.thrust)
    refuse(
      rows.headerAt,
      'MISSING_COLUMN',
      'there is no column ct with the thrust coefficients that wakes depend on',
      NO_THRUST_CURE,
    );
  if (/(?<![\d.])10 ?m(?![a-z/])/i.test(rows.header[speed.column]) && !mappings.speedMps)
    refuse(
      rows.placeOf(speed.column),
      'BAD_CURVE',
      'these are speeds at 10 m',
      'Give a curve against the wind at hub height.',
    );
  const read = () =>
    rows.numbers([
      { column: speed.column, small: true },
      { column: power.column, small: power.key === 'cp', optional: true },
      { column: thrust?.column, small: thrust?.key === 'ct' || thrust?.unit === undefined, optional: true },
    ]);
  let numbers = read();
  const isFalling =
    numbers[0].length > 2 && numbers[0].every((value, row) => row === 0 || value < numbers[0][row - 1]);
  if (isFalling) {
    numbers = numbers.map((column) => column.toReversed());
    rows.rows = rows.rows.toReversed();
  }
  const [speeds, powers, thrusts] = numbers.map((column) => [...column]);
  for (const one of [speed, power, thrust]) rows.used.add(one?.column ?? -1);
  refuseSeveralCurves(rows, speeds);

  const speedUnit =
    speed.unit ??
    unitInNotes(rows.table, speed.column, 'speed', /^(?!.*(cut|rated|surviv|tip)).*(speed|wind\b)/i);
  const toMps = conversion('speed', speedUnit, rows.placeOf(speed.column));
  reading.found('speedMps', rows.header[speed.column], speedUnit, 'm/s');
  const series = { speedsMps: speeds.map(toMps), at: { file } };
  const [first, last] = [powers.findIndex((value) => value > 0), powers.findLastIndex((value) => value > 0)];
  const standing = zeroWhere(rows, power, powers, (row) => first >= 0 && (row < first || row > last));
  const data: TurbineData = {
    power: { ...series, ...powerOf(rows, power, standing, reading) },
    thrust: thrust && {
      ...series,
      ...thrustOf(
        rows,
        thrust,
        zeroWhere(rows, thrust, thrusts, (row) => standing[row] <= 0),
        reading,
      ),
    },
    ...statedRatings(rows, toMps, reading),
    at: { file },
    rowAt: (row) => rows.rows[row].at,
  };
  if ([powers, thrust ? thrusts : []].flat().some(Number.isNaN))
    reading.note('empty cells where it stands taken as 0');
  const others = rows
    .unused()
    .filter((name) =>
      /(power|leistung|kw).*(mode|\d\.\d|derat|noise|curtail)|(mode|derat|noise|curtail).*(power|kw)/i.test(
        name,
      ),
    );
  if (others.length > 0 && !mappings.powerKw)
    reading.warn(
      `"${rows.header[power.column]}" is read, and not ${listSome(others)}. Choose with the turbine's columns.`,
      rows.headerAt,
    );
  reading.leaveOut('columns', rows.unused());
  if (rows.noteCount > 0) reading.leaveOut(`${plural(rows.noteCount, 'line')} of notes`);
  return data;
}

interface Column {
  key: Quantity;
  column: number;
  unit?: string;
}

function columnOf(rows: TableRows, key: Quantity, mapping: MappedColumn | undefined): Column | undefined {
  const { first, pattern } = HEADINGS[key];
  const unitOf = (column: number) => {
    const name = rows.header[column];
    const inName =
      pattern.exec(baseOf(name))?.[1] ?? /[^a-z]([km]w|kmh|kph|mph|knots|kts?)$/i.exec(name)?.[1];
    const stated = rows.unit(column);
    // Brackets may hold a remark or a symbol, as in `power_kw (mode 0)` and `Thrust coefficient (Ct)`.
    const isRemark =
      stated !== undefined &&
      ((pattern.test(keyOf(stated)) && !/w$/i.test(stated)) ||
        (inName !== undefined && !findConversion(key === 'speedMps' ? 'speed' : 'power', stated)));
    return (
      (isRemark ? undefined : stated?.replace(/(?<=W)el?$/, '')) ??
      (inName && (SPELLINGS[inName.toLowerCase()] ?? inName))
    );
  };
  if (mapping !== undefined) {
    const column = rows.mapped(mapping);
    return { key, column, unit: mappedUnit(mapping) ?? unitOf(column) };
  }
  const named = rows.named(first);
  const [column, twin] =
    named.length > 0
      ? named
      : [...rows.header.keys()].filter((one) => pattern.test(baseOf(rows.header[one])));
  if (column === undefined) return undefined;
  const isAlike =
    twin !== undefined && (named.length === 0 || baseOf(rows.header[column]) === baseOf(rows.header[twin]));
  const isPlain =
    named.length > 0 &&
    isAlike &&
    !/[([]/.test(rows.header[column]) &&
    keyOf(rows.header[column]) !== keyOf(rows.header[twin]);
  if (isAlike && !isPlain && unitOf(column) === unitOf(twin)) rows.refuseTwins(column, twin, key);
  return { key, column, unit: unitOf(column) };
}

/** Tables leave cells empty where the turbine stands. Any other empty cell is refused. */
function zeroWhere(
  rows: TableRows,
  { column }: Column,
  values: number[],
  stands: (row: number) => boolean,
): number[] {
  const gap = values.findIndex((value, row) => Number.isNaN(value) && !stands(row));
  if (gap >= 0) {
    const cell = cellOf(rows.rows[gap], column);
    const problem = cell === '' ? 'the cell is empty' : `"${cell}" is not a number`;
    refuse(
      { ...rows.rows[gap].at, field: rows.header[column] },
      'EMPTY_CELL',
      problem,
      'Fill it in, or remove the row.',
    );
  }
  return values.map((value) => (Number.isNaN(value) ? 0 : value));
}

function powerOf(rows: TableRows, { key, column, unit }: Column, values: number[], reading: TurbineReading) {
  const name = rows.header[column];
  const isShare =
    /^(%|p\.?u\.?)$/i.test(unit ?? '') ||
    (unit === undefined && /[[(]-[\])]|normali/i.test(name) && values.every((value) => value < 2));
  if (key === 'cp' || isShare) {
    reading.found('powerKw', name, key === 'cp' ? 'Cp' : 'share of rated power');
    return {
      kind: key === 'cp' ? 'Cp' : 'share',
      values: unit === '%' ? values.map((value) => value / 100) : values,
    } as const;
  }
  const stated =
    unit ?? unitInNotes(rows.table, column, 'power', /^(?!.*(rated|nominal)).*(power|leistung)/i);
  reading.found('powerKw', name, stated, 'kW');
  return { kind: 'kW', values: values.map(conversion('power', stated, rows.placeOf(column))) } as const;
}

function thrustOf(rows: TableRows, { key, column, unit }: Column, values: number[], reading: TurbineReading) {
  const factor = KILONEWTONS[unit?.toLowerCase() ?? ''] as number | undefined;
  reading.found('ct', rows.header[column], unit);
  if (factor !== undefined && (key === 'thrust' || reading.keys.columns?.ct))
    return { kind: 'kN', values: values.map((value) => value * factor) } as const;
  return { kind: 'Ct', values: values.map(conversion('fraction', unit, rows.placeOf(column))) } as const;
}

/** Speeds that start again, where another column changes, are those of another mode, density or sea state. */
function refuseSeveralCurves(rows: TableRows, speeds: readonly number[]): void {
  const changes = (column: number) =>
    rows.text(column).flatMap((cell, row, all) => (row > 0 && cell !== all[row - 1] ? [row] : []));
  const isRestart = (row: number) => speeds[row] <= speeds[row - 1];
  if (!speeds.some((_, row) => isRestart(row))) return;
  const columns = [...rows.header.keys()].filter(
    (column) => !rows.used.has(column) && changes(column).length > 0,
  );
  const keys = columns.filter(
    (column) =>
      new Set(rows.text(column)).size * 2 <= speeds.length &&
      changes(column).filter(isRestart).length * 2 >= changes(column).length,
  );
  if (keys.length === 0) return;
  const choices = keys.map(
    (column) => `"${rows.header[column]}" (${listSome([...new Set(rows.text(column))], 5)})`,
  );
  const example = keys.map((column) => `${rows.header[column]}: ${rows.text(column)[0]}`).join(', ');
  refuse(
    rows.headerAt,
    'BAD_CURVE',
    `there are many curves, by ${choices.join(' and ')}`,
    `Choose one in the plan, as with where: { ${example} }.`,
  );
}

function chooseNearest(rows: TableRows, near: Record<string, number>, reading: TurbineReading): void {
  const nearest = Object.entries(near).flatMap(([name, wanted]) => {
    const [column] = rows.named([name]);
    if (column === undefined || rows.used.has(column)) return [];
    const [cell] = rows
      .text(column)
      .sort((a, b) => Math.abs(Number(a) - wanted) - Math.abs(Number(b) - wanted));
    rows.rows = rows.rows.filter((row) => cellOf(row, column) === cell);
    rows.used.add(column);
    return `${name} ${cell}`;
  });
  if (nearest.length === 0) return;
  reading.note(`the curve for ${nearest.join(', ')}`);
  reading.warn(`of this turbine's many curves, that for ${nearest.join(' and ')} is used in all weather.`);
}
