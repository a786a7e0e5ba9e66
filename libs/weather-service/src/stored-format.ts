import { InputError, messageOf } from '@lull/foundation';
import { byQuantity, QUANTITIES, type HourlyWeather, type Quantity, type Series } from '@lull/weather';
import { gunzipSync, gzipSync } from 'node:zlib';

/*
 * Stored datasets outlive the program that wrote them, so a version's layout never changes:
 *   "LULW", the version (uint32), then gzipped:
 *   the header's length (uint32), the header (JSON), and for each member and each of the header's `columns`
 *   a float64 for each hour (NaN: unknown) followed by a byte for each hour (1: filled). All little-endian.
 * A column is named by its quantity's key, or by that and `.lowest` or `.highest`. A quantity with no column is
 * unknown, and a column that a reader does not know is passed over, so a new quantity needs no new version.
 *
 * The first release reads version 1 alone. It knows nothing of `columns`, and takes each member to have the same
 * five. So those five are written first, and a dataset is marked as version 2 only if that release would misread it.
 */
const MAGIC = 'LULW';
const VERSION = 2;
const VERSION_1_COLUMNS: Quantity[] = [
  'windSpeedMps',
  'windDirectionDeg',
  'gustMps',
  'waveHeightM',
  'airTemperatureC',
];
const BYTES_PER_HOUR = 9;
const PARTS = ['values', 'lowest', 'highest'] as const;
type Part = (typeof PARTS)[number];

const columnName = (quantity: string, part: Part): string =>
  part === 'values' ? quantity : `${quantity}.${part}`;

interface Header extends Omit<HourlyWeather, 'members' | 'files'> {
  memberNames: string[];
  columns?: string[];
  files?: HourlyWeather['files'];
}

/** The bytes that a DatasetStore keeps. */
export function encodeDataset({ members, ...facts }: HourlyWeather): Uint8Array {
  const columns = columnsOf(members);
  const isMisreadAsVersion1 =
    columns.some(({ part }) => part !== 'values') ||
    (members.length > 1 && columns.length > VERSION_1_COLUMNS.length);
  const header: Header = {
    ...facts,
    memberNames: members.map(({ name }) => name),
    columns: columns.map(({ quantity, part }) => columnName(quantity, part)),
  };
  const json = Buffer.from(JSON.stringify(header));
  const blocks = members
    .flatMap(({ series }) =>
      columns.map(({ quantity, part }) => ({
        ...series[quantity],
        values: series[quantity][part] ?? series[quantity].values,
      })),
    )
    .flatMap(({ values, filled }) => [
      new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
      filled,
    ]);
  const body = gzipSync(Buffer.concat([uint32(json.length), json, ...blocks]), { level: 1 });
  return Buffer.concat([Buffer.from(MAGIC), uint32(isMisreadAsVersion1 ? 2 : 1), body]);
}

function columnsOf(members: HourlyWeather['members']): { quantity: Quantity; part: Part }[] {
  const known = QUANTITIES.filter((quantity) =>
    members.some(({ series }) => series[quantity].values.some((value) => !Number.isNaN(value))),
  );
  const ranged = known.filter((quantity) => members.some(({ series }) => series[quantity].lowest));
  return PARTS.flatMap((part) =>
    (part === 'values' ? [...new Set([...VERSION_1_COLUMNS, ...known])] : ranged).map((quantity) => ({
      quantity,
      part,
    })),
  );
}

/** Opens stored bytes. Refuses a version that this program does not know, and bytes that are damaged. */
export function decodeDataset(bytes: Uint8Array, id: string): HourlyWeather {
  const buffer = bufferOf(bytes);
  if (buffer.length < 8 || buffer.toString('latin1', 0, 4) !== MAGIC) throw damaged(id, 'it is no dataset');
  const version = buffer.readUInt32LE(4);
  if (version < 1 || version > VERSION) {
    throw new InputError({
      reason: 'UNKNOWN_DATASET_VERSION',
      problem: `weather dataset ${id} is stored in format version ${version}, and this Lull reads up to version ${VERSION}`,
      cure: 'Upgrade Lull, or ingest the files again.',
    });
  }
  try {
    return decodeBody(gunzipSync(buffer.subarray(8)));
  } catch (error) {
    throw damaged(id, messageOf(error));
  }
}

function decodeBody(body: Buffer): HourlyWeather {
  const blocksAt = 4 + body.readUInt32LE(0);
  const header = JSON.parse(body.toString('utf8', 4, blocksAt)) as Header;
  const { memberNames, columns = VERSION_1_COLUMNS, files = [], ...facts } = header;
  const { hourCount } = facts;
  const unknown = { values: new Float64Array(hourCount).fill(NaN), filled: new Uint8Array(hourCount) };
  function block(member: number, column: string): Series | undefined {
    const index = columns.findIndex((name) => name === column);
    if (index < 0) return undefined;
    const at = blocksAt + (member * columns.length + index) * hourCount * BYTES_PER_HOUR;
    const { buffer } = new Uint8Array(body.subarray(at, at + hourCount * BYTES_PER_HOUR));
    return {
      values: new Float64Array(buffer, 0, hourCount),
      filled: new Uint8Array(buffer, 8 * hourCount, hourCount),
    };
  }
  const members = memberNames.map((name, member) => ({
    name,
    series: byQuantity((quantity) => {
      const [mean = unknown, lowest, highest] = PARTS.map((part) =>
        block(member, columnName(quantity, part)),
      );
      return { ...mean, lowest: lowest?.values, highest: highest?.values };
    }),
  }));
  return { ...facts, files, members };
}

export const bufferOf = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

export const damaged = (id: string, detail: string): InputError =>
  new InputError({
    reason: 'DAMAGED_DATASET',
    problem: `the stored weather dataset ${id} is damaged (${detail})`,
    cure: 'Ingest the files again.',
  });
