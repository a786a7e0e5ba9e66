// Estimates pairs from the trials of the single switches, with none of its own. Two switches interact where one
// changes the wind at the other, and where both change the load of a third turbine: there the two changes are
// added, and the power is looked up again. What that does to the third one's own wake is left out.
import { BATCH } from '../../src/parts';
import { loads, off, powerKw, powerUnderKw, scaleOf, shareOfWind, strengthOf, windMps } from '../flow';
import { Kind } from '../kind';
import { kindOf, turbineCount } from '../layout';
import { list, List, unset } from '../memory';
import { sumsSquares } from '../settings';
import { visitChangesKw, visitLoads, visitTrials } from '../trials';
import { addInteraction } from './pair-sums';

/** Each turbine remembers this many of the switches that change its load, the strongest. They fill a vector. */
const KEPT = 4;
/** A change is passed over if it is below this share of the load, or this share of the wind. */
const FAINT_SHARE_OF_LOAD = 0.01;
const FAINT_DEFICIT = 3e-4;

/** By turbine: how many switches it remembers in this condition. */
let counts = unset<i32>();
/** By turbine, `KEPT` slots: a switch, and what it alone does to the turbine. */
let switches = unset<i32>();
let loadChanges = unset<f64>();
let changesKw = unset<f64>();
/**
 * By candidate: the switches that its own turbine remembers, and the factor by which each strengthens that
 * turbine's wake. A last factor of 1 stands for all other switches.
 */
let amplifiers = unset<i32>();
let gains = unset<f64>();
/** The visits to the latest turbine that are not faint. */
const strong = list<i32>(BATCH);

export function beginEstimates(): void {
  if (changetype<usize>(counts) === 0) {
    counts = list<i32>(turbineCount);
    switches = list<i32>(KEPT * turbineCount);
    loadChanges = list<f64>(KEPT * turbineCount);
    changesKw = list<f64>(KEPT * turbineCount);
    amplifiers = list<i32>(KEPT * turbineCount);
    gains = list<f64>((KEPT + 1) * turbineCount);
  }
  counts.clear(turbineCount);
}

/**
 * Follows the visits to a turbine. The trials must be in downwind order, so that the turbine's own switch, if
 * it is among them, is the last.
 */
export function estimateAt(turbine: i32, visitCount: i32, candidateOf: List<i32>, isSwitched: bool): void {
  const faint =
    FAINT_SHARE_OF_LOAD * loads[turbine] + (sumsSquares ? FAINT_DEFICIT * FAINT_DEFICIT : FAINT_DEFICIT);
  const others = visitCount - i32(isSwitched);
  let count = 0;
  for (let visit = 0; visit < others; visit++) {
    strong[count] = visit;
    count += i32(abs(visitLoads[visit]) >= faint);
  }
  for (let at = 0; at < count; at++) {
    const visit = strong[at];
    const candidate = candidateOf[visitTrials[visit]];
    if (off[turbine] === 0) meetEarlier(turbine, candidate, visit);
    remember(turbine, candidate, visit);
  }
  if (isSwitched) meetOwn(turbine, candidateOf[visitTrials[others]], visitChangesKw[others]);
}

/** Pairs a turbine's own switch with each that changes its wind. */
function meetOwn(turbine: i32, candidate: i32, ownChangeKw: f64): void {
  const kind = kindOf[turbine];
  const strength = strengthUnder(kind, loads[turbine]);
  amplifiers.setLanes(KEPT * candidate, i32x4.splat(-1));
  gains[(KEPT + 1) * candidate + KEPT] = 1;
  for (let place = 0; place < counts[turbine]; place++) {
    const slot = KEPT * turbine + place;
    const load = loads[turbine] + loadChanges[slot];
    addInteraction(
      switches[slot],
      candidate,
      off[turbine] === 1 ? powerUnderKw(kind, load) - ownChangeKw : -changesKw[slot],
    );
    if (strength <= 0) continue;
    amplifiers[KEPT * candidate + place] = switches[slot];
    gains[(KEPT + 1) * candidate + place] = strengthUnder(kind, load) / strength;
  }
}

/** Pairs a switch with each earlier one that reaches the same turbine. */
function meetEarlier(turbine: i32, candidate: i32, visit: i32): void {
  const kind = kindOf[turbine];
  const load = loads[turbine];
  const aloneKw = powerKw[turbine] + visitChangesKw[visit];
  const loadChange = visitLoads[visit];
  const own = amplifiers.lanes(KEPT * candidate);
  for (let slot = KEPT * turbine, end = slot + counts[turbine]; slot < end; slot++) {
    const place = ctz(i32x4.bitmask(i32x4.eq(own, switches.splat(slot))) | (1 << KEPT));
    const both = load + loadChanges[slot] + loadChange * gains[(KEPT + 1) * candidate + place];
    // Half the sum with its size is the load, or 0 if it is negative, with no branch.
    const bothKw = powerUnderKw(kind, 0.5 * (both + abs(both)));
    addInteraction(switches[slot], candidate, bothKw - aloneKw - changesKw[slot]);
  }
}

function remember(turbine: i32, candidate: i32, visit: i32): void {
  const first = KEPT * turbine;
  let slot = first + counts[turbine];
  if (counts[turbine] < KEPT) counts[turbine]++;
  else {
    slot = first;
    for (let other = first + 1; other < first + KEPT; other++)
      slot = select(other, slot, abs(loadChanges[other]) < abs(loadChanges[slot]));
    if (abs(loadChanges[slot]) > abs(visitLoads[visit])) return;
  }
  switches[slot] = candidate;
  loadChanges[slot] = visitLoads[visit];
  changesKw[slot] = visitChangesKw[visit];
}

/** Of the wake that a turbine would cast under a load, if it ran. */
function strengthUnder(kind: Kind, load: f64): f64 {
  const share = shareOfWind(kind, load);
  return strengthOf(scaleOf(kind, share), kind.rowAt(share * windMps).ctAt(share * windMps));
}
