import { InputError, TimeZone } from '@lull/foundation';
import fc from 'fast-check';
import { decodeText, findTable, numberColumn, parseTime, readTable, textColumn, timeColumn } from '.';
import { toInstantsMs } from './time-column';

const spec = { columns: { id: ['name'], powerKw: ['power'] }, required: [['id', 'powerKw']] } as const;

function read(content, mostRows?) {
  const table = readTable(typeof content === 'string' ? Buffer.from(content) : content, 'f.csv', spec);
  const readers = { id: textColumn(table, table.index.id), kw: numberColumn(table, table.index.powerKw) };
  const { lines, columns } = table.read(readers, mostRows);
  return { ids: columns.id, kw: [...columns.kw], lines, unit: table.unit(table.index.powerKw as number) };
}

describe('decodeText', () => {
  const text = 'id,x\nØ – €,1\n';
  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE with a mark', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE with a mark', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16LE', Buffer.from(text, 'utf16le')],
    ['UTF-16BE', Buffer.from(text, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from('id,x\n\xd8 \x96 \x80,1\n', 'latin1')],
  ])('%s', (_, bytes) => expect(decodeText(bytes, 'f')).toBe(text));

  test.each([
    ['Windows-1251', '\xd2\xf3\xf0\xe1\xe8\xed\xe0'],
    ['Shift JIS', '\x95\x97\x8e\xd4\x81\x40'],
    ['UTF-8 with a stray byte', 'Fr\xc3\xbch \xe9'],
  ])('does not take %s for Windows-1252', (_, name) =>
    expect(() => decodeText(Buffer.from(`id\n${name}`, 'latin1'), 'f')).toThrow('f:2: the encoding'),
  );

  test('refuses a binary file', () =>
    expect(() => decodeText(Buffer.from('PK\x03\x04\x14\0\x06\0\x08abcdefghijk'), 'f')).toThrow(
      'f: the file is not text',
    ));
});

describe('readTable', () => {
  test.each([
    ['commas', 'id,powerKw\nA,1.5\nB,-2'],
    ['semicolons and decimal commas', 'id;powerKw\r\nA;1,5\r\nB;−2\r\n'],
    ['tabs and CR', 'id\tpowerKw\rA\t1,5\rB\t-2\r'],
    ['tabs, quotes and an empty cell', 'note\tid\tpowerKw\n\t"A"\t1.5\n\t"B"\t-2\n'],
    ['blanks', ' id  powerKw\n A   1.5\n B  -2\n'],
    ['a sep line', 'sep=:\nid:powerKw\nA:1.5\nB:-2'],
    ['other names', ' Power (kW) , NAME\n1.5 , A\n-2, "B" '],
    ['a title with a stray quote', '"My farm, 5\n# id and powerKw\n\nid,powerKw\nA,1.5\nB,-2'],
    ['empty rows and columns', ',id,powerKw,,\n,,,,\n,A,1.5,,\n\n,B,-2,,\n,,,,'],
    ['comments and a repeated header', 'id,powerKw\nA,1.5\n# one, two, three\nid,powerKw\nB,-2'],
    ['a wrapped heading', 'id,"Power\n(kW)"\nA,1.5\nB,-2'],
    ['a row of units', 'id,power\n,kW\nA,1.5\nB,-2'],
  ])('%s', (_, text) => expect(read(text)).toMatchObject({ ids: ['A', 'B'], kw: [1.5, -2] }));

  test('gives the stated unit', () => {
    expect(read('id,Power [MW]\nA,1').unit).toBe('MW');
    expect(read('id,power\n-,(W)\nA,1').unit).toBe('W');
  });

  test('keeps odd names, and counts their lines', () =>
    expect(read(`t\nid,powerKw\n"a,b;c""",1\n\n"x\r\ny",2\n'=1+1,3\n#4,4\n'tis,5`)).toMatchObject({
      ids: ['a,b;c"', 'x\r\ny', '=1+1', '#4', "'tis"],
      lines: [3, 5, 7, 8, 9],
    }));

  test('reads quoted line breaks across blocks', () => {
    const { ids, lines } = read(`id,powerKw\n${'"a\nb\nc",1\n'.repeat(20_000)}`);
    expect([new Set(ids), lines.at(-1)]).toEqual([new Set(['a\nb\nc']), 59_999]);
  });

  test.each([
    ['', 'f.csv: the file holds no table'],
    ['title\nid,watts\nA,1', 'f.csv:2: there is no column powerKw among "id", "watts"'],
    ['id,powerKw,power_kw\nA,1,2', 'both stand for powerKw'],
    ['id,powerKw\nA,1,5', 'f.csv:2: the row has 3 cells'],
    ['id,powerKw\nA,1\n"B,2\nC,3', 'f.csv:3: a quoted cell'],
    ['id,powerKw\nA,x\nB,', /2: powerKw: "x" is not a number.*\n.*3: powerKw: the cell is empty/],
  ])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));

  test('a row of units may hold other words, and a turbine may be named like a unit', () => {
    expect(read('id,power\ntext,MW\nA,1')).toMatchObject({ ids: ['A'], unit: 'MW' });
    expect(read('id,power\nkW,1')).toMatchObject({ ids: ['kW'], unit: undefined });
    expect(() => read('id,power\nC,none')).toThrow('"none" is not a number');
  });

  test('stops at the most rows', () => expect(() => read('id,power\nA,1\nB,2', 1)).toThrow('limit of 1'));

  test('a text with another header is not this table', () => {
    expect(findTable('a,b\nid,power\nA,1', 'f', spec)?.read({}).lines).toEqual([3]);
    expect(findTable('a,b', 'f', spec)).toBeUndefined();
  });
});

describe('numbers', () => {
  const column = (delimiter, cells) =>
    read(`id${delimiter}powerKw\n${cells.map((cell) => `A${delimiter}"${cell}"`).join('\n')}`).kw;

  test.each([
    [',', ['1.234', '.5', '650.', '1e3', '+2'], [1.234, 0.5, 650, 1000, 2]],
    [',', ['1.234'], [1.234]],
    [',', ['1,234', '0.5'], [1234, 0.5]],
    [',', ['423,974', '6,151,447'], [423974, 6151447]],
    [';', ['1,234'], [1.234]],
    [';', ['1.234', '0,5', '1.234,5'], [1234, 0.5, 1234.5]],
    [';', ['1.234', '0.5'], [1.234, 0.5]],
    [';', ['1 234,5', '1\u202f234', "1'234.5", '–3'], [1234.5, 1234, 1234.5, -3]],
  ])('after %j, %j', (delimiter, cells, values) => expect(column(delimiter, cells)).toEqual(values));

  test.each([
    [',', ['1,234']],
    [';', ['1.234']],
    [';', ['1,234', '0.5', '0,5']],
  ])('after %j, %j is ambiguous', (delimiter, cells) =>
    expect(() => column(delimiter, cells)).toThrow('could be 1.234 or 1234'),
  );

  test('any decimal is the number that it spells', () => {
    const cell = fc.tuple(fc.nat(9_999_999), fc.stringMatching(/^\d{0,7}$/)).map((parts) => parts.join('.'));
    const property = fc.property(fc.array(cell, { minLength: 1 }), (cells) => {
      expect(column(',', cells)).toEqual(cells.map(Number));
    });
    fc.assert(property, { seed: 1 });
  });

  test.each(['0x10', 'Infinity', '1e999', '1,2,3', '12 kW', 'NaN'])('%s is refused', (cell) =>
    expect(() => column(',', [cell])).toThrow('not a number'),
  );

  test('an optional column keeps unknown apart from zero', () => {
    const table = readTable('id,power\nA,\nB,NA\nC,0\nD', 'f', spec);
    const { columns } = table.read({ kw: numberColumn(table, 1, { optional: true }) });
    expect([...columns.kw]).toEqual([NaN, NaN, 0, NaN]);
  });
});

describe('times', () => {
  const timesOf = (cells, options?) => {
    const table = readTable(`time;x\n${cells.join(';1\n')};1`, 'f', {
      columns: { time: [] },
      required: [['time']],
    });
    return table.read({ time: timeColumn(table, 0, options) }).columns.time;
  };
  const shown = (values) => [...values].map((ms) => new Date(ms).toISOString().slice(0, 16));

  test.each([
    '2019-03-13T14:00',
    '2019/3/13 14:00:00',
    '13.03.2019 14.00',
    '13/03/19 14:00',
    '3/13/2019 2:00:00 PM',
    '13-Mar-19 14:00',
    'Wednesday, March 13, 2019 2 pm',
    '13 March 2019, 14:00',
    '20190313T1400',
    '201903131400',
    '2019031314',
    '43537,58333',
  ])('%s', (cell) =>
    expect(timesOf([cell]).at(0)).toEqual({ wallMs: Date.UTC(2019, 2, 13, 14), dateOnly: false }),
  );

  test.each([
    '2019-03-13 14:00 UTC',
    '2019-03-13t14:00z',
    'Wed, 13 Mar 2019 15:00:00 +0100',
    '13.3.2019 9:00 GMT-5',
    '1552485600',
  ])('%s has an offset', (cell) =>
    expect(shown(toInstantsMs(timesOf([cell]), TimeZone.named('Asia/Tokyo')).instantsMs)).toEqual([
      '2019-03-13T14:00',
    ]),
  );

  test.each([
    '2019-02-30',
    '13/13/2019',
    '1 Foo 2019',
    '2019-03-01 13:00 PM',
    '2019-07-01 14:00 CET',
    '2019-03-01 14:00 CST',
    '12',
    '14:00',
  ])('%s is no time', (cell) => expect(parseTime(cell, 'day-first')).toBeUndefined());

  test('midnight and noon', () =>
    expect(shown(timesOf(['1.3.2019 12:00 AM', '1.3.2019 12:00 PM']).wallMs)).toEqual([
      '2019-03-01T00:00',
      '2019-03-01T12:00',
    ]));

  test('one date settles the order of the whole column', () => {
    expect(shown(timesOf(['01/02/2024', '13/02/2024']).wallMs)[0]).toBe('2024-02-01T00:00');
    expect(shown(timesOf(['01/02/2024', '02/13/2024']).wallMs)[0]).toBe('2024-01-02T00:00');
    expect(shown(timesOf(['01/02/2024'], { dateOrder: 'month-first' }).wallMs)[0]).toBe('2024-01-02T00:00');
    expect(() => timesOf(['01/01/2024', '01/02/2024'])).toThrow('f:3: time: "01/02/2024" is ambiguous');
    expect(() => timesOf(['13/02/2024', '02/13/2024'])).toThrow(
      'f:3: time: "02/13/2024" is not a day-first date',
    );
  });

  test('a repeated hour goes by the order of the rows', () => {
    const zone = TimeZone.named('Europe/Berlin');
    const cells = ['01:30', '02:00', '02:30', '02:00', '02:30', '03:00'].map(
      (clock) => `2021-10-31 ${clock}`,
    );
    const expected = [0, 1, 2, 3, 4, 5].map((i) => Date.UTC(2021, 9, 30, 23, 30 + 30 * i));
    expect([...toInstantsMs(timesOf(cells), zone).instantsMs]).toEqual(expected);
    expect([...toInstantsMs(timesOf(cells.toReversed()), zone).instantsMs]).toEqual(expected.toReversed());
    expect(toInstantsMs(timesOf(['2021-03-28 01:00', '2021-03-28 02:00']), zone).skippedRow).toBe(1);
  });
});

test('any text gives a result or an InputError', () => {
  const piece = fc.constantFrom(
    ...'",;\t\r\n #.-\'/:019'.split(''),
    'id',
    'power',
    '1,234',
    '1/2/2019',
    '\0',
    'é',
  );
  const property = fc.property(fc.array(piece, { size: 'medium' }), (pieces) => {
    try {
      const table = readTable(Buffer.from(`id,power\n${pieces.join('')}`), 'f', spec);
      const { lines, columns } = table.read({
        kw: numberColumn(table, 1, { optional: true }),
        time: timeColumn(table, 0, { optional: true }),
      });
      expect([columns.kw.length, columns.time.wallMs.length]).toEqual([lines.length, lines.length]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test('XML is decoded as it declares, and Japanese is not taken for Windows-1252', () => {
  const kana = Buffer.from([0x83, 0x56, 0x83, 0x4c]);
  const declaration = '<?xml version="1.0" encoding="Shift_JIS"?>';
  expect(decodeText(Buffer.concat([Buffer.from(declaration), kana]), 'a.wtg')).toBe(`${declaration}シキ`);
  expect(() => decodeText(kana, 'a.csv')).toThrow('a.csv:1: the encoding is neither');
});
