import * as lull from '@lull/api';
import { deliver, load } from '../planning';
import type { CommonFlags } from '../flags';

/** `lull evaluate`. A schedule that breaks a rule is still scored, and exits with 3. */
export async function evaluate(
  path: string,
  schedulePath: string,
  flags: CommonFlags & { out?: string; bestEffort?: boolean; now?: string },
): Promise<void> {
  const loaded = await load(path, flags);
  const schedule = await lull.evaluate(loaded, schedulePath, {
    server: flags.server,
    now: flags.now,
    bestEffort: flags.bestEffort,
  });
  await deliver(schedule, loaded, flags);
  if (schedule.violations.length > 0) process.exitCode = 3;
}
