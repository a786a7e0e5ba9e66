import { Plan } from '@lull/contracts';
import { formatProblem, Random, range } from '@lull/foundation';
import { loadPlan } from '@lull/plan-file';
import { scratchFolder } from '@lull/testing';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { problemsOf } from './plan';

const JOB = { name: 'job', earliestStart: '2030-07-01', latestStart: '2030-07-09', workHours: 4 };
const SHIFT = { start: '09:00', end: '17:00' };
const DATES = { from: '2030-07-02', until: '2030-07-03' };
const BOAT = { name: 'boat', seats: 12 };
const COST = { objective: 'cost', price: { perMwh: 50 } };
const curve = [
  [3, 0, 0.8],
  [12, 3000, 0.6],
  [25, 3000, 0.1],
];

/** The problems of a plan file, found in the message as a server would decode it, with the line of each. */
async function check({ job = {}, crew = {}, ...keys }) {
  const layout = ['A', 'B', 'C'].map((id, i) => ({ id, x: 1000 * i, y: 0 }));
  const text = stringify(
    {
      timeZone: 'UTC',
      farm: { layout, turbine: { curve, rotorDiameterM: 100, hubHeightM: 80 } },
      weather: { files: ['wind.csv'], windHeightM: 10 },
      crew: { shift: SHIFT, ...crew },
      campaigns: [{ ...JOB, ...job }],
      ...keys,
    },
    { aliasDuplicateObjects: false },
  );
  const folder = scratchFolder({ 'plan.yaml': text, 'wind.csv': 'time,windSpeedMps,windDirectionDeg\n' });
  const { plan, locate } = await loadPlan(join(folder, 'plan.yaml'));
  return problemsOf(Plan.decode(Plan.encode(plan).finish()))
    .map(locate)
    .map((problem) => ({
      text: formatProblem({ ...problem, file: undefined }),
      line: text.split('\n')[(problem.line ?? 0) - 1]?.trim(),
    }));
}

test.each([
  [{ job: { days: 0, workHours: undefined } }, 'days: 0', 'campaigns[0].days: 0 is out of range'],
  [{ job: { priority: 0 } }, 'priority: 0', '1, the most urgent'],
  [{ job: { minVisitHours: 0 } }, 'minVisitHours: 0', 'out of range'],
  [{ job: { setupHours: 8 } }, 'setupHours: 8', 'the whole shift of 8 hours'],
  [{ job: { setupHours: 10 }, crew: { shift: { start: '20:00', end: '06:00' } } }, 'setupHours: 10', 'of 10'],
  [{ job: { latestFinish: '2030-06-30' } }, 'latestFinish: 2030-06-30', 'before earliestStart'],
  [{ job: { lateCostPerDay: 5 } }, 'lateCostPerDay: 5', 'Set objective: cost'],
  [
    { job: { after: ['jbo'] } },
    '- jbo',
    'campaigns[0].after[0]: unknown campaign "jbo". Did you mean "job"?',
  ],
  [{ job: { after: ['job'] } }, 'after:', '"job" on A comes after itself'],
  [{ job: { stops: ['B', 'b'] } }, '- b', 'Did you mean "B"?'],
  [{ job: { skills: { rpoe: 1 } }, crew: { skills: { rope: 2 } } }, 'rpoe: 1', 'Did you mean "rope"?'],
  [
    { job: { skills: { names: 1 } } },
    'names: 1',
    'campaigns[0].skills.names: unknown skill "names". Say under',
  ],
  [{ job: { skills: { rope: 2 } }, crew: { skills: { rope: 4 } } }, 'rope: 2', 'the job has 1 technician'],
  [
    { job: { vessel: 'jackup' }, vessels: [{ ...BOAT, kind: 'jack-up' }] },
    'vessel: jackup',
    'mean "jack-up"?',
  ],
  [{ job: { vessel: 'sov' } }, 'vessel: sov', 'List it under vessels'],
  [
    { job: { overrides: { B: { limits: { daylight: true } } } } },
    'daylight: true',
    "needs the farm's position",
  ],
  [{ crew: { maxJobsPerDay: 0 } }, 'maxJobsPerDay: 0', 'out of range'],
  [{ crew: { availability: [DATES] } }, '- from: 2030-07-02', 'changes nothing'],
  [{ crew: { skills: { rope: 1 }, availability: [{ ...DATES, skills: { rop: 0 } }] } }, 'rop: 0', '"rope"?'],
  [
    { vessels: [{ ...BOAT, available: [{ ...DATES, until: DATES.from }] }] },
    'until: 2030-07-02',
    'exclusive',
  ],
  [{ vessels: [{ ...BOAT, mobilisationCost: -1 }] }, 'mobilisationCost: -1', 'out of range'],
  [{ closures: [{ ...DATES, turbines: ['D'] }] }, '- D', 'unknown turbine "D"'],
  [{ closures: [{ ...DATES, vessels: ['baot'] }], vessels: [BOAT] }, '- baot', 'Did you mean "boat"?'],
  [{ closures: [{ ...DATES, port: true, turbines: ['A'] }], vessels: [BOAT] }, 'turbines:', 'Give it twice'],
  [{ closures: [{ ...DATES, port: true }] }, 'port: true', 'has no vessels'],
  [{ grid: { exportLimits: [{ ...DATES, maxMw: -1 }] } }, 'maxMw: -1', 'at least 0'],
  [{ replanning: { freezeDays: 5000 } }, 'freezeDays: 5000', 'from 0 to 1,096'],
  [{ campaigns: undefined }, undefined, 'there is no work to plan'],
])('%j is refused on its line', async (keys, line, text) =>
  expect(await check(keys)).toEqual([{ line, text: expect.stringContaining(text) }]),
);

test.each([
  { job: { latestStart: undefined, latestFinish: '2030-07-01', lateCostPerDay: 5 }, ...COST },
  { job: { latestFinish: '2030-06-01' }, bestEffort: true },
  { limits: { daylight: true }, position: { latitude: 55, longitude: 7 } },
  { job: { vessel: 'ctv' }, vessels: [{ ...BOAT, staysOffshore: true }], port: { x: 0, y: 9000 } },
  { job: { skills: { rope: 1 } }, crew: { availability: [{ ...DATES, skills: { rope: 2 } }] } },
])('%j is sound', async (keys) => expect(await check(keys)).toEqual([]));

describe('circles in after', () => {
  const campaign = (name: string, keys: object) => ({ ...JOB, name, ...keys });

  test('one is told once, by the names of its jobs', async () => {
    const campaigns = [
      campaign('a', { after: ['c'] }),
      campaign('b', { after: ['a'] }),
      campaign('c', { after: ['b'] }),
    ];
    expect((await check({ campaigns })).map(({ text }) => text)).toEqual([
      expect.stringContaining('"a" on A comes after "c" on A, "b" on A, and so after itself'),
    ]);
  });

  test('two campaigns may come in another order on another turbine', async () => {
    const campaigns = [
      campaign('a', { after: ['b'], overrides: { B: { after: [] } } }),
      campaign('b', { overrides: { B: { after: ['a'] } } }),
    ];
    expect(await check({ campaigns })).toEqual([]);
  });

  test.each(range(0, 25))('a plan is refused just if no order of its jobs exists: seed %i', async (seed) => {
    const random = new Random(seed);
    const names = ['p', 'q', 'r', 's'];
    const some = (items: string[], odds: number) => items.filter(() => random.below(odds) === 0);
    const specs = names.map((name) => {
      const turbines = [...new Set([random.pick(['A', 'B', 'C']), ...some(['A', 'B', 'C'], 3)])];
      const others = names.filter((other) => other !== name);
      return {
        name,
        turbines,
        overrides: Object.fromEntries(turbines.map((id) => [id, { after: some(others, 4) }])),
      };
    });
    const done = new Set<string>();
    const hasEnded = (name: string, id: string) => {
      const { turbines } = specs[names.indexOf(name)];
      return (turbines.includes(id) ? [id] : turbines).every((own) => done.has(name + own));
    };
    for (let round = 0; round < 12; round++)
      for (const { name, turbines, overrides } of specs)
        for (const id of turbines)
          if (overrides[id].after.every((other) => hasEnded(other, id))) done.add(name + id);
    const problems = await check({ campaigns: specs.map((keys) => campaign(keys.name, keys)) });
    expect(problems.length === 0).toBe(done.size === specs.flatMap(({ turbines }) => turbines).length);
  });
});
