// Arithmetic on four single-precision numbers at once. No lane's result ever depends on another lane.

export function all(value: f32): v128 {
  return f32x4.splat(value);
}

export function plus(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function minus(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function times(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

export function over(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

export function scaled(factor: f32, a: v128): v128 {
  return times(all(factor), a);
}

export function square(a: v128): v128 {
  return times(a, a);
}

export function root(a: v128): v128 {
  return f32x4.sqrt(a);
}

export function atMost(a: v128, most: f32): v128 {
  return f32x4.pmin(a, all(most));
}

export function atLeast(a: v128, least: f32): v128 {
  return f32x4.pmax(a, all(least));
}

/** A mask of the lanes in which `a` is less than `b`. */
export function below(a: v128, b: v128): v128 {
  return f32x4.lt(a, b);
}

/** `a` in the lanes of the mask, and 0 in the others, whatever they held. */
export function only(mask: v128, a: v128): v128 {
  return v128.and(mask, a);
}

/** start + slope × x. */
export function line(start: v128, slope: v128, x: v128): v128 {
  return plus(start, times(slope, x));
}

/** One step of Horner's rule: constant + x × rest. */
export function horner(constant: f32, x: v128, rest: v128): v128 {
  return line(all(constant), x, rest);
}

/** Adding this rounds a number to a whole one, which then stands in the low bits. */
const ROUNDER: f32 = 12582912;

/** 2^x to 3e-7 of itself, for x within ±125. */
export function exp2(x: v128): v128 {
  const whole = plus(x, all(ROUNDER));
  const rest = minus(x, minus(whole, all(ROUNDER)));
  const rest2 = square(rest);
  const high = line(horner(0.0555038028, rest, all(0.00966637866)), rest2, all(0.00133816986));
  const fit = line(horner(1, rest, all(0.693147181)), rest2, horner(0.240223489, rest, high));
  return i32x4.add(fit, i32x4.shl(whole, 23));
}

export function exp(x: v128): v128 {
  return exp2(scaled(Mathf.LOG2E, x));
}

/** The bits of √½. */
const HALF_OCTAVE = 0x3f3504f3;

/** By the series of atanh, for x above 0. */
export function log2(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, i32x4.splat(HALF_OCTAVE)), 23);
  const nearOne = i32x4.sub(x, i32x4.shl(exponent, 23));
  const z = over(minus(nearOne, all(1)), plus(nearOne, all(1)));
  const z2 = square(z);
  const series = horner(1, z2, horner(1 / 3, z2, horner(1 / 5, z2, all(1 / 7))));
  return line(f32x4.convert_i32x4_s(exponent), scaled(2 * Mathf.LOG2E, z), series);
}

/** factor × a^p × b^q, from the base-2 logarithms of a and b. */
export function powerLaw(factor: f32, logA: v128, p: f32, logB: v128, q: f32): v128 {
  return scaled(factor, exp2(plus(scaled(p, logA), scaled(q, logB))));
}

/** Reads four vectors as the rows of a matrix, and writes its columns. */
export function transpose(
  from0: usize,
  from1: usize,
  from2: usize,
  from3: usize,
  to0: usize,
  to1: usize,
  to2: usize,
  to3: usize,
): void {
  const a = v128.load(from0);
  const b = v128.load(from1);
  const c = v128.load(from2);
  const d = v128.load(from3);
  const lowAb = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const lowCd = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const highAb = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const highCd = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(to0, firsts(lowAb, lowCd));
  v128.store(to1, seconds(lowAb, lowCd));
  v128.store(to2, firsts(highAb, highCd));
  v128.store(to3, seconds(highAb, highCd));
}

/** The first halves of two vectors. */
export function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

export function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}
