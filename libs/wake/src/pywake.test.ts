import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { farmOf, kindOf, largestGap } from './test-support/farms';

// The file states its origin.
const { curve, rotorDiameterM, hubHeightM, positionsM, conditions, results } = JSON.parse(
  readFileSync(join(__dirname, 'test-support/pywake-powers.json'), 'utf8'),
);
const kind = kindOf(curve, rotorDiameterM, hubHeightM);
const sites = positionsM.map(([xM, yM]) => ({ xM, yM, kind }));
const TOLERANCE_KW = 1e-4 * Math.max(...curve.map(([, powerKw]) => powerKw));

test.each(results)("$model with $parameters gives PyWake's powers", ({ model, parameters, powerKw }) => {
  const farm = farmOf(sites, model, 0.06, parameters);
  const found = conditions.flatMap(({ off, ...wind }) => farm.powerKw(wind, off));
  expect(largestGap(found, powerKw.flat())).toBeLessThan(TOLERANCE_KW);
});
