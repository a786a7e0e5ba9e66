import * as lull from '@lull/api';
import { checkOutputFolder } from '@lull/report';
import { deliver, load, watched } from '../planning';
import type { CommonFlags, SolverFlags } from '../flags';

interface PlanFlags extends CommonFlags, SolverFlags {
  effort?: lull.PlanOptions['effort'];
  bestEffort?: boolean;
  timeLimit?: number;
  ignoreWakes?: boolean;
  previous?: string;
  now?: string;
  out?: string;
}

/** `lull plan`. */
export async function plan(path: string, flags: PlanFlags): Promise<void> {
  const { server, solver, seed, effort, bestEffort, timeLimit, ignoreWakes, previous, now, out } = flags;
  const loaded = await load(path, flags);
  if (out !== undefined) await checkOutputFolder(out);
  // The limit is for the whole command, so starting up and reading the files count against it.
  const timeLimitSeconds = timeLimit === undefined ? undefined : Math.max(0, timeLimit - process.uptime());
  const options = { server, solver, seed, effort, bestEffort, timeLimitSeconds, ignoreWakes, previous, now };
  const schedule = await watched((control) => lull.plan(loaded, { ...options, ...control }));
  await deliver(schedule, loaded, flags);
}
