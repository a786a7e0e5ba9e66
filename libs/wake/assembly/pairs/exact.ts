// Tries both switches together, for each pair whose single switches visit a turbine in common.
import { BATCH } from '../../src/parts';
import { turbineCount } from '../layout';
import { list, List, unset } from '../memory';
import { include } from '../trial-sets';
import { changeKw, runTrials, visitTrials } from '../trials';
import { addInteraction, ROUNDING_KW } from './pair-sums';

/** By candidate, in so many words: a bit for each turbine that its switch visits. */
let reached = unset<u64>();
let wordCount = 0;
/** By turbine: the trials that switch it. */
let flips = unset<v128>();
/** By trial: its two candidates. */
const firsts = list<i32>(BATCH);
const seconds = list<i32>(BATCH);

export function beginExact(): void {
  if (wordCount === 0) {
    wordCount = (turbineCount + 63) / 64;
    reached = list<u64>(wordCount * turbineCount);
    flips = list<v128>(turbineCount);
  }
  reached.clear(wordCount * turbineCount);
}

export function noteReached(turbine: i32, visitCount: i32, candidateOf: List<i32>): void {
  for (let visit = 0; visit < visitCount; visit++) {
    const word = wordCount * candidateOf[visitTrials[visit]] + (turbine >> 6);
    reached[word] |= (<u64>1) << turbine;
  }
}

/** Follows all the single switches. */
export function tryPairs(turbineOf: List<i32>, candidateCount: i32, singlesKw: List<f64>): void {
  let count = 0;
  for (let second = 1; second < candidateCount; second++) {
    for (let first = 0; first < second; first++) {
      if (!meet(first, second)) continue;
      include(flips, turbineOf[first], count);
      include(flips, turbineOf[second], count);
      firsts[count] = first;
      seconds[count] = second;
      if (++count < BATCH) continue;
      runBatch(count, singlesKw);
      count = 0;
    }
  }
  if (count > 0) runBatch(count, singlesKw);
}

function runBatch(count: i32, singlesKw: List<f64>): void {
  runTrials(flips);
  flips.clear(turbineCount);
  for (let trial = 0; trial < count; trial++) {
    const extraKw = changeKw[trial] - singlesKw[firsts[trial]] - singlesKw[seconds[trial]];
    if (abs(extraKw) > ROUNDING_KW) addInteraction(firsts[trial], seconds[trial], extraKw);
  }
}

function meet(a: i32, b: i32): bool {
  for (let word = 0; word < wordCount; word++)
    if ((reached[wordCount * a + word] & reached[wordCount * b + word]) !== 0) return true;
  return false;
}
