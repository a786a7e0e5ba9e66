import { Progress } from '@lull/contracts';
import { mean, range } from '@lull/foundation';

/** A server is given this many runs at a time, which leaves room in its queue for others. */
export const SERVED_AT_ONCE = 8;

/** A part of some work. */
export type Part<Result> = (control: {
  signal: AbortSignal;
  onProgress(progress: Progress): void;
}) => Promise<Result>;

interface Options {
  atOnce: number;
  /** What progress calls the work, such as "backtesting". */
  stage: string;
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: Progress) => void) | undefined;
}

/** Gives the parts' results in order. The first failure drops the other parts, and is thrown once they have ended. */
export async function sideBySide<Result>(
  parts: readonly Part<Result>[],
  options: Options,
): Promise<Result[]> {
  const startMs = performance.now();
  const fractions = parts.map(() => 0);
  const results: Result[] = [];
  const report = (index: number, part: number, time?: Date): void => {
    fractions[index] = Math.max(fractions[index], part);
    const stage = `${options.stage}, ${Object.keys(results).length} of ${parts.length} done`;
    const [fraction, spentSeconds] = [mean(fractions), (performance.now() - startMs) / 1000];
    const isTelling = fraction > 0.01 && fraction < 1 && spentSeconds > 3;
    const remainingSeconds = isTelling ? (spentSeconds * (1 - fraction)) / fraction : undefined;
    options.onProgress?.(Progress.create({ stage, fraction, time, remainingSeconds }));
  };

  const failure = new AbortController();
  const signal = AbortSignal.any([failure.signal, ...(options.signal ? [options.signal] : [])]);
  const waiting = parts.entries();
  const work = async (): Promise<void> => {
    for (const [index, part] of waiting) {
      signal.throwIfAborted();
      results[index] = await part({
        signal,
        onProgress: ({ fraction, time }) => report(index, fraction, time),
      });
      report(index, 1);
    }
  };
  const workers = range(0, Math.min(options.atOnce, parts.length));
  await Promise.all(workers.map(() => work().catch((error: unknown) => failure.abort(error))));
  failure.signal.throwIfAborted();
  return results;
}
