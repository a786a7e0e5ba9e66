import { midnightsOf, overlaps } from '@lull/report/charts';
import { useSignal, useSignalEffect } from '@preact/signals';
import { useCallback, useEffect, useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { DAY_MS, dayOf } from '../../dates';
import type { Span, View } from '../../protocol';
import { act } from '../server';
import { canEdit, dayMs, nowMs, selectedJob, selectedKey, soughtJob, todayMs } from '../store';
import { followPress, type Surface } from './drag';
import { bestMs, drop, heldJob, pickUp, release, targetMs } from './hold';
import { kindsOf, TimelineRow } from './row';
import { LANE_PX, nearest, neighbour, type Bar, type Row } from './rows';
import { Scale, spanOf, wholeDay, type Viewport, type Zoom } from './scale';
import { Shading, Target } from './shading';
import { Strips } from './strips';

/** A phone has little room for the rows' names. */
const LABEL_PX = innerWidth < 600 ? 72 : 104;
/** What is drawn reaches at least this far beyond what is in sight, and changes in steps of it. */
const SPARE = { xPx: 400, yPx: 6 * LANE_PX };
const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

interface Props {
  view: View;
  rows: Row[];
  zoom: Zoom;
  isByTurbine: boolean;
}

/** The rows under the strips. Only what is in sight is drawn, so its size does not matter. */
export function Timeline({ view, rows, zoom, isByTurbine }: Props) {
  const scroller = useRef<HTMLDivElement>(null);
  const [widthPx, heightPx, column, line] = [useSignal(1000), useSignal(600), useSignal(0), useSignal(0)];
  /** The start of the selected job's visit that the keyboard is on. */
  const cursorMs = useSignal(0);
  const { startMs, endMs } = useMemo(() => spanOf(view, todayMs.value), [view]);
  const roomPx = widthPx.value - LABEL_PX;
  const scale = useMemo(
    () => new Scale({ startMs, endMs }, zoom, roomPx, view.shift),
    [startMs, endMs, zoom, roomPx, view.shift],
  );
  const kinds = useMemo(() => kindsOf(view.jobs), [view.jobs]);
  const shown = useMemo((): Span => {
    const leftPx = (column.value - 1) * SPARE.xPx;
    return { startMs: scale.dayAt(leftPx), endMs: scale.dayAt(leftPx + roomPx + 3 * SPARE.xPx) + DAY_MS };
  }, [scale, column.value]);
  const topPx = (line.value - 1) * SPARE.yPx;
  const drawn = rows.filter(
    (row) => row.topPx + row.heightPx > topPx && row.topPx < topPx + heightPx.value + 2 * SPARE.yPx,
  );

  const selected = selectedJob.value;
  const cursor = nearest(
    rows.flatMap((row) => (selected ? row.bars.filter(({ job }) => job === selected) : [])),
    cursorMs.value,
  );
  const rowOf = (bar?: Bar) =>
    rows.find((row) => (bar ? row.bars.includes(bar) : selected && row.jobs.includes(selected)));
  const latest = useRef({ scale, rows });
  latest.current = { scale, rows };

  const surface = (): Surface | undefined => {
    const element = scroller.current;
    if (element === null) return undefined;
    const box = () => {
      const { left, top, bottom } = element.getBoundingClientRect();
      return { left: left + LABEL_PX, right: left + element.clientWidth, top, bottom };
    };
    return {
      scroller: element,
      box,
      dayAt: (x) => latest.current.scale.dayAt(x - box().left + element.scrollLeft),
    };
  };

  /** Scrolls no further than it takes to show a span, and a row. */
  const reveal = (span?: Span, row?: Row): void => {
    const element = scroller.current;
    if (element === null) return;
    const { scale } = latest.current;
    const room = element.clientWidth - LABEL_PX;
    const marginPx = Math.max(0, Math.min(2 * scale.dayPx, (room - scale.dayPx) / 2));
    const within = (value: number, least: number, most: number) => Math.min(most, Math.max(least, value));
    if (span)
      element.scrollLeft = within(
        element.scrollLeft,
        scale.x(span.endMs) + marginPx - room,
        scale.x(span.startMs) - marginPx,
      );
    const bodyPx = element.clientHeight - (element.firstElementChild?.clientHeight ?? 0);
    if (row)
      element.scrollTop = within(
        element.scrollTop,
        row.topPx + row.heightPx + 2 * LANE_PX - bodyPx,
        row.topPx,
      );
  };

  useLayoutEffect(() => {
    const element = scroller.current as HTMLElement;
    const measure = (): void =>
      void ([widthPx.value, heightPx.value] = [element.clientWidth, element.clientHeight]);
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    // On a large farm the first rows may have no work for weeks, so it opens on the first that has some soon.
    const soon = { startMs: dayMs.peek(), endMs: dayMs.peek() + 7 * DAY_MS };
    const busy = rows.find(({ bars }) => bars.some(({ visit }) => overlaps(visit, soon)));
    element.scrollTop = Math.max(0, (busy?.topPx ?? 0) - 2 * LANE_PX);
    return () => {
      observer.disconnect();
      release();
    };
  }, []);

  // A new scale starts at the chosen day if that was in sight, and else where the last one did.
  const firstMs = useRef(dayMs.peek());
  useLayoutEffect(
    () => void (scroller.current && (scroller.current.scrollLeft = scale.x(scale.clamp(firstMs.current)))),
    [scale.dayPx, startMs],
  );
  useEffect(() => {
    const offsetPx = scale.x(scale.clamp(dayMs.value)) - (scroller.current?.scrollLeft ?? 0);
    if (offsetPx < -1 || offsetPx + scale.dayPx > roomPx + 1) reveal(wholeDay(scale.clamp(dayMs.value)));
  }, [dayMs.value]);
  useEffect(() => {
    const job = soughtJob.value;
    if (job === undefined) return;
    const visit = job.visits.find((one) => one.endMs > dayMs.value) ?? job.visits.at(0);
    const row = rows.find((one) => one.jobs.includes(job) || one.bars.some((bar) => bar.visit === visit));
    cursorMs.value = visit?.startMs ?? 0;
    reveal(visit, row);
    scroller.current?.focus({ preventScroll: true });
    soughtJob.value = undefined;
  }, [soughtJob.value]);
  useSignalEffect(() => void (heldJob.value && scroller.current?.focus({ preventScroll: true })));

  const onPress = useCallback((event: PointerEvent, { job, visit }: Bar) => {
    const place = surface();
    if (event.button !== 0 || place === undefined || heldJob.peek()) return;
    // Keeps the focus on the timeline, since the bar may scroll out of the page.
    event.preventDefault();
    event.stopPropagation();
    place.scroller.focus({ preventScroll: true });
    [selectedKey.value, cursorMs.value] = [job.key, visit.startMs];
    followPress(event, job, event.shiftKey ? undefined : visit, place);
  }, []);

  /** Gives whether the key meant anything. */
  function keyWhileHolding({ key, shiftKey }: KeyboardEvent): boolean {
    const [across = 0, down = 0] = ARROWS[key] ?? [];
    const stepDays = across * (shiftKey ? 7 : 1) + 7 * down;
    if (key === 'Escape') release();
    else if (key === 'Enter' || key === ' ') void drop();
    else if (key.toLowerCase() === 'b') targetMs.value = bestMs.value ?? targetMs.value;
    else if (stepDays !== 0) targetMs.value = scale.clamp(targetMs.value + stepDays * DAY_MS);
    else return false;
    reveal(wholeDay(targetMs.value));
    return true;
  }

  function keyWhileChoosing({ key, shiftKey }: KeyboardEvent): boolean {
    const arrow = ARROWS[key];
    if (arrow) {
      const next = cursor
        ? neighbour(rows, cursor, arrow)
        : nearest(
            rows.flatMap((row) => row.bars),
            dayMs.value,
          );
      if (next) [selectedKey.value, cursorMs.value] = [next.job.key, next.visit.startMs];
      if (next) reveal(next.visit, rowOf(next));
    } else if (selected === undefined) return false;
    else if (key === 'Escape') selectedKey.value = undefined;
    else if (key === 'Enter' || key === ' ')
      void pickUp(selected, shiftKey ? undefined : cursor?.visit).then(
        () => heldJob.value && reveal(wholeDay(targetMs.value)),
      );
    else if (key.toLowerCase() === 'p' && canEdit.value)
      void act({ kind: selected.pins.length > 0 ? 'unpin' : 'pin', key: selected.key });
    else return false;
    return true;
  }

  const aim = ({ clientX }: PointerEvent | MouseEvent): boolean => {
    const place = surface();
    const isOnDays =
      heldJob.value !== undefined &&
      place !== undefined &&
      clientX >= place.box().left &&
      clientX < place.box().right;
    if (isOnDays) targetMs.value = place.dayAt(clientX);
    return isOnDays;
  };
  const isPressedWhileHolding = useRef(false);
  const heldRow = rowOf(cursor);
  return (
    <div
      ref={scroller}
      class={`timeline ${heldJob.value ? 'holding' : ''}`}
      role="application"
      aria-label="Timeline"
      aria-describedby="timeline-keys"
      tabIndex={0}
      style={{ '--label': `${LABEL_PX}px`, '--days': `${scale.widthPx}px` }}
      onScroll={({ currentTarget: { scrollLeft, scrollTop } }) => {
        const [fromMs, toMs] = [scale.dayAt(scrollLeft + scale.dayPx / 2), scale.dayAt(scrollLeft + roomPx)];
        firstMs.current = fromMs <= dayMs.value && dayMs.value <= toMs ? dayMs.value : fromMs;
        [column.value, line.value] = [Math.floor(scrollLeft / SPARE.xPx), Math.floor(scrollTop / SPARE.yPx)];
      }}
      onKeyDown={(event) => {
        if (event.ctrlKey || event.metaKey || event.altKey) return;
        if (heldJob.value ? keyWhileHolding(event) : keyWhileChoosing(event)) event.preventDefault();
      }}
      // A job that was picked up without a drag follows the mouse, and is dropped by a click or a tap.
      onPointerMove={(event) =>
        event.pointerType === 'mouse' && (event.movementX || event.movementY) && aim(event)
      }
      onPointerDown={(event) =>
        (isPressedWhileHolding.current = heldJob.value !== undefined && event.target !== event.currentTarget)
      }
      onClick={(event) => {
        if (isPressedWhileHolding.current && aim(event)) void drop();
        isPressedWhileHolding.current = false;
      }}
    >
      <Strips view={view} scale={scale} shown={shown} />
      <div
        class="rows"
        style={{ height: `${(rows.at(-1)?.topPx ?? 0) + (rows.at(-1)?.heightPx ?? 0) + 3 * LANE_PX}px` }}
      >
        <div class="layer">
          <Days view={view} scale={scale} shown={shown} />
          <Shading view={view} scale={scale} shown={shown} />
        </div>
        <div class="gutter" />
        {drawn.map((row) => (
          <TimelineRow
            key={row.name}
            {...{ row, scale, shown, kinds, isByTurbine, onPress }}
            view={view}
            selected={
              selected && (row.jobs.includes(selected) || row.bars.some(({ job }) => job === selected))
                ? selected
                : undefined
            }
          />
        ))}
        <div class="layer above">
          <Target
            scale={scale}
            topPx={
              heldRow ? heldRow.topPx + (cursor?.lane ?? 0) * LANE_PX : (scroller.current?.scrollTop ?? 0)
            }
            isOnLeft={(xPx) => xPx - (scroller.current?.scrollLeft ?? 0) < roomPx / 2}
          />
        </div>
      </div>
    </div>
  );
}

/** Behind the rows: days off, closed days, the chosen day, the present and the end of the forecast. */
function Days({ view, scale, shown }: Viewport) {
  const days = new Map(view.farm.days.map((day) => [day.startMs, day]));
  const forecastEndMs = view.farm.days.find(
    (day) => day.provisional && day.startMs > dayOf(nowMs.value),
  )?.startMs;
  const rule = (kind: string, ms = NaN) =>
    overlaps({ startMs: ms, endMs: ms + 1 }, shown) && (
      <div class={kind} style={{ left: `${scale.x(ms)}px` }} />
    );
  return (
    <>
      {midnightsOf(shown).map((ms) => {
        const day = days.get(ms);
        const classes = [
          'day',
          (scale.dayPx >= 12 || new Date(ms).getUTCDay() === 1) && 'ruled',
          !day?.shiftHourCount ? 'off' : day.workableHourCount === 0 && 'weathered',
          ms === dayMs.value && scale.dayPx < 400 && 'chosen',
        ];
        return <div key={ms} class={classes.filter(Boolean).join(' ')} style={scale.place(wholeDay(ms))} />;
      })}
      {rule('now', nowMs.value)}
      {rule('forecast-end', forecastEndMs)}
    </>
  );
}
