// Added turbulence after Crespo and Hernández (1996), felt within 2σ of a Gaussian wake's axis.
import { all, below, exp2, log2, only, plus, powerLaw, scaled, times } from '../lanes';
import { addedTurbulenceFactor } from '../settings';
import { momentumDeficit, momentumDeficits } from './momentum';
import { overlapShare } from './overlap';
import { Wakes } from './wakes';

const BY_INDUCTION: f32 = 0.8325;
const BY_DISTANCE: f32 = -0.32;
const BY_DISTANCES = all(BY_DISTANCE);

/** The factor that all wakes share in one wind. */
export function strength(ambient: f64): f64 {
  return addedTurbulenceFactor * ambient ** 0.0325;
}

export function mostAdded(ct: f64, radiusM: f64, ambient: f64, downwindM: f64): f64 {
  const fading = Math.pow(downwindM / (2 * radiusM), BY_DISTANCE);
  return strength(ambient) * Math.pow(momentumDeficit(ct) / 2, BY_INDUCTION) * fading;
}

/** Gives `stirring`: what a wake would add one metre downwind. */
export function stir(ct: v128, radiusM: v128, ofWind: f32): v128 {
  const logInduction = log2(scaled(0.5, momentumDeficits(ct)));
  return powerLaw(ofWind, logInduction, BY_INDUCTION, log2(scaled(2, radiusM)), -BY_DISTANCE);
}

export function fading(downwindM: v128): v128 {
  return exp2(times(BY_DISTANCES, log2(downwindM)));
}

export function added(wakes: Wakes, sigmaM: v128, offsetM: v128, rotorM: v128, faded: v128): v128 {
  const wakeM = plus(sigmaM, sigmaM);
  const touched = below(offsetM, plus(wakeM, rotorM));
  if (!v128.any_true(touched)) return all(0);
  return only(touched, times(times(wakes.stirring, faded), overlapShare(wakeM, rotorM, offsetM)));
}
