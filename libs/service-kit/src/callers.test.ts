import { scratchFolder } from '@lull/testing';
import { join } from 'node:path';
import { callersOf } from './callers';
import { readSettings } from './read-settings';

const read = (text, env = {}) =>
  callersOf(
    readSettings('optimizer', {
      LULL_CALLERS_FILE: join(scratchFolder({ 'callers.yaml': text }), 'callers.yaml'),
      ...env,
    }),
  );

test.each([
  ['a list', '- { name: Bøje Bank, token: 0012 }\n- { name: ops, token: 1e3, admin: true }'],
  [
    'a list under a key',
    '\ufeffcallers:\r\n  - name: Bøje Bank\r\n    token: "0012"\r\n    admin: false\r\n  - { name: ops, token: 1e3, admin: true }',
  ],
  ['JSON', '[{"name":"Bøje Bank","token":"0012"},{"name":"ops","token":"1e3","admin":true}]'],
])('reads %s, with tokens as they are written', (_, text) => {
  expect([...read(text, { LULL_TOKEN: 'shared' })]).toEqual([
    ['shared', { name: '', admin: true }],
    ['0012', { name: 'Bøje Bank', admin: false }],
    ['1e3', { name: 'ops', admin: true }],
  ]);
});

const FIRST = '- { name: a, token: secret-1 }\n';

test.each([
  ['', ':1: this is no list of callers'],
  ['callers: []', ':1: this is no list of callers'],
  ['a: secret-1', ':1: this is no list of callers'],
  [`${FIRST}- { name: b, token: "secret-2 }`, ':2: this is not valid YAML'],
  [`${FIRST}- { name: b, token: *secret-2 }`, 'this is not valid YAML'],
  [`${FIRST}- { name: b }`, ':2: token: it is missing'],
  [`${FIRST}- name: b\n  token:`, ':3: token: it is missing'],
  [`${FIRST}- { name: b, token:secret-2 }`, ':2: this is no caller, or has an unknown key'],
  [
    `${FIRST}- { name: b, token: secret-2, admin: no }`,
    ':2: admin: it is missing or cannot be used. Give true or false.',
  ],
  [`${FIRST}- { name: "b\\nc", token: secret-2 }`, ':2: name:'],
  [`${FIRST}- { name: (shared token), token: secret-2 }`, ':2: name:'],
  [`${FIRST}- { name: a, token: secret-2 }`, ':2: name: "a" is listed twice'],
  [`${FIRST}- { name: b, token: secret-1 }`, ':2: token: "a" has this token too'],
  [`${FIRST}- { name: b, token: secret-0 }`, ':2: token: this is LULL_TOKEN'],
])('refuses %j by its line, and shows no token', (text, message) => {
  const attempt = () => read(text, { LULL_TOKEN: 'secret-0' });
  expect(attempt).toThrow(message);
  expect(attempt).toThrow(/callers\.yaml/);
  expect(attempt).not.toThrow(/secret/);
});

test.each(['latin1', 'utf16le'])('refuses a file in %s, whose names would be misread', (encoding) => {
  expect(() => read(Buffer.from('- { name: Bøje, token: a }', encoding))).toThrow(
    'Give the path of a UTF-8 file',
  );
});
