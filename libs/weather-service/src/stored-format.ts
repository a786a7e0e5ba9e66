import { InputError, messageOf } from '@lull/foundation';
import { byQuantity, type HourlyWeather, type Quantity } from '@lull/weather';
import { gunzipSync, gzipSync } from 'node:zlib';

/*
 * Stored datasets outlive the program that wrote them, so a version's layout never changes. Version 1:
 *   "LULW", the version (uint32), then gzipped:
 *   the header's length (uint32), the header (JSON), and for each member and each quantity of STORED_ORDER
 *   a float64 for each hour (NaN: unknown) followed by a byte for each hour (1: filled). All little-endian.
 */
const MAGIC = 'LULW';
const VERSION = 1;
const STORED_ORDER: Quantity[] = [
  'windSpeedMps',
  'windDirectionDeg',
  'gustMps',
  'waveHeightM',
  'airTemperatureC',
];
const BYTES_PER_HOUR = 9;

interface Header {
  startMs: number;
  hourCount: number;
  memberNames: string[];
  windHeightM?: number;
  gustsAreStampedLate: boolean;
  warnings: string[];
}

/** The bytes that a DatasetStore keeps. */
export function encodeDataset(weather: HourlyWeather): Uint8Array {
  const { startMs, hourCount, members, windHeightM, gustsAreStampedLate, warnings } = weather;
  const memberNames = members.map(({ name }) => name);
  const header: Header = { startMs, hourCount, memberNames, windHeightM, gustsAreStampedLate, warnings };
  const json = Buffer.from(JSON.stringify(header));
  const blocks = members
    .flatMap(({ series }) => STORED_ORDER.map((quantity) => series[quantity]))
    .flatMap(({ values, filled }) => [
      new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
      filled,
    ]);
  const body = gzipSync(Buffer.concat([uint32(json.length), json, ...blocks]), { level: 1 });
  return Buffer.concat([Buffer.from(MAGIC), uint32(VERSION), body]);
}

/** Opens stored bytes. Refuses a version that this program does not know, and bytes that are damaged. */
export function decodeDataset(bytes: Uint8Array, id: string): HourlyWeather {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (buffer.length < 8 || buffer.toString('latin1', 0, 4) !== MAGIC) throw damaged(id, 'it is no dataset');
  const version = buffer.readUInt32LE(4);
  if (version !== VERSION) {
    throw new InputError({
      reason: 'UNKNOWN_DATASET_VERSION',
      problem: `weather dataset ${id} is stored in format version ${version}, and this Lull reads version ${VERSION}`,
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
  const { memberNames, ...header } = JSON.parse(body.toString('utf8', 4, blocksAt)) as Header;
  const { hourCount } = header;
  const members = memberNames.map((name, member) => ({
    name,
    series: byQuantity((quantity) => {
      const at =
        blocksAt +
        (member * STORED_ORDER.length + STORED_ORDER.indexOf(quantity)) * hourCount * BYTES_PER_HOUR;
      const { buffer } = new Uint8Array(body.subarray(at, at + hourCount * BYTES_PER_HOUR));
      return {
        values: new Float64Array(buffer, 0, hourCount),
        filled: new Uint8Array(buffer, 8 * hourCount, hourCount),
      };
    }),
  }));
  return { ...header, members };
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}

const damaged = (id: string, detail: string): InputError =>
  new InputError({
    reason: 'DAMAGED_DATASET',
    problem: `the stored weather dataset ${id} is damaged (${detail})`,
    cure: 'Ingest the files again.',
  });
