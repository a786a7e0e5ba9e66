import { strToU8, zipSync } from 'fflate';

type Cell = string | number | { days: number } | null;

function cellXml(cell: Cell, at: string) {
  if (cell === null) return '';
  if (typeof cell === 'string') return `<c r="${at}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  return typeof cell === 'number'
    ? `<c r="${at}"><v>${cell}</v></c>`
    : `<c r="${at}" s="1"><v>${cell.days}</v></c>`;
}

/** The parts of an .xlsx workbook. `{ days }` is a cell formatted as a date. */
export function workbookParts(...sheets: Cell[][][]): Record<string, string> {
  const main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
  const relations = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const each = (xml: (n: number) => string) => sheets.map((_, i) => xml(i + 1)).join('');
  const rowXml = (row: Cell[], r: number) =>
    `<row r="${r + 1}">${row.map((cell, c) => cellXml(cell, String.fromCharCode(65 + c) + (r + 1))).join('')}</row>`;
  return {
    'xl/workbook.xml': `<workbook ${main} xmlns:r="${relations}"><sheets>${each((n) => `<sheet name="S${n}" sheetId="${n}" r:id="r${n}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((n) => `<Relationship Id="r${n}" Type="${relations}/worksheet" Target="worksheets/sheet${n}.xml"/>`)}<Relationship Id="s" Type="${relations}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml': `<styleSheet ${main}><cellXfs count="2"><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(
      sheets.map((rows, i) => [
        `xl/worksheets/sheet${i + 1}.xml`,
        `<worksheet ${main}><sheetData>${rows.map(rowXml).join('')}</sheetData></worksheet>`,
      ]),
    ),
  };
}

export const zipped = (parts: Record<string, string>) =>
  zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])), {
    mtime: '2020-01-01',
  });

export const workbook = (...sheets: Cell[][][]) => zipped(workbookParts(...sheets));
