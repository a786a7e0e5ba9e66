// Small parts that several views share.
import { farmMap, windPhrase } from '@lull/report/charts';
import { fixed, mwh } from '@lull/report/numbers';
import { VERDICTS } from '@lull/report/wording';
import { useSignal } from '@preact/signals';
import type { ComponentChildren } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import type { Action } from '../actions';
import { DAY_MS, isoDay } from '../dates';
import { jobName } from '../job-name';
import type { Forecast, Margin, Trip, View } from '../protocol';
import { forecastNow } from './format';
import { act } from './server';
import { canEdit, chosenDayMs, dayMs, jobsByKey, showJob, todayMs } from './store';

/** A button that asks the server for one thing. It is off while the board cannot be edited. */
export function ActionButton(props: {
  action: Action;
  look?: string;
  isOff?: boolean;
  title?: string;
  children: ComponentChildren;
}) {
  const { action, look, isOff, title, children } = props;
  return (
    <button
      type="button"
      class={look}
      disabled={isOff || !canEdit.value}
      title={title}
      onClick={() => void act(action)}
    >
      {children}
    </button>
  );
}

export function ForecastLine({ forecast }: { forecast: Forecast }) {
  const { text, isOld } = forecastNow(forecast);
  return <p class={`forecast ${isOld ? 'wrong' : 'muted'}`}>{text}</p>;
}

/** A job's name, which opens it on the timeline. */
export function JobLink({ jobKey }: { jobKey: string }) {
  const job = jobsByKey.value.get(jobKey);
  if (job === undefined) return null;
  return (
    <button class="link" onClick={() => showJob(jobKey)}>
      {jobName(job)}
    </button>
  );
}

export function DayPicker() {
  const choose = (ms: number): void => void (chosenDayMs.value = ms === todayMs.value ? undefined : ms);
  return (
    <div class="buttons" role="group" aria-label="Day">
      <button aria-label="The day before" onClick={() => choose(dayMs.value - DAY_MS)}>
        ‹
      </button>
      <input
        type="date"
        aria-label="Day shown"
        value={isoDay(dayMs.value)}
        onChange={({ currentTarget: { valueAsNumber } }) =>
          valueAsNumber >= 0 && valueAsNumber < 2 ** 44 && choose(valueAsNumber)
        }
      />
      <button aria-label="The day after" onClick={() => choose(dayMs.value + DAY_MS)}>
        ›
      </button>
      <button onClick={() => choose(todayMs.value)}>Today</button>
    </div>
  );
}

/** The first few of a list, and the rest on request. */
export function Some<T>({
  items,
  most,
  children,
}: {
  items: T[];
  most: number;
  children(item: T): ComponentChildren;
}) {
  const isOpen = useSignal(false);
  const shown = isOpen.value || items.length <= most + 1 ? items : items.slice(0, most);
  return (
    <ul class="some">
      {shown.map((item, i) => (
        <li key={i}>{children(item)}</li>
      ))}
      {shown.length < items.length && (
        <li>
          <button class="link" onClick={() => (isOpen.value = true)}>
            Show {items.length - shown.length} more
          </button>
        </li>
      )}
    </ul>
  );
}

/** A table's heading: columns of words, then columns of figures. */
export const Head = ({ words, figures = [] }: { words: string[]; figures?: string[] }) => (
  <thead>
    <tr>
      {words.map((title) => (
        <th key={title}>{title}</th>
      ))}
      {figures.map((title) => (
        <th key={title} class="figure">
          {title}
        </th>
      ))}
    </tr>
  </thead>
);

const MARKS = { go: '✓ ', 'no-go': '✕ ', provisional: '? ', 'under-way': '', past: '' };

export const Verdict = ({ verdict }: Pick<Trip, 'verdict'>) => (
  <b class={`verdict ${verdict}`}>{MARKS[verdict] + VERDICTS[verdict]}</b>
);

/** A margin under this share of its limit is shown as tight. */
const TIGHT_SHARE = 0.1;

export function Margins({ margins }: { margins: Margin[] }) {
  if (margins.length === 0) return null;
  return (
    <table class="margins">
      <Head words={['Weather']} figures={['Worst', 'Limit', 'Margin']} />
      <tbody>
        {margins.map(({ label, unit, side, limit, worst, room }) => {
          const amount = (value: number): string =>
            `${fixed(value, unit === 'm' && limit < 100 ? 2 : 1)} ${unit}`;
          const isTight = room !== undefined && room < TIGHT_SHARE * Math.abs(limit);
          return (
            <tr key={label + side}>
              <th scope="row">{label}</th>
              <td class="figure">{worst === undefined ? 'unknown' : amount(worst)}</td>
              <td class="figure">{`${side === 'max' ? '≤' : '≥'} ${amount(limit)}`}</td>
              <td class={`figure room ${room === undefined || room < 0 ? 'wrong' : isTight ? 'tight' : ''}`}>
                {room === undefined
                  ? 'unknown'
                  : room < 0
                    ? `${amount(-room)} beyond`
                    : `${amount(room)}${isTight ? ', tight' : ''}`}
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

/** The report's map of the farm, for the chosen day. */
export function DayMap({ view: { farm }, widthPx }: { view: View; widthPx: number }) {
  const place = useRef<HTMLDivElement>(null);
  const day = farm.days.find(({ startMs }) => startMs === dayMs.value);
  // Most edits leave the chosen day as it was, and drawing it takes a few frames.
  const content = useMemo(() => JSON.stringify([day, { ...farm, days: [] }]), [day, farm]);
  useLayoutEffect(() => {
    // The day's wakes are worked out only where a turbine is down.
    const parts = day
      ? farmMap(day, { ...farm, hasWakes: farm.hasWakes && day.down.length > 0 }, widthPx)
      : [];
    // The chart library's own style sheet is inline, which the page's policy forbids.
    for (const part of parts) part.querySelector('style')?.remove();
    // The map is one picture to a screen reader, and the library's names for its layers say nothing.
    for (const layer of parts.flatMap((part) => [...part.querySelectorAll('[aria-label]')]))
      layer.removeAttribute('aria-label');
    place.current?.replaceChildren(...parts);
  }, [content, widthPx]);
  return (
    <figure class="map">
      <div ref={place} />
      <figcaption class="muted">
        {day
          ? `${mwh(day.lostEnergyMwh)} lost${day.provisional ? ', going by past years' : `; ${windPhrase(day)}`}`
          : 'This day is outside the plan.'}
      </figcaption>
    </figure>
  );
}
