import { distFile } from '@lull/foundation';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';

/** A path in the checkout. */
export const repoPath = (...parts: string[]): string => join(distFile('lull.js'), '../..', ...parts);

/** A path in the folder of real data and reference values, which lies beside the checkout. */
export const sharedPath = (...parts: string[]): string =>
  join(process.env.LULL_SHARED_DIR ?? repoPath('../shared'), ...parts);

let scratchRoot: string | undefined;

/** A new folder, removed when the benchmark ends. */
export function scratchFolder(): string {
  if (scratchRoot === undefined) {
    const root = (scratchRoot = mkdtempSync(join(tmpdir(), 'lull-bench-')));
    process.once('exit', () => rmSync(root, { recursive: true, force: true }));
  }
  return mkdtempSync(join(scratchRoot, 'run-'));
}

export interface Measured {
  /** The whole command, from starting Node to its exit. */
  seconds: number;
  /** Resident memory, worker threads included. */
  peakMb: number;
  /** Of all its threads. */
  cpuSeconds: number;
  stdout: string;
  stderr: string;
}

const REPORT_USAGE = `
  import { writeSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

interface MeasureOptions {
  /** Any other exit status throws. */
  status?: number;
  env?: NodeJS.ProcessEnv;
  /** A script to run in place of the command line. */
  script?: string;
}

/** Runs the built command line in a process of its own. */
export async function measureLull(
  args: readonly string[],
  { status = 0, env = {}, script = distFile('lull.js') }: MeasureOptions = {},
): Promise<Measured> {
  const startMs = performance.now();
  const preload = `--import=data:text/javascript,${encodeURIComponent(REPORT_USAGE)}`;
  const child = spawn(process.execPath, [preload, script, ...args], {
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const outputs = Promise.all(child.stdio.slice(1).map((stream) => text(stream as Readable)));
  await once(child, 'close');
  const seconds = (performance.now() - startMs) / 1000;
  const [stdout, stderr, usage] = await outputs;
  if (child.exitCode !== status)
    throw new Error(`lull ${args.join(' ')} exited with ${child.exitCode}:\n${stderr}`);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(usage) as NodeJS.ResourceUsage;
  return { seconds, peakMb: maxRSS / 1024, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6, stdout, stderr };
}

/** The same with `--json`, with the fields of the document. */
export async function measureJson<Fields = { lostEnergyMwh: number }>(
  args: readonly string[],
): Promise<Measured & Fields> {
  const run = await measureLull([...args, '--json']);
  return { ...(JSON.parse(run.stdout) as Fields), ...run };
}
