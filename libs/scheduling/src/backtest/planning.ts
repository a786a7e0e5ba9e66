import type { Control } from '../control';
import type { Oracles } from '../oracle';
import { solve } from '../solve';
import type { FreePower } from '../uncertainty/free-losses';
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

/**
 * Lull's own way of planning the mornings of one season: without wakes and then with them, as a replan goes. Nobody
 * looks at their provisional dates, so it gives none.
 */
export function byLull(seed: number, oracles: Oracles, power: FreePower, control: Control): Policy {
  const memory: SeasonMemory = new Map();
  const options = { seed, power, memory, effort: 'quick', isForecastOnly: true } as const;
  return async (morning) => {
    const from = await solve(morning, { ...options, oracle: oracles.blind, isWakeBlind: true }, control);
    if (oracles.waked === oracles.blind) return from.solution;
    return (await solve(morning, { ...options, oracle: oracles.waked, from }, control)).solution;
  };
}
