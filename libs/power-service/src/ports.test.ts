import { PairDetail } from '@lull/contracts';
import { InputError } from '@lull/foundation';
import { inlinePower, ThreadedPower } from './index';
import { row, westerly } from './test-support/farms';

const threaded = new ThreadedPower({ threads: 2 });
afterAll(() => threaded.close());

// The wake's radius is 60 m at the next turbine and 80 m at the one after; the momentum deficit is a half.
const kw = (speedMps) => 200 * (speedMps - 3);
const FREE = kw(9);
const NEXT = kw(9 * (1 - 2 / 9));
const AFTER_GAP = kw(9 * (1 - 1 / 8));
const THIRD = kw(9 * (1 - Math.hypot(2 / 9, 1 / 8)));
const mwh = (powerKw) => (2 * powerKw) / 1000;
const lossIf = (leftKw) => mwh(FREE + NEXT + THIRD - leftKw);
const near = (values) => values.map((value) => expect.closeTo(value, 9));

describe.each([
  ['inlinePower', inlinePower],
  ['ThreadedPower', threaded],
])('%s', (_, power) => {
  test('computePower', async () => {
    const { conditions } = await power.computePower({
      farm: row(),
      conditions: [
        { speedMps: 9, directionDeg: 270, off: [] },
        { speedMps: 9, directionDeg: 90, off: [1] },
      ],
    });
    expect(conditions).toEqual([
      { powerKw: near([FREE, NEXT, THIRD]) },
      { powerKw: near([AFTER_GAP, 0, FREE]) },
    ]);
  });

  test('computeLosses', async () => {
    const offSets = [[], [1], [2, 0], [0, 1, 2]].map((turbines) => ({ turbines }));
    const { results } = await power.computeLosses({
      farm: row(),
      queries: [{ period: westerly(), offSets }],
    });
    expect(results).toEqual([{ losses: near([0, lossIf(FREE + AFTER_GAP), lossIf(FREE), lossIf(0)]) }]);
  });

  test.each([PairDetail.EXACT, PairDetail.ESTIMATED])('computeSensitivities, %s', async (pairDetail) => {
    const queries = [{ period: westerly(), off: [1], candidates: [1, 0] }];
    const { results } = await power.computeSensitivities({ farm: row(), queries, pairDetail });
    const loss = lossIf(FREE + AFTER_GAP);
    const singles = [-loss, lossIf(FREE) - loss];
    expect(results).toEqual([
      {
        loss: expect.closeTo(loss, 9),
        singles: near(singles),
        pairFirsts: [0],
        pairSeconds: [1],
        pairInteractions: near([lossIf(FREE + NEXT) - loss - singles[0] - singles[1]]),
      },
    ]);
  });

  test('computeYields', async () => {
    const { results } = await power.computeYields({ farm: row(), periods: [westerly({ outages: [1] })] });
    expect(results).toEqual([
      { free: near([FREE, 0, FREE].map(mwh)), waked: near([FREE, 0, AFTER_GAP].map(mwh)) },
    ]);
  });

  test('bad input is an InputError that names the field', async () => {
    const error = await power
      .computeYields({ farm: row(), periods: [westerly({ speedsMps: [NaN] })] })
      .catch((e) => e);
    expect(error).toBeInstanceOf(InputError);
    expect(error.problems).toMatchObject([{ field: 'periods[0].speedsMps[0]' }]);
  });

  test('a call whose signal has aborted is dropped', async () => {
    const signal = AbortSignal.abort(new Error('stop'));
    await expect(power.computeYields({ farm: row(), periods: [] }, signal)).rejects.toThrow('stop');
  });
});
