import { computed, signal } from '@preact/signals';
import { dayOf } from '../dates';
import type { Job, Message, Snapshot, Trip, View } from '../protocol';

export const TABS = ['Today', 'Timeline', 'Changes', 'Day sheets', 'Exports'] as const;
export type Tab = (typeof TABS)[number];

export const anchorOf = (tab: Tab): string => `#${tab.toLowerCase().replace(' ', '-')}`;
const tabInAddress = (): Tab => TABS.find((one) => anchorOf(one) === location.hash) ?? 'Today';

export const snapshot = signal<Snapshot>();
export const state = computed(() => snapshot.value?.state);
export const isConnected = signal(true);
/** True while an action of this page's waits for its answer. */
export const isWaiting = signal(false);

export const tab = signal(tabInAddress());
addEventListener('hashchange', () => ([tab.value, toast.value] = [tabInAddress(), undefined]));

export const nowMs = computed(() => state.value?.nowMs ?? 0);
const sentView = computed(() => snapshot.value?.view);
/** The clock runs on between replans, and a trip that is over is no longer a go. */
const overCount = computed(() => sentView.value?.trips.filter(({ endMs }) => endMs <= nowMs.value).length);
export const view = computed((): View | undefined => {
  const sent = sentView.value;
  if (!sent || !overCount.value) return sent;
  const isOver = ({ endMs, verdict }: Trip): boolean => endMs <= nowMs.peek() && verdict !== 'no-go';
  return { ...sent, trips: sent.trips.map((trip) => (isOver(trip) ? { ...trip, verdict: 'past' } : trip)) };
});
export const todayMs = computed(() => dayOf(nowMs.value));
/** Unset, the board follows today. */
export const chosenDayMs = signal<number>();
export const dayMs = computed(() => chosenDayMs.value ?? todayMs.value);

export const jobsByKey = computed(() => new Map(view.value?.jobs.map((job) => [job.key, job])));
export const selectedKey = signal<string>();
export const selectedJob = computed(() => jobsByKey.value.get(selectedKey.value ?? ''));
/** A job that the timeline should scroll to. */
export const soughtJob = signal<Job>();

/** The last message, with what could be done next. */
export const toast = signal<Message & { next?: { label: string; run(): void } }>();

/** Edits wait for the server, and for the end of a replan. */
export const canEdit = computed(() => isConnected.value && !isWaiting.value && !state.value?.replan);

export function showJob(key: string): void {
  selectedKey.value = key;
  soughtJob.value = jobsByKey.value.get(key);
  location.hash = anchorOf('Timeline');
}
