import { LIMITS, MAX_CURVE_ROWS } from '@lull/foundation';
import { isWorkbook, openTable, conversion, decodeText, numberColumn } from '@lull/tables';
import { readBytes } from '../input/files';
import { refuse, type Findings } from '../input/findings';
import { readFloris } from './floris';
import { readGeoJson } from './geojson';
import { readLayoutTable } from './layout-table';
import type { Layout, TurbineData } from './model';
import { readWindIoFarm } from './windio-farm';
import { WindIoNode } from './windio-tree';
import { readWindIoTurbine } from './windio-turbine';

/** Whether a text is YAML or JSON with one of the keys in `pattern`. */
const hasKey = (text: string, pattern: string) =>
  new RegExp(`(^|[\\s{,])["']?(${pattern})["']? ?:`).test(text);

async function readContent(file: string): Promise<{ bytes: Uint8Array; text: string }> {
  const bytes = await readBytes(file, LIMITS.workbookBytes);
  return { bytes, text: isWorkbook(bytes) ? '' : decodeText(bytes, file) };
}

/** A layout in any format, which is recognised by its content. */
export async function readLayoutFile(file: string, findings: Findings): Promise<Layout> {
  const { bytes, text } = await readContent(file);
  if (hasKey(text, 'layouts|wind_farm')) return readWindIoFarm(text, file, findings);
  if (/^\s*\{/.test(text)) return readGeoJson(text, file, findings);
  if (/\.ya?ml$/i.test(file) || /^\s*\[\s*\{/.test(text))
    refuse(
      { file },
      'UNKNOWN_FORMAT',
      'this is neither a windIO wind farm nor GeoJSON',
      'Name a file with the key layouts, wind_farm or features. A plain list of turbines goes in the plan itself.',
    );
  return readLayoutTable(bytes, file, findings);
}

/** A turbine or a bare curve in any format, which is recognised by its content. */
export async function readTurbineFile(file: string, findings: Findings): Promise<TurbineData> {
  const { bytes, text } = await readContent(file);
  if (/^\s*</.test(text)) return (await import('./wasp')).readWasp(text, file, findings);
  if (hasKey(text, 'power_thrust_table')) return readFloris(await WindIoNode.root(file, text));
  if (hasKey(text, 'performance')) return readWindIoTurbine(await WindIoNode.root(file, text), findings);
  if (/\.(ya?ml|json)$/i.test(file)) {
    const cure =
      'Name a FLORIS turbine (with power_thrust_table) or a windIO plant turbine (with performance).';
    refuse({ file }, 'UNKNOWN_FORMAT', 'this file holds no power curve', cure);
  }
  return readCurveTable(bytes, file);
}

const CURVE_SPEC = {
  columns: {
    speedMps: ['windSpeedMps', 'windSpeed', 'speed', 'wind', 'ws'],
    powerKw: ['power', 'powerOutput', 'powerMw', 'powerW'],
    ct: ['thrustCoefficient', 'thrustCoeff'],
  },
  required: [['speedMps', 'powerKw', 'ct']],
} as const;

async function readCurveTable(bytes: Uint8Array, file: string): Promise<TurbineData> {
  const table = await openTable(bytes, file, CURVE_SPEC);
  const { speedMps, powerKw = 0, ct } = table.index;
  const unit = /^power[\W_]*(m?w)$/i.exec(table.header[powerKw])?.[1] ?? table.unit(powerKw);
  const toKw = conversion('power', unit, table.placeOf(powerKw));
  const readers = {
    speed: numberColumn(table, speedMps, { measure: 'speed', small: true }),
    power: numberColumn(table, powerKw),
    ct: numberColumn(table, ct, { measure: 'fraction', small: true }),
  };
  const { lines, columns } = table.read(readers, MAX_CURVE_ROWS);
  const curve = lines.map((_, row) => ({
    speedMps: columns.speed[row],
    powerKw: toKw(columns.power[row]),
    ct: columns.ct[row],
  }));
  return { curve, at: { file }, rowAt: (row) => ({ file, line: lines[row] }) };
}
