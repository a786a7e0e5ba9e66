import { LIMITS } from '@lull/foundation';
import { startLull, scratchFolder } from '@lull/testing';
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

const lines = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => `${line(i)}\n`).join('');
const layout = (count: number) => `id,x,y\n${lines(count, (i) => `T${i},${500 * i},0`)}`;
const weather = (...years: number[]) =>
  `time,windSpeedMps,windDirectionDeg\n${lines(years.length, (i) => `${years[i]}-04-01T00:00,5,0`)}`;
const campaign = (name: string, lastYear = 2027) =>
  `  - { name: ${name}, earliestStart: 2027-04-01, latestStart: ${lastYear}-04-01, days: 1 }`;

const PLAN = `timeZone: UTC
farm: { layout: layout, turbine: { curve: curve, rotorDiameterM: 100, hubHeightM: 80 } }
weather: { files: [weather], windHeightM: 10 }
price: { file: prices }
crew: { shift: { start: 9, end: 17 } }
campaigns:
${campaign('a')}
`;

const FILES = {
  plan: PLAN,
  layout: layout(2),
  curve: 'speedMps,powerKw,ct\n3,0,0.8\n12,3000,0.6\n',
  weather: weather(2027),
  prices: 'time,price\n2027-04-01T00:00,1\n',
  schedule: 'campaign,turbine,start\n',
};

const REPORT_PEAK = `import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.log(process.resourceUsage().maxRSS));`;
const env = {
  LULL_THREADS: '1',
  NODE_OPTIONS: `--max-old-space-size=1024 --import=data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`,
};

async function expectRefusal(cwd: string, message: string) {
  const { status, stdout, stderr } = await startLull(['evaluate', 'plan', 'schedule'], { cwd, env }).done;
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(message) });
  expect(parseInt(stdout)).toBeLessThan(2 ** 20);
}

describe('refused in less than 1 GB:', () => {
  test.each([
    ['turbines', 'limit of 2,000', () => ({ layout: layout(500_000) })],
    [
      'jobs',
      'limit of 10,000',
      () => ({ layout: layout(2000), plan: PLAN + lines(999, (i) => campaign(`c${i}`)) }),
    ],
    ['hours of work', 'limit of 1,096', () => ({ plan: PLAN + campaign('b', 9027) })],
    ['hours of weather', 'limit of 876,600', () => ({ weather: weather(1927, 2028) })],
    [
      'unpacked size',
      'unpack',
      () => ({ weather: Buffer.concat(Array(4096).fill(gzipSync(Buffer.alloc(2 ** 20, weather(2027))))) }),
    ],
    [
      'YAML aliases',
      '360 YAML aliases',
      () => ({ plan: `k0: &k0 a\n${lines(40, (i) => `k${i + 1}: &k${i + 1} [${`*k${i},`.repeat(9)}]`)}` }),
    ],
    ['YAML values', 'too many values', () => ({ plan: `name: [${'a,'.repeat(1e6)}]` })],
    ['YAML nesting', 'nests too deeply', () => ({ plan: '['.repeat(2e6) })],
    ['XML size', 'limit of 2,097,152', () => ({ curve: `<a>${'<b/>'.repeat(7e6)}</a>` })],
    ['one endless row', 'prices:3: the line is too long', () => ({ prices: FILES.prices + ','.repeat(6e7) })],
    ['JSON values', 'limit of 4,000,000', () => ({ schedule: `{"jobs":[${'{},'.repeat(2e7)}{}]}` })],
    ['scheduled jobs', 'limit of 20,000', () => ({ schedule: `{"jobs":[${'{},'.repeat(1e6)}{}]}` })],
  ])('%s', (_, message, files) => expectRefusal(scratchFolder({ ...FILES, ...files() }), message));

  test.each([
    ['plan', LIMITS.documentBytes],
    ['layout', LIMITS.workbookBytes],
    ['weather', LIMITS.fileBytes],
    ['prices', LIMITS.tableBytes],
    ['schedule', LIMITS.tableBytes],
  ])('a %s file of 8 GiB', (name, limit) => {
    const cwd = scratchFolder(FILES);
    truncateSync(join(cwd, name), 2 ** 33);
    return expectRefusal(cwd, `limit of ${limit.toLocaleString('en')}`);
  });
});
