// The Gaussian wake of Pedersen et al. (2022), widened by the ambient turbulence and by its own.
import { all, line, log2, minus, ONE, over, plus, root, scaled, square, times } from '../lanes';
import { expansionPerTurbulence, initialWidthFactor } from '../settings';
import { streamTubeRatio, streamTubeRatios } from './momentum';
import { Wakes } from './wakes';

const MOST_CT: f32 = 0.999;

export function widestM(ct: f64, radiusM: f64, intensity: f64, downwindM: f64): f64 {
  const lengthM = 2.5 * radiusM * sqrt(ct);
  const along = 1.5 + downwindM / lengthM;
  const atRotor = Math.hypot(1, 1.5 * intensity);
  const here = Math.hypot(1, along * intensity);
  const spread = here - atRotor + Math.log((along * (atRotor + 1)) / (1.5 * (here + 1)));
  const startM = 2 * initialWidthFactor * radiusM * sqrt(streamTubeRatio(ct, MOST_CT));
  return startM + expansionPerTurbulence * lengthM * spread;
}

/** `growth` is the length over which the wake's own turbulence fades, D √Ct / 0.8. */
export function cast(wakes: Wakes, ct: v128, radiusM: v128): void {
  wakes.start = times(scaled(<f32>(2 * initialWidthFactor), radiusM), root(streamTubeRatios(ct, MOST_CT)));
  wakes.growth = times(scaled(2.5, radiusM), root(ct));
  wakes.thrust = times(scaled(0.5, ct), square(radiusM));
}

/** σ grows by the integral of the turbulence along the wake. */
export function widthM(wakes: Wakes, downwindM: v128, ambient: f32): v128 {
  const atRotor = sqrt<f32>(1 + 2.25 * ambient * ambient);
  const along = plus(all(1.5), over(downwindM, wakes.growth));
  const here = root(plus(ONE, square(scaled(ambient, along))));
  const ratio = over(scaled(atRotor + 1, along), scaled(1.5, plus(here, ONE)));
  const spread = line(minus(here, all(atRotor)), all(Mathf.LN2), log2(ratio));
  return line(wakes.start, scaled(<f32>expansionPerTurbulence, wakes.growth), spread);
}
