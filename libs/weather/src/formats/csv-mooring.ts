import { distanceKm, plural, type Location } from '@lull/foundation';
import type { Context } from '../source';

/** A moored buoy swings about its anchor. */
const SAME_PLACE_KM = 5;
/** A fix is bad if it is one of this few in a row, and of this small a share; more are another place. */
const MOST_BAD_IN_A_ROW = 3;
const MOST_BAD_SHARE = 0.05;
/** A record that is this much at one place is that place's. */
const HOME_SHARE = 0.9;

/** A receiver with no fix gives nothing, a marker, or 0, 0. */
const isFix = ({ latitudeDeg, longitudeDeg }: Location): boolean =>
  Math.abs(latitudeDeg) <= 90 && Math.abs(longitudeDeg) <= 360 && (latitudeDeg !== 0 || longitudeDeg !== 0);

/** Where some fixes lie, whatever a few bad ones say. Undefined if there is none. */
export function middleOf(points: readonly Location[]): Location | undefined {
  const fixes = points.filter(isFix);
  const median = (key: keyof Location) =>
    Float64Array.from(fixes, (fix) => fix[key]).sort()[fixes.length >> 1];
  return fixes.length === 0
    ? undefined
    : { latitudeDeg: median('latitudeDeg'), longitudeDeg: median('longitudeDeg') };
}

/**
 * The rows of a table that is one buoy's record, though each has a position of its own. Rows with a bad fix count.
 * A spell elsewhere, adrift or in harbour, is left out. Undefined if the table holds several places.
 */
export function mooredRows(
  file: string,
  rows: readonly { row: number; wallMs: number; point: Location }[],
  context: Context,
): number[] | undefined {
  const home = middleOf(rows.map(({ point }) => point));
  if (home === undefined) return rows.map(({ row }) => row);
  const isAway = ({ point }: (typeof rows)[number]) =>
    isFix(point) && distanceKm(point, home) > SAME_PLACE_KM;
  const inOrder = rows.toSorted((a, b) => a.wallMs - b.wallMs);
  const homeRows = inOrder.filter((one) => !isAway(one));
  const homeTimes = new Set(homeRows.map(({ wallMs }) => wallMs));
  // Points of a fine grid lie as close as a buoy's fixes, but share their times.
  if (homeTimes.size < HOME_SHARE * homeRows.length) return undefined;

  const spells: (typeof inOrder)[] = [];
  inOrder.forEach((one, i) => {
    if (isAway(one))
      (i > 0 && isAway(inOrder[i - 1]) ? spells[spells.length - 1] : spells[spells.push([]) - 1]).push(one);
  });
  const isSlip = (spell: typeof inOrder) =>
    spell.length <= MOST_BAD_IN_A_ROW && spell.every(({ wallMs }) => !homeTimes.has(wallMs));
  const [slips, elsewhere] = [true, false].map((is) => spells.filter((spell) => isSlip(spell) === is).flat());
  const { location } = context;
  const isWanted = ({ point }: (typeof rows)[number]) =>
    location !== undefined &&
    distanceKm(point, location) <= SAME_PLACE_KM &&
    distanceKm(home, location) > SAME_PLACE_KM;
  if (
    2 * homeRows.length <= rows.length ||
    slips.length > Math.max(MOST_BAD_IN_A_ROW, MOST_BAD_SHARE * rows.length) ||
    elsewhere.length > (1 - HOME_SHARE) * rows.length ||
    elsewhere.some(isWanted)
  )
    return undefined;

  const far = `over ${SAME_PLACE_KM} km from the buoy's usual position`;
  if (slips.length > 0)
    context.describe(file, { notes: [`${plural(slips.length, 'row')} with a bad fix, ${far}`] });
  if (elsewhere.length > 0) {
    context.describe(file, { leftOut: [`${plural(elsewhere.length, 'row')} from elsewhere`] });
    const first = new Date(elsewhere[0].wallMs).toISOString().slice(0, 10);
    context.warn(file, `left out ${plural(elsewhere.length, 'row')} ${far}, the first on ${first}`);
  }
  const isLeftOut = new Set(elsewhere);
  return rows.filter((one) => !isLeftOut.has(one)).map(({ row }) => row);
}
