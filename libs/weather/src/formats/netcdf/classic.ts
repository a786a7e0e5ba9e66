import { NetCDFReader, type Attribute, type Variable as Declared } from 'netcdfjs';
import type { Variable, Variables } from './variables';

/** A type's size in bytes, and how to read it. */
type NumberType = [size: number, read: (view: DataView, at: number) => number];

const TYPES: Partial<Record<string, NumberType>> = {
  byte: [1, (view, at) => view.getInt8(at)],
  short: [2, (view, at) => view.getInt16(at)],
  int: [4, (view, at) => view.getInt32(at)],
  float: [4, (view, at) => view.getFloat32(at)],
  double: [8, (view, at) => view.getFloat64(at)],
};

/** Opens a NetCDF 3 file. The library reads the header; it could give the data only as whole grids. */
export function openClassic(bytes: Uint8Array): Variables {
  const reader = new NetCDFReader(bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return new Map(
    reader.variables.flatMap((declared) => {
      const type = TYPES[declared.type];
      return type === undefined ? [] : [[declared.name, toVariable(declared, type, reader, view)] as const];
    }),
  );
}

function toVariable(
  declared: Declared,
  [size, read]: NumberType,
  { dimensions, recordDimension }: NetCDFReader,
  view: DataView,
): Variable {
  const { name, offset, record } = declared;
  const shape = declared.dimensions.map((id) => dimensions[id].size || recordDimension.length);
  const strides = shape.map((_, i) =>
    record && i === 0 ? (recordDimension.recordStep ?? 0) : shape.slice(i + 1).reduce((a, b) => a * b, size),
  );
  return {
    name,
    shape,
    dimensions: declared.dimensions.map((id) => dimensions[id].name),
    attribute(key) {
      const found = (declared.attributes as Attribute[]).find((it) => it.name === key);
      const values = [found?.value ?? []].flat();
      // The library gives an attribute's bytes without their sign.
      return found?.type === 'byte' ? [...Int8Array.from(values, Number)] : values;
    },
    readAll() {
      const count = shape.reduce((a, b) => a * b, 1);
      if (count * size > view.byteLength) throw new Error(`${name} is larger than the file`);
      const perRecord = record ? count / shape[0] : count;
      return new Float64Array(count).map((_, i) =>
        read(view, offset + Math.floor(i / perRecord) * (strides[0] ?? 0) + (i % perRecord) * size),
      );
    },
    readAlong(dimension, at) {
      const start = strides.reduce((sum, stride, i) => sum + (i === dimension ? 0 : stride * at[i]), offset);
      const stride = strides[dimension] ?? 0;
      return new Float64Array(shape[dimension] ?? 1).map((_, i) => read(view, start + i * stride));
    },
  };
}
