// A set of the trials of one batch is a vector, with a bit for each.
import { List } from './memory';

export function noTrials(): v128 {
  return i64x2.splat(0);
}

/** Trials 0 to 63, or 64 to 127. */
export function halfOf(trials: v128, half: i32): u64 {
  return half === 0 ? i64x2.extract_lane(trials, 0) : i64x2.extract_lane(trials, 1);
}

export function include(sets: List<v128>, at: i32, trial: i32): void {
  const byte = sets.address(at) + (trial >> 3);
  store<u8>(byte, (<i32>load<u8>(byte)) | (1 << (trial & 7)));
}

export function includes(sets: List<v128>, at: i32, trial: i32): bool {
  return ((load<u8>(sets.address(at) + (trial >> 3)) >> (<u8>(trial & 7))) & 1) === 1;
}
