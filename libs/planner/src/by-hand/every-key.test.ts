/** Each limit holds wherever a plan may give it, and a key that changes nothing where it stands is named. */
import { LIMITED_QUANTITIES, range, WEATHER_QUANTITIES } from '@lull/foundation';
import { broken, day, evaluate, TURBINE, type Case } from '../test-support/by-hand';

const weather = [
  'time,windSpeedMps,windDirectionDeg,gustMps,waveHeightM,airTemperatureC,visibilityM,wavePeriodS',
  ...range(0, 24).map((hour) => `${day(1, `${String(hour).padStart(2, '0')}:00`)},5,270,8,1,15,900,7`),
].join('\n');
// At 120° east the sun sets at about 10:00 UTC, an hour into the shift.
const site = (keys: Case): Case => ({
  position: { latitude: 0, longitude: 120 },
  weather: { files: ['all.csv'] },
  ...keys,
  files: { 'all.csv': weather, ...keys.files },
});
const ctv = { name: 'ctv', seats: 6 };
const ordered = (keys: object, heading = '', cell = ''): Case => ({
  campaigns: [],
  workOrders: [{ file: 'orders.csv', ...keys }],
  files: { 'orders.csv': `id,turbine,type,workHours${heading}\njob,A,PM,4${cell}` },
});

const LIMITS: [key: string, limit: object | true, rule: string][] = [
  ...LIMITED_QUANTITIES.flatMap((key): [string, object, string][] => [
    [key, { max: 0.5 }, WEATHER_QUANTITIES[key].rule],
    [key, { min: 1000 }, WEATHER_QUANTITIES[key].rule],
  ]),
  ['daylight', true, 'daylight'],
];

test.each(LIMITS)('%s %j holds on a plan, job, override, order and vessel', async (key, limit, rule) => {
  const limits = { [key]: limit };
  const [[side, bound] = ['', 'true']] = Object.entries(limit);
  const places: Case[] = [
    { limits },
    { job: { limits } },
    { job: { overrides: { A: { limits } } } },
    ordered({ defaults: { limits } }),
    ordered({ types: { PM: { limits } } }),
    ordered({}, side ? `,limits.${key}.${side}` : `,${key}`, `,${bound}`),
    { vessels: [{ ...ctv, limits }] },
    {},
  ];
  const found = await Promise.all(places.map((keys) => broken(site(keys), { A: 1 })));
  expect(found).toEqual([...Array(6).fill([rule]), [key === 'daylight' ? rule : 'vessel-weather'], []]);
});

test("a vessel's limit on hub wind holds at the hub of the turbine that it serves", async () => {
  // By the power law, 5 m/s at 80 m is 10 m/s at 160 m.
  const keys = (turbine: string): Case => ({
    days: [5],
    farm: {
      layout: [
        { id: 'A', x: 0, y: 0, type: 'low' },
        { id: 'B', x: 2000, y: 0, type: 'tall' },
      ],
      turbine: undefined,
      turbineTypes: { low: TURBINE, tall: { ...TURBINE, hubHeightM: 160 } },
    },
    weather: { shear: { exponent: 1 } },
    vessels: [{ ...ctv, limits: { hubWindSpeedMps: { max: 8 } } }],
    job: { turbines: [turbine] },
  });
  expect(await broken(keys('A'), { A: 1 })).toEqual([]);
  expect(await broken(keys('B'), { B: 1 })).toEqual(['vessel-weather']);
});

describe('a key that changes nothing', () => {
  const idleIn = async (keys: Case) =>
    (await evaluate(site(keys), { A: 1 })).warnings.filter((warning) => warning.includes('changes nothing'));
  const cost = { objective: 'cost', price: { perMwh: 10 } };
  const allDay = { from: day(1), until: day(2) };

  test.each<[string, Case]>([
    ['setupHours of job', { job: { setupHours: 1 } }],
    ['minVisitHours of job', { job: { workHours: 4, minVisitHours: 2 } }],
    ['minVisitHours of the work orders', ordered({ defaults: { minVisitHours: 2 } })],
    ['lateCostPerDay of job', { ...cost, job: { lateCostPerDay: 100 } }],
    ['stops of job', { job: { downtime: 'none', stops: ['B'] } }],
    ['limits.daylight: false of job', { limits: { daylight: true }, job: { limits: { daylight: false } } }],
    [
      'limits.waveHeightM.max of job',
      { limits: { waveHeightM: { max: 1.5 } }, job: { limits: { waveHeightM: { max: 2 } } } },
    ],
    ['port', { port: { x: 0, y: 0 } }],
    [
      'A closure with port: true',
      { vessels: [{ ...ctv, staysOffshore: true }], closures: [{ ...allDay, port: true }] },
    ],
    [
      'weather.margins.visibilityM',
      {
        limits: { visibilityM: { min: 500 } },
        weather: { files: ['all.csv'], margins: { visibilityM: 0.9 } },
      },
    ],
  ])('is named: %s', async (key, keys) => {
    expect(await idleIn(keys)).toContainEqual(expect.stringContaining(`${key} changes nothing: `));
  });

  test('is not confused with one that holds for some of its jobs', async () => {
    const job = {
      workHours: 4,
      turbines: ['A', 'B'],
      setupHours: 1,
      minVisitHours: 2,
      limits: { waveHeightM: { max: 1.5 } },
      overrides: { B: { interruptible: true } },
    };
    expect(await idleIn({ job, limits: { waveHeightM: { max: 1.5 } } })).toEqual([]);
  });
});
