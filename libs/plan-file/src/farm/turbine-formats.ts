import type { Findings } from '@lull/foundation';
import { refuse } from '../input/refuse';
import { hasKey, readContent, sheetsOf, type Content } from './content';
import { readCurveTable } from './curve-table';
import { readFlorisTurbine } from './floris';
import type { TurbineData } from './model';
import { Reading, type TurbineReading } from './reading';
import { readTurbineSheet } from './turbine-sheet';
import { YamlNode } from './yaml-node';
import { readWindIoTurbine } from './windio-turbine';

/** A turbine or a bare curve in any format, which is recognised by its content. */
export async function readTurbineFile(
  file: string,
  keys: TurbineReading['keys'],
  findings: Findings,
): Promise<TurbineData> {
  const reading = new Reading(file, 'turbine', keys, findings);
  const [format, data] = await readAny(await readContent(file), reading);
  reading.finish(format);
  if ((keys.columns ?? keys.where ?? keys.sheet) && !reading.hasTable)
    refuse({}, 'CONFLICTING_KEYS', `${file} has no columns`, 'Remove the keys columns, where and sheet.');
  return { ...data, notes: reading.summary.notes };
}

async function readAny(
  content: Content,
  reading: TurbineReading,
): Promise<[format: string, data: TurbineData]> {
  const [{ text }, { file }] = [content, reading];
  const root = () => YamlNode.root(file, text);
  if (/^\s*</.test(text)) return ['WAsP', (await import('./wasp')).readWasp(text, reading)];
  if (hasKey(text, 'layouts|layout_x|wind_farm'))
    refuse(
      { file },
      'UNKNOWN_FORMAT',
      'this is a whole farm, and no single turbine',
      'Name it as farm.layout.',
    );
  if (hasKey(text, 'power_thrust_table')) return ['FLORIS', await readFlorisTurbine(await root(), reading)];
  if (hasKey(text, 'performance')) return ['windIO', await readWindIoTurbine(await root(), reading)];
  if (hasKey(text, 'power_curve_file|capacity_kw|turbine_rating'))
    return ['data sheet', await readTurbineSheet(await root(), reading)];
  if (/\.(ya?ml|json)$/i.test(file)) {
    const problem = hasKey(text, 'airfoils')
      ? "this windIO file describes a turbine's blades and tower, and holds no power curve"
      : 'this file holds no power curve';
    const cure =
      'Name a FLORIS turbine (with power_thrust_table), a windIO plant turbine (with performance) or a table.';
    refuse({ file }, 'UNKNOWN_FORMAT', problem, cure);
  }
  const { sheets, format } = await sheetsOf(content, file, reading.keys.sheet);
  return [format, readCurveTable(sheets, file, reading)];
}
