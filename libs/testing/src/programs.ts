import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

/** Test files run side by side, and apt allows one user at a time. */
const APT_LOCK = join(tmpdir(), 'lull-apt.lock');

const find = (program: string) =>
  [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin']
    .map((folder) => join(folder, program))
    .find((path) => existsSync(path));

/** Installs Debian packages unless `isPresent`, saying so. Needs root, or sudo without a password. */
export function ensurePackages(packages: string[], isPresent: () => boolean) {
  // A program that another file is installing can be there before its libraries are, so this waits for apt.
  if (existsSync(APT_LOCK)) spawnSync('flock', ['--shared', APT_LOCK, 'true']);
  if (isPresent()) return;
  const install = `apt-get install -y --no-install-recommends ${packages.join(' ')}`;
  process.stderr.write(`\nThe tests need ${packages.join(', ')}. Running: ${install}\n`);
  const command = [
    'flock',
    APT_LOCK,
    'sh',
    '-c',
    `apt-get update; DEBIAN_FRONTEND=noninteractive ${install}`,
  ];
  const [file, ...args] = process.getuid?.() === 0 ? command : ['sudo', '-n', ...command];
  const { stderr, error } = spawnSync(file, args, { encoding: 'utf8', maxBuffer: 2 ** 26 });
  if (!isPresent()) throw new Error(`Install ${packages.join(', ')}, then test again.\n${error ?? stderr}`);
}

/** The path of a program, which is first installed from its Debian package if it is missing. */
export function ensureProgram(program: string, debianPackage = program) {
  ensurePackages([debianPackage], () => find(program) !== undefined);
  return find(program) as string;
}
