// Sums what stopping sets of turbines loses, over the conditions of a period. `weight` is that of a kW.
import { BATCH } from '../src/parts';
import { capAt, exportedKw } from './export-cap';
import { off, powerKw, powerUnderKw, sweep } from './flow';
import { kindOf, turbineCount } from './layout';
import { sector } from './links';
import { list, List, unset } from './memory';
import { include, includes } from './trial-sets';
import { changeKw, runTrials } from './trials';

/** Up to so many off-sets, a fresh sweep for each is quicker than trials. Both give the same bits. */
const FEW_OFF_SETS = 2;

/** By turbine: 1 if it is off in both terms of every loss. */
export let outages = unset<u8>();
/** By turbine: the off-sets that stop it. */
let stops = unset<v128>();
/** By off-set. */
const losses = list<f64>(BATCH);
/** By turbine: its power with no off-set stopped. */
let fullKw = unset<f64>();
/** Each turbine's production in free wind, and then each one's in the wakes. */
let yields = unset<f64>();

export function prepareLosses(): void {
  outages = list<u8>(turbineCount);
  stops = list<v128>(turbineCount);
  fullKw = list<f64>(turbineCount);
  yields = list<f64>(2 * turbineCount);
}

export function clearOutages(): void {
  outages.clear(turbineCount);
}

export function addOutage(turbine: i32): void {
  outages[turbine] = 1;
}

/** Gives each turbine's power with only the outages off. */
export function sweepFull(): List<f64> {
  memory.copy(off.address(0), outages.address(0), turbineCount);
  sweep();
  return powerKw;
}

/** Gives where the yields are summed. */
export function beginYields(): List<f64> {
  yields.clear(2 * turbineCount);
  return yields;
}

export function addYields(weight: f64): void {
  sweepFull();
  for (let turbine = 0; turbine < turbineCount; turbine++) {
    if (off[turbine] === 0) yields[turbine] += weight * powerUnderKw(kindOf[turbine], 0);
    yields[turbineCount + turbine] += weight * powerKw[turbine];
  }
}

/** Empties the off-sets, and gives where their losses are summed. */
export function beginLosses(): List<f64> {
  stops.clear(turbineCount);
  losses.clear(BATCH);
  return losses;
}

/** Must follow the outages. */
export function addStop(offSet: i32, turbine: i32): void {
  if (outages[turbine] === 0) include(stops, turbine, offSet);
}

/** With one off-set, it leaves the flow swept with that one stopped; with none, with only the outages off. */
export function addLosses(offSetCount: i32, weight: f64, limitMw: f64): void {
  sweepFull();
  capAt(limitMw);
  if (offSetCount > FEW_OFF_SETS) runTrials(stops);
  else memory.copy(fullKw.address(0), powerKw.address(0), 8 * turbineCount);
  for (let offSet = 0; offSet < offSetCount; offSet++)
    losses[offSet] -=
      weight * exportedKw(offSetCount > FEW_OFF_SETS ? changeKw[offSet] : sweptChangeKw(offSet));
}

function sweptChangeKw(offSet: i32): f64 {
  for (let turbine = 0; turbine < turbineCount; turbine++)
    off[turbine] = outages[turbine] | u8(includes(stops, turbine, offSet));
  sweep();
  let sumKw = 0.0;
  for (let rank = 0; rank < turbineCount; rank++)
    sumKw += powerKw[sector.order[rank]] - fullKw[sector.order[rank]];
  return sumKw;
}
