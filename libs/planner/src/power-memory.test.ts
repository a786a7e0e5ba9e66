import { Farm, Period } from '@lull/contracts';
import { inlinePower } from '@lull/power-service';
import fc from 'fast-check';
import { remembering } from './power-memory';

const curve = [3, 13, 25].map((speedMps) => ({ speedMps, powerKw: speedMps > 3 ? 3000 : 0, ct: 0.8 }));
const farmOf = (gapM) =>
  Farm.create({
    turbines: [0, 1, 2].map((i) => ({ id: `T${i}`, xM: gapM * i, yM: 0 })),
    types: [{ rotorDiameterM: 100, hubHeightM: 80, curve }],
    wake: { model: 'jensen' },
  });

test('it gives what the port gives, and asks nothing twice', async () => {
  const asked = [];
  const kept = remembering({
    computeLosses: (request) =>
      asked.push(...request.queries.map((one) => JSON.stringify([request.farm, one]))) &&
      inlinePower.computeLosses(request),
    computeYields: (request) =>
      asked.push(...request.periods.map((one) => JSON.stringify([request.farm, one]))) &&
      inlinePower.computeYields(request),
  });
  const period = fc
    .record({
      speedsMps: fc.constantFrom([7], [9]),
      directionsDeg: fc.constantFrom([270], [90]),
      weights: fc.constantFrom([1], [2]),
      outages: fc.constantFrom([], [1]),
      exportLimitsMw: fc.constantFrom([], [1]),
    })
    .map((fields) => Period.create(fields));
  const offSets = fc
    .constantFrom([[0]], [[0, 2]], [[0], [2]])
    .map((sets) => sets.map((turbines) => ({ turbines })));
  const queries = fc.uniqueArray(fc.record({ period, offSets }), {
    minLength: 1,
    maxLength: 3,
    selector: (one) => JSON.stringify(one.period),
  });
  const agrees = fc.asyncProperty(fc.constantFrom(400, 700).map(farmOf), queries, async (farm, queries) => {
    const periods = queries.map((query) => query.period);
    expect(await kept.computeLosses({ farm, queries })).toEqual(
      await inlinePower.computeLosses({ farm, queries }),
    );
    expect(await kept.computeYields({ farm, periods })).toEqual(
      await inlinePower.computeYields({ farm, periods }),
    );
  });
  await fc.assert(agrees, { seed: 1, numRuns: 150 });
  expect(new Set(asked).size).toBe(asked.length);
});
