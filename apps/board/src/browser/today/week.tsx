import { plural } from '@lull/foundation/browser';
import { fixed } from '@lull/report/numbers';
import { VERDICTS } from '@lull/report/wording';
import { DAY_MS, shortDay } from '../../dates';
import type { View } from '../../protocol';
import { chosenDayMs, dayMs, todayMs } from '../store';

const WORST_FIRST = ['no-go', 'provisional', 'under-way', 'go', 'past'] as const;

/** The coming days at a glance, each with the worst weather of its shift. */
export function Week({ view }: { view: View }) {
  const firstMs = todayMs.value + 7 * DAY_MS * Math.floor((dayMs.value - todayMs.value) / (7 * DAY_MS));
  return (
    <div class="week" role="group" aria-label="The week">
      {Array.from({ length: 7 }, (_, i) => firstMs + i * DAY_MS).map((ms) => {
        const day = view.farm.days.find(({ startMs }) => startMs === ms);
        const trips = view.trips.filter((trip) => trip.dayMs === ms);
        const worst = WORST_FIRST.find((one) => trips.some(({ verdict }) => verdict === one));
        const idle =
          day?.shiftHourCount === 0
            ? 'No shift'
            : day?.workableHourCount === 0 && !day.provisional
              ? 'Closed'
              : 'No work';
        const teams = plural(trips.flatMap((trip) => trip.teams).length, 'team');
        const highest = (field: 'windMps' | 'waveM', unit: string) => {
          const value = view.shifts.find((shift) => shift.dayMs === ms)?.[field];
          if (value === undefined) return null;
          const isOver = value > (view.limits[field] ?? Infinity);
          return <span class={isOver ? 'wrong' : ''}>{`${fixed(value)} ${unit}`}</span>;
        };
        return (
          <button
            key={ms}
            class={worst ?? 'idle'}
            aria-pressed={ms === dayMs.value}
            onClick={() => (chosenDayMs.value = ms)}
          >
            <b>{shortDay(ms).replace(/ \D+$/, '')}</b>
            <span>
              {worst === undefined
                ? idle
                : worst === 'no-go' || worst === 'under-way'
                  ? VERDICTS[worst]
                  : `${teams}${worst === 'provisional' ? '?' : ''}`}
            </span>
            <small title="The highest hub wind and waves of the shift">
              {day?.provisional ? (
                'no forecast'
              ) : (
                <>
                  {highest('windMps', 'm/s')}
                  {highest('waveM', 'm')}
                </>
              )}
            </small>
          </button>
        );
      })}
    </div>
  );
}
