import { Dataset, FileHeader, IngestOptions, Quantity, StreamHoursResponse } from '@lull/contracts';
import { outlineOf } from '@lull/contracts/ports';
import { HOUR_MS } from '@lull/foundation';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { DatasetService, packDataset } from '.';

const at = (hour: number) => new Date(Date.UTC(2019, 2, 1, hour));
const csv = (...rows: [number, string][]) =>
  [
    'time,windSpeedMps,windDirectionDeg,waveHeightM',
    ...rows.map(([hour, cells]) => `${at(hour).toISOString()},${cells}`),
    '',
  ].join('\n');
const upload = (texts: string[], options = {}, header = {}) => ({
  options: IngestOptions.create(options),
  files: texts.map((text, i) => ({
    header: FileHeader.create({ name: `${i}.csv`, ...header }),
    bytes: Buffer.from(text),
  })),
});
const FILE = csv([0, '0,0,'], [2, '4,20,'], [8, '5,30,']);

function countingStore(datasets = new Map()) {
  const store = {
    readerVersion: '',
    getCount: 0,
    get: async (id) => (store.getCount++, datasets.get(id)),
    put: async (id, bytes) => void datasets.set(id, bytes),
  };
  return store;
}

async function hoursOf(weather: DatasetService, datasetId: string, window = {}) {
  const messages = await weather.readHours({ datasetId, start: undefined, end: undefined, ...window });
  return messages.flatMap(({ hours }) => hours);
}

test('a dataset describes its coverage, and the gaps of the quantities that it holds', async () => {
  const dataset = await new DatasetService().ingest(upload([FILE], { windHeightM: 5 }));
  expect(dataset).toMatchObject({ start: at(0), end: at(9), members: [''], windHeightM: 5, warnings: [] });
  expect(dataset.coverage[0]).toEqual({
    quantity: Quantity.WIND_SPEED,
    measuredHourCount: 3,
    filledHourCount: 1,
    unknownHourCount: 5,
  });
  expect(dataset.coverage[3]).toMatchObject({ quantity: Quantity.WAVE_HEIGHT, unknownHourCount: 9 });
  expect(dataset.gaps).toEqual(
    [Quantity.WIND_SPEED, Quantity.WIND_DIRECTION].flatMap((quantity) => [
      { quantity, start: at(1), end: at(2), filled: true },
      { quantity, start: at(3), end: at(8), filled: false },
    ]),
  );
});

test('hours keep zero apart from unknown, and a window gives those that start in it', async () => {
  const weather = new DatasetService();
  const { id } = await weather.ingest(upload([FILE]));
  expect(await hoursOf(weather, id, { start: at(-5), end: at(2) })).toEqual([
    { time: at(0), windSpeedMps: 0, windDirectionDeg: 0, filled: [] },
    {
      time: at(1),
      windSpeedMps: 2,
      windDirectionDeg: 10,
      filled: [Quantity.WIND_SPEED, Quantity.WIND_DIRECTION],
    },
  ]);
  const window = { start: new Date(+at(2) + 1), end: new Date(+at(3) + 1) };
  expect(await hoursOf(weather, id, window)).toEqual([{ time: at(3), filled: [] }]);
  expect(await hoursOf(weather, id, { start: at(9), end: at(99) })).toEqual([]);
  await expect(hoursOf(weather, id, { end: new Date(NaN) })).rejects.toThrow(/^end: this is no time/);
});

test('a gust that a forecast stamps at the end of its hour is given with that hour too', async () => {
  const hourly = { time: [0, 1, 2].map((hour) => +at(hour) / 1000), wind_gusts_10m: [10, 25, 12] };
  const weather = new DatasetService();
  const forecast = await weather.ingest(
    upload([JSON.stringify({ hourly, hourly_units: { wind_gusts_10m: 'm/s' } })]),
  );
  const gusts = async ({ id }) =>
    (await hoursOf(weather, id)).map((hour) => [hour.gustMps, hour.lateGustMps]);
  expect(await gusts(forecast)).toEqual([
    [10, 25],
    [25, undefined],
    [12, undefined],
  ]);
  const measured = await weather.ingest(
    upload([csv([0, '10'], [1, '25']).replace('windSpeedMps', 'gustMps')]),
  );
  expect(await gusts(measured)).toEqual([
    [10, undefined],
    [25, undefined],
  ]);
});

test("a long, ragged dataset keeps every message well under gRPC's 4 MB", async () => {
  const rows = Array.from({ length: 30_000 }, (_, i): [number, string] => [
    2 * i,
    `${i % 20}.1,${i % 359}.5,1.1`,
  ]);
  const weather = new DatasetService();
  const dataset = await weather.ingest(upload([csv(...rows)]));
  expect(Dataset.encode(dataset).finish().length).toBeLessThan(2 ** 20);
  expect(dataset.warnings[0]).toMatch(/too many gaps to list/);
  let nextMs = +at(0);
  for await (const message of weather.streamHours({
    datasetId: dataset.id,
    start: undefined,
    end: undefined,
  })) {
    expect(StreamHoursResponse.encode(message).finish().length).toBeLessThan(2 ** 20);
    expect(+message.hours[0].time).toBe(nextMs);
    nextMs += message.hours.length * HOUR_MS;
  }
  expect(nextMs).toBe(+at(59_999));
});

test('the id follows content and settings, not names or order', async () => {
  const id = async (...args: Parameters<typeof upload>) =>
    (await new DatasetService().ingest(upload(...args))).id;
  const other = csv([9, '1,1,1']);
  expect(await id([FILE, other])).toBe(await id([other, FILE], {}, { name: 'renamed' }));
  const ids = [
    id([FILE]),
    id([other]),
    id([FILE], { maxGapHours: 0 }),
    id([FILE], {}, { missingValues: [4] }),
  ];
  expect(new Set(await Promise.all(ids)).size).toBe(4);
});

test('another instance opens a dataset from the store, and keeps only so many open', async () => {
  const store = countingStore();
  const first = await new DatasetService(store).ingest(upload([FILE]));
  const weather = new DatasetService(store);
  expect([await weather.getDataset(first.id), await weather.getDataset(first.id), store.getCount]).toEqual([
    first,
    first,
    1,
  ]);
  for (let i = 0; i < 32; i++) await weather.ingest(upload([csv([i, '1,1,1'])]));
  expect([await weather.getDataset(first.id), store.getCount]).toEqual([first, 2]);
});

test('a stored dataset is found by the hashes of its files, but never by other readers', async () => {
  const store = countingStore();
  const files = upload([FILE]);
  expect(await new DatasetService(store).find(outlineOf(files))).toBeUndefined();
  const dataset = await new DatasetService(store).ingest(files);
  expect(await new DatasetService(store).find(outlineOf(files))).toEqual(dataset);
  for (const other of [upload([FILE], { maxGapHours: 0 }), upload([`${FILE}\n`]), upload([FILE, FILE])])
    expect(await new DatasetService(store).find(outlineOf(other))).toBeUndefined();

  const upgraded = new DatasetService({ ...store, readerVersion: 'later' });
  expect(await upgraded.find(outlineOf(files))).toBeUndefined();
  expect((await upgraded.ingest(files)).id).not.toBe(dataset.id);
  expect(await upgraded.getDataset(dataset.id)).toEqual(dataset);
});

test('an id that is no hash never reaches the store', async () => {
  const store = countingStore();
  await expect(new DatasetService(store).getDataset('a.b.>')).rejects.toThrow(/no weather dataset "a.b.>"/);
  expect(store.getCount).toBe(0);
});

test('a cancelled ingest stores nothing', async () => {
  const datasets = new Map();
  const control = new AbortController();
  const ingest = new DatasetService(countingStore(datasets)).ingest(upload([FILE]), control.signal);
  control.abort(new Error('cancelled'));
  await expect(ingest).rejects.toThrow('cancelled');
  expect(datasets.size).toBe(0);
});

const gust = { quantity: Quantity.GUST, column: 'g', unit: '' };

test.each([
  ['files', upload([])],
  ['files', upload(Array(2001).fill(FILE))],
  ['options.timeZone', upload([FILE], { timeZone: 'Mars/Olympus' })],
  ['options.windHeightM', upload([FILE], { windHeightM: NaN })],
  ['options.preferredHeightM', upload([FILE], { preferredHeightM: 0 })],
  ['options.maxGapHours', upload([FILE], { maxGapHours: 2 ** 32 - 1 })],
  ['options.hourOffsetMinutes', upload([FILE], { hourOffsetMinutes: 60 })],
  ['options.location.latitudeDeg', upload([FILE], { location: { latitudeDeg: 91 } })],
  ['files[0].name', upload([FILE], {}, { name: 'x'.repeat(5000) })],
  ['files[0].dateOrder', upload([FILE], {}, { dateOrder: 'dmy' })],
  ['files[0].missingValues', upload([FILE], {}, { missingValues: [NaN] })],
  ['files[0].columns[0].quantity', upload([FILE], {}, { columns: [{ column: 'g' }] })],
  ['files[0].columns[1]', upload([FILE], {}, { columns: [gust, gust] })],
])('a bad %s is refused by name', async (field, bad) => {
  await expect(packDataset(bad)).rejects.toMatchObject({ name: 'InputError', problems: [{ field }] });
});

test('too many bytes are refused unread', async () => {
  const file = { header: FileHeader.create(), bytes: new Uint8Array(2 ** 20) };
  await expect(packDataset({ ...upload([]), files: Array(257).fill(file) })).rejects.toThrow(
    /bytes of weather are more than/,
  );
});

describe('stored bytes', () => {
  const ID = '1'.repeat(64);
  // Made-up weather, written once in format version 1. Never write it again: stores hold such bytes.
  const version1 = readFileSync(join(__dirname, 'test-support/dataset-v1.bin'));
  const holding = (bytes: Uint8Array) => new DatasetService(countingStore(new Map([[ID, bytes]])));

  test('of version 1 keep opening', async () => {
    const weather = holding(version1);
    expect(await weather.getDataset(ID)).toMatchObject({
      start: at(0),
      end: at(3),
      members: ['control', 'member01'],
      windHeightM: 10,
      warnings: [expect.stringMatching(/^made-up.json: .*took 10 m/)],
    });
    const common = { windDirectionDeg: 270, waveHeightM: 1.5, filled: [] };
    expect(await hoursOf(weather, ID, { start: at(1) })).toEqual([
      {
        ...common,
        time: at(1),
        windSpeedMps: 5,
        gustMps: 8,
        lateGustMps: 9,
        airTemperatureC: -2,
        filled: [Quantity.WIND_SPEED],
      },
      { ...common, time: at(2), windSpeedMps: 6, gustMps: 9 },
      { ...common, time: at(1), windSpeedMps: 2, gustMps: 8, lateGustMps: 9, airTemperatureC: -2 },
      { ...common, time: at(2), windSpeedMps: 3, gustMps: 9 },
    ]);
  });

  test('of version 2 keep opening, with the columns that they name and what was understood', async () => {
    // Written once from two made-up files. Never write it again.
    const weather = holding(readFileSync(join(__dirname, 'test-support/dataset-v2.bin')));
    expect(await hoursOf(weather, ID)).toEqual([
      {
        time: at(0),
        windSpeedMps: 6,
        visibilityM: 900,
        wavePeriodS: 7.5,
        filled: [],
        lowest: { windSpeedMps: 4, filled: [] },
        highest: { windSpeedMps: 8, filled: [] },
      },
      { time: at(1), windSpeedMps: 5, visibilityM: 600, filled: [Quantity.VISIBILITY] },
      { time: at(2), windSpeedMps: 3, visibilityM: 300, filled: [] },
    ]);
    expect((await weather.getDataset(ID)).files).toMatchObject([
      { file: 'a.json', format: 'Open-Meteo JSON' },
      { file: 'b.json' },
    ]);
  });

  test('give what a service with no store holds in memory', async () => {
    const files = upload([FILE, csv([0, '3,10,1'])], { windHeightM: 5 });
    const [stored, held] = [new DatasetService(countingStore()), new DatasetService()];
    const dataset = await stored.ingest(files);
    expect(await held.ingest(files)).toEqual(dataset);
    expect(await hoursOf(held, dataset.id)).toEqual(await hoursOf(stored, dataset.id));
  });

  test('are marked as version 1, with its five columns first, unless the first release would misread them', async () => {
    const periods = 'time,wavePeriodS,waveHeightM\n2019-03-01T00:00Z,7,1.5\n';
    const single = Buffer.from(await packDataset(upload([periods])));
    const body = gunzipSync(single.subarray(8));
    // The wave height is the fourth column, and an hour takes 9 bytes.
    expect([single.readUInt32LE(4), body.readDoubleLE(4 + body.readUInt32LE(0) + 3 * 9)]).toEqual([1, 1.5]);
    expect(await hoursOf(holding(single), ID)).toEqual([
      { time: at(0), waveHeightM: 1.5, wavePeriodS: 7, filled: [] },
    ]);

    const versionOf = async (files) => Buffer.from(await packDataset(files)).readUInt32LE(4);
    const ensembleOf = (text: string) => ({
      ...upload([]),
      files: ['a', 'b'].flatMap((member) => upload([text], {}, { member }).files),
    });
    const disagreeing = upload([FILE, csv([0, '3,10,1'])]);
    const versions = await Promise.all([ensembleOf(FILE), ensembleOf(periods), disagreeing].map(versionOf));
    expect(versions).toEqual([1, 2, 2]);
  });

  test('of an unknown version are refused', async () => {
    const later = Buffer.from(version1).fill(3, 4, 5);
    await expect(holding(later).getDataset(ID)).rejects.toThrow(
      /format version 3, and this Lull reads up to version 2/,
    );
  });

  test.each([
    ['cut short', version1.subarray(0, -5)],
    ['changed', Buffer.from(version1).fill(0, 60, 64)],
    ['empty', new Uint8Array()],
  ])('that are %s are refused', async (_, bytes) => {
    await expect(holding(bytes).getDataset(ID)).rejects.toThrow(/is damaged/);
  });
});
