import type { LoadedPlan } from '@lull/api';
import type { JobName } from '../job-name';

/** For each list of the plan file that names jobs: which job is at which position. */
export type Listed = Record<'pinned' | 'progress', (JobName & { index: number })[]>;

/** A plan as read lacks the entries of closed orders, and has reports from the export too, so its positions differ. */
export function listedIn(loaded: LoadedPlan, planPath: string): Listed {
  const entriesOf = (list: keyof Listed) =>
    loaded.plan[list].flatMap(({ campaign, turbine }, i) => {
      const { file, field = '' } = loaded.locate({
        reason: '',
        problem: '',
        cure: '',
        field: `${list}[${i}]`,
      });
      const index = new RegExp(`^${list}\\[(\\d+)]`).exec(field)?.[1];
      return file === planPath && index !== undefined ? { campaign, turbine, index: Number(index) } : [];
    });
  return { pinned: entriesOf('pinned'), progress: entriesOf('progress') };
}
