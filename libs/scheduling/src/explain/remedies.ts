import type { Control } from '../control';
import { Model } from '../model/model';
import type { Job, WorkPlan } from '../plan';
import { RULES } from '../rules';
import { withGridExcess } from '../search/feasible';
import { solve } from '../solve';

/** The changes that were tried and found to make a plan feasible, each as small as was found to work. */
export async function remediesFor(
  plan: WorkPlan,
  misfits: readonly Job[],
  control: Control,
): Promise<string[]> {
  const works = async (changed: WorkPlan): Promise<boolean> => {
    await control.pause();
    if (control.stopped) return false;
    const model = new Model(withGridExcess(changed));
    return model.isComplete((await solve(model, { seed: 1, effort: 'trial' }, control)).solution);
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
