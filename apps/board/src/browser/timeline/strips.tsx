// The head of the timeline: dates, and what the weather and the market do on them.
import { groupBy, mean, sumOf } from '@lull/foundation/browser';
import { midnightsOf, overlaps } from '@lull/report/charts';
import { fixed } from '@lull/report/numbers';
import type { ComponentChildren } from 'preact';
import { useMemo } from 'preact/hooks';
import { clock, dayOf, HOUR_MS, isoDay, longDay, monthOf, shortDay } from '../../dates';
import type { Hour, Span, View } from '../../protocol';
import { chosenDayMs, dayMs, todayMs } from '../store';
import { heldJob } from './hold';
import { wholeDay, type Viewport } from './scale';
import { Shading } from './shading';

/** From this width of a day on, the strips show hours. */
const HOURLY_DAY_PX = 70;
const STRIP_PX = 34;

const hourSpan = ({ startMs }: Hour): Span => ({ startMs, endMs: startMs + HOUR_MS });

function Strip(props: {
  name: string;
  note?: string;
  title?: string;
  kind: string;
  children: ComponentChildren;
}) {
  return (
    <div class={`strip ${props.kind}`}>
      <div class="label" title={props.title}>
        {props.name} <small>{props.note}</small>
      </div>
      <div class="track">{props.children}</div>
    </div>
  );
}

export function Strips(props: Viewport) {
  const { view } = props;
  const unit = view.isByCost ? view.currency : 'MWh';
  return (
    <div class="strips">
      <Dates {...props} />
      <Series {...props} quantity="windMps" name="Hub wind" unit="m/s" limit={view.limits.windMps} />
      <Series {...props} quantity="waveM" name="Waves" unit="m" limit={view.limits.waveM} />
      <Series {...props} quantity="price" name="Price" unit={`${view.currency}/MWh`} />
      <Strip name="Closed" kind="closed">
        <Closed {...props} />
      </Strip>
      {heldJob.value ? (
        <Strip name="Move" note={unit} kind="sums">
          <Shading {...props} isLabelled />
        </Strip>
      ) : (
        <Strip name="People" kind="sums">
          <Technicians {...props} />
        </Strip>
      )}
    </div>
  );
}

function Dates({ scale, shown }: Viewport) {
  const { dayPx } = scale;
  const days = midnightsOf(shown);
  const firsts = days.filter((ms, i) => i === 0 || new Date(ms).getUTCDate() === 1);
  const textOf = (ms: number) => {
    const date = new Date(ms);
    if (dayPx >= HOURLY_DAY_PX) return shortDay(ms);
    return (
      (dayPx >= 18 || date.getUTCDay() === 1) && (
        <>
          {dayPx >= 18 && <small>{shortDay(ms).slice(0, 2)}</small>}
          {date.getUTCDate()}
        </>
      )
    );
  };
  return (
    <>
      <Strip name="" kind="months">
        {dayPx >= 400
          ? days.map((ms) => (
              <div key={ms} style={scale.place(wholeDay(ms))}>
                <span>{longDay(ms)}</span>
              </div>
            ))
          : firsts.map((startMs, i) => (
              <div key={startMs} style={scale.place({ startMs, endMs: firsts[i + 1] ?? shown.endMs })}>
                {scale.x(firsts[i + 1] ?? shown.endMs) - scale.x(startMs) > 60 && (
                  <span>{monthOf(startMs)}</span>
                )}
              </div>
            ))}
      </Strip>
      <Strip name="" kind="dates">
        {dayPx >= 400
          ? days.flatMap((ms) =>
              Array.from({ length: 12 }, (_, i) => ms + 2 * i * HOUR_MS).map((startMs) => (
                <span
                  key={startMs}
                  class="hour"
                  style={scale.place({ startMs, endMs: startMs + 2 * HOUR_MS })}
                >
                  {clock(startMs)}
                </span>
              )),
            )
          : days.map((ms) => (
              <span
                key={ms}
                data-day={isoDay(ms)}
                class={`${ms === dayMs.value ? 'chosen' : ''} ${ms === todayMs.value ? 'current' : ''}`}
                style={scale.place(wholeDay(ms))}
                title={longDay(ms)}
                onClick={() => heldJob.value ?? (chosenDayMs.value = ms)}
              >
                {textOf(ms)}
              </span>
            ))}
      </Strip>
    </>
  );
}

type Quantity = 'windMps' | 'waveM' | 'price';

/** One value for each day: the worst of its shift's weather, or its mean price. */
function daily({ hours, shifts }: View, quantity: Quantity): (Span & { value: number })[] {
  if (quantity !== 'price')
    return shifts.flatMap(({ dayMs, [quantity]: value }) =>
      value === undefined ? [] : { ...wholeDay(dayMs), value },
    );
  const priced = hours.filter(({ price, isInShift }) => isInShift && price !== undefined);
  return [...groupBy(priced, ({ startMs }) => dayOf(startMs))].map(([startMs, all]) => ({
    ...wholeDay(startMs),
    value: mean(all.map(({ price = NaN }) => price)),
  }));
}

/** Bars, so that a gap is an unknown and not a calm. */
function Series(props: Viewport & { quantity: Quantity; name: string; unit: string; limit?: number }) {
  const { view, scale, shown, quantity, name, unit, limit } = props;
  const isHourly = scale.dayPx >= HOURLY_DAY_PX;
  const { points, low, high } = useMemo(() => {
    const points = isHourly
      ? view.hours.flatMap((hour) =>
          hour[quantity] === undefined ? [] : [{ ...hourSpan(hour), value: hour[quantity] }],
        )
      : daily(view, quantity);
    const values = points.map(({ value }) => value).sort((a, b) => a - b);
    // A rare peak is cut off rather than let it flatten the rest.
    const high = Math.max(1.35 * (limit ?? 0), values[Math.floor(0.98 * values.length)] ?? 0);
    return { points, low: Math.max(-high, Math.min(0, values[0] ?? 0)), high };
  }, [view.hours, quantity, isHourly, limit]);
  if (points.every(({ value }) => quantity === 'price' && value === points[0].value)) return null;

  const y = (value: number): number =>
    STRIP_PX - ((STRIP_PX - 2) * (Math.max(low, Math.min(high, value)) - low)) / (high - low || 1);
  const leftPx = scale.x(shown.startMs);
  const widthPx = scale.x(shown.endMs) - leftPx;
  const gapPx = !isHourly && scale.dayPx > 8 ? 1 : 0;
  const paths = { firm: '', over: '' };
  const visible = points.filter((point) => overlaps(point, shown));
  for (const { startMs, endMs, value } of visible) {
    const kind = value > (limit ?? Infinity) ? 'over' : 'firm';
    paths[kind] +=
      `M${scale.x(startMs) - leftPx + gapPx} ${y(0)}V${y(value)}H${scale.x(endMs) - leftPx - gapPx}V${y(0)}Z`;
  }
  const digits = quantity === 'waveM' || (quantity === 'windMps' && scale.dayPx >= 34) ? 1 : 0;
  const labelled = isHourly
    ? scale.dayPx >= 400
      ? visible
      : daily(view, quantity).filter((day) => overlaps(day, shown))
    : scale.dayPx >= 20
      ? visible
      : [];
  return (
    <Strip
      name={name}
      note={limit === undefined ? unit : `${unit}, limit ${limit}`}
      title={`A day’s figure is the ${quantity === 'price' ? 'mean' : 'highest'} of its shift.`}
      kind={`series ${quantity}`}
    >
      <svg width={widthPx} height={STRIP_PX} style={{ left: `${leftPx}px` }} aria-hidden="true">
        {Object.entries(paths).map(([kind, d]) => (
          <path key={kind} class={kind} d={d} />
        ))}
        {limit !== undefined && <line x2={widthPx} y1={y(limit)} y2={y(limit)} />}
        {labelled.map(({ startMs, endMs, value }) => (
          <text key={startMs} x={(scale.x(startMs) + scale.x(endMs)) / 2 - leftPx} y={STRIP_PX - 3}>
            {fixed(value, digits)}
          </text>
        ))}
      </svg>
    </Strip>
  );
}

/** Each run of hours that is closed for one reason. */
function Closed({ view, scale, shown }: Viewport) {
  const runs: (Span & { why: string })[] = [];
  for (const hour of view.hours) {
    if (hour.closedBy === undefined || !overlaps(hourSpan(hour), shown)) continue;
    const last = runs.at(-1);
    if (last?.endMs === hour.startMs && last.why === hour.closedBy) last.endMs += HOUR_MS;
    else runs.push({ ...hourSpan(hour), why: hour.closedBy });
  }
  return runs.map((run) => (
    <div
      key={run.startMs}
      style={scale.place(run, 1)}
      title={`${shortDay(run.startMs)} ${clock(run.startMs)}–${clock(run.endMs)}: ${run.why}`}
    >
      {scale.x(run.endMs) - scale.x(run.startMs) > 60 && run.why}
    </div>
  ));
}

function Technicians({ view, scale, shown }: Viewport) {
  if (scale.dayPx < 18) return null;
  return [...groupBy(view.trips, (trip) => trip.dayMs)]
    .filter(([ms]) => overlaps(wholeDay(ms), shown))
    .map(([ms, trips]) => (
      <span key={ms} style={scale.place(wholeDay(ms))}>
        {sumOf(trips, (trip) => trip.technicianCount)}
      </span>
    ));
}
