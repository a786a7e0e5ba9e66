import type { SimulatedDraw, Simulation } from '@lull/contracts';
import { range } from '@lull/foundation';
import { PLAN_OPTION_NAME, type LoadedPlan } from '@lull/plan-file';
import { checkedPlan, compareOptions, locating } from '@lull/planner';
import { availableParallelism } from 'node:os';
import { checkOptions, type SimulateOptions } from './options';
import { withSession } from './session';
import { SERVED_AT_ONCE, sideBySide, type Part } from './side-by-side';
import { wholePlan } from './whole-plan';

/**
 * Lives through the years of the plan's weather with drawn failures, for the plan and for each of its options, and
 * sets them side by side. Each option and draw is one part of the work: a thread's, or a run on a server.
 */
export async function simulate(given: LoadedPlan, options: SimulateOptions = {}): Promise<Simulation> {
  checkOptions('simulate', options);
  const { firstYear, lastYear, draws: drawCount = 1, seed, forecastDays, stop, signal, onProgress } = options;
  const plan = { name: PLAN_OPTION_NAME, loaded: wholePlan(given) };
  const all = [plan, ...((await plan.loaded.loadOptions?.()) ?? [])];
  const draws = await withSession(options, undefined, async (planner, ingest) => {
    const parts: Part<SimulatedDraw>[] = [];
    for (const { loaded } of all) {
      const checked = await locating(loaded, () =>
        checkedPlan(loaded, { ingest: (upload) => ingest(upload, signal) }),
      );
      for (const draw of range(0, drawCount)) {
        const task = { plan: checked, firstYear, lastYear, draw, seed, forecastDays };
        parts.push((part) =>
          locating(loaded, () =>
            planner.simulate(task, { abort: part.signal, stop, onProgress: part.onProgress }),
          ),
        );
      }
    }
    const atOnce = Math.max(SERVED_AT_ONCE, options.server === undefined ? availableParallelism() : 0);
    return sideBySide(parts, { atOnce, stage: 'simulating', signal, onProgress });
  });
  const lived = all.map(({ name, loaded }, i) => ({
    name,
    // What is doubtful in the plan's own files is for the caller to tell, who has them from `loadPlan`.
    warnings: loaded.warnings.filter((warning) => !plan.loaded.warnings.includes(warning)),
    draws: draws.slice(i * drawCount, (i + 1) * drawCount),
  }));
  return compareOptions(plan.loaded.plan.name, lived);
}
