import { zipSync } from 'fflate';
import { gzipSync } from 'node:zlib';
import { plain, read, refusal } from '../test-support/read';

const wind = Buffer.from(plain('2019-03-01T00:00,5'));
const waves = Buffer.from(plain('2019-03-01T00:00,,,,1'));

test('gzip, and a ZIP with a folder, a gzip and litter in it, are opened', async () => {
  expect((await read(gzipSync(wind))).hours).toMatchObject([{ windSpeedMps: 5 }]);
  const zip = zipSync({
    site: { 'wind.csv': wind, 'waves.gz': gzipSync(waves), '.DS_Store': new Uint8Array(9) },
  });
  expect((await read(zip)).hours).toMatchObject([{ windSpeedMps: 5, waveHeightM: 1 }]);
});

test.each([
  ['half a gzip', gzipSync(wind).subarray(0, -6), /^a: the archive is damaged or cut short/],
  ['half a ZIP', zipSync({ wind, waves }).subarray(0, -30), /^a: the archive is damaged or cut short/],
  ['endless nesting', gzipSync(gzipSync(gzipSync(gzipSync(wind)))), /archives within one another/],
  ['a damaged workbook', zipSync({ '[Content_Types].xml': wind }), /no readable .xlsx workbook/],
  ['a bad file in a ZIP', zipSync({ 'w.csv': Buffer.from(plain('soon,5')) }), /^a\/w.csv:2: /],
])('%s is refused', async (_, content, message) => {
  expect(await refusal(content)).toMatch(message);
});

describe('a bomb is refused', () => {
  test('as gzip', async () => {
    const bomb = Buffer.concat(Array(500).fill(gzipSync(Buffer.alloc(2 ** 24, ' '))));
    expect(await refusal(bomb)).toMatch(/unpacks to more than the limit of 256 MiB/);
  });

  test('as a ZIP of files that are each within the limit', async () => {
    const part = Buffer.concat(Array(9).fill(gzipSync(Buffer.alloc(2 ** 24, ' '))));
    expect(await refusal(zipSync({ one: part, two: part }))).toMatch(/unpacks to more than the limit/);
  });
});
