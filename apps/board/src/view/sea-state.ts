import type { Schedule } from '@lull/contracts';
import { brief, largest } from '@lull/foundation';
import { dayOf } from '../dates';
import type { WallClock } from './wall-clock';

/** The rule on vessels' weather gives no figure, so this sentence adds a shift's highest waves, if they are forecast. */
export function seaStateOn(date: string, { hours, days }: Schedule, wall: WallClock): string {
  if (days.find((day) => day.date === date)?.provisional !== false) return '';
  const wavesM = hours
    .filter(({ time, inShift }) => inShift && dayOf(wall.ms(time)) === Date.parse(date))
    .flatMap(({ waveHeightM }) => waveHeightM ?? []);
  return wavesM.length > 0 ? `Waves reach ${brief(largest(wavesM))} m in that day’s shift.` : '';
}
