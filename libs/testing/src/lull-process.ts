import { spawn, type SpawnOptions } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** A path in the checkout. */
export const repoPath = (...parts: string[]) => join(__dirname, '../../..', ...parts);

/** Starts a program. `output` grows as it runs, and `done` gives it with the exit status. */
export function startProgram(file: string, args: string[], options: SpawnOptions) {
  const child = spawn(file, args, { ...options, stdio: 'pipe' });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const done = new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve) =>
    child.on('close', (status) => resolve({ status, ...output })),
  );
  return { child, output, done };
}

/**
 * Variables that make `lull` start sooner. Tests run side by side, so further wake threads would only cost their
 * start. They call nothing beyond loopback, so Node need not parse the machine's certificates.
 */
export const QUICK_START = { LULL_THREADS: '1', NODE_EXTRA_CA_CERTS: undefined };

/** Starts the built command line, with `options.env` on top of this process's variables. */
export const startLull = (args: string[], options: SpawnOptions = {}) =>
  startProgram(process.execPath, [repoPath('dist/lull.js'), ...args], {
    ...options,
    env: { ...process.env, ...QUICK_START, ...options.env },
  });

/** Runs the built command line to its end. */
export const runLull = (args: string[], options?: SpawnOptions) => startLull(args, options).done;

/** Runs a command with `--json`, and gives its document. Throws on any other exit status than `expected`. */
export async function lullJson(args: string[], options?: SpawnOptions, expected = 0) {
  const { status, stdout, stderr } = await runLull([...args, '--json'], options);
  if (status !== expected) throw new Error(`lull ${args.join(' ')} exited with ${status}:\n${stderr}`);
  return JSON.parse(stdout);
}

const folders: string[] = [];
afterAll(() => folders.forEach((folder) => rmSync(folder, { recursive: true, force: true })));

/** A new folder holding the given files, removed when the test file ends. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'lull-test-'));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
