import type { Control } from '../control';
import type { Bill } from '../dispatch/payment';
import type { VisitOutcome } from '../forecast/calibration';
import type { Mornings } from '../forecast/mornings';
import { Model, type Solution } from '../model/model';
import { checkedScheduleOf } from '../optimise';
import type { Oracles } from '../oracle';
import type { PlacedJob, WorkPlan } from '../plan';
import { withGridExcess } from '../search/feasible';
import { solve } from '../solve';
import { freePowerOf } from '../uncertainty/free-losses';
import { bestThresholdMps, firstCome, ruleOfThumb } from './habits';
import { outcomesOf } from './outcomes';
import { allOrNothing, byLull } from './planning';
import { Promises } from './promises';
import { runSeason, type LivedDay, type Policy, type Season } from './season';

/** What a way of planning did, if it finished every job. */
export interface Outcome {
  schedule: PlacedJob[];
  bills: Bill[];
}

export interface BacktestResult {
  /** The plan in the weather that came. */
  truth: WorkPlan;
  season: Season;
  /** The visits of every morning's plan. */
  outcomes: VisitOutcome[];
  promises: Pick<Promises, 'promisedCount' | 'keptCount'>;
  perfectForesight?: Outcome;
  earliestFirst?: Outcome;
  ruleOfThumb?: Outcome;
  ruleOfThumbThresholdMps?: number;
}

/**
 * Replans a season day by day, and sets other ways of planning beside it. Throws if it is stopped.
 *
 * @param plan Its outlook gives the past years.
 */
export async function backtest(
  plan: WorkPlan,
  mornings: Mornings,
  oracles: Oracles,
  seed: number,
  control: Control,
): Promise<BacktestResult> {
  const quiet = allOrNothing(control);
  const { pause } = quiet;
  const live = (stage: string, policy: Policy, onEvening?: (lived: LivedDay) => void): Promise<Season> =>
    runSeason(plan, mornings, policy, {
      onMorning(step, stepCount) {
        control.report(stage, (step - 1) / stepCount, undefined, { stepName: 'morning', step, stepCount });
        return pause();
      },
      onEvening,
    });
  const power = await freePowerOf(plan, oracles.blind);

  const [outcomes, promises] = [[] as VisitOutcome[], new Promises()];
  const season = await live('replanning day by day', byLull(seed, oracles, power, quiet), (lived) => {
    outcomes.push(...outcomesOf(lived, mornings.truth));
    promises.note(lived);
  });
  const inTurn = await live('taking the earliest first', firstCome);
  control.report('tuning the rule of thumb', 0);
  const thresholdMps = await bestThresholdMps(plan, power, pause);
  const byHabit =
    thresholdMps === undefined
      ? undefined
      : await live('following the rule of thumb', ruleOfThumb(thresholdMps));

  control.report('planning with perfect foresight', 0);
  const truth = withGridExcess({ ...plan, outlook: mornings.truth });
  const model = new Model(truth);
  const outcomeOf = (solution: Solution): Outcome | undefined => {
    if (model.leftOutOf(solution).length > 0) return undefined;
    const { schedule, checked } = checkedScheduleOf(model, solution);
    return { schedule, bills: checked.bills };
  };
  return {
    truth,
    season,
    outcomes,
    promises,
    earliestFirst: inTurn.unfinished.size === 0 ? inTurn : undefined,
    perfectForesight: outcomeOf(
      (await solve(model, { seed, oracle: oracles.waked, effort: 'normal' }, quiet)).solution,
    ),
    ruleOfThumb: byHabit?.unfinished.size === 0 ? byHabit : undefined,
    ruleOfThumbThresholdMps: thresholdMps,
  };
}
