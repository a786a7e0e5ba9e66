import type { Control } from '../control';
import { solve, type SolveOptions } from '../solve';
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

/** Lull's own way of planning a morning. Nobody looks at its provisional dates, so it gives none. */
export const byLull =
  (options: Pick<SolveOptions, 'seed' | 'oracle' | 'power'>, control: Control): Policy =>
  async (morning) =>
    (await solve(morning, { ...options, effort: 'quick', isForecastOnly: true }, control)).solution;
