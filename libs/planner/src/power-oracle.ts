import { PairDetail, Wake, type Farm } from '@lull/contracts';
import { sum } from '@lull/foundation';
import type { PowerPort } from '@lull/contracts/ports';
import type { Oracle, Oracles, Period } from '@lull/scheduling';

/**
 * Work is counted in turbines evaluated. A batch is big enough to be worth sending, and small enough to share
 * out evenly, to fit a message, and to be cheap to repeat when a replica is lost.
 */
const MIN_BATCH_WORK = 60_000;
const MAX_BATCH_WORK = 1_500_000;
const BATCHES_WANTED = 16;
/** Counted for each condition and each number in an answer, so that a batch's bytes are bounded too. */
const WORK_PER_NUMBER = 30;

const PAIR_DETAILS = {
  none: PairDetail.UNSPECIFIED,
  estimated: PairDetail.ESTIMATED,
  exact: PairDetail.EXACT,
};

/** A power port that says, after each answer, what share of the questions so far are answered. */
export function withProgress(power: PowerPort, onProgress: (fraction: number) => void): PowerPort {
  let [asked, answered] = [0, 0];
  const counted = async <T>(answer: Promise<T>): Promise<T> => {
    asked++;
    const result = await answer;
    onProgress(++answered / asked);
    return result;
  };
  return {
    computePower: (request, signal) => counted(power.computePower(request, signal)),
    computeLosses: (request, signal) => counted(power.computeLosses(request, signal)),
    computeSensitivities: (request, signal) => counted(power.computeSensitivities(request, signal)),
    computeYields: (request, signal) => counted(power.computeYields(request, signal)),
  };
}

/** A farm's oracles, with and without its wakes, over a power port. They are one if it has no wakes. */
export function oraclesFor(farm: Farm, power: PowerPort, signal?: AbortSignal): Oracles {
  const blind = oracleFor({ ...farm, wake: Wake.create({ model: 'none' }) }, power, signal);
  return { waked: farm.wake?.model === 'none' ? blind : oracleFor(farm, power, signal), blind };
}

function oracleFor(farm: Farm, power: PowerPort, signal?: AbortSignal): Oracle {
  const turbineCount = farm.turbines.length;
  const sweepWork = farm.wake?.model === 'none' ? 1 : turbineCount;
  const workOf = ({ weights }: Period, sweeps: number, answerSize: number): number =>
    weights.length * (sweepWork * sweeps + WORK_PER_NUMBER) + answerSize * WORK_PER_NUMBER;
  return {
    losses: (queries) =>
      inBatches(
        queries,
        ({ period, offSets }) => workOf(period, 1 + offSets.length / 2, offSets.length),
        async (batch) => {
          const asked = batch.map(({ period, offSets }) => ({
            period,
            offSets: offSets.map((turbines) => ({ turbines })),
          }));
          return (await power.computeLosses({ farm, queries: asked }, signal)).results.map(
            ({ losses }) => losses,
          );
        },
      ),
    sensitivities: (queries, pairs) =>
      inBatches(
        queries,
        ({ period, candidates }) =>
          workOf(period, pairs === 'none' ? 8 : 16, candidates.length * (pairs === 'none' ? 1 : 20)),
        async (batch) => {
          const asked = batch.map(({ period, off, candidates }) => ({ period, off, candidates }));
          return (
            await power.computeSensitivities(
              { farm, queries: asked, pairDetail: PAIR_DETAILS[pairs] },
              signal,
            )
          ).results;
        },
      ),
    yields: (periods) =>
      inBatches(
        periods,
        (period) => workOf(period, 1, 2 * turbineCount),
        async (batch) => (await power.computeYields({ farm, periods: batch }, signal)).results,
      ),
  };
}

/** Asks all batches at once, and gives the answers in the order of the questions. */
async function inBatches<Q, A>(
  questions: Q[],
  workOf: (question: Q) => number,
  ask: (batch: Q[]) => Promise<A[]>,
): Promise<A[]> {
  const work = questions.map(workOf);
  const batchWork = Math.min(Math.max(sum(work) / BATCHES_WANTED, MIN_BATCH_WORK), MAX_BATCH_WORK);
  const batches: Q[][] = [];
  let filled = Infinity;
  questions.forEach((question, i) => {
    if (filled + work[i] / 2 > batchWork) {
      batches.push([]);
      filled = 0;
    }
    batches[batches.length - 1].push(question);
    filled += work[i];
  });
  return (await Promise.all(batches.map(ask))).flat();
}
