import fc from 'fast-check';
import { parse } from 'yaml';
import { editText } from './text-edit';
import { editPlanBytes } from './plan-text';

const entry = { campaign: 'service', turbine: 'A1', start: '2027-06-09T08:00' };
const written = '{ campaign: service, turbine: A1, start: 2027-06-09T08:00 }';
const add = { list: 'pinned', entry };
const remove = (index) => ({ list: 'pinned', index });

test.each([
  ['no such key', 'name: x   # ours\n# a: 1\n', `name: x   # ours\n# a: 1\n\npinned:\n  - ${written}\n`],
  ['no last line break', 'name: x', `name: x\n\npinned:\n  - ${written}`],
  ['an end of document', 'name: x\n...\n', `name: x\n\npinned:\n  - ${written}\n...\n`],
  ['Windows line ends', 'name: x\r\n', `name: x\r\n\r\npinned:\r\n  - ${written}\r\n`],
  ['an empty flow list', 'pinned: []  # none\nb: 1\n', `pinned: [${written}]  # none\nb: 1\n`],
  ['a flow list', 'pinned: [{a: 1}]\n', `pinned: [{a: 1}, ${written}]\n`],
  [
    'a block list with comments',
    'pinned:\n    - a: 1\n      b: 2 # why\n\n# Next\nc:   3\n',
    `pinned:\n    - a: 1\n      b: 2 # why\n    - ${written}\n\n# Next\nc:   3\n`,
  ],
  ['a list that is not indented', 'pinned:\n- a: 1\nc: 3\n', `pinned:\n- a: 1\n- ${written}\nc: 3\n`],
  ['a block of text last', 'pinned:\n- a: |\n    x\nc: 3\n', `pinned:\n- a: |\n    x\n- ${written}\nc: 3\n`],
  ['entries commented out', 'pinned: # soon\n  # - a\n', `pinned: # soon\n  - ${written}\n  # - a\n`],
])('adding to %s changes nothing else, and removing gives the file back', (_, before, after) => {
  expect(editText(before, add)).toBe(after);
  expect(editText(after, remove(parse(after).pinned.length - 1))).toBe(before);
});

test.each([
  [
    'a block section',
    'crew:\n  size: 6 # all\nb: 1\n',
    `crew:\n  size: 6 # all\n  away:\n    - ${written}\nb: 1\n`,
  ],
  ['a flow section', 'crew: { size: 6 }\n', `crew: { size: 6, away: [${written}] }\n`],
  ['a file in braces', 'crew:\n  away: { file: a.csv }\n', `crew:\n  away: [{ file: a.csv }, ${written}]\n`],
  [
    'a file in a block',
    'crew:\n  away:\n    file: a.csv # ours\n    sheet: b\n',
    `crew:\n  away:\n    - file: a.csv # ours\n      sheet: b\n    - ${written}\n`,
  ],
])('an entry is added to a list within %s', (_, before, after) => {
  expect(editText(before, { list: 'crew.away', entry })).toBe(after);
});

test.each([
  ['name: x\n', ['on'], 'name: x\n\non: true\n'],
  ['on: false # for now\n', ['on'], 'on: true # for now\n'],
  ['on:\nb: 1\n', ['on'], 'on: true\nb: 1\n'],
  ['a: { b: [c, d] }\n', ['a', 'b', 1], 'a: { b: [c, true] }\n'],
  ['{ "name": "x" }', ['on'], '{ "name": "x", "on": true }'],
])('a value is set in %j', (before, at, after) => {
  expect(editText(before, { at, value: true })).toBe(after);
});

test('JSON stays JSON', () => {
  const once = editText('{\n  "name": "x"\n}\n', add);
  const twice = editText(once, { list: 'pinned', entry: { done: true, hours: 3 } });
  expect(JSON.parse(twice)).toEqual({ name: 'x', pinned: [entry, { done: true, hours: 3 }] });
  expect(JSON.parse(editText(twice, remove(0))).pinned).toEqual([{ done: true, hours: 3 }]);
  const renamed = editText(twice, { list: 'pinned', index: 1, entry: { left: 2, hours: 3 } });
  expect(JSON.parse(renamed).pinned[1]).toEqual({ left: 2, hours: 3 });
});

test('a changed entry keeps its place, its quotes and its comments', () => {
  const text = "pinned:\n  - campaign: 'service'  # crane\n    turbine: A1\n    start: 2027-06-01 # booked\n";
  expect(editText(text, { ...add, index: 0 })).toBe(text.replace('2027-06-01', entry.start));
});

test('a removed entry leaves its comments', () => {
  const text = 'pinned:\n  # first\n  - a: 1 # crane\n    b: "#2"\n  - { a: 3 }\n';
  expect(editText(text, remove(0))).toBe('pinned:\n  # first\n  # crane\n  - { a: 3 }\n');
});

test.each([
  ['is an alias', 'a: &x [{ b: 1 }]\npinned: *x\n', add],
  ['is used elsewhere', 'pinned: &x [{ b: 1 }]\na: *x\n', add],
  ['holds an anchor', 'pinned:\n  - &x { b: 1 }\na: *x\n', remove(0)],
])('a list that %s is refused', (_, text, edit) => {
  expect(() => editText(text, edit)).toThrow('Write it out as a plain list');
});

test.each([
  ['UTF-8 with a mark', (text) => Buffer.from(`\ufeff${text}`), '"Ø1"'],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le'), '"Ø1"'],
  ['big-endian UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(), '"Ø1"'],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1'), '"\\u00d81"'],
])('a file in %s stays so', (_, encode, id) => {
  const edited = editPlanBytes(encode('name: Rødsand\n'), { list: 'pinned', entry: { turbine: 'Ø1' } });
  expect(edited).toEqual(encode(`name: Rødsand\n\npinned:\n  - { turbine: ${id} }\n`));
});

test('any run of edits, with any names, gives the list that it should and keeps every comment', () => {
  const layouts = [
    '# c1\nname: x # c2\n',
    'pinned: [ # c1\n  { a: p }, # c2\n  { a: q } # c3\n  ]\nname: x\n',
    'pinned: [\n  { a: p, # c1\n    b: q },\n  { a: r }, # c2\n  ]\n',
    'pinned:\r\n  - # c1\r\n    a: p # c2\r\n    # c3\r\n    b: q\r\n  - { a: r } # c4\r\nname: x\r\n',
    '{ "pinned": [{ "a": "p" }], "name": "x" }',
  ];
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.constantFrom('null', '007', '# x', 'a: b', '*a', '-'),
  );
  const step = fc.record({
    kind: fc.constantFrom('add', 'change', 'remove'),
    place: fc.nat(),
    entry: fc.record({ a: text, b: text }, { requiredKeys: ['a'], noNullPrototype: true }),
  });
  const holds = fc.property(fc.constantFrom(...layouts), fc.array(step, { maxLength: 6 }), (first, steps) => {
    let [plan, list] = [first, parse(first).pinned ?? []];
    for (const { kind, place, entry } of steps) {
      const index = kind === 'add' || list.length === 0 ? undefined : place % list.length;
      const added = kind === 'remove' && index !== undefined ? [] : [entry];
      plan = editText(plan, { list: 'pinned', index, entry: added[0] });
      list = list.toSpliced(index ?? list.length, 1, ...added);
      expect(parse(plan).pinned ?? []).toEqual(list);
    }
    expect(plan.match(/# c\d/g)?.sort()).toEqual(first.match(/# c\d/g)?.sort());
  });
  fc.assert(holds, { seed: 1, numRuns: 400 });
});
