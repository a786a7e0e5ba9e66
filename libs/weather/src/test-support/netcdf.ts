import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

/** A variable to write. A dimension's size is that of the variable which bears its name. */
export interface Written {
  dimensions: string[];
  type: 'short' | 'int' | 'long' | 'float' | 'double';
  values: number[];
  attributes?: Record<string, string | number | number[]>;
  /** NetCDF 4 only: a shape to declare in place of the values' own. */
  declaredShape?: number[];
}

/** A NetCDF 4 file. The library is an ES module, so it runs in a process of its own. */
export const netcdf4 = (variables: Record<string, Written>) =>
  execFileSync(process.execPath, [join(__dirname, 'write-netcdf4.mjs')], {
    input: JSON.stringify(variables),
  });

const TYPES = {
  short: [3, 2, 'writeInt16BE'],
  int: [4, 4, 'writeInt32BE'],
  float: [5, 4, 'writeFloatBE'],
  double: [6, 8, 'writeDoubleBE'],
};

const padded = (bytes: Buffer) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3)]);
const ints = (...values: number[]) => numbers('int', values);
const text = (value: string) => Buffer.concat([ints(value.length), padded(Buffer.from(value))]);
const list = (tag: number, items: Buffer[][]) =>
  Buffer.concat([ints(items.length && tag, items.length), ...items.flat()]);

function numbers(type: string, values: number[]) {
  const [, size, write] = TYPES[type];
  const bytes = Buffer.alloc(values.length * size);
  values.forEach((value, i) => bytes[write](value, i * size));
  return padded(bytes);
}

function attribute(name: string, value: string | number | number[], ownType: string) {
  if (typeof value === 'string') return [text(name), ints(2), text(value)];
  const type = name === '_FillValue' ? ownType : 'double';
  return [text(name), ints(TYPES[type][0], [value].flat().length), numbers(type, [value].flat())];
}

/** A NetCDF 3 file with 64-bit offsets. With `records`, time is its unlimited dimension. */
export function netcdf3(variables: Record<string, Written>, { records = false } = {}) {
  const dimensions = [...new Set(Object.values(variables).flatMap((it) => it.dimensions))];
  const recordCount = records ? variables.time.values.length : 0;
  const all = Object.entries(variables).map(([name, it]) => {
    const isRecord = records && it.dimensions[0] === 'time';
    const width = it.values.length / (isRecord ? recordCount : 1);
    return {
      name,
      ...it,
      isRecord,
      block: (i: number) => numbers(it.type, it.values.slice(i * width, (i + 1) * width)),
    };
  });
  const [fixed, recorded] = [all.filter((it) => !it.isRecord), all.filter((it) => it.isRecord)];
  const header = (offset: number) =>
    Buffer.concat([
      Buffer.from('CDF\x02'),
      ints(recordCount),
      list(
        10,
        dimensions.map((it) => [text(it), ints(records && it === 'time' ? 0 : variables[it].values.length)]),
      ),
      list(12, []),
      list(
        11,
        [...fixed, ...recorded].map((it) => [
          text(it.name),
          ints(it.dimensions.length, ...it.dimensions.map((name) => dimensions.indexOf(name))),
          list(
            12,
            Object.entries(it.attributes ?? {}).map(([name, value]) => attribute(name, value, it.type)),
          ),
          ints(TYPES[it.type][0], it.block(0).length, 0, (offset += it.block(0).length) - it.block(0).length),
        ]),
      ),
    ]);
  const recordBlocks = Array.from({ length: recordCount }, (_, i) => recorded.map((it) => it.block(i)));
  return Buffer.concat([header(header(0).length), ...fixed.map((it) => it.block(0)), ...recordBlocks.flat()]);
}
