import { range } from '@lull/foundation';
import { planOf } from '../test-support/plans';
import { freeOracleOf } from './free-oracle';

// Four turbines that each make 1 MW for each m/s, in steps of 0.05 m/s.
const plan = planOf({ jobs: [{}], turbineCount: 4 });
const oracle = freeOracleOf(
  plan,
  new Map([[plan.turbines[0].type, range(0, 1001).map((step) => step / 20)]]),
);
const period = {
  speedsMps: [2, 5],
  directionsDeg: [0, 0],
  weights: [1, 10],
  outages: [],
  exportLimitsMw: [],
};

test.each([
  ['each stopped turbine loses its weighted power', {}, 2 * 52],
  ['one that is off anyway loses nothing', { outages: [0] }, 52],
  ['what could not be exported is no loss', { exportLimitsMw: [-1, 13] }, 2 * 2 + 10 * 3],
])('%s', async (_, keys, loss) => {
  expect(await oracle.losses([{ period: { ...period, ...keys }, offSets: [[0, 1]] }])).toEqual([
    [expect.closeTo(loss, 9)],
  ]);
});

test('switching a turbine changes the loss by what the export limit leaves of it', async () => {
  const curtailed = { ...period, exportLimitsMw: [-1, 13] };
  const [{ singles }] = await oracle.sensitivities(
    [{ period: curtailed, off: [0], candidates: [0, 1] }],
    'none',
  );
  expect(singles).toEqual([-2, 2 + 30].map((change) => expect.closeTo(change, 9)));
});
