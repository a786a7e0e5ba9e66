import { didYouMean, InputError, messageOf, type Problem } from '@lull/foundation';
import { createSecureContext } from 'node:tls';
import { SETTINGS, type Setting, type SettingName, type Settings, type SettingsUser } from './settings';

const KEY_PAIRS = [
  ['LULL_TLS_CERT_FILE', 'LULL_TLS_KEY_FILE'],
  ['LULL_NATS_CERT_FILE', 'LULL_NATS_KEY_FILE'],
] as const;

/** In each pair the first is of no use without the second. */
const NEEDS: (readonly [SettingName, SettingName])[] = [
  ...KEY_PAIRS.flatMap(([cert, key]) => [[cert, key] as const, [key, cert] as const]),
  ['LULL_TLS_CLIENT_CA_FILE', 'LULL_TLS_CERT_FILE'],
  ['LULL_NATS_USER', 'LULL_NATS_PASSWORD'],
  ['LULL_NATS_PASSWORD', 'LULL_NATS_USER'],
];

const RIVALS: (readonly [SettingName, SettingName])[] = [
  ['LULL_TOKEN', 'LULL_TOKEN_FILE'],
  ['LULL_NATS_USER', 'LULL_NATS_TOKEN'],
  ['LULL_NATS_USER', 'LULL_NATS_CREDS_FILE'],
  ['LULL_NATS_TOKEN', 'LULL_NATS_CREDS_FILE'],
];

const badSetting = (field: string, problem: string, cure: string): Problem => ({
  reason: 'BAD_SETTING',
  field,
  problem,
  cure,
});

/** Reads the variables that `user` uses, and reports all bad ones at once. Values are never shown. */
export function readSettings(user: SettingsUser, env: NodeJS.ProcessEnv = process.env): Settings {
  const problems: Problem[] = [];
  const entries = Object.entries<Setting>(SETTINGS).map(([name, { usedBy, kind, fallback, secret }]) => {
    const given = usedBy.includes(user) ? env[name] : undefined;
    // An empty secret is more likely a failed look-up than a wish to let everyone in.
    if (secret && given === '')
      problems.push(badSetting(name, 'it is empty', 'Give it a value, or unset it.'));
    const text = given || (typeof fallback === 'function' ? fallback(user) : fallback);
    const value = text === undefined ? undefined : kind.safeParse(text).data;
    if (given && value === undefined)
      problems.push(badSetting(name, 'its value cannot be used', `Give ${kind.description}.`));
    return [name, value];
  });
  const settings = Object.fromEntries(entries) as Settings;
  if (problems.length === 0) problems.push(...conflictsIn(settings), ...badKeyPairsIn(settings));
  if (problems.length > 0) throw new InputError(problems);
  return settings;
}

/** A warning for each variable that looks like a misspelt setting. */
export const misspeltSettings = (env: NodeJS.ProcessEnv = process.env): string[] =>
  Object.keys(env)
    .filter((name) => name.startsWith('LULL_') && !(name in SETTINGS))
    .flatMap((name) => {
      const guess = didYouMean(name, Object.keys(SETTINGS));
      return guess ? `${name} is not a setting. ${guess}` : [];
    });

function conflictsIn(settings: Settings): Problem[] {
  const isSet = (name: SettingName): boolean => settings[name] !== undefined;
  return [
    ...NEEDS.filter(([one, other]) => isSet(one) && !isSet(other)).map(([one, other]) =>
      badSetting(one, `it needs ${other}`, 'Set both or neither.'),
    ),
    ...RIVALS.filter((pair) => pair.every(isSet)).map(([one, other]) =>
      badSetting(one, `${other} is set too`, 'Set only one of them.'),
    ),
  ];
}

function badKeyPairsIn(settings: Settings): Problem[] {
  return KEY_PAIRS.filter(([cert]) => settings[cert] !== undefined).flatMap(([cert, key]) => {
    try {
      createSecureContext({ cert: settings[cert], key: settings[key] });
      return [];
    } catch (error) {
      const cure = `Give a certificate, and in ${key} its unencrypted key.`;
      return [badSetting(cert, `the certificate and key cannot be used (${messageOf(error)})`, cure)];
    }
  });
}
