import type { Job, Visit } from '../../protocol';
import { drop, heldJob, pickUp, prefetch, release, targetMs, whyFixed } from './hold';

/** A press that moves less than this is a click. */
const SLACK_PX = 5;
/** Within this of an edge, a drag scrolls the timeline. */
const EDGE_PX = 28;
const SCROLL_PX_PER_FRAME = 12;

/** What a drag needs to know of the timeline. */
export interface Surface {
  scroller: HTMLElement;
  /** The part of the screen that shows days. */
  box(): { left: number; right: number; top: number; bottom: number };
  dayAt(clientX: number): number;
}

/** Follows a press on a job until it ends. Letting go outside the timeline puts the job back. */
export function followPress(press: PointerEvent, job: Job, visit: Visit | undefined, surface: Surface): void {
  const following = new AbortController();
  const { signal } = following;
  let [x, isDragging] = [press.clientX, false];
  if (whyFixed(job, visit) === undefined) void prefetch(job, visit);

  const frame = (): void => {
    if (signal.aborted || heldJob.value === undefined) return;
    const { left, right } = surface.box();
    const push = x > right - EDGE_PX ? 1 : x < left + EDGE_PX / 4 ? -1 : 0;
    if (push !== 0) surface.scroller.scrollLeft += push * SCROLL_PX_PER_FRAME;
    targetMs.value = surface.dayAt(x);
    requestAnimationFrame(frame);
  };
  const move = ({ clientX, clientY, pointerId }: PointerEvent): void => {
    if (pointerId !== press.pointerId) return;
    x = clientX;
    if (isDragging || Math.hypot(clientX - press.clientX, clientY - press.clientY) < SLACK_PX) return;
    isDragging = true;
    void pickUp(job, visit);
    frame();
  };
  const end = ({ clientX, clientY, pointerId, type }: PointerEvent): void => {
    if (pointerId !== press.pointerId) return;
    following.abort();
    if (!isDragging) return;
    const { left, right, top, bottom } = surface.box();
    const isInside = clientX >= left && clientX <= right && clientY >= top && clientY <= bottom;
    targetMs.value = surface.dayAt(clientX);
    // A nudge of a later visit is no wish to start the job on that visit's day.
    const hasLeftItsDay =
      targetMs.value !== surface.dayAt(press.clientX) || Math.abs(clientX - press.clientX) > 40;
    if (type === 'pointerup' && isInside && hasLeftItsDay) void drop();
    else release();
  };
  addEventListener('pointermove', move, { signal });
  addEventListener('pointerup', end, { signal });
  addEventListener('pointercancel', end, { signal });
}
