// The top-hat wake of Frandsen et al. (2006), whose area grows linearly and which conserves momentum.
import { line, root, scaled, square, times } from '../lanes';
import { momentumDeficits, streamTubeRatio, streamTubeRatios } from './momentum';
import { Wakes } from './wakes';

/** What the wake's area gains, in rotor areas, for each radius downwind. */
const EXPANSION: f32 = 0.35;
const MOST_CT: f32 = 0.999;

export function widestM(ct: f64, radiusM: f64, downwindM: f64): f64 {
  return radiusM * sqrt(streamTubeRatio(ct, MOST_CT) + (EXPANSION * downwindM) / radiusM);
}

export function cast(wakes: Wakes, ct: v128, radiusM: v128): void {
  wakes.start = times(square(radiusM), streamTubeRatios(ct, MOST_CT));
  wakes.growth = scaled(EXPANSION, radiusM);
  wakes.thrust = times(scaled(2, ct), square(radiusM));
}

export function widthM(wakes: Wakes, downwindM: v128): v128 {
  return root(line(wakes.start, wakes.growth, downwindM));
}

export function depth(wakes: Wakes, perWidth2: v128): v128 {
  return scaled(0.5, momentumDeficits(times(wakes.thrust, perWidth2)));
}
