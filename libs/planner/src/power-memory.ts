import { Farm, Period } from '@lull/contracts';
import type { PowerPort } from '@lull/contracts/ports';
import { remember } from '@lull/foundation';
import { createHash } from 'node:crypto';

/** About 60 MB: several scorings of a large farm's year. */
const MAX_NUMBERS_KEPT = 6e6;
/** What an entry takes besides its key and its answer, counted in numbers. */
const ENTRY_NUMBERS = 32;

/**
 * A power port that remembers its losses and yields by the content of each question. After one job has moved,
 * scoring a schedule asks about a few periods and not about the season, and gets the very same figures.
 */
export function remembering(power: PowerPort): PowerPort {
  // Two generations: what is used moves to the young one, and the old one is dropped when that is full.
  let [young, old, size] = [new Map<string, unknown>(), new Map<string, unknown>(), 0];
  const farmKeys = new WeakMap<Farm, string>();
  const farmKey = (farm = Farm.create()): string => {
    const key =
      farmKeys.get(farm) ?? createHash('sha256').update(Farm.encode(farm).finish()).digest('base64');
    farmKeys.set(farm, key);
    return key;
  };

  async function answers<Question, Answer>(
    questions: Question[],
    keyOf: (question: Question) => string,
    sizeOf: (answer: Answer) => number,
    ask: (unknown: Question[]) => Promise<{ results: Answer[] }>,
  ): Promise<{ results: Answer[] }> {
    const keys = questions.map(keyOf);
    const known = keys.map((key) => (young.get(key) ?? old.get(key)) as Answer | undefined);
    const unknown = questions.filter((_, i) => known[i] === undefined);
    const fresh = unknown.length > 0 ? (await ask(unknown)).results : [];
    let next = 0;
    const results = known.map((answer) => answer ?? fresh[next++]);
    results.forEach((answer, i) => {
      if (young.has(keys[i])) return;
      if (size > MAX_NUMBERS_KEPT / 2) [young, old, size] = [new Map(), young, 0];
      young.set(keys[i], answer);
      size += ENTRY_NUMBERS + keys[i].length / 8 + sizeOf(answer);
    });
    return { results };
  }

  return {
    computePower: (request, signal) => power.computePower(request, signal),
    computeSensitivities: (request, signal) => power.computeSensitivities(request, signal),
    computeLosses: (request, signal) =>
      answers(
        request.queries,
        ({ period, offSets }) =>
          `losses ${farmKey(request.farm)} ${digestOf(period)} ${JSON.stringify(offSets.map(({ turbines }) => turbines))}`,
        ({ losses }) => losses.length,
        (queries) => power.computeLosses({ ...request, queries }, signal),
      ),
    computeYields: (request, signal) =>
      answers(
        request.periods,
        (period) => `yields ${farmKey(request.farm)} ${digestOf(period)}`,
        ({ free, waked }) => free.length + waked.length,
        (periods) => power.computeYields({ ...request, periods }, signal),
      ),
  };
}

const digests = new WeakMap<Period, string>();

const digestOf = (period = Period.create()): string => remember(digests, period, () => hashOf(period));

/** Every field of a period is a list of numbers, and one that is added must count too. */
function hashOf(period: Period): string {
  const lists = Object.values({ ...period } satisfies Record<string, number[]>);
  const numbers = new Float64Array(lists.reduce((count, list) => count + 1 + list.length, 0));
  let at = 0;
  for (const list of lists) {
    numbers[at++] = list.length;
    numbers.set(list, at);
    at += list.length;
  }
  return createHash('sha256').update(numbers).digest('base64');
}
