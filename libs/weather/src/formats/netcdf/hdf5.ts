import { LIMITS } from '@lull/foundation';
import { Dataset, File, ready } from 'h5wasm';
import { tooLarge } from '../unpack';
import type { Variable, Variables } from './variables';

/** In the library's own file system, which lies in memory. */
const PATH = '/weather.nc';

/** Opens a NetCDF 4 file, which is HDF5, for the time that `use` takes. */
export async function withHdf5<T>(
  bytes: Uint8Array,
  file: string,
  use: (variables: Variables) => T,
): Promise<T> {
  const hdf5 = await ready;
  // Otherwise a failed read only prints a message, and gives whatever was in memory.
  hdf5.activate_throwing_error_handler();
  hdf5.FS.writeFile(PATH, bytes);
  const root = new File(PATH, 'r');
  const result = use(
    new Map(
      root.keys().flatMap((name) => {
        const entity = root.get(name);
        return entity instanceof Dataset && holdsNumbers(entity)
          ? [[name, toVariable(name, entity, file)] as const]
          : [];
      }),
    ),
  );
  root.close();
  return result;
}

/** HDF5's classes 0 and 1 are integers and floats. A dimension with no variable of its own is a dataset too. */
const holdsNumbers = ({ metadata, attrs }: Dataset): boolean =>
  metadata.type <= 1 &&
  !('NAME' in attrs && String(attrs.NAME.value).startsWith('This is a netCDF dimension'));

function toVariable(name: string, dataset: Dataset, file: string): Variable {
  const { size, chunks } = dataset.metadata;
  const shape = dataset.shape ?? [];
  const byteCount = (extents: number[]): number => extents.reduce((a, b) => a * b, size);
  const { attrs } = dataset;
  function read(ranges: ([] | [number, number])[]): Float64Array {
    if (Math.max(byteCount(shape), byteCount(chunks ?? [])) > LIMITS.unpackedBytes) throw tooLarge(file);
    if (shape.length === 0) return Float64Array.of(Number(dataset.value));
    return Float64Array.from(dataset.slice(ranges) as ArrayLike<unknown>, Number);
  }
  return {
    name,
    shape,
    dimensions: shape.map((_, i) => {
      if ('DIMENSION_LIST' in attrs) return dataset.get_attached_scales(i)[0]?.slice(1);
      return 'CLASS' in attrs && i === 0 ? name : undefined;
    }),
    attribute: (key) =>
      (key in attrs ? [attrs[key].json_value].flat() : []).filter(
        (value) => typeof value === 'string' || typeof value === 'number',
      ),
    readAlong: (dimension, at) => read(shape.map((_, i) => (i === dimension ? [] : [at[i], at[i] + 1]))),
    readAll: () => read(shape.map(() => [])),
  };
}
