import type { TurbineData } from './model';
import { Reading, type LayoutReading, type TurbineReading } from './reading';
import type { YamlNode } from './yaml-node';

/** A kind of turbine that a farm's file holds or includes, with a summary of its own. */
export async function broughtTurbine(
  node: YamlNode,
  format: string,
  { findings }: LayoutReading,
  read: (node: YamlNode, reading: TurbineReading) => Promise<TurbineData>,
): Promise<TurbineData> {
  const reading: TurbineReading = new Reading(node.fileName, 'turbine', {}, findings);
  const data = await read(node, reading);
  if (data.name) reading.note(data.name);
  reading.finish(format);
  return { ...data, notes: reading.summary.notes };
}
