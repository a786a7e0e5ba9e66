import type { TurbineData } from './model';
import { Reading, type LayoutReading, type TurbineReading } from './reading';
import type { WindIoNode } from './windio-tree';

/** A kind of turbine that a farm's file holds or includes, with a summary of its own. */
export async function broughtTurbine(
  node: WindIoNode,
  format: string,
  { findings }: LayoutReading,
  read: (node: WindIoNode, reading: TurbineReading) => Promise<TurbineData>,
): Promise<TurbineData> {
  const reading: TurbineReading = new Reading(node.fileName, 'turbine', {}, findings);
  const data = await read(node, reading);
  if (data.name) reading.note(data.name);
  reading.finish(format);
  return { ...data, notes: reading.summary.notes };
}
