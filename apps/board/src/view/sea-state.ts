import type { Schedule } from '@lull/contracts';
import { brief } from '@lull/foundation';
import { shortDay } from '../dates';

/** The rule on vessels' weather gives no figure, so this sentence adds a shift's highest waves, if they are forecast. */
export function seaStateOn(date: string, { days }: Schedule): string {
  const wavesM = days.find((day) => day.date === date && !day.provisional)?.worstWaveHeightM;
  return wavesM === undefined ? '' : `Waves reach ${brief(wavesM)} m on ${shortDay(Date.parse(date))}.`;
}
