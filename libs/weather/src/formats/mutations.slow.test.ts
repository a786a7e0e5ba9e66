import { InputError, Random } from '@lull/foundation';
import { zipSync } from 'fflate';
import { gzipSync } from 'node:zlib';
import { isAbsurd, QUANTITIES } from '../quantities';
import { newLayout, oldLayout } from '../test-support/era5';
import { netcdf3, netcdf4 } from '../test-support/netcdf';
import { openMeteo, read } from '../test-support/read';

const NDBC = `#YY MM DD hh mm WDIR WSPD GST WVHT ATMP TIDE
#yr mo dy hr mn degT m/s m/s m degC ft
2019 03 01 00 50 350 5.0 6.0 1.20 -3.0 99.00
2019 03 01 02 50 10 7.0 MM 99.00 4.0 99.00
`;
const CSV =
  'time,member,windSpeedMps,windDirectionDeg\n2019-03-01T00:00Z,a,5.5,10\n"2019-03-01 02:00",b,7,\n';
const OPEN_METEO_CSV = `latitude,longitude,utc_offset_seconds
55.0,7.0,3600

time,wind_speed_10m (km/h),wind_speed_10m_member01 (km/h),wave_height (m)
2019-03-01T00:00,20.5,30.0,1.0
2019-03-01T01:00,NaN,31.0,1.1
`;
const JSON_FILE = openMeteo({
  wind_speed_10m_a: ['kn', 5, null],
  wind_speed_80m_b: ['kn', 6, 7],
  wave_height_b: ['m', 1, 0],
});
const TOKENS = [
  '\n',
  ',',
  '"',
  ' ',
  '-',
  '9999',
  '1e999',
  'null',
  '[',
  '{}',
  '\0',
  '#',
  ';',
  '\xff\xff\xff\x7f',
  '__proto__',
];

function mutated(original: Buffer, random: Random, keepsLength: boolean) {
  let bytes = Buffer.from(original);
  for (let count = 1 + random.below(keepsLength ? bytes.length / 200 : 3); count > 0; count--) {
    const at = random.below(bytes.length);
    const rest = bytes.subarray(at + random.below(12));
    const token = Buffer.from(random.pick(TOKENS), 'latin1');
    const choice = random.below(keepsLength ? 2 : 5);
    if (choice === 0) bytes[at] = random.below(256);
    else if (choice === 1) token.copy(bytes, at);
    else
      bytes = Buffer.concat([
        bytes.subarray(0, at),
        ...[[token, rest], [bytes.subarray(random.below(at))], []][choice - 2],
      ]);
  }
  return bytes;
}

test.each([
  ['NDBC', () => NDBC, 400],
  ['NDBC from a spreadsheet', () => NDBC.replaceAll(' ', ';'), 200],
  ['CSV', () => CSV, 400],
  ['Open-Meteo CSV', () => OPEN_METEO_CSV, 400],
  ['Open-Meteo JSON', () => JSON_FILE, 400],
  ['gzip', () => gzipSync(NDBC), 100],
  ['ZIP', () => zipSync({ a: Buffer.from(NDBC), b: Buffer.from(CSV) }, { mtime: '2019-03-01T00:00' }), 200],
  ['NetCDF 3', () => netcdf3(oldLayout({ expver: true }), { records: true }), 12],
  ['NetCDF 4', () => netcdf4(newLayout()), 8],
])('a mutated %s file gives possible weather or an input error', async (name, make, count) => {
  const original = Buffer.from(make());
  const random = new Random(7);
  await read(original);
  for (let i = 0; i < count * Number(process.env.LULL_MUTATION_FACTOR ?? 1); i++) {
    const outcome = await read(mutated(original, random, name.startsWith('NetCDF'))).catch((error) => {
      if (!(error instanceof InputError)) throw error;
    });
    const absurd = outcome?.byMember.flat().filter((hour) => QUANTITIES.some((it) => isAbsurd(it, hour[it])));
    expect(absurd ?? []).toEqual([]);
  }
});
