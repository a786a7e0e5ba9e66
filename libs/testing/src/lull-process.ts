import { spawn, type SpawnOptions } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { runInHost, type Outcome } from './lull-hosts';

/** A path in the checkout. */
export const repoPath = (...parts: string[]) => join(__dirname, '../../..', ...parts);

/** Starts a program. `output` grows as it runs, and `done` gives it with the exit status. */
export function startProgram(file: string, args: string[], options: SpawnOptions) {
  const child = spawn(file, args, { ...options, stdio: 'pipe' });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const done = new Promise<Outcome>((resolve) =>
    child.on('close', (status) => resolve({ status, ...output })),
  );
  return { child, output, done };
}

/**
 * Variables that make `lull` start sooner. Tests run side by side, so further wake threads would only cost their
 * start. They call nothing beyond loopback, so Node need not parse the machine's certificates.
 */
export const QUICK_START = { LULL_THREADS: '1', NODE_EXTRA_CA_CERTS: undefined };

interface LullOptions {
  cwd?: string;
  /** On top of this process's variables. */
  env?: NodeJS.ProcessEnv;
}

const LULL = repoPath('dist/lull.js');
const envOf = ({ env }: LullOptions) => ({ ...process.env, ...QUICK_START, ...env });

/** Starts the built command line in a process of its own. */
export const startLull = (args: string[], options: LullOptions = {}) =>
  startProgram(process.execPath, [LULL, ...args], { ...options, env: envOf(options) });

/**
 * Runs the built command line to its end, in a process that may have run other commands. That saves a second or two.
 * To test the process itself, such as its memory or its signals, use `startLull`.
 */
export const runLull = (args: string[], options: LullOptions = {}) =>
  runInHost(LULL, args, options.cwd ?? process.cwd(), envOf(options));

/** Runs a command with `--json`, and gives its document. Throws on any other exit status than `expected`. */
export async function lullJson(args: string[], options?: LullOptions, expected = 0) {
  const { status, stdout, stderr } = await runLull([...args, '--json'], options);
  if (status !== expected) throw new Error(`lull ${args.join(' ')} exited with ${status}:\n${stderr}`);
  return JSON.parse(stdout);
}

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A new folder holding the given files, removed when the test file ends. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}, parent = tmpdir()) {
  const folder = mkdtempSync(join(parent, 'lull-test-'));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
