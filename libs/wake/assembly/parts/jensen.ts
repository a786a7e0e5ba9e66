// The top-hat wake of Jensen (1983), whose radius grows linearly. Two lanes, in double precision.
import { expansion, roughnessLengthM } from '../settings';
import { overlapPerM2 } from './overlap';

/** Given a roughness length, the growth follows from it, as in Zhang et al. (2023). */
export function growthAt(hubHeightM: f64): f64 {
  return roughnessLengthM > 0 ? 0.5 / Math.log(hubHeightM / roughnessLengthM) : expansion;
}

export function widestM(radiusM: f64, hubHeightM: f64, downwindM: f64): f64 {
  return radiusM + growthAt(hubHeightM) * downwindM;
}

export function widthM(radiusM: v128, growth: v128, downwindM: v128): v128 {
  return f64x2.add(radiusM, f64x2.mul(growth, downwindM));
}

/** What a rotor inside the wake loses behind a source whose momentum deficit is 1. */
export function depth(radiusM: v128, wakeM: v128): v128 {
  const narrowing = f64x2.div(radiusM, wakeM);
  return f64x2.mul(narrowing, narrowing);
}

/** The same for a rotor that the wake covers in part. */
export function inPart(radiusM: v128, wakeM: v128, offsetM: v128, rotorM: v128): v128 {
  return f64x2.mul(f64x2.mul(radiusM, radiusM), overlapPerM2<f64>(wakeM, rotorM, offsetM));
}
