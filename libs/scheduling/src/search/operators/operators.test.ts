import { Random, range } from '@lull/foundation';
import { mayWait, Model, type Solution } from '../../model/model';
import { Objective, valueOf, type WaitingPrices } from '../../model/objective';
import { Scorer } from '../../model/scorer';
import { Timetable } from '../../model/timetable';
import { at, planOf, quadraticOracle, vesselOf } from '../../test-support/plans';
import { byUrgency, fillEarliest } from '../greedy';
import { LossModel } from '../loss-model';
import { Moves } from '../moves';
import { Rebuilder } from '../rebuild';
import { SearchState } from '../search-state';
import { OPERATORS } from '.';

const LATER_DAY = 7;

/** Services that may wait past the sixth day, inspections that may not, and a repair that is done last. */
function crowdedWeek(): { objective: Objective; start: Solution } {
  const service = { interruptible: true, technicians: 2, length: { unit: 'hours', count: 12 } } as const;
  const inspection = { technicians: 2, length: { unit: 'hours', count: 3 } } as const;
  const jobs = [
    ...range(0, 4).map(() => service),
    inspection,
    inspection,
    { ...inspection, downSinceHour: at(1, 0) },
  ];
  const plan = planOf({ jobs, turbineCount: 7, dayCount: 12, technicians: 4, vessels: [vesselOf()] });
  const season = new Model(plan);
  const whole = fillEarliest(
    new Timetable(season),
    season.open.toSorted((a, b) => a.heldFrom - b.heldFrom),
  );
  const model = season.narrowed(LATER_DAY, ({ job }) =>
    job.interruptible ? { leastNeed: 0, lastDay: LATER_DAY - 1, lastStartDay: LATER_DAY - 1 } : {},
  );
  const waiting: WaitingPrices = {
    queueCount: 1,
    queueOf: Int32Array.from(model.jobs, (task) => (mayWait(task) ? 0 : -1)),
    lengthOf: (_, left) => 5 * left,
    costOf: (_, length) => length + 0.01 * length ** 2,
  };
  const start = whole.map((stints, i) => (i < 2 ? stints : i < 4 ? [] : stints));
  return {
    objective: new Objective(model, { waiting }),
    start: fillEarliest(new Timetable(model, start), byUrgency(model, model.open)),
  };
}

test.each(Object.entries(OPERATORS))(
  '%s makes moves that keep the rules, at prices that add up to a full rescore',
  async (_, operator) => {
    const { objective, start } = crowdedWeek();
    const { model } = objective;
    const scorer = new Scorer(model, quadraticOracle(), 'energy');
    const state = new SearchState(objective, new LossModel(model, scorer));
    state.restart(start);
    await state.loss?.expand('exact');
    const random = new Random(1);
    const moves = new Moves(state, random, new Rebuilder(state, random, new Set()));
    const suited = model.open.filter((task) => operator.suits?.(task) ?? true);
    const workOf = (solution: Solution) => JSON.stringify(model.scheduleOf(solution).map(({ work }) => work));
    const seen = new Set([workOf(start)]);
    for (let i = 0; i < 150; i++) {
      if (operator.propose(moves, random.pick(suited), 1e6)) state.settle(1e6);
      seen.add(workOf(state.stints));
      expect(state.timetable.overloadCount).toBe(0);
    }
    const [before, after] = await scorer.scores(objective, [start, state.stints]);
    expect(seen.size).toBeGreaterThan(1);
    expect(model.open.filter((task) => !model.isWhole(task, state.stints[task.index]))).toEqual([]);
    expect(valueOf(state.gain)).toBeCloseTo(valueOf(after) - valueOf(before), 4);
  },
);
