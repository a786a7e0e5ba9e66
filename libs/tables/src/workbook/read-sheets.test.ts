import { range } from '@lull/foundation';
import { workbook, workbookParts, zipped } from '@lull/testing';
import { numberColumn, openTable, openTables, workbookSheets } from '..';

const SHEET = 'xl/worksheets/sheet1.xml';
const SPEC = { columns: { id: [], power: [] }, required: [['id' as const]] };
const textOf = async (bytes) => (await workbookSheets(bytes, 'f'))[0].text;

/** A workbook whose one sheet has these rows of XML. */
const withXml = (rows: string, more = {}) =>
  zipped({
    ...workbookParts([]),
    [SHEET]: `<x:worksheet><x:sheetData>${rows}</x:sheetData></x:worksheet>`,
    ...more,
  });

test('each kind of cell becomes the text that CSV would have', async () => {
  const shared = '<sst><si><r><t>R&amp;</t></r><r><t>D_x000A_ship</t></r><rPh><t>no</t></rPh></si></sst>';
  const cells = [
    '<c t="s"><v>0</v></c>',
    '<c t="b"><v>1</v></c>',
    '<c t="e"><f>A9</f><v>#REF!</v></c>',
    '<c t="str"><f>""</f><v></v></c>',
    '<c><f>1+1</f><v/></c>',
    '<c><v>1.125</v></c>',
    '<c s="1"><v>43537.583333333</v></c>',
    '<c s="1"><v>1.25</v></c>',
    '<c t="d"><v>2019-03-13T00:00:00Z</v></c>',
  ];
  expect(
    await textOf(withXml(`<row/><row>${cells.join('')}</row>`, { 'xl/sharedStrings.xml': shared })),
  ).toBe(
    ',,,,,,,,\n"R&D\nship",true,#REF!,,#NOT_CALCULATED!,1.1250,2019-03-13T14:00:00,30:00:00,2019-03-13\n',
  );
});

test.each([
  ['dd\\.mm\\.yyyy\\ hh:mm;@', '2019-03-13', undefined],
  ['[$-407]d/ mmm yy', '2019-03-13', undefined],
  ['mm:ss.0', '2019-03-13', undefined],
  ['#,##0.0\\ &quot;kW&quot;', '43537', 'kW'],
  ['General &quot;days&quot;', '43537', 'days'],
  ['0.0%', '43537', '%'],
  ['0.00E+00;[Red]0', '43537', undefined],
])('the format %s gives %s, in the unit %s', async (code, text, unit) => {
  const styles = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="${code}"/></numFmts><cellStyleXfs><xf numFmtId="0"/></cellStyleXfs><cellXfs><xf numFmtId="164"/></cellXfs></styleSheet>`;
  const [sheet] = await workbookSheets(
    withXml('<row><c><v>43537</v></c></row>', { 'xl/styles.xml': styles }),
    'f',
  );
  expect([sheet.text, [...(sheet.units.get(0) ?? [])][0]]).toEqual([`${text}\n`, unit]);
});

test('a workbook from an old Mac counts its days from 1904', async () => {
  const parts = workbookParts([[{ days: 42075 }, { days: 0.25 }]]);
  const book = parts['xl/workbook.xml'].replace('<sheets>', '<workbookPr date1904="1"/>$&');
  expect(await textOf(zipped({ ...parts, 'xl/workbook.xml': book }))).toBe('2019-03-13,06:00:00\n');
});

test('a merged cell stands in each row that it spans, but makes no row and no column', async () => {
  const rows = [['Title'], ['a', 1], [null, 2], ['b', 3], [], [null, { error: '#N/A' }]];
  expect(await textOf(workbook({ rows, merged: ['A1:B1', 'A2:A3', 'A4:A5', 'B4:B5'] }))).toBe(
    'Title,\na,1\na,2\nb,3\n,\n,\n',
  );
});

test('a line is a row, however many lines its cells have', async () => {
  const rows = [['Two\nlines'], ['id', 'power'], ['a\nb\nc', 1], ['d', { error: '#DIV/0!' }]];
  const table = await openTable(workbook(rows), 'f', SPEC);
  expect(table.read({ kw: numberColumn(table, 1, { optional: true }) })).toEqual({
    lines: [3, 4],
    columns: { kw: Float64Array.of(1, NaN) },
  });
  expect(() => table.read({ kw: numberColumn(table, 1, { optional: true, refusesErrors: true }) })).toThrow(
    'f:4: power: "#DIV/0!" is not a number',
  );
});

test('visible sheets come before hidden ones, and a name chooses any', async () => {
  const rows = [['id'], ['a']];
  const bytes = workbook({ rows, name: 'Old', isHidden: true }, [['Notes']], { rows, name: 'Now' }, [['id']]);
  const names = async (named?) => (await openTables(bytes, 'f', SPEC, named)).map(({ sheet }) => sheet?.name);
  expect([await names(), await names('old')]).toEqual([['Now', 'Old'], ['Old']]);
  await expect(names('Nov')).rejects.toThrow('there is no sheet "Nov". Did you mean "Now"?');
});

test('a long sheet is read whole', async () => {
  const text = await textOf(workbook(range(0, 40_000).map((row) => [row])));
  expect(text).toBe(`${range(0, 40_000).join('\n')}\n`);
});

test('one long text in very many cells is refused by its size', () => {
  const shared = { 'xl/sharedStrings.xml': `<sst><si><t>${'x'.repeat(31_000)}</t></si></sst>` };
  return expect(textOf(withXml('<row><c t="s"><v>0</v></c></row>'.repeat(3000), shared))).rejects.toThrow(
    '93,000,000 characters in its cells are more than the limit',
  );
});
