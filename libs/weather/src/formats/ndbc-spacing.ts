const OPENING_LENGTH = 4096;
const CELL_HEADER = /^[ "]{0,9}#?YY(?:YY)?[ "]*([,;\t])[ "]*MM[ "]*\1[ "]*DD[ "]*\1[ "]*hh[ "]*\1/im;
const PASTED_HEADER = /^[ \xa0]*#?YY(?:YY)?[ \xa0]+MM[ \xa0]+DD[ \xa0]+hh[ \xa0]/im;

/** True of the start of an NDBC file that has been through a spreadsheet or a web page. */
export const isRespaced = (opening: string): boolean =>
  CELL_HEADER.test(opening) || PASTED_HEADER.test(opening);

/** Puts such a file back into columns set apart by spaces, line for line. An empty cell is missing. */
export function respace(text: string): string {
  const delimiter = CELL_HEADER.exec(text.slice(0, OPENING_LENGTH))?.[1];
  if (delimiter === undefined) return text.replaceAll('\xa0', ' ');
  let headerWidth = 0;
  return text.replace(/[^\r\n]+/g, (line) => {
    const cells = line.split(delimiter, 100).map((cell) => cell.replaceAll('"', '').trim().replace(',', '.'));
    const width = cells.findLastIndex((cell) => cell !== '') + 1;
    const isRow = /^\d/.test(cells[0]);
    if (!isRow && CELL_HEADER.test(line)) headerWidth = width;
    return cells
      .slice(0, isRow ? Math.max(width, headerWidth) : width)
      .map((cell) => cell || 'MM')
      .join(' ');
  });
}
