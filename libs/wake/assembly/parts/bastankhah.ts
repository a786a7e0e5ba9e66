// The Gaussian wake of Bastankhah and Porté-Agel (2014). Its σ grows linearly, faster in rougher air.
import { all, horner, line, root, scaled, square, times } from '../lanes';
import { expansion, expansionPerTurbulence, initialWidthFactor } from '../settings';
import { streamTubeRatio, streamTubeRatios } from './momentum';
import { Wakes } from './wakes';

const MOST_CT: f32 = 0.899;

export function widestM(ct: f64, radiusM: f64, intensity: f64, downwindM: f64): f64 {
  const startM = 2 * initialWidthFactor * radiusM * sqrt(streamTubeRatio(ct, MOST_CT));
  return startM + (expansion + expansionPerTurbulence * intensity) * downwindM;
}

export function cast(wakes: Wakes, ct: v128, radiusM: v128, intensity: v128): void {
  wakes.start = times(scaled(<f32>(2 * initialWidthFactor), radiusM), root(streamTubeRatios(ct, MOST_CT)));
  wakes.growth = horner(<f32>expansion, intensity, all(<f32>expansionPerTurbulence));
  wakes.thrust = times(scaled(0.5, ct), square(radiusM));
}

export function widthM(wakes: Wakes, downwindM: v128): v128 {
  return line(wakes.start, wakes.growth, downwindM);
}
