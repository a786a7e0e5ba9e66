import { computed, signal } from '@preact/signals';
import { dayOf } from '../dates';
import type { Job, Message, Snapshot, View } from '../protocol';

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
export const view = computed(() => snapshot.value?.view);
export const newJobs = computed(() => view.value?.jobs.filter(({ status }) => status === 'new') ?? []);
export const shortJobs = computed(() => view.value?.jobs.filter((job) => job.lacksHours) ?? []);
export const needsReplan = computed(
  () => newJobs.value.length + shortJobs.value.length > 0 || !!view.value?.brokenRules.length,
);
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
export const toast = signal<Message>();

/** A form, and what it changes if it adds nothing new. */
export type Form = { kind: 'failure'; job?: Job } | { kind: 'overrule'; listed?: View['overrules'][number] };
export const openForm = signal<Form>();

/** Edits wait for the server, and for the end of a replan. */
export const canEdit = computed(() => isConnected.value && !isWaiting.value && !state.value?.replan);

export function showJob(key: string): void {
  selectedKey.value = key;
  soughtJob.value = jobsByKey.value.get(key);
  location.hash = anchorOf('Timeline');
}
