import * as z from 'zod';
import { refuseAll } from '../input/refuse';
import { validate } from '../input/validate';
import { valueAt, YamlFile } from '../input/yaml-file';
import type { Feature } from './features';

const feature = z.object({
  id: z.string().nullish(),
  properties: z.record(z.string(), z.unknown()).nullish(),
  geometry: z.looseObject({ type: z.string() }).nullable(),
});

const system = z.union(
  [
    z.string(),
    z.object({ properties: z.object({ name: z.string() }) }).transform(({ properties }) => properties.name),
    z.object({ properties: z.object({ code: z.string() }) }).transform(({ properties }) => properties.code),
  ],
  'Name it like { "properties": { "name": "EPSG:25832" } }.',
);

/** The features of a GeoJSON file. Its `crs`, which older files have, may stand at any level. */
export function geoJsonFeatures(text: string, file: string): Feature[] {
  const source = new YamlFile(file, text);
  refuseAll(source.duplicateKeys);
  const kind = valueAt(source.data, ['type']);
  const features =
    kind === 'Feature'
      ? [validate(feature, source)]
      : kind === 'MultiPoint' || kind === 'Point' || kind === 'GeometryCollection'
        ? [{ geometry: source.data }]
        : validate(z.object({ features: z.array(feature) }), source).features;
  return features.map((one, index) => {
    const paths = [['features', index, 'geometry', 'crs'], ['features', index, 'crs'], ['crs']];
    const path = paths.find((steps) => valueAt(source.data, steps));
    const named = path && validate(system, { data: valueAt(source.data, path), at: () => source.at(path) });
    return { ...one, system: named ?? 'EPSG:4326', at: source.at(['features', index]) };
  });
}
