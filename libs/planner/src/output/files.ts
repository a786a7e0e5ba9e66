import type { Dataset, FileSummary } from '@lull/contracts';
import { mergeAlike } from '@lull/foundation';

/** A plan's datasets, by what they serve as. */
type Datasets = Partial<Record<'weather' | 'forecast' | 'history', Dataset>>;

/** What was understood of a plan's own files, and of its datasets'. */
export const allFiles = (own: readonly FileSummary[], datasets: Datasets): FileSummary[] => [
  ...own,
  ...Object.entries(datasets).flatMap(
    ([role, dataset]) => dataset?.files.map((file) => ({ ...file, role })) ?? [],
  ),
];

/** The same as a plan or a schedule carries it, which should not depend on the folder that its files were in. */
export const portableFiles = (files: readonly FileSummary[]): FileSummary[] =>
  mergeAlike(
    files.map((summary) => ({ ...summary, file: summary.file.replace(/(^|, )(?:(?!, ).)*[\\/]/g, '$1') })),
  );
