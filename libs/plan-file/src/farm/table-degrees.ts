import { conversion } from '@lull/tables';
import { refuse } from '../input/refuse';
import { hasSide, parseAngle, sideIn } from './angles';
import { barePart, type AxisHeading } from './axis-heading';
import type { LayoutReading } from './reading';
import type { TableRows } from './table-rows';

/** A column of coordinates, and what its heading says. */
export type AxisColumn = AxisHeading & { column: number };

/** Whether the text around a table puts its numbers in the west, or in the south. */
function saysSide(remarks: string, side: 'west' | 'south'): boolean {
  const [axis, filler] = [
    side === 'west' ? 'lon' : 'lat',
    '(?:(?:are|is|in|all|given|degrees?|north|south|east|and|positive)\\W+)',
  ];
  const phrases = [
    `\\b(?:${axis}\\w*|degrees|positive)\\W+${filler}{0,4}(?:${side}|${side[0]})`,
    `(?<![\\d.] ?)° ?${side[0]}`,
    `${side}(?:ern)?\\W+(?:is )?(?:positive|hemisphere|${axis}\\w*)`,
  ];
  const pattern = new RegExp(`(?:${phrases.join('|')})\\b`, 'i');
  return remarks
    .split('\n')
    .some((line) => pattern.test(line) && !/negativ|minus|east\W+(or )?west|north\W+(or )?south/i.test(line));
}

/** Beside `Lat M`, `Lat S` holds seconds. */
export const ENDS_IN_S = /(?<!degree|deg|minute|min|second|sec)s\W*$/i;

/** Columns that name parts of a farm, which may be called N or West. */
const GROUPING =
  /row|string|section|sector|group|zone|area|cluster|phase|array|block|farm|site|field|name|\bid\b|landing|heading|orient/i;

/** A column of latitudes or longitudes, with the minutes, seconds and side that stand apart from it. */
export function readDegrees(
  rows: TableRows,
  whole: AxisColumn,
  all: readonly AxisColumn[],
  reading: LayoutReading,
): number[] {
  const axis = whole.axis as 'latitude' | 'longitude';
  const letters = axis === 'latitude' ? 'NS' : 'EW';
  const { minutes, seconds, side } = partsOf(rows, whole, all, letters);
  const [given, givenMinutes, givenSeconds] = rows.numbers([
    { column: whole.column, small: true, otherwise: (cell) => parseAngle(cell, letters) },
    ...[minutes, seconds].map((column) => ({
      column,
      small: true,
      optional: column === undefined,
      otherwise: (cell: string) =>
        /^[\d.,]+ ?['′"″]+$/.test(cell) ? parseFloat(cell.replace(',', '.')) : undefined,
    })),
  ]);
  // It is Ost in German, but Oeste in Spanish and Ouest in French.
  if (whole.unknown.includes('o') && !/l(ä|ae?)nge|lengte/i.test(rows.header[whole.column]))
    refuse(rows.placeOf(whole.column), 'BAD_POSITION', '"O" could be east or west', 'Write E or W.');
  const toDegrees = conversion('direction', whole.unit, rows.placeOf(whole.column));
  const [cells, sides] = [rows.text(whole.column), rows.text(side)];
  const isSplit = minutes !== undefined && given.every(Number.isInteger);
  const reversed =
    whole.reversed ?? (saysSide(rows.remarks, axis === 'latitude' ? 'south' : 'west') ? 'stated' : undefined);
  // Under a heading of west, numbers that are all negative say the same thing twice.
  const flips =
    reversed === 'positive' ||
    (reversed === 'stated' && given.some((value, row) => value > 0 && !hasSide(cells[row])));

  const degrees = rows.rows.map(({ at }, row) => {
    const refuseCell = (column: number | undefined, problem: string, cure: string) =>
      refuse({ ...at, field: rows.header[column ?? whole.column] }, 'BAD_POSITION', problem, cure);
    let size = Math.abs(given[row]);
    if (/^[-+−]?[\d.,]+$/.test(cells[row]) && !isSplit) {
      if (whole.part === 'sexagesimal')
        refuseCell(
          undefined,
          `"${cells[row]}" does not show its minutes`,
          `Write it like 54°30.5', or rename the column if it has decimal degrees.`,
        );
      size =
        whole.part === 'packed'
          ? Math.floor(size / 100) + (size % 100) / 60
          : whole.unit === 'rad'
            ? toDegrees(size)
            : size;
    }
    const parts = isSplit ? [givenMinutes[row], seconds === undefined ? 0 : givenSeconds[row]] : [0, 0];
    if (parts.some((part) => part < 0 || part >= 60))
      refuseCell(minutes, 'minutes and seconds must lie from 0 to below 60', 'Put the sign on the degrees.');
    size += parts[0] / 60 + parts[1] / 3600;
    const isNegative = given[row] < 0 || Object.is(given[row], -0) || /^[-−–]/.test(cells[row]);
    if (side === undefined || (sides[row] === '' && hasSide(cells[row])))
      return isNegative !== (flips && !hasSide(cells[row])) ? -size : size;
    const letter = sideIn(sides[row], letters);
    if (letter === '' || (letter === letters[0] ? isNegative : hasSide(cells[row]) && !isNegative))
      refuseCell(
        side,
        `"${sides[row]}" is no side for the ${axis} ${cells[row]}`,
        `Give ${letters[0]} or ${letters[1]}.`,
      );
    return letter === letters[1] ? -size : size;
  });

  const columns = [whole.column, ...(isSplit ? [minutes, seconds] : []), side].filter(
    (column) => column !== undefined,
  );
  columns.forEach((column) => rows.used.add(column));
  const unit = flips && side === undefined ? `deg ${letters[1]}` : (whole.unit ?? 'deg');
  reading.found(
    axis,
    columns.map((column) => rows.header[column] || `column ${column + 1}`).join(' + '),
    unit,
  );
  const other = [...rows.header.keys()].find(
    (column) =>
      !rows.used.has(column) && rows.text(column).every((cell) => sideIn(cell, letters) === letters[1]),
  );
  if (other !== undefined && degrees.some((value) => value > 0) && !GROUPING.test(rows.header[other]))
    reading.warn(
      `"${rows.header[other]}" is not taken as the side of the ${axis}. If it is, name it hemisphere.`,
      rows.headerAt,
    );
  if (whole.unknown.some((word) => word !== 'o'))
    reading.warn(
      `"${rows.header[whole.column]}" is read as degrees; "${whole.unknown.join(' ')}" is not understood.`,
      rows.headerAt,
    );
  if (whole.system && !/wgs|etrs|euref|nad.?83|crs84|4326|4258|4269/i.test(whole.system))
    reading.note(`degrees on ${whole.system} are taken as WGS84, which moves the farm as a whole`);
  return degrees;
}

function partsOf(rows: TableRows, whole: AxisColumn, all: readonly AxisColumn[], letters: string) {
  const own = all.filter(({ axis, column }) => axis === whole.axis && column !== whole.column);
  const holdsSides = (column: number) => {
    const cells = rows.text(column).filter(Boolean);
    return cells.length > 0 && cells.every((cell) => sideIn(cell, letters) !== '');
  };
  // Bare headings, such as `min` or none at all, belong to the coordinate before them.
  const following: number[] = [];
  for (let column = whole.column + 1; column < rows.header.length; column++) {
    const name = rows.header[column];
    if (name !== '' && !barePart(name) && !own.some((one) => one.column === column)) break;
    following.push(column);
  }
  const unnamed = following.filter(
    (column) => rows.header[column] === '' && !holdsSides(column) && rows.text(column).every(Boolean),
  );
  const part = (name: 'minutes' | 'seconds') =>
    own.find((one) => one.part === name)?.column ??
    following.find((column) => barePart(rows.header[column]) === name);
  const minutes =
    part('minutes') ??
    (rows.text(whole.column).every((cell) => /^-?\d+$/.test(cell)) ? unnamed.at(0) : undefined);
  const lettered = own.find(
    ({ column }) => ENDS_IN_S.test(rows.header[column]) && !holdsSides(column),
  )?.column;
  const seconds =
    minutes === undefined
      ? undefined
      : (part('seconds') ?? lettered ?? unnamed.find((column) => column !== minutes));

  const named = [...rows.header.keys()].filter(
    (column) => /hemis|quadrant/i.test(rows.header[column]) || barePart(rows.header[column]) === 'side',
  );
  // A column that is named for this very side must hold sides. Any other counts only if it does.
  const isOwnSide = (column: number) =>
    own.some((one) => one.column === column && one.part === 'side') ||
    rows.header[column].replace(/\W/g, '').toUpperCase() === letters;
  const next = Math.max(whole.column, minutes ?? 0, seconds ?? 0) + 1;
  const isBare = next < rows.header.length && !rows.used.has(next) && !GROUPING.test(rows.header[next]);
  const candidates = [...following, ...own.map(({ column }) => column), ...named, ...(isBare ? [next] : [])];
  const side =
    candidates.find(holdsSides) ??
    candidates.find((column) => isOwnSide(column) && rows.text(column).some(Boolean));
  return { minutes, seconds, side };
}
