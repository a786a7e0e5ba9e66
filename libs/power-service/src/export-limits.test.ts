import { PairDetail } from '@lull/contracts';
import { inlinePower } from './index';
import { row, westerly } from './test-support/farms';

const near = (values) => values.map((value) => expect.closeTo(value, 9));
const lossesIn = async (period, offSets) => {
  const queries = [{ period, offSets: offSets.map((turbines) => ({ turbines })) }];
  return (await inlinePower.computeLosses({ farm: row(), queries })).results[0].losses;
};

// In a north wind of 9 m/s the three stand abreast and make 1.2 MW each, for two hours.
const northerly = (changes) => westerly({ directionsDeg: [0], ...changes });

test.each([
  ['no limit', -1, [2.4, 4.8, 7.2]],
  ['a limit above the farm', 4, [2.4, 4.8, 7.2]],
  ['a limit that the first stop passes', 3, [1.2, 3.6, 6]],
  ['a limit that makes one stop free', 2, [0, 1.6, 4]],
  ['a closed grid', 0, [0, 0, 0]],
])('stopping one, two and three turbines under %s', async (_, limitMw, losses) => {
  const period = northerly({ exportLimitsMw: [limitMw] });
  expect(await lossesIn(period, [[0], [0, 1], [0, 1, 2]])).toEqual(near(losses));
});

test('each hour has its own limit, and an outage is in both terms', async () => {
  const period = northerly({
    speedsMps: [9, 1, 9, 9],
    directionsDeg: [0, 0, 0, 0],
    weights: [1, 1, 10, 100],
    exportLimitsMw: [1, 0, -1, 2],
    outages: [2],
  });
  expect(await lossesIn(period, [[0]])).toEqual(near([0 + 10 * 1.2 + 100 * 0.8]));
});

test('the limit caps waked power', async () => {
  // With the middle one stopped, the last sees 7/8 of the wind: 1.2 + 0.975 MW.
  expect(await lossesIn(westerly({ exportLimitsMw: [2.5] }), [[1]])).toEqual(near([2 * (2.5 - 2.175)]));
});

describe.each([PairDetail.EXACT, PairDetail.ESTIMATED])('%s', (pairDetail) => {
  const sensitivity = async (period, off, candidates) => {
    const queries = [{ period, off, candidates }];
    return (await inlinePower.computeSensitivities({ farm: row(), queries, pairDetail })).results[0];
  };

  test('two stops that are free alone cost something together', async () => {
    expect(await sensitivity(northerly({ exportLimitsMw: [2] }), [], [0, 2])).toEqual({
      loss: 0,
      singles: near([0, 0]),
      pairFirsts: [0],
      pairSeconds: [1],
      pairInteractions: near([1.6]),
    });
  });

  test('a restart gains only up to the limit', async () => {
    // Exports: 2.175 MW as it is, 2.5 with all running, 1.2 with the last alone, 2 with the last two.
    expect(await sensitivity(westerly({ exportLimitsMw: [2.5] }), [1], [1, 0])).toMatchObject({
      loss: expect.closeTo(0.65, 9),
      singles: near([-0.65, 1.95]),
      pairInteractions: near([1 - 0.65 + 0.65 - 1.95]),
    });
  });
});

test('yields are not capped', async () => {
  const periods = [northerly({ exportLimitsMw: [0] })];
  const { results } = await inlinePower.computeYields({ farm: row(), periods });
  expect(results[0].waked).toEqual(near([2.4, 2.4, 2.4]));
});

test.each([
  [[1, 2], 'queries[0].period.exportLimitsMw'],
  [[NaN], 'queries[0].period.exportLimitsMw[0]'],
])('limits of %j are refused', async (exportLimitsMw, field) => {
  await expect(lossesIn(westerly({ exportLimitsMw }), [])).rejects.toMatchObject({ problems: [{ field }] });
});
