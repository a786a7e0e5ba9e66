// A running sum for each pair of candidates, which are named by their position in the query.
import { exportedKw, isCapped } from '../export-cap';
import { list, List, unset } from '../memory';

/** An interaction smaller than this is the rounding of three sums. */
export const ROUNDING_KW = 1e-9;

/** By pair; in the end, those that are listed. */
let sums = unset<f64>();
/** By pair, under an export limit: the interaction in this condition, before the limit. In the end, scratch. */
let uncappedKw = unset<f64>();
let room = -1;
let candidateCount = 0;
let pairCount = 0;
/** Where interactions go in this condition, and what they are multiplied by. */
let destination = unset<f64>();
let factor: f64 = 0;

export function beginPairSums(candidates: i32): void {
  candidateCount = candidates;
  pairCount = (candidates * (candidates - 1)) / 2;
  if (pairCount > room) {
    room = max(pairCount, min(2 * room, 2_000_000));
    sums = list<f64>(room);
    uncappedKw = list<f64>(room);
  }
  sums.clear(pairCount);
}

/** `weight` turns a change in kW into a change in loss. */
export function beginCondition(weight: f64): void {
  destination = isCapped() ? uncappedKw : sums;
  factor = isCapped() ? 1 : weight;
  if (isCapped()) uncappedKw.clear(pairCount);
}

/** The two candidates differ, and may come in either order. */
export function addInteraction(a: i32, b: i32, extraKw: f64): void {
  const high = max(a, b);
  const pair = ((high * (high - 1)) >> 1) + min(a, b);
  destination[pair] += factor * extraKw;
}

/** Any two switches share the room under an export limit, however far apart they stand. */
export function endCondition(weight: f64, singlesKw: List<f64>): void {
  if (!isCapped()) return;
  for (let second = 1, pair = 0; second < candidateCount; second++) {
    const secondKw = singlesKw[second];
    for (let first = 0; first < second; first++, pair++) {
      const bothKw = exportedKw(singlesKw[first] + secondKw + uncappedKw[pair]);
      const extraKw = bothKw - exportedKw(singlesKw[first]) - exportedKw(secondKw);
      if (abs(extraKw) > ROUNDING_KW) sums[pair] += weight * extraKw;
    }
  }
}

/** Lists the pairs whose sum is further from 0 than `faint`; of more than `most`, the strongest. Gives their count. */
export function listPairs(faint: f64, most: i32): i32 {
  const least = pairCount <= most ? faint : cutFor(faint, most);
  const ends = pairEnds();
  let count = 0;
  for (let second = 1, pair = 0; second < candidateCount; second++) {
    for (let first = 0; first < second; first++, pair++) {
      const sum = sums[pair];
      sums[count] = sum;
      ends[2 * count] = first;
      ends[2 * count + 1] = second;
      count += i32(abs(sum) > least);
    }
  }
  return count;
}

export function pairInteractions(): List<f64> {
  return sums;
}

/** The first and the second candidate of each listed pair in turn. */
export function pairEnds(): List<i32> {
  return changetype<List<i32>>(uncappedKw);
}

/** The least size, no smaller than `faint`, that at most `most` sums exceed. */
function cutFor(faint: f64, most: i32): f64 {
  const sizes = uncappedKw;
  let count = 0;
  for (let pair = 0; pair < pairCount; pair++) {
    const size = abs(sums[pair]);
    sizes[count] = size;
    count += i32(size > faint);
  }
  return count <= most ? faint : nthSmallest(sizes, count, count - most - 1);
}

/** Hoare's selection, which reorders the values. */
function nthSmallest(values: List<f64>, count: i32, n: i32): f64 {
  for (let first = 0, last = count - 1; first < last;) {
    const pivot = values[n];
    let low = first;
    let high = last;
    while (low <= high) {
      while (values[low] < pivot) low++;
      while (values[high] > pivot) high--;
      if (low > high) break;
      const value = values[low];
      values[low++] = values[high];
      values[high--] = value;
    }
    if (high < n) first = low;
    if (n < low) last = high;
  }
  return values[n];
}
