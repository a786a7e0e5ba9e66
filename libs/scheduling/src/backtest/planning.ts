import type { Control } from '../control';
import { solve, type SolveOptions } from '../solve';
import type { SeasonMemory } from '../uncertainty/past-days';
import type { Policy } from './season';

/** The control of a search within a season. Part of a season tells nothing, so a stop makes its pause throw. */
export const allOrNothing = (control: Control): Control => ({
  stopped: false,
  secondsLeft: () => Infinity,
  async pause() {
    await control.pause();
    if (control.stopped) throw new Error('The work was stopped before its last morning.');
  },
  report: () => undefined,
});

/** Lull's own way of planning the mornings of one season. Nobody looks at their provisional dates, so it gives none. */
export function byLull(options: Pick<SolveOptions, 'seed' | 'oracle' | 'power'>, control: Control): Policy {
  const memory: SeasonMemory = new Map();
  return async (morning) =>
    (await solve(morning, { ...options, effort: 'quick', isForecastOnly: true, memory }, control)).solution;
}
