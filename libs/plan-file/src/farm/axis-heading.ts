import { inBrackets, withoutBrackets } from '@lull/tables';
import { splitSystem } from './systems';
import { keyOf, wordSet, wordsOf } from './words';

export type Axis = 'x' | 'y' | 'latitude' | 'longitude';

/** All that a heading says of a column of coordinates. */
export interface AxisHeading {
  axis: Axis;
  /** Degrees may be spread over columns: minutes, seconds and the side. `packed` is 5430.5 for 54°30.5'. */
  part: 'whole' | 'minutes' | 'seconds' | 'side' | 'sexagesimal' | 'packed';
  /** It counts west or south: `stated` as a hemisphere, `positive` as the way in which its numbers grow. */
  reversed?: 'stated' | 'positive';
  unit?: string;
  system?: string;
  /** Words in brackets that are not understood. */
  unknown: string[];
  /** Of several columns for one axis, that of the least rank is read. */
  rank: number;
}

const WORDS = {
  latitude: wordSet(
    'lat latitude ylat breitengrad breite breedtegraad breedte breddegrad latitud latitudine szerokosc',
  ),
  longitude:
    wordSet(`lon long lng longitude xlong langengrad laengengrad lange laenge lengtegraad lengte laengdegrad
    lengdegrad longitud longitudine dlugosc`),
  x: wordSet('x'),
  y: wordSet('y'),
  east: wordSet('e east eastern easterly easting eastings eastward ost oost est este rechtswert ostwert'),
  north: wordSet(
    'n north northern northerly northing northings northward nord noord norr norte hochwert nordwert',
  ),
  west: wordSet('w west western westerly westing westward ouest oeste vest'),
  south: wordSet('s south southern southerly southing southward sud sued sur syd zuid'),
  degrees: wordSet('deg degs degree degrees grad grader graden dd dec decimal dezimal'),
  minutes: wordSet('min mins minute minutes minuten mm'),
  seconds: wordSet('sec secs second seconds sek sekunden ss'),
  side: wordSet('hem hemi hemisphere dir direction side sign ref indicator card cardinal ns ew'),
  sexagesimal: wordSet('dms ddm dm dmm ddmm dddmm ddmmss dddmmss mmm mmmm sss mmss'),
  unit: wordSet('m metre metres meter meters km nm nmi mi ft feet foot usft ftus rad radians'),
  sense: wordSet('positive pos negative neg'),
  filler:
    wordSet(`coord coords coordinate coordinates koordinat koordinate koordinaten coordinaat coordonnee position
    location loc turbine wtg wea point grid in is as of the aerogenerateur geo geogr geographic geografische gps built centre center value
    us datum zone d layout`),
};
type Role = keyof typeof WORDS;
const ROLES = Object.keys(WORDS) as Role[];
const rolesOf = (word: string): Role[] => ROLES.filter((role) => WORDS[role].has(word));

const PLAIN_NAMES =
  `x y xm ym easting northing eastingm northingm east north utmx utmy xcoordinate ycoordinate
  latitude longitude lat lon long lng latitudedeg longitudedeg latdeg londeg`.split(/\s+/);

const UNITS: Record<string, string> = { foot: 'ft', usft: 'ft', ftus: 'ft', radians: 'rad' };

/** Undefined if the heading names no coordinate. `axis` is for a column that the plan names. */
export function axisHeading(heading: string, unitBelow = '', axis?: Axis): AxisHeading | undefined {
  if (heading.length > 200) return undefined;
  // Databases name a column for its EPSG code: `x_3857`.
  const { system, rest } = splitSystem(
    `${heading.replace(/(?<=^[a-z]+)_(?!(?:19|20)\d\d$)(?=\d{4,5}$)/i, ' EPSG:')} (${unitBelow})`,
  );
  const spelt = rest
    .replace(/[°º˚]/g, ' deg ')
    .replace(/''|["″]/g, ' sec ')
    .replace(/['′]/g, ' min ')
    .replace(/\+(?= ?[a-z])|(?<=[a-z] ?=? ?)\+/gi, ' positive ')
    .replace(/(?<=[(,;] ?)-(?= ?=? ?[sw])|(?<=\b(?:s|w|south|west) ?=? ?)-(?=[),;])/gi, ' negative ');
  const outside = split(withoutBrackets(spelt));
  const inside = split(inBrackets(spelt).join(' '));
  const words = [...outside, ...inside];
  const has = (role: Role, among = words) => among.some((word) => WORDS[role].has(word));
  const named =
    axis ?? (outside.some((word) => rolesOf(word).length === 0) ? undefined : axisOf(outside, has));
  if (named === undefined) return undefined;

  const isAngle = named === 'latitude' || named === 'longitude';
  const [forward, backward] =
    named === 'x' || named === 'longitude' ? (['east', 'west'] as const) : (['north', 'south'] as const);
  // `W negative` and `E/W` only describe the usual signs.
  const isReversed = has(backward) && !has(forward) && !words.some((word) => word.startsWith('neg'));
  const unit = words.find((word) => WORDS.unit.has(word));
  const ranks = [heading, withoutBrackets(heading)].map((form) => PLAIN_NAMES.indexOf(keyOf(form)));
  const part = isAngle ? partOf(words, has, rest) : 'whole';
  const unknown = inside.filter(
    (word) => rolesOf(word).length === 0 || (!isAngle && /^(d|mm|min|sec)$/.test(word)),
  );
  // `x/D` counts rotor diameters.
  if (!isAngle && !axis && (outside.includes('d') || has('minutes', outside)))
    unknown.push(outside[outside.length - 1]);
  return {
    axis: named,
    part,
    reversed: isReversed
      ? words.some((word) => /^pos(itive)?$/.test(word)) || !isAngle
        ? 'positive'
        : 'stated'
      : undefined,
    unit: unit ? (UNITS[unit] ?? unit) : has('degrees') ? 'deg' : undefined,
    system,
    unknown,
    rank:
      (part === 'whole' ? 0 : 200) +
      (ranks[0] >= 0
        ? ranks[0] >> 1
        : ranks[1] >= 0
          ? (ranks[1] >> 1) + 0.5
          : outside.join().length === 1 && !system
            ? 101
            : 100),
  };
}

type Has = (role: Role, among?: string[]) => boolean;

function axisOf(outside: string[], has: Has): Axis | undefined {
  if (has('latitude', outside) !== has('longitude', outside))
    return has('latitude', outside) ? 'latitude' : 'longitude';
  if (has('latitude', outside) || has('side', outside)) return undefined;
  const [across, along] = [has('east') || has('west'), has('north') || has('south')];
  const isLettered = has('x', outside) !== has('y', outside);
  // Some national grids call the northing x, so a compass word outranks the letter.
  if (
    across !== along &&
    (isLettered || (['east', 'west', 'north', 'south'] as const).some((role) => has(role, outside)))
  )
    return /^[sw]$/.test(outside.join()) ? undefined : across ? 'x' : 'y';
  return isLettered ? (has('x', outside) ? 'x' : 'y') : undefined;
}

function partOf(words: string[], has: Has, text: string): AxisHeading['part'] {
  if (/(?<![a-z.])d?ddmm(\.m+)?(?![a-z])/i.test(text)) return 'packed';
  if (
    has('sexagesimal') ||
    (has('minutes') && (words.some((word) => /^(deg|dd$|grad)/.test(word)) || has('seconds')))
  )
    return 'sexagesimal';
  if (has('minutes') || words.includes('m')) return 'minutes';
  if (has('seconds')) return 'seconds';
  return has('side') ? 'side' : 'whole';
}

/** The words of a text, with those that run together, as in `LATDEG`, taken apart. */
function split(text: string): string[] {
  return wordsOf(text).flatMap((word) => {
    if (rolesOf(word).length > 0) return [word];
    if (/^[xy]m$/.test(word)) return [...word];
    const halves = [...word].map((_, cut) => [word.slice(0, cut), word.slice(cut)]);
    return (
      (word.length > 3 && halves.find((pair) => pair.every((half) => rolesOf(half).length > 0))) || [word]
    );
  });
}

/** The part of an angle that a heading with no axis names, such as `min` after `Lat`. */
export function barePart(heading: string): 'minutes' | 'seconds' | 'side' | undefined {
  if (/^(n(orth)?(or)?s(outh)?|e(ast)?(or)?w(est)?)$/.test(keyOf(heading))) return 'side';
  const [word, ...more] = wordsOf(heading.replace(/''|["″]/, 'sec').replace(/['′]/, 'min'));
  if (word === undefined || more.some((one) => !/^(\d+|[nsew])$/.test(one))) return undefined;

  return (['minutes', 'seconds', 'side'] as const).find((part) => WORDS[part].has(word));
}
