import type { Edit } from '../files/plan-text';
import { entriesAt, type Entry, type ListEdit, type Value } from '../files/text-edit';
import type { JobName } from '../job-name';

/** Edits of the plan file, what undo calls them, and what the planner is told. */
export interface PlanEdit {
  edits: Edit[];
  label: string;
  told: string;
}

/** An entry of one of the plan file's lists, as it is written there. */
export interface Listed {
  list: string;
  index: number;
  entry: Entry;
}

/** Lull takes names in any letter case. */
export const isNamed = (written: Value | undefined, name: string): boolean =>
  String(written).trim().toLowerCase() === name.toLowerCase();

export const listed = (keys: Entry, list: string): Listed[] =>
  entriesAt(keys, list).flatMap((entry, index) =>
    entry && typeof entry === 'object' ? { list, index, entry: entry as Entry } : [],
  );

export const listedFor = (keys: Entry, list: 'pinned' | 'progress', job: JobName): Listed[] =>
  listed(keys, list).filter(
    ({ entry }) => isNamed(entry.campaign, job.campaign) && isNamed(entry.turbine, job.turbine),
  );

/** The last goes first, so that the others keep their positions. */
export const removals = (entries: Listed[]): ListEdit[] =>
  entries.map(({ list, index }) => ({ list, index })).sort((a, b) => b.index - a.index);

/** An entry with these keys changed. One that is undefined or empty is left out. */
export function changed(entry: Entry, changes: Record<string, Value | undefined>): Entry {
  // The file's numbers are read as text, and would be written back in quotes.
  const kept = Object.entries(entry).map(([key, value]): [string, Value] => [
    key,
    typeof value === 'string' && /^[1-9]\d{0,8}$/.test(value) ? Number(value) : value,
  ]);
  const all = Object.entries({ ...Object.fromEntries(kept), ...changes });
  return Object.fromEntries(
    all.filter((pair): pair is [string, Value] => pair[1] !== undefined && String(pair[1]) !== ''),
  );
}

export const bestEffort = (): PlanEdit => ({
  edits: [{ at: ['bestEffort'], value: true }],
  label: 'switch on best effort',
  told: 'Switched on best effort: where not all jobs fit, the least urgent will be late or left out.',
});
