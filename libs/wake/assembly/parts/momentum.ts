import { atLeast, atMost, HALF, minus, ONE, over, plus, root } from '../lanes';

/** The share of the wind that a rotor takes: twice the axial induction. */
export function momentumDeficit(ct: f64): f64 {
  return ct < 1 ? 1 - sqrt(1 - ct) : 1;
}

export function momentumDeficits(ct: v128): v128 {
  return minus(ONE, root(atLeast(minus(ONE, ct), 0)));
}

/** The area of the expanded stream tube over the rotor's, often written β. */
export function streamTubeRatio(ct: f64, mostCt: f32): f64 {
  return 0.5 + 0.5 / sqrt(1 - min<f64>(ct, mostCt));
}

export function streamTubeRatios(ct: v128, mostCt: f32): v128 {
  return plus(HALF, over(HALF, root(minus(ONE, atMost(ct, mostCt)))));
}
