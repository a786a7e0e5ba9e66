// Sums how a loss changes when one or two candidates are switched, over the conditions of a period.
import { BATCH, Pairing } from '../src/parts';
import { capAt, exportedKw } from './export-cap';
import { turbineCount } from './layout';
import { sector } from './links';
import { outages } from './losses';
import { list, List, unset } from './memory';
import { beginEstimates, estimateAt } from './pairs/estimated';
import { beginExact, noteReached, tryPairs } from './pairs/exact';
import { beginCondition, beginPairSums, endCondition } from './pairs/pair-sums';
import { include } from './trial-sets';
import { beginTrials, changeKw, visit } from './trials';

let pairing = Pairing.None;
let candidateCount = 0;
/** By candidate: its turbine, its single in this condition, and the sum of its singles. */
let turbineOf = unset<i32>();
let singlesKw = unset<f64>();
let singles = unset<f64>();
/** By turbine: its candidate, or -1 if it is none or in an outage. */
let candidateAt = unset<i32>();
/** By rank: the trial that switches it, as a set. */
let flips = unset<v128>();
/** By trial. */
const candidateOf = list<i32>(BATCH);

export function prepareSensitivities(): void {
  turbineOf = list<i32>(turbineCount);
  singlesKw = list<f64>(turbineCount);
  singles = list<f64>(turbineCount);
  candidateAt = list<i32>(turbineCount);
  flips = list<v128>(turbineCount);
}

/** Gives where the singles are summed. */
export function beginSensitivities(candidates: i32, method: Pairing): List<f64> {
  pairing = method;
  candidateCount = candidates;
  singles.clear(candidates);
  singlesKw.clear(candidates);
  memory.fill(candidateAt.address(0), 0xff, 4 * turbineCount);
  if (pairing !== Pairing.None) beginPairSums(candidates);
  return singles;
}

/** Must follow the outages. */
export function setCandidate(candidate: i32, turbine: i32): void {
  turbineOf[candidate] = turbine;
  if (outages[turbine] === 0) candidateAt[turbine] = candidate;
}

/** Around the flow as it is now swept. `weight` is that of a kW. */
export function addSensitivities(weight: f64, limitMw: f64): void {
  capAt(limitMw);
  if (pairing !== Pairing.None) beginCondition(-weight);
  if (pairing === Pairing.Estimated) beginEstimates();
  if (pairing === Pairing.Exact) beginExact();
  for (let rank = 0; rank < turbineCount;) rank = switchBatch(rank);
  for (let candidate = 0; candidate < candidateCount; candidate++)
    singles[candidate] -= weight * exportedKw(singlesKw[candidate]);
  if (pairing === Pairing.Exact) tryPairs(turbineOf, candidateCount, singlesKw);
  if (pairing !== Pairing.None) endCondition(-weight, singlesKw);
}

/** Tries the next candidates from this rank on, each alone, and gives the rank at which the batch was full. */
function switchBatch(first: i32): i32 {
  const order = sector.order;
  let count = 0;
  let end = first;
  flips.clear(turbineCount);
  for (; end < turbineCount && count < BATCH; end++) {
    const candidate = candidateAt[order[end]];
    if (candidate < 0) continue;
    if (count === 0) first = end;
    include(flips, end, count);
    candidateOf[count++] = candidate;
  }
  if (count === 0) return end;
  beginTrials();
  for (let rank = first; rank < turbineCount; rank++) {
    const visitCount = visit(rank, flips[rank]);
    if (visitCount === 0) continue;
    if (pairing === Pairing.Estimated)
      estimateAt(order[rank], visitCount, candidateOf, v128.any_true(flips[rank]));
    if (pairing === Pairing.Exact) noteReached(order[rank], visitCount, candidateOf);
  }
  for (let trial = 0; trial < count; trial++) singlesKw[candidateOf[trial]] = changeKw[trial];
  return end;
}
