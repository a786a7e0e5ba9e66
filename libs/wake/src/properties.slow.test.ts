import { sum } from '@lull/foundation';
import { farmOf, forFarms, largestGap, MODELS, periodOf } from './test-support/farms';
import { plainPowerKw } from './test-support/plain';

const GAUSSIAN = ['bastankhah2014', 'niayifar2016', 'turbopark2022', 'ishihara2018'];
/** The other models work out each wake in single precision. */
const roundingKw = (model) => (/none|jensen|zhang/.test(model) ? 1e-4 : 0.02);

describe.each(MODELS)('%s', (model) => {
  test('the kernel agrees with the plain equations', () => {
    forFarms(150, ({ sites, wind, someTurbines }) => {
      const off = someTurbines();
      const gapKw = largestGap(
        farmOf(sites, model).powerKw(wind, off),
        plainPowerKw(sites, model, wind, off),
      );
      expect(gapKw).toBeLessThan(GAUSSIAN.includes(model) ? 0.2 : roundingKw(model));
    });
  });

  test('turning farm and wind together changes nothing', () => {
    forFarms(40, ({ sites, wind, random }) => {
      const turnDeg = 360 * random.next();
      const [sin, cos] = [Math.sin((turnDeg * Math.PI) / 180), Math.cos((turnDeg * Math.PI) / 180)];
      const turned = sites.map(({ xM, yM, kind }) => ({
        xM: xM * cos + yM * sin,
        yM: yM * cos - xM * sin,
        kind,
      }));
      const powerKw = farmOf(turned, model).powerKw(
        { ...wind, directionDeg: wind.directionDeg + turnDeg },
        [],
      );
      expect(largestGap(powerKw, farmOf(sites, model).powerKw(wind, []))).toBeLessThan(roundingKw(model));
    });
  });

  test('reordering the turbines changes no bit', () => {
    forFarms(40, ({ sites, wind, random }) => {
      const order = random.shuffled(sites.keys());
      const powerKw = farmOf(sites, model).powerKw(wind, []);
      const reordered = farmOf(
        order.map((at) => sites[at]),
        model,
      );
      expect(reordered.powerKw(wind, [])).toEqual(order.map((at) => powerKw[at]));
    });
  });

  test('a turbine that is off equals one removed', () => {
    forFarms(40, ({ sites, wind, someTurbines }) => {
      const off = someTurbines().filter((at) => at > 0);
      const powerKw = farmOf(sites, model).powerKw(wind, off);
      const running = (_, at) => !off.includes(at);
      expect(
        largestGap(powerKw.filter(running), farmOf(sites.filter(running), model).powerKw(wind, [])),
      ).toBeLessThan(1e-6);
      expect(off.map((at) => powerKw[at])).toEqual(off.map(() => 0));
    });
  });

  test('incremental losses, singles and exact pairs equal fresh ones, under export limits too', () => {
    forFarms(30, ({ sites, wind, intensity, random, someTurbines }) => {
      const farm = farmOf(sites, model, intensity);
      const period = {
        ...periodOf(3, random, someTurbines(0.1)),
        weights: [1, -0.4, 2.5],
        exportLimitsMw: [],
      };
      period.directionsDeg[0] = wind.directionDeg;
      period.speedsMps[0] = wind.speedMps;
      const powerMw = (at, off) => {
        const hour = { ...wind, speedMps: period.speedsMps[at], directionDeg: period.directionsDeg[at] };
        return sum(farm.powerKw(hour, [...period.outages, ...off])) / 1000;
      };
      if (random.next() < 0.5) period.exportLimitsMw = [powerMw(0, someTurbines()), -1, 0.9 * powerMw(2, [])];
      const limitMw = (at) => (period.exportLimitsMw[at] >= 0 ? period.exportLimitsMw[at] : Infinity);
      const made = (off) =>
        sum(period.weights.map((weight, at) => weight * Math.min(powerMw(at, off), limitMw(at))));
      const freshLoss = (off) => made([]) - made(off);
      const offSets = [someTurbines(), someTurbines(0.6), []];
      expect(largestGap(farm.losses(period, offSets), offSets.map(freshLoss))).toBeLessThan(1e-9);

      const [off, candidates] = [offSets[0], someTurbines(1).slice(0, 8)];
      const switched = (...turbines) =>
        [...sites.keys()].filter((at) => off.includes(at) !== turbines.includes(at));
      const { loss, singles, pairFirsts, pairSeconds, pairInteractions } = farm.sensitivities(
        period,
        off,
        candidates,
        'exact',
      );
      expect(loss).toBeCloseTo(freshLoss(off), 9);
      expect(
        largestGap(
          singles,
          candidates.map((a) => freshLoss(switched(a)) - loss),
        ),
      ).toBeLessThan(1e-9);
      const pairs = candidates.flatMap((_, b) => candidates.slice(0, b).map((_, a) => [a, b]));
      const modelled = pairs.map(
        ([a, b]) =>
          loss +
          singles[a] +
          singles[b] +
          sum(pairInteractions.filter((_, at) => pairFirsts[at] === a && pairSeconds[at] === b)),
      );
      expect(
        largestGap(
          modelled,
          pairs.map(([a, b]) => freshLoss(switched(candidates[a], candidates[b]))),
        ),
      ).toBeLessThan(1e-9);
    });
  });

  test('no bit of a result depends on what else is asked, or was asked before', () => {
    forFarms(15, ({ sites, wind, intensity, random, someTurbines }) => {
      const period = periodOf(6, random, someTurbines(0.1));
      const [off, all] = [someTurbines(0.3), [...sites.keys()]];
      const [loss] = farmOf(sites, model, intensity).losses(period, [off]);
      const sensitivities = farmOf(sites, model, intensity).sensitivities(period, off, all, 'estimated');

      const used = farmOf(sites, model, intensity);
      used.powerKw({ ...wind, turbulenceIntensity: 0.6 }, someTurbines());
      used.sensitivities(periodOf(4, random), someTurbines(), someTurbines(0.5), 'estimated');
      const jumbled = random.shuffled([...off, ...off]);
      expect(used.losses(period, [someTurbines(), jumbled, someTurbines()])[1]).toBe(loss);
      expect(used.sensitivities(period, jumbled, all, 'estimated')).toEqual(sensitivities);
      expect(used.sensitivities(period, off, [1], 'none')).toMatchObject({
        loss,
        singles: [sensitivities.singles[1]],
      });
    });
  });
});

test.each(GAUSSIAN)('%s agrees with the plain equations at other constants', (model) => {
  forFarms(60, ({ sites, wind, random }) => {
    const parameters = {
      expansion: random.pick([0, 0.02, 0.3]),
      expansionPerTurbulence: random.pick([0, 0.1, 2]),
      initialWidthFactor: random.pick([0.1, 0.3, 1]),
      addedTurbulenceFactor: random.pick([0, 0.5, 2]),
    };
    const found = farmOf(sites, model, 0.06, parameters).powerKw(wind, []);
    expect(largestGap(found, plainPowerKw(sites, model, wind, [], parameters))).toBeLessThan(0.6);
  });
});
