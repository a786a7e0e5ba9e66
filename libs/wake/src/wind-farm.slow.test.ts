import { Random, sum } from '@lull/foundation';
import { farmOf, gridOf, largestGap, periodOf, SMALL, wind } from './test-support/farms';
import { plainPowerKw } from './test-support/plain';

const byPair = ({ pairFirsts, pairSeconds, pairInteractions }) =>
  new Map<string, number>(
    pairInteractions.map((value, at) => [`${pairFirsts[at]} ${pairSeconds[at]}`, value]),
  );

describe('estimated pairs', () => {
  test.each([
    ['jensen', 0.1],
    ['zhang2023', 0.15],
    ['bastankhah2014', 0.15],
    ['turbopark2022', 0.15],
    // The estimate leaves out added turbulence.
    ['niayifar2016', 0.4],
  ])('are near the exact ones under %s', (model, mostError) => {
    const random = new Random(3);
    const sites = gridOf(36, 560, 0.2, random);
    const [farm, period] = [farmOf(sites, model), periodOf(24, random)];
    const [estimated, exact] = (['estimated', 'exact'] as const).map((method) =>
      byPair(farm.sensitivities(period, [7, 14, 22], [...sites.keys()], method)),
    );
    const errors = [...new Set([...exact.keys(), ...estimated.keys()])].map(
      (pair) => (estimated.get(pair) ?? 0) - (exact.get(pair) ?? 0),
    );
    expect(Math.hypot(...errors) / Math.hypot(...exact.values())).toBeLessThan(mostError);
  });

  test('number at most 40 for each candidate', () => {
    const sites = gridOf(150, 500, 0.5, new Random(3));
    const directionsDeg = Array.from({ length: 90 }, (_, at) => 4 * at);
    const period = { directionsDeg, speedsMps: Array(90).fill(8), weights: Array(90).fill(1), outages: [] };
    const { pairInteractions } = farmOf(sites, 'jensen').sensitivities(
      period,
      [],
      [...sites.keys()],
      'estimated',
    );
    expect(pairInteractions).toHaveLength(40 * 150);
  });
});

describe('the index of pairs misses no wake', () => {
  test.each(['jensen', 'larsen2009', 'frandsen2006'])('at the edge of any sector, under %s', (model) => {
    const sites = gridOf(9, 300, 0.5, new Random(5));
    const farm = farmOf(sites, model);
    const winds = Array.from({ length: 512 }, (_, at) => wind(9, ((at >> 1) * 360) / 256 - (at & 1) * 1e-9));
    const expected = winds.flatMap((one) => plainPowerKw(sites, model, one));
    expect(
      largestGap(
        winds.flatMap((one) => farm.powerKw(one, [])),
        expected,
      ),
    ).toBeLessThan(1e-3);
  });

  test('where one turbine stands very far from the rest', () => {
    const sites = [...gridOf(9, 300, 0.5, new Random(5)), { xM: -9e7, yM: 0, kind: SMALL }];
    expect(
      largestGap(farmOf(sites, 'jensen').powerKw(wind(9, 5), []), plainPowerKw(sites, 'jensen', wind(9, 5))),
    ).toBeLessThan(1e-3);
  });

  test('where wakes are so many and so wide that it keeps only some sectors, to stay small', () => {
    const sites = gridOf(700, 900, 0.5, new Random(5));
    const parameters = { expansion: 1 };
    const farm = farmOf(sites, 'jensen', 0.06, parameters);
    const off = [...sites.keys()].filter((at) => at % 5 > 0);
    for (let degrees = 360; degrees > 34; degrees--) farm.powerKw(wind(9, degrees), []);
    const expected = plainPowerKw(sites, 'jensen', wind(9, 33), off, parameters);
    expect(largestGap(farm.powerKw(wind(9, 33), off), expected)).toBeLessThan(0.01);
    // All sectors would take over 120 MB.
    expect(farm.bytes).toBeLessThan(50e6);
  });
});

test.each(['jensen', 'niayifar2016'])(
  'more switches than one batch holds equal fresh losses, under %s',
  (model) => {
    const random = new Random(4);
    const sites = gridOf(300, 500, 0.3, random);
    const [farm, period, all] = [farmOf(sites, model), periodOf(2, random), random.shuffled(sites.keys())];
    const fresh = all.flatMap((turbine) => farm.losses(period, [[turbine]]));
    expect(
      farm.losses(
        period,
        all.map((turbine) => [turbine]),
      ),
    ).toEqual(fresh);
    expect(farm.sensitivities(period, [], all, 'estimated').singles).toEqual(fresh);

    const some = all.slice(0, 60);
    const { pairFirsts, pairSeconds, pairInteractions } = farm.sensitivities(period, [], some, 'exact');
    expect(pairInteractions.length).toBeGreaterThan(128);
    const freshPairs = pairFirsts.map((first, at) => {
      const second = pairSeconds[at];
      return farm.losses(period, [[some[first], some[second]]])[0] - fresh[first] - fresh[second];
    });
    expect(largestGap(pairInteractions, freshPairs)).toBeLessThan(1e-9);
  },
);

test('yields are the weighted powers, alone and in wakes, with calm hours among them', () => {
  const sites = gridOf(12, 400, 0.3, new Random(2));
  const period = { speedsMps: [7, 1, 10], directionsDeg: [268, 0, 44], weights: [2, 5, -1], outages: [4] };
  const mwhUnder = (model) => {
    const hours = period.weights.map((weight, at) =>
      plainPowerKw(sites, model, wind(period.speedsMps[at], period.directionsDeg[at]), [4]).map(
        (powerKw) => (weight * powerKw) / 1000,
      ),
    );
    return sites.map((_, turbine) => sum(hours.map((hour) => hour[turbine])));
  };
  const { free, waked } = farmOf(sites, 'jensen').yields(period);
  expect(largestGap(free, mwhUnder('none'))).toBeLessThan(1e-9);
  expect(largestGap(waked, mwhUnder('jensen'))).toBeLessThan(1e-6);
});
