import { groupBy, listSome, plural, suggest, type Place } from '@lull/foundation';
import { refuse } from '../input/refuse';
import { nameMatcher } from '../input/names';
import type { LayoutReading } from './reading';
import { keyOf, wordSet, wordsOf } from './words';

/** What a layout says of one of its points, which may show that it is no working turbine. */
export interface Candidate {
  id: string;
  at: Place;
  type?: string;
  /** Its other names. */
  names?: string[];
  /** What it is said to be, in columns such as `category`. */
  kinds?: string[];
  /** Its folder, layer or description, which counts for less than its name. */
  hints?: string[];
  /** The substation that it feeds. */
  substation?: string;
  /** Why it is not in service. */
  status?: string;
}

const TURBINE =
  /turbin|^(wtgs?|wt|wea|wka|wec|windmill|windenergieanlage|windkraftanlage|vindmolle|eolienne|aerogenerador)$/;
const STRUCTURES =
  /sub ?station|sub stn|umspann|transformer|converter|konverter|onderstation|sous station|met(eo\w*)? ?(mast|tower|station)|messmast|meetmast|weather station|lidar|buoy|electroly[sz]er|platt?form|helipad/;
const SHORT_NAMES = wordSet('oss osp ohvs ohvss otm ocs ocp esp onss mast');
/** These name a structure in a column of kinds, but may be part of a turbine's name. */
const OTHER_KINDS = wordSet(
  'port harbour harbor cable cables joint boundary corner landfall anchor mooring wreck met sub ss hub',
);
/** A turbine too may be of a maker's platform, float on a spar buoy, or bear a chart's symbol. */
const ALSO_OF_TURBINES =
  /^(?!.*(sub ?station|oss|osp|hv|convert|transform)).*(platt?form|buoy|anchor|mooring|hub)/i;
const DOUBTFUL_NAMES = wordSet('ss mm uw sub met port harbour harbor');
const QUALIFIER = /^(\d+|[a-z]|north|south|east|west|alpha|beta|ac|dc)$/;

const isTurbine = (text: string) => wordsOf(text).some((word) => TURBINE.test(word));

/** Whether a type says no more than that this is a turbine. */
export const isPlainTurbine = (type: string): boolean =>
  /^(offshore|onshore|floating|fixed)?(wind)?(turbines?(generator)?|wtgs?|wt|wea|wec|windmill|generator|windenergieanlage)$/.test(
    keyOf(type),
  );

function isOtherKind(text: string): boolean {
  const words = wordsOf(text);
  if (isTurbine(text)) return false;
  return (
    STRUCTURES.test(words.join(' ')) ||
    words.some((word) => SHORT_NAMES.has(word)) ||
    OTHER_KINDS.has(words[words.length - 1])
  );
}

/** `DOW_OSS` and `Met mast 2` end in a structure's name; `OSS1-A04` is a turbine that feeds one. */
function endsIn(text: string, isName: (word: string, upToIt: string) => boolean): boolean {
  const words = wordsOf(text);
  if (isTurbine(text)) return false;
  if (words.length > 1 && QUALIFIER.test(words[words.length - 1])) words.pop();
  return words.length > 0 && isName(words[words.length - 1], words.slice(-2).join(' '));
}

const STRUCTURE_AT_END = new RegExp(`(${STRUCTURES.source})\\w*$`);
const STRUCTURE_WITH_NAME = new RegExp(
  `^(offshore |onshore )?(${STRUCTURES.source})\\w*( [a-z]{3,}){0,2}( \\d+)?$`,
);
const namesStructure = (name: string) =>
  (!isTurbine(name) && STRUCTURE_WITH_NAME.test(wordsOf(name).join(' '))) ||
  endsIn(name, (word, last) => SHORT_NAMES.has(word) || STRUCTURE_AT_END.test(last));
const describesStructure = (text: string) =>
  wordsOf(text).length <= 4 &&
  !/\b(near|next|to|from|by|via|of|with|feeds|on|at)\b/i.test(text) &&
  (namesStructure(text) || /^(boundar|cables?\b|ports?$)/i.test(text));

/** The points that are working turbines. The others are left out, with a warning. */
export function turbinesAmong<Point extends Candidate>(
  points: readonly Point[],
  reading: LayoutReading,
  wayOut = "list it under the layout's keep",
): Point[] {
  const [kept, unwanted] = (['keep', 'leaveOut'] as const).map((key) =>
    listed(reading.keys[key] ?? [], points, reading.file),
  );
  const { typeNames } = reading.keys;
  const typeOf = nameMatcher(typeNames);
  const isDoubtful = (id: string) => endsIn(id, (word) => DOUBTFUL_NAMES.has(word));
  const isFew = (count: number, share: number) =>
    count <= Math.max(1, share * points.length) && points.length > 1;
  const dropsDoubtful = isFew(points.filter(({ id }) => isDoubtful(id)).length, 0.1);
  const dropsNamed = isFew(points.filter(({ id }) => namesStructure(id)).length, 0.7);
  const groups = groupBy(points, ({ hints = [] }) => hints.find(describesStructure) ?? '');

  const kindsOf = ({ type = '', kinds = [] }: Point) => [...new Set([type, ...kinds])];
  const otherKinds = new Set(
    [...groupBy(points.flatMap(kindsOf), (kind) => kind)]
      .filter(([kind, all]) => isOtherKind(kind) && (!ALSO_OF_TURBINES.test(kind) || isFew(all.length, 0.34)))
      .map(([kind]) => kind),
  );

  function reasonFor({
    id,
    type = '',
    names = [],
    kinds = [],
    hints = [],
    substation,
  }: Point): string | undefined {
    if (typeNames.includes(typeOf(type))) return undefined;
    const kind = [type, ...kinds].find((one) => otherKinds.has(one));
    if (kind !== undefined) return kind;
    if ([type, ...kinds].some(isTurbine)) return undefined;
    if (substation && [id, ...names].includes(substation)) return 'substation';
    if (dropsNamed && (namesStructure(id) || (!isTurbine(id) && names.some(namesStructure))))
      return 'by its name';
    if (dropsDoubtful && isDoubtful(id)) return 'by its name';
    // A folder that is named for a substation may hold the turbines that feed it.
    const hint = hints.find(describesStructure);
    const isCluster =
      hint !== undefined &&
      /(\d|\b[a-z]|north|south|east|west)$/i.test(hint) &&
      (groups.get(hint)?.length ?? 0) > 1;
    return hint && !isCluster && ![id, ...names].some(isTurbine) ? hint : undefined;
  }

  const wanted = points.filter(({ id }) => !unwanted.has(id));
  reading.leaveOut('as the plan asks,', [...unwanted]);
  const reasons = new Map(wanted.map((point) => [point, kept.has(point.id) ? undefined : reasonFor(point)]));
  const turbines = wanted.filter((point) => reasons.get(point) === undefined);
  const others = wanted.filter((point) => reasons.get(point) !== undefined);
  report(
    others,
    others.map((point) => `${point.id} (${reasons.get(point)?.slice(0, 40)})`),
    'no turbine',
    wayOut,
    reading,
  );

  const odd = turbines.find(
    ({ id, kinds = [] }) => dropsNamed && namesStructure(id) && kinds.some(isTurbine) && !kept.has(id),
  );
  if (odd)
    reading.warn(
      `${odd.id} is read as the turbine that the file calls it. If it is none, list it under the layout's leaveOut.`,
      odd.at,
    );

  // A farm that is wholly planned, or wholly gone, is what the user asked for.
  const idle = turbines.filter(({ id, status }) => status && !kept.has(id));
  if (idle.length === turbines.length) return turbines;
  report(
    idle,
    idle.map(({ id, status }) => `${id} (${status})`),
    'not in service',
    wayOut,
    reading,
  );
  const isIdle = new Set(idle);
  return turbines.filter((point) => !isIdle.has(point));
}

function report(
  points: readonly Candidate[],
  labels: string[],
  why: string,
  wayOut: string,
  reading: LayoutReading,
): void {
  if (points.length === 0) return;
  reading.leaveOut(`${plural(points.length, 'point')}, as ${why}:`, labels);
  reading.warn(`left out as ${why}: ${listSome(labels)}. To read one all the same, ${wayOut}.`, points[0].at);
}

function listed(written: readonly string[], points: readonly Candidate[], file: string): Set<string> {
  const ids = written.length > 0 ? points.map(({ id }) => id) : [];
  const named = written.map(nameMatcher(ids));
  const stranger = named.find((id) => !ids.includes(id));
  if (stranger !== undefined)
    refuse({}, 'UNKNOWN_TURBINE', `${file} has no point "${stranger}"`, suggest(stranger, ids));
  return new Set(named);
}
