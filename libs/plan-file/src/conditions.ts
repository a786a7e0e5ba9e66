import type { Condition, Farm } from '@lull/contracts';
import { LIMITS, suggest, type Problem } from '@lull/foundation';
import { openTable, numberColumn, textColumn } from '@lull/tables';
import { readBytes } from './input/files';
import { refuse, refuseAll } from './input/refuse';
import { nameMatcher, retyped } from './input/names';

const SPEC = {
  columns: {
    speedMps: ['windSpeedMps', 'windSpeed', 'speed', 'ws', 'windSpeeds'],
    directionDeg: ['windDirectionDeg', 'windDirection', 'direction', 'wd', 'windDirections'],
    turbulenceIntensity: ['turbulence', 'ti', 'turbulenceIntensities'],
    off: ['turbinesOff', 'stopped', 'offline'],
  },
  required: [['speedMps', 'directionDeg']],
} as const;

/** Wide enough for any real wind, and narrow enough to catch a marker for "missing" or a percentage. */
const RANGES = { speedMps: [0, 150], directionDeg: [-360, 720], turbulenceIntensity: [0, 1] } as const;

/** Columns that would change the power, if Lull modelled them. */
const UNHEEDED = /yaw|density|shear|veer|height|curtail|setpoint|derat/i;

/** A table of steady winds, each with the turbines that are off. */
export async function readConditions(
  path: string,
  farm: Farm,
  warn: (text: string) => void = () => undefined,
): Promise<Condition[]> {
  const table = await openTable(await readBytes(path, LIMITS.tableBytes), path, SPEC);
  const { speedMps, directionDeg, turbulenceIntensity, off } = table.index;
  const read = new Set(Object.values(table.index));
  for (const name of table.header.filter((name, column) => !read.has(column) && UNHEEDED.test(name)))
    warn(
      `${path}: the column "${name}" is not used. Winds are taken at hub height, in the curve's air, with every running turbine facing them at full power.`,
    );
  const readers = {
    speed: numberColumn(table, speedMps, { measure: 'speed', small: true }),
    direction: numberColumn(table, directionDeg, { measure: 'direction', small: true }),
    turbulence: numberColumn(table, turbulenceIntensity, { measure: 'fraction', optional: true }),
    off: textColumn(table, off, { optional: true }),
  };
  const { lines, columns } = table.read(readers, LIMITS.weatherHours);
  const indicesOf = offReader(farm, path);
  const conditions = lines.map((line, row) => ({
    speedMps: columns.speed[row],
    directionDeg: columns.direction[row],
    turbulenceIntensity: Number.isNaN(columns.turbulence[row]) ? undefined : columns.turbulence[row],
    off: indicesOf(columns.off[row], line),
  }));
  refuseAll(conditions.flatMap((condition, row) => outOfRange(condition, path, lines[row])));
  return conditions;
}

/** Turns a cell of ids into positions in the layout. */
function offReader(farm: Farm, file: string): (cell: string, line: number) => number[] {
  const ids = farm.turbines.map(({ id }) => id);
  const [indices, match] = [new Map(ids.map((id, index) => [id, index])), nameMatcher(ids, retyped)];
  return (cell, line) => {
    const words = cell.split(/\s+/).filter(Boolean);
    // One id may itself hold a space.
    const named = words.length > 1 && indices.has(cell) ? [cell] : words;
    const indexOf = (id: string) =>
      indices.get(match(id)) ??
      refuse({ file, line, field: 'off' }, 'UNKNOWN_TURBINE', `unknown turbine "${id}"`, suggest(id, ids));
    return [...new Set(named.map(indexOf))];
  };
}

function outOfRange(condition: Condition, file: string, line: number): Problem[] {
  return (['speedMps', 'directionDeg', 'turbulenceIntensity'] as const).flatMap((field) => {
    const [value, [least, most]] = [condition[field], RANGES[field]];
    if (value === undefined || (value >= least && value <= most)) return [];
    const [problem, cure] = [`${value} is out of range`, `Give ${least} to ${most}.`];
    return [{ reason: 'BAD_VALUE', file, line, field, problem, cure }];
  });
}
