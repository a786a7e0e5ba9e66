import { Random } from '@lull/foundation';
import fc from 'fast-check';
import { WAKE_PRESETS, WindFarm, withParameters, type Site } from '../index';

export const MODELS = [...WAKE_PRESETS.keys()];
export const WAKING_MODELS = MODELS.filter((model) => model !== 'none');

/** A kind of turbine from rows of speed, power and thrust. */
export const kindOf = (rows: number[][], rotorDiameterM = 80, hubHeightM = 70, speedRatio = 1) => ({
  curve: rows.map(([speedMps, powerKw, ct]) => ({ speedMps, powerKw, ct })),
  rotorDiameterM,
  hubHeightM,
  speedRatio,
});

// Made up. They start from zero, so that rounding cannot tip a turbine over the edge of its table.
export const SMALL = kindOf([
  [3, 0, 0],
  [4, 70, 0.83],
  [7, 480, 0.8],
  [10, 1350, 0.78],
  [13, 2000, 0.4],
  [18, 2000, 0.14],
  [25, 2000, 0.05],
]);
const LARGE = kindOf(
  [
    [2.5, 0, 0],
    [3.5, 90, 1.1],
    [6, 900, 0.87],
    [11.5, 6000, 0.7],
    [15, 6000, 0.26],
    [28, 6000, 0.02],
  ],
  150,
  105,
  1.04,
);

export const farmOf = (sites: Site[], model: string, turbulenceIntensity = 0.06, parameters = {}) =>
  new WindFarm(sites, withParameters(WAKE_PRESETS.get(model), parameters), turbulenceIntensity);

export const wind = (speedMps, directionDeg = 270, turbulenceIntensity = 0.06) => ({
  speedMps,
  directionDeg,
  turbulenceIntensity,
});

/** Turbines from west to east. */
export const rowOf = (count, spacingM, kind = SMALL) =>
  Array.from({ length: count }, (_, at) => ({ xM: at * spacingM, yM: 0, kind }));

/** A square grid at map coordinates, each turbine moved by up to `jitter` of the spacing. */
export function gridOf(count, spacingM, jitter, random: Random, kinds = [SMALL]) {
  const side = Math.ceil(Math.sqrt(count));
  return Array.from({ length: count }, (_, at) => ({
    xM: 431_250.3 + spacingM * ((at % side) + jitter * random.next()),
    yM: 6_150_400.7 + spacingM * (Math.floor(at / side) + jitter * random.next()),
    kind: random.pick(kinds),
  }));
}

/** Hours of wind that wanders about one direction. */
export function periodOf(hours, random: Random, outages = []) {
  const [speedMps, directionDeg] = [4 + 9 * random.next(), 360 * random.next()];
  const series = (value) => Array.from({ length: hours }, value);
  return {
    speedsMps: series(() => Math.abs(speedMps + 2 * random.normal())),
    directionsDeg: series(() => directionDeg + 25 * random.normal()),
    weights: series(() => 1),
    outages,
  };
}

/** Checks a property on seeded farms: regular and not, packed and roomy, of one kind of turbine and of two. */
export function forFarms(numRuns, check: (scene: ReturnType<typeof sceneOf>) => void) {
  const scenes = fc.record({
    seed: fc.integer(),
    count: fc.integer({ min: 2, max: 40 }),
    spacingM: fc.constantFrom(170, 400, 700),
    jitter: fc.constantFrom(0, 0.6),
    mixed: fc.boolean(),
    directionDeg: fc.oneof(
      fc.constantFrom(0, 45, 90, 270, 360),
      fc.integer({ min: -36_000, max: 72_000 }).map((n) => n / 100),
    ),
    intensity: fc.constantFrom(0, 0.02, 0.06, 0.25),
  });
  fc.assert(
    fc.property(scenes, (options) => void check(sceneOf(options))),
    { numRuns, seed: 7 },
  );
}

function sceneOf({ seed, count, spacingM, jitter, mixed, directionDeg, intensity }) {
  const random = new Random(seed);
  const sites = gridOf(count, spacingM, jitter, random, mixed ? [SMALL, LARGE] : [SMALL]);
  const someTurbines = (share = 0.2) => random.shuffled(sites.keys()).filter(() => random.next() < share);
  return {
    random,
    sites,
    someTurbines,
    intensity,
    wind: wind(3 + 16 * random.next(), directionDeg, intensity),
  };
}

/** The largest difference between two lists of one length; NaN if either holds one. */
export function largestGap(actual: number[], expected: number[]) {
  expect(actual).toHaveLength(expected.length);
  return Math.max(0, ...actual.map((value, at) => Math.abs(value - expected[at])));
}
