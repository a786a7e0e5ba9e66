// Which wakes may reach which turbines, for each narrow range of wind directions. Built as it is asked for.
import { isCrowded, listSources, SECTORS } from './arcs';
import { places, turbineCount } from './layout';
import { allocate, list, List, unset } from './memory';

/** Turbines that are less than this downwind of each other stand abreast: the rest is rounding. */
const ABREAST_M = 1e-6;
/** Once the sectors that are kept hold this many links, the others are built anew for each wind. */
const MOST_KEPT_LINKS = 8_000_000;

/**
 * A link joins a source to a target that its wake may touch. The turbines are ranked in fronts, and a turbine's
 * sources all stand in earlier fronts, so that a whole front can be worked out at once.
 */
@unmanaged
export class Sector {
  /** By rank: the turbine. Three more entries name the spare turbine `turbineCount`. */
  order: List<u16>;
  /** By a front's first rank: that of the next front. */
  frontEnds: List<u16>;
  /** By rank: the first link into that turbine. */
  starts: List<i32>;
  /** By link. */
  sources: List<u16>;
  targets: List<u16>;
  linkRoom: i32;
}

const kept = list<Sector>(SECTORS);
let keptLinks = 0;
let passing = changetype<Sector>(0);

/** While a sector is built: the sources of all turbines, where those of each start, and each one's front. */
let found = unset<u16>();
let foundStarts = unset<i32>();
let fronts = unset<i32>();
/** By front: its next free rank. */
let nextRanks = unset<i32>();

export function prepareSectors(): void {
  found = list<u16>((turbineCount * (turbineCount + 1)) / 2);
  foundStarts = list<i32>(turbineCount + 1);
  fronts = list<i32>(turbineCount);
  nextRanks = list<i32>(turbineCount + 2);
}

/** For a direction from 0 to 360, for which `places` must have been written. */
export function sectorAt(directionDeg: f64): Sector {
  const index = (<i32>((directionDeg * SECTORS) / 360)) & (SECTORS - 1);
  return changetype<usize>(kept[index]) === 0 ? build(index) : kept[index];
}

function build(index: i32): Sector {
  const linkCount = findSources(index);
  if (!isCrowded && keptLinks + linkCount <= MOST_KEPT_LINKS) {
    keptLinks += linkCount;
    kept[index] = newSector(linkCount);
    return arrange(kept[index]);
  }
  if (changetype<usize>(passing) === 0 || passing.linkRoom < linkCount)
    passing = newSector(linkCount + linkCount / 2);
  return arrange(passing);
}

function newSector(linkRoom: i32): Sector {
  const sector = changetype<Sector>(allocate(offsetof<Sector>()));
  sector.order = list<u16>(turbineCount + 3);
  sector.frontEnds = list<u16>(turbineCount);
  sector.starts = list<i32>(turbineCount + 1);
  sector.sources = list<u16>(linkRoom);
  sector.targets = list<u16>(linkRoom);
  sector.linkRoom = linkRoom;
  for (let spare = 0; spare < 3; spare++) sector.order[turbineCount + spare] = <u16>turbineCount;
  return sector;
}

function findSources(index: i32): i32 {
  let count = 0;
  for (let target = 0; target < turbineCount; target++) {
    const end = listSources(target, index, found, count);
    count = isCrowded ? keepUpwind(target, count, end) : end;
    foundStarts[target + 1] = count;
  }
  return count;
}

function keepUpwind(target: i32, first: i32, end: i32): i32 {
  let count = first;
  for (let at = first; at < end; at++) {
    const source = found[at];
    found[count] = source;
    count += i32(f64x2.extract_lane(f64x2.sub(places[target], places[source]), 0) > ABREAST_M);
  }
  return count;
}

/** Counted from 1; in `fronts`, 0 is one that is not yet known. */
function frontOf(turbine: i32): i32 {
  let latest = 0;
  for (let at = foundStarts[turbine], end = foundStarts[turbine + 1]; at < end; at++) {
    const known = fronts[found[at]];
    latest = max(latest, known > 0 ? known : frontOf(found[at]));
  }
  fronts[turbine] = latest + 1;
  return latest + 1;
}

function arrange(sector: Sector): Sector {
  const count = turbineCount;
  fronts.clear(count);
  nextRanks.clear(count + 2);
  for (let turbine = 0; turbine < count; turbine++)
    nextRanks[fronts[turbine] > 0 ? fronts[turbine] : frontOf(turbine)]++;
  for (let front = 1, rank = 0; rank < count; front++) {
    const end = rank + nextRanks[front];
    nextRanks[front] = rank;
    sector.frontEnds[rank] = <u16>end;
    rank = end;
  }
  for (let turbine = 0; turbine < count; turbine++) {
    const front = fronts[turbine];
    sector.order[nextRanks[front]] = <u16>turbine;
    nextRanks[front]++;
  }
  for (let rank = 0, link = 0; rank < count; rank++) {
    const target = sector.order[rank];
    const first = foundStarts[target];
    const length = foundStarts[target + 1] - first;
    // Eight at a time; what runs over is written again for the next turbine.
    let at = 0;
    do {
      sector.sources.setLanes(link + at, found.lanes(first + at));
      sector.targets.setLanes(link + at, i16x8.splat(target));
    } while ((at += 8) < length);
    sector.starts[rank + 1] = link += length;
  }
  return sector;
}
