import { ComputeSensitivitiesRequest, Farm, PairDetail } from '@lull/contracts';
import { FarmCache } from './farm-cache';
import { checkFarm, inlinePower } from './index';
import { row, TYPE, westerly } from './test-support/farms';

const withType = (changes) => row(3, { types: [{ ...TYPE, ...changes }] });
const withSecond = (changes) => row(2, { turbines: [{ id: 'A' }, { id: 'B', xM: 500, ...changes }] });
const withWake = (wake) => row(3, { wake });

test('a good farm has no problems', () => expect(checkFarm(row())).toEqual([]));

test.each([
  ['MISSING_KEY', 'farm', undefined],
  ['MISSING_KEY', 'farm.turbines', row(0)],
  ['MISSING_KEY', 'farm.types', row(3, { types: [] })],
  ['LIMIT_EXCEEDED', 'farm.turbines', row(2001)],
  ['OUT_OF_RANGE', 'farm.turbines[1].yM', withSecond({ yM: NaN })],
  ['UNKNOWN_TURBINE_TYPE', 'farm.turbines[1].typeIndex', withSecond({ typeIndex: 1 })],
  ['DUPLICATE_ID', 'farm.turbines[1].id', withSecond({ id: 'A' })],
  ['SAME_POSITION', 'farm.turbines[1]', withSecond({ xM: 0.5 })],
  ['OUT_OF_RANGE', 'farm.types[0].rotorDiameterM', withType({ rotorDiameterM: 0 })],
  ['BAD_CURVE', 'farm.types[0].curve', withType({ curve: TYPE.curve.slice(2) })],
  ['BAD_CURVE', 'farm.types[0].curve[1].speedMps', withType({ curve: [TYPE.curve[1], TYPE.curve[0]] })],
  ['OUT_OF_RANGE', 'farm.turbulenceIntensity', row(3, { turbulenceIntensity: 6 })],
  ['UNKNOWN_WAKE_MODEL', 'farm.wake.model', withWake({ model: 'constructor' })],
  ['OUT_OF_RANGE', 'farm.wake.roughnessLengthM', withWake({ model: 'zhang2023', roughnessLengthM: 70 })],
  [
    'OUT_OF_RANGE',
    'farm.wake.initialWidthFactor',
    withWake({ model: 'niayifar2016', initialWidthFactor: 0 }),
  ],
  [
    'UNUSED_PARAMETER',
    'farm.wake.addedTurbulenceFactor',
    withWake({ addedTurbulenceFactor: 1, model: 'jensen' }),
  ],
  ['UNUSED_PARAMETER', 'farm.wake.expansion', withWake({ model: 'larsen2009', expansion: 0.04 })],
])('a farm is refused with %s at %s', (reason, field, farm) => {
  expect(checkFarm(farm)).toMatchObject([{ reason, field }]);
});

const farm = row();
const power = (changes) => () =>
  inlinePower.computePower({ farm, conditions: [{ speedMps: 9, directionDeg: 0, off: [], ...changes }] });
const losses = (period, turbines) => () =>
  inlinePower.computeLosses({ farm, queries: [{ period, offSets: [{ turbines }] }] });
const sensitivities = (candidates, pairDetail) => () =>
  inlinePower.computeSensitivities(
    ComputeSensitivitiesRequest.create({ farm, queries: [{ period: westerly(), candidates }], pairDetail }),
  );

test.each([
  ['OUT_OF_RANGE', 'conditions[0].speedMps', power({ speedMps: -1 })],
  ['OUT_OF_RANGE', 'conditions[0].directionDeg', power({ directionDeg: Infinity })],
  ['OUT_OF_RANGE', 'conditions[0].turbulenceIntensity', power({ turbulenceIntensity: NaN })],
  ['UNKNOWN_TURBINE', 'conditions[0].off[0]', power({ off: [3] })],
  ['MISSING_KEY', 'queries[0].period', losses(undefined, [0])],
  ['UNEQUAL_LISTS', 'queries[0].period', losses(westerly({ weights: [1, 1] }), [0])],
  ['UNKNOWN_TURBINE', 'queries[0].offSets[0].turbines[1]', losses(westerly(), [0, 0.5])],
  ['DUPLICATE_TURBINE', 'queries[0].candidates', sensitivities([1, 1], PairDetail.EXACT)],
  ['OUT_OF_RANGE', 'pairDetail', sensitivities([1], 'UNRECOGNIZED')],
])('a request is refused with %s at %s', async (reason, field, ask) => {
  await expect(ask()).rejects.toMatchObject({ problems: [{ reason, field }] });
});

describe('prepared farms', () => {
  test('are found by content, and the least recently used goes first', () => {
    const cache = new FarmCache(2);
    const [two, three] = [cache.get(row(2)), cache.get(row(3))];
    expect(cache.get(Farm.create(row(2)))).toBe(two);
    cache.get(row(4));
    expect(cache.get(row(2))).toBe(two);
    expect(cache.get(row(3))).not.toBe(three);
  });

  test('are dropped past the bound on memory, all but the one in use', () => {
    const cache = new FarmCache(16, 1);
    const two = cache.get(row(2));
    expect(cache.get(row(2))).toBe(two);
    cache.get(row(3));
    expect(cache.get(row(2))).not.toBe(two);
  });
});
