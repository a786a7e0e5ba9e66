// Arithmetic on four single-precision numbers at once. No lane's result ever depends on another lane.
import { List } from './memory';

// V8 builds a literal vector anew at each use, in three instructions, but reads a named or listed one in one.
export const ONE = all(1);
export const HALF = all(0.5);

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
const ROUNDER = all(12582912);
const EXP2_FIT = changetype<List<f32>>(
  memory.data<f32>([1, 0.693147181, 0.240223489, 0.0555038028, 0.00966637866, 0.00133816986]),
);

/** 2^x to 3e-7 of itself, for x within ±125. */
export function exp2(x: v128): v128 {
  const whole = plus(x, ROUNDER);
  return i32x4.add(quintic<f32>(EXP2_FIT, 0, minus(x, minus(whole, ROUNDER))), i32x4.shl(whole, 23));
}

/** In lanes of either precision, with the coefficients from `first` on. */
export function linear<T>(coefficients: List<T>, first: i32, x: v128): v128 {
  return v128.add<T>(coefficients.splat(first), v128.mul<T>(coefficients.splat(first + 1), x));
}

export function cubic<T>(coefficients: List<T>, first: i32, x: v128): v128 {
  const high = v128.mul<T>(v128.mul<T>(x, x), linear<T>(coefficients, first + 2, x));
  return v128.add<T>(linear<T>(coefficients, first, x), high);
}

export function quintic<T>(coefficients: List<T>, first: i32, x: v128): v128 {
  const high = v128.mul<T>(v128.mul<T>(x, x), cubic<T>(coefficients, first + 2, x));
  return v128.add<T>(linear<T>(coefficients, first, x), high);
}

export function exp(x: v128): v128 {
  return exp2(scaled(Mathf.LOG2E, x));
}

const ROOT_OF_HALF = all(Mathf.SQRT1_2);
/** 2 / (n ln 2) for odd n. */
const LOG2_SERIES = changetype<List<f32>>(
  memory.data<f32>([2.88539008, 0.961796694, 0.577078016, 0.412198583]),
);

/** By the series of atanh, for x above 0. */
export function log2(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, ROOT_OF_HALF), 23);
  const nearOne = i32x4.sub(x, i32x4.shl(exponent, 23));
  const z = over(minus(nearOne, ONE), plus(nearOne, ONE));
  return line(f32x4.convert_i32x4_s(exponent), z, cubic<f32>(LOG2_SERIES, 0, square(z)));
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
