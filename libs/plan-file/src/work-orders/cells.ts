import { InputError, LIMITED_QUANTITIES, orRefusal, type Path, type Place } from '@lull/foundation';
import { columnKey, isErrorCell, quoted, wordsOfName } from '@lull/tables';
import { validate } from '../input/validate';
import { isContainer, YamlFile } from '../input/yaml-file';
import { yesOrNo } from '../lists/cell-kinds';
import type { ListFile, ListHeader } from '../lists/list-file';
import type { Row } from '../lists/list-row';
import type { OrderFileKeys } from '../schema/work-orders';
import { job, type JobKeys } from '../schema/work';
import { hoursIn, priorityOf } from './codes';
import { COLUMNS, type Column } from './headings';

export type OrderRow = Row<Column>;

/** What reading a row's cells needs to know. */
export interface CellContext {
  rows: ListFile<Column>;
  keys: OrderFileKeys;
  shiftHours: number;
  /** The columns such as `skills.rope` and `limits.gustMps.max`. */
  nested: { column: number; path: string[] }[];
  isJob(name: string): boolean;
  isTurbine(name: string): boolean;
}

/** What one row says: of an order, or of one of its operations. Lengths are not yet rounded. */
export interface Cells {
  row: OrderRow;
  keys: JobKeys;
  personHours?: number;
  remainingHours?: number;
  reported?: string;
  /** Whether the row says that the turbine must be down, without saying for how long. */
  stopsTurbine: boolean;
  /** The cell that gave a job key. */
  placeOf(path: Path): Place;
}

export function nestedColumns(header: readonly string[]): CellContext['nested'] {
  return header.flatMap((heading, column) => {
    const skill = /^skills?\s*[.:]\s*(.+)$/i.exec(heading)?.[1];
    if (skill !== undefined) return { column, path: ['skills', skill] };
    const [, name, end] = /^(?:limits)?(.+)(min|max)$/.exec(columnKey(heading)) ?? [];
    const quantity = LIMITED_QUANTITIES.find((known) => columnKey(known) === name);
    if (quantity !== undefined) return { column, path: ['limits', quantity, end] };
    // A limit that is not understood is refused as an unknown key, never dropped.
    return /^limits\./i.test(heading) ? { column, path: heading.toLowerCase().split('.') } : [];
  });
}

export function readCells(row: OrderRow, context: CellContext): Cells {
  const { dates, sources, reported } = datesOf(row);
  const list = (key: Column, isKnown: (name: string) => boolean) =>
    row.text(key) ? row.names(key, isKnown) : undefined;
  const data: Record<string, unknown> = {
    ...dates,
    days: row.number('days'),
    finishWithinDays: row.number('finishWithinDays'),
    technicians: teamOf(row),
    priority: priorityIn(row, context),
    downtime: downtimeOf(row),
    interruptible: row.flag('interruptible'),
    minVisitHours: wholeHours(row.number('minVisitHours')),
    setupHours: wholeHours(row.number('setupHours')),
    lateCostPerDay: row.number('lateCostPerDay'),
    after: list('after', context.isJob),
    stops: list('stops', context.isTurbine),
    skills: skillsOf(row),
    limits: limitsOf(row),
    vessel: row.text('vessel') || undefined,
    description: (!isErrorCell(row.text('description')) && row.text('description')) || undefined,
  };
  const daylight = row.flag('daylight');
  if (daylight !== undefined) put(data, ['limits', 'daylight'], daylight);
  const nested = context.nested.filter(({ column }) => row.cell(column) !== '');
  for (const { column, path } of nested)
    put(data, path, row.cell(column).replace(/^(-?\d+),(\d\d?)$/, '$1.$2'));

  const placeOf = (path: Path): Place => {
    const own = nested.find((column) => path.length > 0 && path.every((step, i) => step === column.path[i]));
    if (own) return { ...row.placeOf(), field: context.rows.table.header[own.column] };
    const key = path[1] === 'daylight' && daylight !== undefined ? 'daylight' : String(path[0]);
    return row.placeOf(sources[key] ?? COLUMNS.find((column) => column === key));
  };
  const given = Object.fromEntries(Object.entries(data).filter(([, value]) => value !== undefined));
  const checked = orRefusal(() => validate(job, { data: given, at: placeOf }));
  if (checked instanceof InputError) checked.problems.forEach((problem) => row.add(problem));
  const keys = checked instanceof InputError ? {} : checked;
  // Exports write 0 where no length was entered.
  const workHours = hoursOf(row, 'workHours', 'durationUnit', context) || undefined;
  return {
    row,
    keys: workHours === undefined ? keys : { ...keys, workHours },
    personHours: hoursOf(row, 'personHours', 'workUnit', context) || undefined,
    remainingHours: hoursOf(row, 'remainingHours', 'durationUnit', context),
    reported,
    stopsTurbine: yesOrNo(row.text('downtime')) === true,
    placeOf,
  };
}

/** Lengths round up, though not for the error of adding tenths. */
export const wholeHours = (hours: number | undefined): number | undefined => hours && Math.ceil(hours - 1e-6);

function put(data: Record<string, unknown>, [key, ...rest]: readonly string[], value: unknown): void {
  const inner = Object.hasOwn(data, key) && isContainer(data[key]) ? { ...data[key] } : {};
  if (rest.length > 0) put(inner, rest, value);
  Object.defineProperty(data, key, {
    value: rest.length > 0 ? inner : value,
    enumerable: true,
    writable: true,
    configurable: true,
  });
}

/** A constraint wins over a target, and a target start that lies past the constraint on the finish gives way. */
function datesOf(row: OrderRow) {
  const [start, targetStart, finish, targetFinish] = (
    ['earliestStart', 'targetStart', 'latestFinish', 'targetFinish'] as const
  ).map((key) => row.time(key));
  const givesWay = finish !== undefined && targetStart !== undefined && finish < targetStart.slice(0, 10);
  const sources: Partial<Record<string, Column>> = {
    earliestStart: start ? 'earliestStart' : 'targetStart',
    latestFinish: finish ? 'latestFinish' : 'targetFinish',
  };
  const dates = {
    earliestStart: start ?? (givesWay ? undefined : targetStart),
    latestFinish: finish ?? targetFinish,
    latestStart: row.time('latestStart'),
    downSince: row.time('downSince'),
    partsAvailable: row.time('partsAvailable'),
  };
  return { dates, sources, reported: row.time('reported') };
}

/** SAP heads every column of units alike, and puts each after its numbers. */
export function unitBeside({ table, index }: ListHeader<Column>, key: Column): number | undefined {
  const next = (index[key] ?? NaN) + 1;
  return /^(un|unit|uom|eh|einh|einheit|enhed|eenheid|unité)\d?$/.test(columnKey(table.header[next] ?? ''))
    ? next
    : undefined;
}

/** The unit that a column of lengths states, which may be the last word of its name, as in `Duration_min`. */
function unitOfColumn(header: ListHeader<Column>, key: Column): string | undefined {
  const words = wordsOfName(header.table.header[header.index[key] ?? -1] ?? '');
  const isUnit = (word: string) =>
    hoursIn(word, 1) !== undefined || /^(weeks?|wochen?|sec|seconds?)$/.test(word);
  // A "min" in front is a minimum, and "Hours per day" are hours.
  const named = words.filter((word, i) => isUnit(word) && (i > 0 || word !== 'min'));
  return header.statedUnit(key) ?? named.find((word) => /^h(ou)?rs$/.test(word)) ?? named.at(-1);
}

/** The unit that a row or its column states for a length. */
export const unitOfLength = (
  row: OrderRow,
  key: Column,
  unitKey: Column,
  header: ListHeader<Column>,
): string | undefined => row.text(unitKey) || row.cell(unitBeside(header, key)) || unitOfColumn(header, key);

function hoursOf(
  row: OrderRow,
  key: Column,
  unitKey: Column,
  { rows, shiftHours }: CellContext,
): number | undefined {
  const value = row.number(key);
  if (value === undefined || /[:\p{L}]/u.test(row.text(key))) return value;
  const unit = unitOfLength(row, key, unitKey, rows.header) ?? 'h';
  const hours = hoursIn(unit, shiftHours);
  if (hours === undefined)
    row.refuse(key, 'UNKNOWN_UNIT', `unknown unit ${quoted(unit)}`, 'Give hours, minutes or days.');
  else if (value < 0) row.refuse(key, 'OUT_OF_RANGE', `${value} is no length`, 'Give 0 or more.');
  return hours === undefined || value < 0 ? undefined : value * hours;
}

/** SAP writes 0 where no number of people was entered. */
function teamOf(row: OrderRow): number | undefined {
  const count = row.number('technicians');
  return count === 0 && columnKey(row.placeOf('technicians').field ?? '') !== 'technicians'
    ? undefined
    : count;
}

function priorityIn(row: OrderRow, { keys }: CellContext): number | undefined {
  const cell = row.text('priority');
  const priority = priorityOf(cell, keys.priorities);
  if (cell === '' || priority) return priority;
  const cure = `Write a number, 1 for the most urgent, or say what it stands for: priorities: { ${quoted(cell)}: 3 }.`;
  row.refuse('priority', 'BAD_VALUE', `${quoted(cell)} is no priority that Lull knows`, cure);
  return undefined;
}

/** Maximo's column of this name says only whether the asset must be down: a yes leaves the kind to the plan. */
function downtimeOf(row: OrderRow): string | undefined {
  const cell = row.text('downtime');
  const stops = yesOrNo(cell);
  return cell === '' || stops ? undefined : stops === false ? 'none' : cell.replace(/[\s_]+/g, '-');
}

/** Reads `rope: 2, hv: 1`, `rope=2 hv` and `rope`; a skill without a number is needed by one. */
function skillsOf(row: OrderRow): Record<string, string> | undefined {
  const cell = row.text('skills').replace(/^\{(.*)\}$/s, '$1');
  const entries = cell
    .split(/[,;|\n]|(?<=[:=]\s*\d+)\s+/)
    .map((entry) => entry.split(/[:=]/).map((part) => part.trim()));
  const named = entries.filter(([skill]) => skill !== '');
  return named.length > 0
    ? Object.fromEntries(named.map(([skill, ...count]) => [skill, count.join(':') || '1']))
    : undefined;
}

/** Written as in a plan. */
function limitsOf(row: OrderRow): unknown {
  const cell = row.text('limits');
  if (cell === '') return undefined;
  const file = orRefusal(() => new YamlFile('', cell.startsWith('{') ? cell : `{ ${cell} }`));
  if (file instanceof YamlFile) return file.data;
  const cure = 'Write it as in a plan: gustMps: { max: 12 }.';
  return row.refuse('limits', 'BAD_VALUE', `${quoted(cell)} cannot be read`, cure);
}
