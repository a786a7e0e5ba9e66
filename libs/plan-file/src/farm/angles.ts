const PART = String.raw`(\d{1,3}(?:\.\d+)?)`;
const ANGLE = new RegExp(
  String.raw`^([NSEW]?) ?([+-]?) ?${PART}(?: ?[°: -] ?(?:${PART}(?: ?[': -] ?(?:${PART} ?"?)?)?)?)? ?([NSEW]?)$`,
);

const SIDE_WORDS = /NORTH|NORD|SOUTH|SÜD|EAST|OST|WEST|(?<=^|[\d '"°])O(?=$|[\d ])/g;

/** Brings the many marks for degrees, minutes and seconds to `°`, `'` and `"`, and sides to their letters. */
const tidied = (cell: string): string =>
  cell
    .replace(/Â?[°º˚⁰*^]|(?<=\d) ?(?:deg|d|o)(?= ?\d)/g, '°')
    .toUpperCase()
    .replace(/\s+/g, ' ')
    .replace(/[−–]/g, '-')
    .replace(/[′’‘´`]|(?<=\d)M(?= ?[\dNSEW]|$)/g, "'")
    .replace(/[″”“]|''/g, '"')
    .replaceAll(',', '.')
    // Charts put the mark before the decimals: 54°00'.250
    .replace(/(['"°]) ?(\.\d+)/, '$2$1')
    .replace(SIDE_WORDS, (word) => (word[0] === 'O' ? 'E' : word[0]));

/** Whether a cell names its hemisphere. */
export const hasSide = (cell: string): boolean => /^[NSEW]|[NSEW]$/.test(tidied(cell));

/** Degrees as charts give them, such as `51°34.715'N` or `002-00-54E`. `letters` are the positive and the negative side. */
export function parseAngle(cell: string, letters: string): number | undefined {
  // Navigators run the parts together, with two digits for a latitude's degrees and three for a longitude's.
  const packed =
    letters === 'NS' ? /^(\d\d)(\d\d)(\d\d)?(?=(\.\d+)? ?[NS]$)/ : /^(\d{3})(\d\d)(\d\d)?(?=(\.\d+)? ?[EW]$)/;
  const text = tidied(cell.slice(0, 40)).replace(packed, (_, ...parts: string[]) =>
    parts.slice(0, 3).join(' ').trim(),
  );
  const match = cell.length < 40 ? ANGLE.exec(text) : null;
  if (match === null) return undefined;
  const [side, isNegative] = [match[1] + match[6], match[2] === '-'];
  const parts = match.slice(3, 6).filter((part) => part !== undefined);
  const [degrees, minutes = 0, seconds = 0] = parts.map(Number);
  if (!['', ...letters].includes(side) || (isNegative && side === letters[0])) return undefined;
  if (minutes >= 60 || seconds >= 60 || parts.slice(0, -1).some((part) => part.includes('.')))
    return undefined;
  return (isNegative || side === letters[1] ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600);
}

/** The side that a cell of its own gives, as a letter; empty if it gives none of the two. */
export function sideIn(cell: string, letters: string): string {
  const sides = tidied(cell).replace(/[ /.]/g, '');
  if (/^[+-]1?$/.test(sides)) return letters[sides[0] === '+' ? 0 : 1];
  return /^[NS]?[EW]?$/.test(sides) ? ([...sides].find((side) => letters.includes(side)) ?? '') : '';
}

/** Latitude and longitude from one cell, where letters tell them apart: `54°00'N 2°00'E`. */
export function parsePosition(cell: string): [latitudeDeg: number, longitudeDeg: number] | undefined {
  const match = /^([NS][^NSEW]+?|[^NSEW]+[NS])[\s,;/]*([EW][^NSEW]+|[^NSEW]+[EW])$/.exec(
    cell.slice(0, 80).toUpperCase(),
  );
  const [latitude, longitude] = [
    parseAngle(match?.[1].trim() ?? '', 'NS'),
    parseAngle(match?.[2].trim() ?? '', 'EW'),
  ];
  return latitude === undefined || longitude === undefined ? undefined : [latitude, longitude];
}
