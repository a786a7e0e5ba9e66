import { gzipSync } from 'node:zlib';
import { read, refusal } from '../test-support/read';

const bytes = (text: string) => Buffer.from(text, 'latin1');

test.each([
  ['GRIB 2', bytes('GRIB\xff\xff\0\x02\0\0\0\0'), /a GRIB file.*grib_to_netcdf/],
  [
    'GRIB 1 behind a heading',
    bytes('\x01\r\r\n001\r\r\nHWXA85 EGRR 010000\r\r\nGRIB\0\x10\0\x01'),
    /a GRIB file/,
  ],
  ['gzipped Parquet', gzipSync(bytes('PAR1\x15\x04\x15')), /a Parquet file.*read_parquet/],
  ['Feather', bytes('ARROW1\0\0\xff'), /Feather file.*read_feather/],
  ['a PDF', bytes('%PDF-1.7\n'), /a PDF/],
  ['bzip2', bytes('BZh91AY&SY'), /bzip2.*Unpack it/],
])('%s is named, with the way out', async (_, content, message) => {
  expect(await refusal(content)).toMatch(message);
});

test('a table that only mentions such a format is read', async () => {
  const { hours } = await read('# made from GRIB files\ntime,gustMps\n2019-03-01T00:00Z,7\n');
  expect(hours).toEqual([{ time: '2019-03-01T00:00', gustMps: 7 }]);
});
