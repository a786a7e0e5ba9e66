import { largest, smallest } from '@lull/foundation/browser';
import { fixed } from '@lull/report/numbers';
import { clock, dayOf, HOUR_MS } from '../../dates';
import type { Hour, Trip, View } from '../../protocol';
import { ForecastLine } from '../parts';
import { nowMs } from '../store';

const QUANTITIES = [
  { field: 'windMps', rule: 'hub-wind-speed', name: 'Hub wind', unit: 'm/s' },
  { field: 'waveM', rule: 'wave-height', name: 'Waves', unit: 'm' },
] as const;

/** The share of a bar's room at which the limit lies. */
const LIMIT_SHARE = 0.7;

/** The hours of the shift that starts on a day. */
const shiftHoursOf = ({ hours, shift }: View, dayMs: number): Hour[] =>
  hours.filter(({ startMs, isInShift }) => isInShift && dayOf(startMs - shift.startHour * HOUR_MS) === dayMs);

/** Wind and waves for each hour of a day's shift and trips, against the lowest limit that the day's work has. */
export function ShiftWeather({ view, dayMs, trips }: { view: View; dayMs: number; trips: Trip[] }) {
  const timesMs = [
    ...shiftHoursOf(view, dayMs).flatMap(({ startMs }) => [startMs, startMs + HOUR_MS]),
    ...trips.flatMap(({ departureMs, arrivalMs }) => [departureMs ?? [], arrivalMs ?? []].flat()),
  ];
  const [firstMs, lastMs] = [smallest(timesMs), largest(timesMs)];
  const hours = view.hours.filter(({ startMs }) => startMs + HOUR_MS > firstMs && startMs < lastMs);
  const known = QUANTITIES.filter(({ field }) => hours.some((hour) => hour[field] !== undefined));
  if (known.length === 0 || view.farm.days.find(({ startMs }) => startMs === dayMs)?.provisional) return null;
  const isNow = ({ startMs }: Hour): boolean => startMs <= nowMs.value && nowMs.value < startMs + HOUR_MS;
  return (
    <section class="card weather" aria-label="Wind and waves" tabIndex={0}>
      <table aria-label="Wind and waves by the hour">
        <thead>
          <tr>
            <th>Hour</th>
            {hours.map((hour) => (
              <th key={hour.startMs} class={isNow(hour) ? 'current' : ''}>
                {clock(hour.startMs).slice(0, 2)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {known.map(({ field, rule, name, unit }) => {
            const margins = trips
              .flatMap((trip) => trip.margins)
              .filter((one) => one.rule === rule && one.side === 'max');
            const limit = smallest([view.limits[field] ?? Infinity, ...margins.map((one) => one.limit)]);
            const top =
              limit < Infinity ? limit / LIMIT_SHARE : largest(hours.map((hour) => hour[field] ?? 0));
            return (
              <tr key={field} class={`${field} ${limit < Infinity ? 'limited' : ''}`}>
                <th scope="row">
                  {name}{' '}
                  <small>{limit < Infinity ? `limit ${Number(limit.toFixed(2))} ${unit}` : unit}</small>
                </th>
                {hours.map(({ startMs, [field]: value }) => (
                  <td
                    key={startMs}
                    class={value === undefined || value > limit ? 'over' : ''}
                    style={{
                      '--share': `${Math.min(100, (100 * (value ?? 0)) / (top || 1))}%`,
                      '--limit': `${100 * LIMIT_SHARE}%`,
                    }}
                  >
                    <i />
                    {value === undefined ? '?' : fixed(value)}
                  </td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
      <ForecastLine forecast={trips.at(0)?.forecast ?? view.forecast} />
    </section>
  );
}
