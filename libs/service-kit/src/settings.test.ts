import { scratchFolder } from '@lull/testing';
import { join } from 'node:path';
import { misspeltSettings, readSettings } from './read-settings';
import { SERVICE_NAMES, SETTINGS } from './settings';
import { settingsTable } from './settings-table';

function problemsOf(user, env) {
  try {
    readSettings(user, env);
    return [];
  } catch (error) {
    return error.message.split('\n');
  }
}

test.each(SERVICE_NAMES)('%s listens on loopback unless told otherwise', (name) => {
  const { LULL_LISTEN, LULL_METRICS_LISTEN } = readSettings(name, { LULL_LISTEN: '' });
  expect([LULL_LISTEN.host, LULL_METRICS_LISTEN.host]).toEqual(['127.0.0.1', '127.0.0.1']);
});

test('names every bad variable with its cure, and shows no value', () => {
  const env = {
    LULL_LISTEN: '50051',
    LULL_CONCURRENT_RUNS: '1.5',
    LULL_TOKEN: 'my secret',
    LULL_NATS_URL: 'http://a',
  };
  const problems = problemsOf('optimizer', env);
  expect(problems.map((line) => line.split(':')[0]).sort()).toEqual(Object.keys(env).sort());
  expect(problems).toContain(
    'LULL_CONCURRENT_RUNS: its value cannot be used. Give a whole number from 1 to 64.',
  );
  expect(problems.join()).not.toContain('my secret');
});

test('a service ignores the variables of others', () => {
  expect(problemsOf('farm-power', { LULL_NATS_CREDS_FILE: '/no/such/file' })).toEqual([]);
});

const folder = scratchFolder({ token: 'abc\n', empty: '', pem: '-----BEGIN CERTIFICATE-----\n' });
const [token, empty, pem] = ['token', 'empty', 'pem'].map((name) => join(folder, name));

test('a token file may end in a line break', () => {
  expect(readSettings('client', { LULL_TOKEN_FILE: token }).LULL_TOKEN_FILE).toBe('abc');
});

test.each([
  [{ LULL_TOKEN: '' }, 'LULL_TOKEN: it is empty'],
  [{ LULL_TOKEN_FILE: empty }, 'LULL_TOKEN_FILE: its value cannot be used'],
  [{ LULL_TOKEN: 'a', LULL_TOKEN_FILE: token }, 'LULL_TOKEN_FILE is set too'],
  [{ LULL_TLS_KEY_FILE: pem }, 'it needs LULL_TLS_CERT_FILE'],
  [{ LULL_TLS_CLIENT_CA_FILE: pem }, 'it needs LULL_TLS_CERT_FILE'],
  [{ LULL_TLS_CERT_FILE: pem, LULL_TLS_KEY_FILE: pem }, 'the certificate and key cannot be used'],
  [{ LULL_TLS_CA_FILE: token }, 'Give the path of a PEM file'],
  [{ LULL_NATS_USER: 'lull' }, 'it needs LULL_NATS_PASSWORD'],
])('security that is half set up is refused, not left off: %#', (env, message) => {
  expect(problemsOf('optimizer', env)).toEqual([expect.stringContaining(message)]);
});

test('warns of a misspelt variable', () => {
  expect(misspeltSettings({ LULL_TOKN: 'a', LULL_TOKEN: 'a', LULL_DEBUG: '1', LULL_THREADS: '2' })).toEqual([
    'LULL_TOKN is not a setting. Did you mean "LULL_TOKEN"?',
  ]);
});

test.each([
  ['a:1, tls://user:pass@[::1]:2', ['nats://a:1', 'tls://user:pass@[::1]:2']],
  ['nats://a', ['nats://a']],
  ['nats://', undefined],
  ['a:1,', undefined],
])('LULL_NATS_URL of "%s"', (text, urls) => {
  expect(SETTINGS.LULL_NATS_URL.kind.safeParse(text).data?.map(String)).toEqual(urls);
});

test("the manual's table gives a setting with its users and its default", () => {
  expect(settingsTable()).toContain('\n| `LULL_DRAIN_SECONDS` | W P O | `20` | How long open work');
});
