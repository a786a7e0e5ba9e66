import * as lull from '@lull/api';
import { scheduleJson, type Schedule } from '@lull/contracts';
import { studyText } from '@lull/report';
import { print, printError, printJson, printWarning } from '../output';
import { load, watched } from '../planning';
import type { CommonFlags, SolverFlags } from '../flags';

/** `lull study`. Ctrl-C ends it with the plans so far. */
export async function study(paths: string[], flags: CommonFlags & SolverFlags): Promise<void> {
  const schedules: Schedule[] = [];
  const { server, solver, seed } = flags;
  const plans: lull.LoadedPlan[] = [];
  for (const path of paths) plans.push(await load(path, flags));
  for (const [index, loaded] of plans.entries()) {
    const path = paths[index];
    printError(`Planning ${path}`);
    loaded.plan.name ||= path;
    const schedule = await watched((control) => lull.plan(loaded, { server, solver, seed, ...control }));
    schedule.warnings.forEach(printWarning);
    schedules.push(schedule);
    if (schedule.solver?.stoppedEarly) break;
  }
  if (flags.json) printJson({ schedules: schedules.map(scheduleJson) });
  else print(studyText(schedules));
}
