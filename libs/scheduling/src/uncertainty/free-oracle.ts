import type { LossOracle, Period } from '../oracle';
import type { WorkPlan } from '../plan';
import { powerAt, type FreePower } from './free-losses';

/**
 * The losses of a farm without wakes, worked out here from its turbines' power in free wind. It is quick enough for
 * the mean of many years. It guides the search, and no reported figure comes from it.
 */
export function freeOracleOf({ turbines }: WorkPlan, power: FreePower): LossOracle {
  const types = [...power.keys()];
  const placeOf = turbines.map(({ type }) => types.indexOf(type));
  const countsOf = (some: Iterable<number>): number[] => {
    const counts = types.map(() => 0);
    for (const turbine of some) counts[placeOf[turbine]]++;
    return counts;
  };
  const allCounts = countsOf(turbines.keys());

  /** Gives a period's loss for a count of stopped turbines of each type. */
  const lossesIn = ({
    speedsMps,
    weights,
    outages,
    exportLimitsMw,
  }: Period): ((counts: number[]) => number) => {
    const powersMw = types.map((type) =>
      speedsMps.map((speedMps) => powerAt(power.get(type) ?? [], speedMps)),
    );
    const outCounts = countsOf(outages);
    return (counts) => {
      let loss = 0;
      for (let i = 0; i < weights.length; i++) {
        let [farmMw, stoppedMw] = [0, 0];
        for (let type = 0; type < types.length; type++) {
          farmMw += (allCounts[type] - outCounts[type]) * powersMw[type][i];
          stoppedMw += counts[type] * powersMw[type][i];
        }
        const surplusMw = exportLimitsMw[i] >= 0 ? Math.max(0, farmMw - exportLimitsMw[i]) : 0;
        loss += weights[i] * Math.max(0, stoppedMw - surplusMw);
      }
      return loss;
    };
  };
  const running = ({ outages }: Period, off: readonly number[]): number[] =>
    off.filter((turbine) => !outages.includes(turbine));

  return {
    losses: async (queries) =>
      queries.map(({ period, offSets }) => {
        const lossOf = lossesIn(period);
        return offSets.map((off) => lossOf(countsOf(running(period, off))));
      }),
    sensitivities: async (queries) =>
      queries.map(({ period, off, candidates }) => {
        const lossOf = lossesIn(period);
        const counts = countsOf(running(period, off));
        const loss = lossOf(counts);
        const [stopping, starting] = [1, -1].map((step) =>
          counts.map((count, type) => lossOf(counts.with(type, count + step)) - loss),
        );
        const stopped = new Set(off);
        const singles = candidates.map((turbine) =>
          period.outages.includes(turbine)
            ? 0
            : (stopped.has(turbine) ? starting : stopping)[placeOf[turbine]],
        );
        return { loss, singles, pairFirsts: [], pairSeconds: [], pairInteractions: [] };
      }),
  };
}
