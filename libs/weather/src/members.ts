import { checkLimit, InputError, LIMITS, listSome, plural } from '@lull/foundation';
import { FACTS, type Quantity } from './quantities';
import { hasReadings } from './screen';
import { filesOf, type Context, type Track } from './source';

/** The name of an ensemble's unperturbed run, which comes first. */
export const CONTROL = 'control';

/** Refuses an ensemble that is too large. */
export const checkMemberCount = (count: number, file?: string): void =>
  checkLimit(count, LIMITS.scenarios, 'ensemble members', { file, cure: 'Give fewer members.' });

/** A member of a dataset, and the tracks that it takes for each quantity. */
export interface Member {
  name: string;
  tracksOf(quantity: Quantity): Track[];
}

const isWaves = ({ quantity }: Pick<Track, 'quantity'>): boolean => FACTS[quantity].isOfSea === true;

/**
 * Tracks with no member apply to all; the others go by name. Where wind and waves are two ensembles in files of
 * their own, the larger gives the members, and those of the smaller stand in by turns for names that it lacks.
 */
export function membersOf(tracks: readonly Track[], context: Context): Member[] {
  const own = tracks.filter((track) => track.member !== undefined);
  const known = own.filter(hasReadings);
  const [air, sea] = [known.filter((track) => !isWaves(track)), known.filter(isWaves)].map((side) => {
    const files = new Set(side.map((track) => track.file));
    return own.filter((track) => files.has(track.file));
  });
  const seaFiles = new Set(sea.map((track) => track.file));
  const areApart = air.length > 0 && sea.length > 0 && !air.some((track) => seaFiles.has(track.file));
  const [larger, smaller] = areApart
    ? [air, sea].sort((a, b) => namesOf(b).length - namesOf(a).length)
    : [own, []];
  const names = namesOf(larger);
  checkMemberCount(names.length);
  const standIns = chooseStandIns(names, smaller, context);
  return (names.length === 0 ? [''] : names).map((name) => ({
    name,
    tracksOf(quantity) {
      const wanted = (isWaves({ quantity }) === (smaller === sea) ? standIns.get(name) : undefined) ?? name;
      return tracks.filter((track) => track.quantity === quantity && (track.member ?? wanted) === wanted);
    },
  }));
}

function chooseStandIns(names: string[], smaller: Track[], context: Context): Map<string, string> {
  const own = namesOf(smaller);
  const lacking = names.filter((name) => !own.includes(name));
  if (own.length === 0 || lacking.length === 0) return new Map();
  const text = `${plural(lacking.length, 'member')} of the larger ensemble (${listSome(lacking, 3)})`;
  context.warn(filesOf(smaller), `no name matches ${text}; this one's members stand in by turns`);
  // Those with no partner of their own name go first, so that none is left out.
  const turns = own.toSorted((a, b) => Number(names.includes(a)) - Number(names.includes(b)));
  return new Map(lacking.map((name, i) => [name, turns[i % turns.length]]));
}

/** Makes a whole file one member. */
export function asMember(tracks: readonly Track[], member: string): Track[] {
  const own = tracks.find((track) => track.member !== undefined);
  if (own === undefined) return tracks.map((track) => ({ ...track, member }));
  const problem = `the file holds ensemble members of its own, so it cannot be the member "${member}"`;
  throw new InputError({
    reason: 'DUPLICATE_MEMBER',
    file: own.file,
    problem,
    cure: 'Remove its member setting.',
  });
}

/** The control first, and then as people count: 2 before 10. */
function namesOf(tracks: readonly Track[]): string[] {
  const rank = (name: string): string =>
    name === CONTROL ? '' : `${name.replace(/\d+/g, (digits) => digits.padStart(9, '0'))}\0${name}`;
  return [...new Set(tracks.flatMap((track) => track.member ?? []))].sort((a, b) =>
    rank(a) < rank(b) ? -1 : 1,
  );
}
