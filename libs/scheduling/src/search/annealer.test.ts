import { Random, range } from '@lull/foundation';
import { Model } from '../model/model';
import { Objective, valueOf } from '../model/objective';
import { Scorer } from '../model/scorer';
import { measureOf } from '../oracle';
import { checkSchedule } from '../rules/check';
import { mixedPlan, quadraticOracle } from '../test-support/plans';
import { Annealer } from './annealer';
import { withGridExcess } from './feasible';
import { urgentFirst } from './greedy';
import { LossModel } from './loss-model';
import { SearchState } from './search-state';

test.each(range(1, 13))(
  'the changes that moves are priced at add up to a full rescore, and break no rule (seed %d)',
  async (seed) => {
    const mixed = mixedPlan(seed);
    // The search only estimates what hired vessels cost, so that part of the sum is not held to the rescore.
    const isHired =
      mixed.objective === 'cost' &&
      mixed.vessels.some(({ payment, mobilisationCost }) => payment === 'hire' || mobilisationCost > 0);
    const model = new Model(withGridExcess(mixed));
    const objective = new Objective(model);
    const scorer = new Scorer(model, quadraticOracle(), measureOf(model.plan));
    const loss = new LossModel(model, scorer);
    const state = new SearchState(objective, loss);
    const start = urgentFirst(model);
    state.restart(start);
    await loss.expand('exact');
    const annealer = new Annealer(state, new Random(seed), { swapsARound: 6 });
    const [first] = await scorer.scores(objective, [start]);
    for (let round = 0; round < 4; round++) {
      annealer.run(4000, 1);
      const [score] = await scorer.scores(objective, [state.stints]);
      expect([...state.gain.slice(0, -1)]).toEqual(
        [...score.slice(0, -1)].map((count, level) => count - first[level]),
      );
      if (!isHired) expect(valueOf(state.gain)).toBeCloseTo(valueOf(score) - valueOf(first), 2);
      expect(checkSchedule(model.plan, model.scheduleOf(state.stints))).toMatchObject({
        violations: [],
        unsettledDays: [],
      });
    }
    expect(model.scheduleOf(state.stints)).not.toEqual(model.scheduleOf(start));
  },
);
