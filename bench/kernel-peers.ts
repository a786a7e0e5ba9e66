import type { Condition, Farm } from '@lull/contracts';
import { spawnSync } from 'node:child_process';
import { repoPath } from './measure';

/** The other wake tools, and the models that each is timed under. */
export const PEERS = {
  PyWake: ['jensen', 'bastankhah2014', 'niayifar2016', 'turbopark2022'],
  FLORIS: ['jensen'],
};

/** A peer's fastest run. */
export interface PeerTiming {
  version: string;
  batchSize: number;
  farmsPerSecond: number;
  /** The run took this many of the conditions, from the first, and found this much power in them. */
  conditionCount: number;
  totalKw: number;
}

const PEER_ENVIRONMENT = {
  OMP_NUM_THREADS: '1',
  OPENBLAS_NUM_THREADS: '1',
  NUMEXPR_NUM_THREADS: '1',
  // Has glibc keep freed arrays, which spares NumPy a page fault for every 4 kB of each new one.
  MALLOC_TRIM_THRESHOLD_: '4000000000',
  MALLOC_MMAP_THRESHOLD_: '4000000000',
};

/** Gives the reason instead, if the peer cannot be timed. */
export function timePeer(
  peer: string,
  { turbines, types: [{ curve, rotorDiameterM, hubHeightM }], wake }: Farm,
  conditions: Condition[],
): PeerTiming | string {
  const job = {
    peer,
    model: wake?.model,
    rotorDiameterM,
    hubHeightM,
    turbulenceIntensity: conditions[0].turbulenceIntensity,
    curve: curve.map(({ speedMps, powerKw, ct }) => [speedMps, powerKw, ct]),
    xM: turbines.map(({ xM }) => xM),
    yM: turbines.map(({ yM }) => yM),
    speedsMps: conditions.map(({ speedMps }) => speedMps),
    directionsDeg: conditions.map(({ directionDeg }) => directionDeg),
  };
  const python = process.env.LULL_BENCH_PYTHON ?? 'python3';
  const cure = 'Set LULL_BENCH_PYTHON to a Python that has it.';
  const { error, status, stdout, stderr } = spawnSync(python, [repoPath('bench/kernel_peer.py')], {
    input: JSON.stringify(job),
    encoding: 'utf8',
    env: { ...process.env, ...PEER_ENVIRONMENT },
  });
  if (error !== undefined) return `${python} does not run. ${cure}`;
  if (status !== 0) return `under ${job.model} it failed with "${stderr.trim().split('\n').at(-1)}".`;
  const timing = JSON.parse(stdout.trim().split('\n').at(-1) ?? '') as PeerTiming | null;
  return timing ?? `it is not installed for ${python}. ${cure}`;
}
