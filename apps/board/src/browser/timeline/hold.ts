// A job that has been picked up, by pointer or by keyboard.
import { plural } from '@lull/foundation/browser';
import { computed, effect, signal } from '@preact/signals';
import type { Action } from '../../actions';
import { changeText } from '../../amounts';
import { shortDay } from '../../dates';
import { jobName } from '../../job-name';
import type { Job, Message, MovePrice, Visit } from '../../protocol';
import { inObjective } from '../format';
import { act, pricesOf } from '../server';
import { canEdit, nowMs, selectedKey, state, toast, todayMs, view } from '../store';

export const heldJob = signal<Job>();
/** Set if only this one of the job's visits is held. */
let heldVisit: Visit | undefined;
/** By day; unset until they have come. */
export const prices = signal<Map<number, MovePrice>>();
/** The day on which it would start if it were dropped now. */
export const targetMs = signal(0);

const OUTSIDE = 'This day is outside the job’s dates.';
const version = computed(() => state.value?.version);
let asked: { key: string; answer: Promise<MovePrice[] | Message> } | undefined;

// Prices hold for one version of the schedule alone.
effect(() => {
  void version.value;
  asked = undefined;
  const job = heldJob.peek();
  if (job) toast.value = { tone: 'note', text: `The plan has changed, so ${jobName(job)} was put back.` };
  release();
});

export function release(): void {
  heldJob.value = prices.value = undefined;
}

/** Why a job cannot be picked up, if it cannot. */
export function whyFixed(job: Job, visit?: Visit): string | undefined {
  const coming = job.visits.filter(({ startMs }) => startMs >= nowMs.value);
  const first =
    visit && movesByVisit(job)
      ? visit
      : job.isInterruptible
        ? (coming.at(0) ?? job.visits.at(0))
        : job.visits.at(0);
  if (job.status === 'done') return 'It is done.';
  if (job.status === 'held') return 'It is on hold.';
  if (first && first.startMs < nowMs.value)
    return 'That work has begun. If it has not, give the hours left and replan.';
  const held = visit && movesByVisit(job) ? [visit] : coming;
  return held.some((one) => isPinned(job, one)) ? 'It is pinned. Unpin it first.' : undefined;
}

/** Whether a pin holds a visit to its day. */
export const isPinned = ({ pins, visits }: Job, { dayMs }: Visit): boolean =>
  pins.some((pin) => (pin.isVisit ? pin.dayMs : visits[0].dayMs) === dayMs);

/** Whether a job's days can be moved one by one. */
export const movesByVisit = ({ isInterruptible, visits }: Job): boolean =>
  isInterruptible && visits.some(({ dayMs }) => dayMs !== visits[0].dayMs);

/** Asks ahead, so that the shading is there when a press becomes a drag. */
export function prefetch(job: Job, visit?: Visit): Promise<MovePrice[] | Message> {
  const visitDayMs = movesByVisit(job) ? visit?.dayMs : undefined;
  const key = `${job.key}${visitDayMs}`;
  if (asked?.key !== key) asked = { key, answer: pricesOf(job.key, visitDayMs) };
  return asked.answer;
}

/** Without `visit` it takes all the job's coming work. */
export async function pickUp(job: Job, visit?: Visit): Promise<void> {
  const why =
    whyFixed(job, visit) ?? (canEdit.value ? undefined : 'Wait until the board is idle, or stop the replan.');
  selectedKey.value = job.key;
  toast.value = why ? { tone: 'refused', text: `${jobName(job)} cannot be moved. ${why}` } : undefined;
  if (why) return;
  heldJob.value = job;
  heldVisit = movesByVisit(job) ? visit : undefined;
  targetMs.value = homeMs(job) ?? todayMs.value;
  const asking = prefetch(job, visit);
  const answer = await asking;
  if (heldJob.value !== job || asked?.answer !== asking) return;
  if (Array.isArray(answer))
    return void (prices.value = new Map(answer.map((price) => [price.dayMs, price])));
  asked = undefined;
  release();
  toast.value = answer;
}

const homeMs = (job: Job): number | undefined =>
  (heldVisit ?? job.visits.find(({ startMs }) => startMs >= nowMs.value))?.dayMs;

/** Puts the job down on the target day. The server has the last word on whether it may go there. */
export async function drop(): Promise<void> {
  const [job, dayMs] = [heldJob.value, targetMs.value];
  const price = prices.value?.get(dayMs);
  release();
  if (job === undefined || (dayMs === homeMs(job) && job.brokenRules.length === 0)) return;
  const moving = act({ kind: 'move', key: job.key, visitDayMs: heldVisit?.dayMs, dayMs });
  if (price?.work) toast.value = { tone: 'note', text: `Checking ${jobName(job)} on ${shortDay(dayMs)}…` };
  const isMoved = await moving;
  if (toast.value === undefined) return;
  const isStart = !heldVisit && homeMs(job) === job.visits.at(0)?.dayMs;
  const pin: Action = isStart
    ? { kind: 'pin', key: job.key, dayMs: isMoved ? undefined : dayMs }
    : { kind: 'pin-visit', key: job.key, dayMs };
  if (isMoved) toast.value = { ...toast.value, next: { label: 'Pin it there', actions: [pin] } };
  else if (price?.reason && price.isCrowded)
    toast.value = {
      ...toast.value,
      next: { label: 'Pin it there and replan the rest', actions: [pin, { kind: 'replan' }] },
    };
}

/** The open day that a replan would think best for the held job. */
export const bestMs = computed(() => {
  const shown = view.value;
  const open = [...(prices.value?.values() ?? [])].filter((price) => price.work !== undefined);
  return (
    shown &&
    open.sort((a, b) => a.score - b.score || inObjective(shown, a) - inObjective(shown, b)).at(0)?.dayMs
  );
});

/** What starting on a day would do, in words. */
export function priceText(dayMs: number): string {
  if (prices.value === undefined) return `${shortDay(dayMs)}: working out the prices…`;
  const price = prices.value.get(dayMs);
  if (price?.work === undefined)
    return `${shortDay(dayMs)} is ${price?.isCrowded ? 'full' : 'closed'}. ${price?.reason ?? (dayMs < todayMs.value ? 'That day is past.' : OUTSIDE)}`;
  const late = price.lateDayCount ? `, ${plural(price.lateDayCount, 'day')} late` : '';
  const currency = view.value?.currency ?? '';
  const isFalseSaving = view.value && inObjective(view.value, price) < 0 && price.score > 0;
  const score = isFalseSaving ? '. The weather risk or the lateness outweighs that saving' : '';
  const best = dayMs === bestMs.value ? ' (the best day)' : '';
  return `${shortDay(dayMs)}: ${changeText(price, currency)}${late}${score}${best}`;
}
