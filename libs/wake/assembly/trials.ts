// What switching some turbines would change in the swept flow, which itself stays as it is.
//
// A batch of trials goes downwind together. A turbine is worked out again only in the trials that switch it or
// have changed a wake that may reach it, and passes on only those in which its own wake changes. The trials of
// one link share its geometry and do not wait for each other, so they fill the lanes.
import { BATCH, Turbulence } from '../src/parts';
import {
  castAdded,
  castCt,
  castScale,
  GRIDS,
  larger,
  loads,
  off,
  powerKw,
  scaleOf,
  shareOfWind,
  strengthOf,
  strengths,
  windMps,
} from './flow';
import { IDLE } from './kind';
import { all, seconds } from './lanes';
import { kindOf, turbineCount } from './layout';
import { addedByLink, downwindM, heightsM2, memos, offsetM, rotorM, sector, terms, weights } from './links';
import { allocate, list, List, unset } from './memory';
import { addedBy, cast, termsOf, wakesBytes, widthsM } from './model';
import { Wakes } from './parts/wakes';
import { hasFixedShape, turbulence } from './settings';
import { halfOf, noTrials } from './trial-sets';

/** By trial: the change in the farm's power so far. */
export const changeKw = list<f64>(BATCH);
/** By visit to the latest turbine: the trial, and what it changes there. */
export const visitTrials = list<u8>(BATCH);
export const visitLoads = list<f64>(BATCH);
export const visitChangesKw = list<f64>(BATCH);

/** The lanes that fill up a vector belong to this trial, which is never read. */
const SPARE = BATCH;
/** By trial, until its visit: the change in the turbine's load, and the most turbulence that is added there. */
const pending = list<f64>(BATCH + 1);
const stirred = list<f32>(BATCH + 1);
/** What the changed wakes of the latest turbine are cast from. */
const newCt = list<f32>(BATCH);
const newScale = list<f32>(BATCH);
const newAdded = list<f32>(BATCH);

/** By turbine: the trials in which its wake has changed, and the run of recast wakes that holds them. */
let recast = unset<v128>();
let firstRecast = unset<i32>();
let endRecast = unset<i32>();
/** By recast wake, in whole groups of four: its trial, and its strength or its lane of `Wakes`. */
let recastTrials = unset<u8>();
let recastStrengths = unset<f64>();
let recastWakes: usize = 0;
let laneBytes: usize = 0;
let recastCount = 0;
/** The links into the latest turbine that add turbulence in the swept flow. */
let stirringLinks = unset<i32>();

export function beginTrials(): void {
  if (laneBytes === 0) makeRoom();
  changeKw.clear(BATCH);
  recast.clear(turbineCount);
  firstRecast.clear(turbineCount);
  endRecast.clear(turbineCount);
  recastCount = 0;
}

function makeRoom(): void {
  recast = list<v128>(turbineCount);
  firstRecast = list<i32>(turbineCount);
  endRecast = list<i32>(turbineCount);
  stirringLinks = list<i32>(turbineCount);
  recastTrials = list<u8>(BATCH * turbineCount);
  laneBytes = wakesBytes() / 4;
  if (hasFixedShape) recastStrengths = list<f64>(BATCH * turbineCount);
  else recastWakes = allocate(laneBytes * BATCH * turbineCount);
}

/**
 * Takes the trials past the turbine of this rank, which the trials of `flips` stop or start, and gives the
 * number of visits. It must be called for each rank in turn, from the first that any trial switches.
 */
export function visit(rank: i32, flips: v128): i32 {
  const first = sector.starts[rank];
  const end = sector.starts[rank + 1];
  const trials = v128.or(flips, hasFixedShape ? receiveFixed(first, end) : receiveCast(first, end));
  if (!v128.any_true(trials)) return 0;
  if (turbulence !== Turbulence.None) keepOldTurbulence(first, end, trials);
  const count = settle(rank, trials, flips);
  finishRecasts(sector.order[rank]);
  return count;
}

/** Adds the changes in these links' terms to `pending`, and gives the trials that have any. */
function receiveFixed(first: i32, end: i32): v128 {
  let trials = noTrials();
  const grid = GRIDS.lanes(0);
  for (let link = first; link < end; link++) {
    const source = sector.sources[link];
    if (weights[link] === 0) continue;
    trials = v128.or(trials, recast[source]);
    const weight = weights.splat(link);
    const old = f64x2.add(f64x2.mul(weight, strengths.splat(source)), grid);
    for (let at = firstRecast[source], last = endRecast[source]; at < last; at += 4) {
      const low = f64x2.add(f64x2.mul(weight, recastStrengths.lanes(at)), grid);
      const high = f64x2.add(f64x2.mul(weight, recastStrengths.lanes(at + 2)), grid);
      addPending(at, f64x2.sub(low, old));
      addPending(at + 2, f64x2.sub(high, old));
    }
  }
  return trials;
}

function receiveCast(first: i32, end: i32): v128 {
  let trials = noTrials();
  for (let link = first; link < end; link++) {
    const source = sector.sources[link];
    const last = endRecast[source];
    if (firstRecast[source] === last) continue;
    trials = v128.or(trials, recast[source]);
    const behindM = downwindM.splat(link);
    const asideM = offsetM.splat(link);
    const radiusM = rotorM.splat(link);
    const old = f64x2.splat(terms[link]);
    for (let at = firstRecast[source]; at < last; at += 4) {
      const wakes = wakesAt(at);
      const widthM = widthsM(wakes, behindM);
      const now = termsOf(wakes, widthM, behindM, asideM, radiusM, heightsM2.splat(link));
      addPending(at, f64x2.sub(f64x2.promote_low_f32x4(now), old));
      addPending(at + 2, f64x2.sub(f64x2.promote_low_f32x4(seconds(now, now)), old));
      if (turbulence !== Turbulence.None)
        stir(at, addedBy(wakes, widthM, behindM, asideM, radiusM, memos.splat(link)));
    }
  }
  return trials;
}

function addPending(at: i32, changes: v128): void {
  const a = recastTrials[at];
  const b = recastTrials[at + 1];
  pending[a] += f64x2.extract_lane(changes, 0);
  pending[b] += f64x2.extract_lane(changes, 1);
}

function stir(at: i32, intensities: v128): void {
  if (!v128.any_true(intensities)) return;
  stirTrial(recastTrials[at], f32x4.extract_lane(intensities, 0));
  stirTrial(recastTrials[at + 1], f32x4.extract_lane(intensities, 1));
  stirTrial(recastTrials[at + 2], f32x4.extract_lane(intensities, 2));
  stirTrial(recastTrials[at + 3], f32x4.extract_lane(intensities, 3));
}

function stirTrial(trial: i32, intensity: f32): void {
  stirred[trial] = larger(stirred[trial], intensity);
}

/** Gives each trial the most turbulence of the wakes that it has not changed, taking them strongest first. */
function keepOldTurbulence(first: i32, end: i32, trials: v128): void {
  let count = 0;
  for (let link = first; link < end; link++) {
    stirringLinks[count] = link;
    count += i32(addedByLink[link] > 0);
  }
  while (count > 0 && v128.any_true(trials)) {
    let strongest = 0;
    for (let at = 1; at < count; at++)
      strongest = select(
        at,
        strongest,
        addedByLink[stirringLinks[at]] > addedByLink[stirringLinks[strongest]],
      );
    const link = stirringLinks[strongest];
    stirringLinks[strongest] = stirringLinks[--count];
    const changed = recast[sector.sources[link]];
    for (let half = 0; half < 2; half++) {
      for (let bits = halfOf(v128.andnot(trials, changed), half); bits !== 0; bits &= bits - 1)
        stirTrial(64 * half + <i32>ctz(bits), addedByLink[link]);
    }
    trials = v128.and(trials, changed);
  }
}

/** Works a turbine out in each of these trials, and appends the wakes that change to the recast ones. */
function settle(rank: i32, trials: v128, flips: v128): i32 {
  const turbine: i32 = sector.order[rank];
  const kind = kindOf[turbine];
  const load = loads[turbine];
  const oldKw = powerKw[turbine];
  const stops = off[turbine] === 0 ? flips : v128.not(flips);
  const first = recastCount;
  let end = first;
  let count = 0;
  for (let half = 0; half < 2; half++) {
    const stopBits = halfOf(stops, half);
    let changedBits: u64 = 0;
    for (let bits = halfOf(trials, half); bits !== 0; bits &= bits - 1) {
      const bit = ctz(bits);
      const trial = 64 * half + <i32>bit;
      const loadChange = pending[trial];
      pending[trial] = 0;
      const share = shareOfWind(kind, load + loadChange);
      const speedMps = share * windMps;
      const row = ((stopBits >> bit) & 1) === 0 ? kind.rowAt(speedMps) : IDLE;
      const ct = row.ctAt(speedMps);
      const ownChangeKw = row.powerAt(speedMps) - oldKw;
      changeKw[trial] += ownChangeKw;
      visitTrials[count] = <u8>trial;
      visitLoads[count] = loadChange;
      visitChangesKw[count++] = ownChangeKw;

      let changed: i32;
      if (hasFixedShape) {
        const strength = strengthOf(scaleOf(kind, share), ct);
        recastStrengths[end] = strength;
        changed = i32(strength !== strengths[turbine]);
      } else {
        const scale = ct > 0 ? <f32>scaleOf(kind, share) : 0;
        const stirring = ct > 0 ? stirred[trial] : 0;
        stirred[trial] = 0;
        newCt[end - first] = <f32>ct;
        newScale[end - first] = scale;
        newAdded[end - first] = stirring;
        changed =
          i32(<f32>ct !== castCt[rank]) | i32(scale !== castScale[rank]) | i32(stirring !== castAdded[rank]);
      }
      recastTrials[end] = <u8>trial;
      end += changed;
      changedBits |= (<u64>changed) << bit;
    }
    store<u64>(recast.address(turbine) + 8 * half, changedBits);
  }
  firstRecast[turbine] = first;
  endRecast[turbine] = end;
  return count;
}

/** Fills up a turbine's last group of four with copies of its first wake, and casts them all. */
function finishRecasts(turbine: i32): void {
  const first = firstRecast[turbine];
  const count = endRecast[turbine] - first;
  store<u32>(recastTrials.address(first + count), SPARE * 0x01010101);
  recastCount = first + ((count + 3) & ~3);
  if (hasFixedShape) return;
  newCt.setLanes(count, newCt.splat(0));
  newScale.setLanes(count, newScale.splat(0));
  newAdded.setLanes(count, newAdded.splat(0));
  const radiusM = all(<f32>kindOf[turbine].radiusM);
  for (let at = 0; at < count; at += 4)
    cast(wakesAt(first + at), newCt.lanes(at), newScale.lanes(at), radiusM, newAdded.lanes(at));
}

function wakesAt(at: i32): Wakes {
  return changetype<Wakes>(recastWakes + laneBytes * at);
}

/** Runs a batch in which each turbine is switched by the trials of its set. */
export function runTrials(flips: List<v128>): void {
  beginTrials();
  let rank = 0;
  while (rank < turbineCount && !v128.any_true(flips[sector.order[rank]])) rank++;
  for (; rank < turbineCount; rank++) visit(rank, flips[sector.order[rank]]);
}
