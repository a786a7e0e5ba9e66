import { Random } from '@lull/foundation';
import type { Control } from '../control';
import { Model } from '../model/model';
import type { Job, WorkPlan } from '../plan';
import { RULES } from '../rules';
import { findFeasible, withGridExcess } from '../search/feasible';

/** The share of the usual work that goes into trying one change. */
const TRIAL_EFFORT = 0.02;

/** The changes that were tried and found to make a plan feasible, each as small as was found to work. */
export async function remediesFor(
  plan: WorkPlan,
  misfits: readonly Job[],
  control: Control,
): Promise<string[]> {
  const works = async (changed: WorkPlan): Promise<boolean> => {
    await control.pause();
    if (control.stopped) return false;
    const { verdict } = await findFeasible(
      new Model(withGridExcess(changed)),
      new Random(1),
      control,
      TRIAL_EFFORT,
    );
    return verdict === 'found';
  };
  const remedies = RULES.flatMap((rule) => rule.remedies?.(plan, misfits) ?? []).filter(
    ({ most }) => most >= 1,
  );
  const found: string[] = [];
  for (const [index, remedy] of remedies.entries()) {
    const count = { stepName: 'change', step: index + 1, stepCount: remedies.length };
    control.report('looking for a change that helps', index / remedies.length, undefined, count);
    if (!(await works(remedy.apply(remedy.most)))) continue;
    let [fails, helps] = [0, remedy.most];
    while (helps - fails > 1) {
      const step = Math.min((fails + helps) >> 1, 2 * fails + 1);
      if (await works(remedy.apply(step))) helps = step;
      else fails = step;
    }
    found.push(remedy.describe(helps));
  }
  return found;
}
