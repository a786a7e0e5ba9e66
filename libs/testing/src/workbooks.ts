import { strToU8, zipSync } from 'fflate';

type Cell = string | number | { days: number } | { error: string } | null;

/** A sheet's rows, or those with what else a test says of it. `merged` holds ranges such as `C2:C3`. */
type Sheet = Cell[][] | { rows: Cell[][]; name?: string; isHidden?: boolean; merged?: string[] };

const lettersOf = (column: number): string =>
  (column < 26 ? '' : lettersOf(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

function cellXml(cell: Cell, at: string) {
  if (cell === null) return '';
  if (typeof cell === 'string') return `<c r="${at}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  if (typeof cell === 'number') return `<c r="${at}"><v>${cell}</v></c>`;
  return 'error' in cell
    ? `<c r="${at}" t="e"><v>${cell.error}</v></c>`
    : `<c r="${at}" s="1"><v>${cell.days}</v></c>`;
}

/** The parts of an .xlsx workbook. `{ days }` is a cell formatted as a date. */
export function workbookParts(...given: Sheet[]): Record<string, string> {
  const sheets = given.map((sheet) => (Array.isArray(sheet) ? { rows: sheet } : sheet));
  const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const relations = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const each = (xml: (n: number) => string) => sheets.map((_, i) => xml(i + 1)).join('');
  const rowXml = (row: Cell[], r: number) =>
    `<row r="${r + 1}">${row.map((cell, c) => cellXml(cell, lettersOf(c) + (r + 1))).join('')}</row>`;
  return {
    'xl/workbook.xml': `<workbook ${main} xmlns:r="${relations}"><sheets>${each((n) => `<sheet name="${sheets[n - 1].name ?? `S${n}`}" state="${sheets[n - 1].isHidden ? 'hidden' : 'visible'}" sheetId="${n}" r:id="r${n}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((n) => `<Relationship Id="r${n}" Type="${relations}/worksheet" Target="worksheets/sheet${n}.xml"/>`)}<Relationship Id="s" Type="${relations}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet ${main}><cellXfs count="2"><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(
      sheets.map(({ rows, merged = [] }, i) => [
        `xl/worksheets/sheet${i + 1}.xml`,
        `<worksheet ${main}><sheetData>${rows.map(rowXml).join('')}</sheetData><mergeCells>${merged.map((range) => `<mergeCell ref="${range}"/>`).join('')}</mergeCells></worksheet>`,
      ]),
    ),
  };
}

export const zipped = (parts: Record<string, string>) =>
  zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])), {
    mtime: '2020-01-01',
  });

export const workbook = (...sheets: Sheet[]) => zipped(workbookParts(...sheets));
