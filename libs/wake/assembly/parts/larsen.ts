// The first-order wake of Larsen (2009). Where the model has no solution there is no wake.
import {
  all,
  atLeast,
  below,
  exp,
  exp2,
  horner,
  line,
  log2,
  minus,
  ONE,
  only,
  over,
  root,
  scaled,
  square,
  times,
} from '../lanes';
import { streamTubeRatio, streamTubeRatios } from './momentum';
import { Wakes } from './wakes';

/** The model is calibrated 9.6 diameters downwind. */
const CALIBRATION_RADII: f32 = 19.2;
/** Just below 1, and too much for any solution. */
const MOST_CT: f32 = 0.9999999;

export function widestM(ct: f64, radiusM: f64, intensity: f64, downwindM: f64): f64 {
  const ends = farRadii(f32x4(0, <f32>min(ct, 1), 0, 0), all(<f32>intensity));
  const far: f64 = max(f32x4.extract_lane(ends, 0), f32x4.extract_lane(ends, 1));
  const near = min(far, sqrt(streamTubeRatio(ct, MOST_CT)));
  return (
    radiusM * Math.cbrt(near * near * near + (far * far * far * downwindM) / (radiusM * CALIBRATION_RADII))
  );
}

export function cast(wakes: Wakes, ct: v128, radiusM: v128, intensity: v128): void {
  const nearM = times(radiusM, root(streamTubeRatios(ct, MOST_CT)));
  const farM = times(radiusM, farRadii(ct, intensity));
  const solved = v128.and(below(nearM, farM), below(ct, ONE));
  wakes.start = times(square(nearM), nearM);
  const gain = minus(times(square(farM), farM), wakes.start);
  wakes.growth = only(solved, over(gain, scaled(CALIBRATION_RADII, radiusM)));
  wakes.thrust = only(solved, times(scaled(35 / 18, ct), square(radiusM)));
}

export function widthM(wakes: Wakes, downwindM: v128): v128 {
  return exp2(scaled(1 / 3, log2(line(wakes.start, wakes.growth, downwindM))));
}

export function depth(wakes: Wakes, perWidth2: v128): v128 {
  return times(wakes.thrust, perWidth2);
}

/** The bell-shaped cross-section. */
export function atHub(wakeM: v128, offsetM: v128): v128 {
  const outward = over(offsetM, wakeM);
  return square(atLeast(minus(ONE, times(outward, root(outward))), 0));
}

/** The wake's radius at the calibration distance, in rotor radii. */
function farRadii(ct: v128, intensity: v128): v128 {
  const ofThrust = exp(horner(0.136821858, ct, horner(-0.124807893, ct, all(0.797853685))));
  return times(scaled(2 * 0.435449861, ofThrust), horner(1, intensity, all(15.6298)));
}
