import { formatPath, type Findings, type Path } from '@lull/foundation';
import { pathFrom } from '../input/files';
import type { PlanFile } from '../input/validate';
import type { Origin } from '../locate';
import type { ListKeys } from '../schema/table-keys';
import { ListHeader } from './list-file';
import type { Row } from './list-row';
import type { ListOptions, ListSpec } from './list-spec';

/** How the rows of a file become entries of a plan's list. */
export interface EntryTable<Key extends string, Entry> {
  spec: ListSpec<Key>;
  /** Gives each entry with its row, and finishes the list. */
  entriesOf(header: ListHeader<Key>): { row: Row<Key>; entry: Entry }[];
}

/** Where entries are noted while a plan is read. */
export interface EntryContext {
  plan: PlanFile;
  /** Gets, for each entry, where it came from. */
  origins: Map<string, Origin>;
  findings: Findings;
}

/** The entries of the plan's list at `at`, with those of its files read in. */
export async function readEntries<Key extends string, Entry extends object>(
  given: ListKeys | (NoInfer<Entry> | ListKeys)[] = [],
  at: Path,
  { spec, entriesOf }: EntryTable<Key, Entry>,
  { plan, origins, findings }: EntryContext,
): Promise<Entry[]> {
  const entries: Entry[] = [];
  const add = (entry: Entry, origin: Origin) =>
    origins.set(formatPath([...at, entries.push(entry) - 1]), origin);
  for (const [i, keys] of (Array.isArray(given) ? given : [given]).entries()) {
    const path = Array.isArray(given) ? [...at, i] : at;
    if (!('file' in keys)) add(keys, (rest) => plan.at([...path, ...rest]));
    else
      await findings.attempt(
        async () => {
          const options = { ...keys, path: pathFrom(plan.file, keys.file) };
          const header = await ListHeader.open(spec, options as ListOptions<Key>, findings);
          for (const { row, entry } of entriesOf(header))
            if (!row.isFaulty) add(entry, ([key]) => row.placeOf(key as Key));
        },
        plan.at([...path, 'file']),
      );
  }
  return entries;
}
