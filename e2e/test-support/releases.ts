// The released commits, and what is kept of each: see "Testing an upgrade" in docs/upgrading.md.
import { createFileRegistry, fromBinary, fromJson, toBinary, toJson } from '@bufbuild/protobuf';
import { FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { repoPath, scratchFolder } from '@lull/testing';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './commands';
import { rawCall } from './raw-grpc';

const recorded = (name: string) => readFileSync(repoPath('libs/contracts/releases', name));

/** Oldest first. */
export const RELEASES: string[] = JSON.parse(String(recorded('commits.json')));

/** A file that a release read or wrote. */
export const sampleOf = (commit: string, name = '') => repoPath('e2e/test-support/releases', commit, name);

export const protosOf = (commit: string) =>
  createFileRegistry(fromBinary(FileDescriptorSetSchema, recorded(`${commit}.binpb`)));

/** Makes a call as a client that knows only a release's protos, with its messages as JSON. Gives the responses. */
export async function askAs(commit: string, address: string, method: string, ...requests) {
  const [service, name] = method.split('/');
  const { input, output } = protosOf(commit)
    .getService(service)
    .methods.find((one) => one.name === name);
  const encode = (request) =>
    Buffer.isBuffer(request) ? request : toBinary(input, fromJson(input, request));
  const { code, details, responses } = await rawCall(address, `/${method}`, requests.map(encode));
  expect({ code, details }).toMatchObject({ code: 'OK' });
  return responses.map((bytes) => toJson(output, fromBinary(output, bytes), { alwaysEmitImplicit: true }));
}

/** The same for the optimizer. Gives the last response. */
export const askOptimizerAs = async (commit: string, address: string, name: string, request) =>
  (await askAs(commit, address, `lull.optimizer.v1.OptimizerService/${name}`, request)).at(-1);

/** An enum may gain names, so the comparison of types takes each for any text. */
const withOpenEnums = (declarations: string) =>
  declarations.replace(/typeof (\w+)\[keyof typeof \1\]/g, 'string');

/** To a reader, an `Omissible` field is a plain one, and a field that may be undefined is the same as an optional one. */
const asRead = (declarations: string) =>
  declarations
    .replace(/(?<=^type Omissible<.*> = ).*/m, 'Record<Key, Value>;')
    .replace(/^( +\w+)(: .* \| undefined;)$/gm, '$1?$2');

/** A program that compiles only if today's API can stand in for a release's, and each type can be built as it was. */
function typeComparison(released: string) {
  const names = /^export \{ (.*) \};$/m.exec(released)[1].split(', ');
  const types = names.filter((name) => new RegExp(`^(interface|type) ${name}\\b`, 'm').test(released));
  return [
    "import * as then from './then.js';",
    "import * as today from './today.js';",
    "import * as thenAsRead from './then-as-read.js';",
    "import * as todayAsRead from './today-as-read.js';",
    'export const api: typeof thenAsRead = todayAsRead;',
    // A callback's parameter is read, not built.
    "type Built<T> = Omit<T, 'onProgress'>;",
    ...types.map((name) => `export const as${name} = (built: Built<then.${name}>): today.${name} => built;`),
  ].join('\n');
}

/**
 * Compiles each release's program strictly against the package in a folder, and runs it beside that release's plan.
 * Gives what each printed. The package's types are also compared with each release's, field by field.
 */
export async function runReleasedPrograms(commits: string[], packageFolder: string) {
  const cwd = scratchFolder({ 'package.json': '{ "type": "module" }' });
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(packageFolder, join(cwd, 'node_modules/lull'));
  const today = withOpenEnums(readFileSync(join(packageFolder, 'dist/api.d.ts'), 'utf8'));
  for (const commit of commits) {
    const released = String(recorded(`${commit}.api.txt`));
    cpSync(sampleOf(commit), join(cwd, commit), { recursive: true });
    // An object that a program writes out has a literal's type, not an interface's.
    const asLiterals = released.replace(
      /^interface (\w+)(?: extends (.+))? \{$/gm,
      (_, name, base) => `type ${name} = ${base ? `${base} & ` : ''}{`,
    );
    for (const [name, declarations] of Object.entries({ then: withOpenEnums(asLiterals), today })) {
      writeFileSync(join(cwd, commit, `${name}.d.ts`), declarations);
      writeFileSync(join(cwd, commit, `${name}-as-read.d.ts`), asRead(declarations));
    }
    writeFileSync(join(cwd, commit, 'types.ts'), typeComparison(released));
  }
  const strict = ['--strict', '--exactOptionalPropertyTypes', '--module', 'nodenext', '--target', 'es2022'];
  const sources = commits.flatMap((commit) => [`${commit}/program.ts`, `${commit}/types.ts`]);
  await run(
    [repoPath('node_modules/.bin/tsc'), ...strict, '--skipDefaultLibCheck', '--declaration', ...sources],
    { cwd },
  );
  const print = (commit: string) => run([process.execPath, 'program.js'], { cwd: join(cwd, commit) });
  return (await Promise.all(commits.map(print))).map((printed) => JSON.parse(printed));
}

/** What each release's program prints. Its own vessel is the cheapest, and it bars work on 3 May. */
export const PROGRAM_OUTPUT = {
  jobCount: 4,
  vessels: ['by-hand'],
  worksInBlackout: false,
  violations: [],
  hasProgressed: true,
  hasReport: true,
  forecastDays: 3,
  problems: [],
};
