import type { Findings } from '@lull/foundation';
import type { PlanFile } from './input/validate';
import { readEntries } from './lists/entry-list';
import type { Origin } from './locate';
import { closureTable } from './periods/closures';
import { exportLimitTable } from './periods/export-limits';
import type { PlanKeys } from './schema/plan';
import type { ClosureKeys, ExportLimitKeys } from './schema/work';

/** A plan's closures and export limits, with those of files read in. Notes in `origins` where each came from. */
export async function readDateTables(
  { closures, grid, vessels = [] }: Partial<Pick<PlanKeys, 'closures' | 'grid' | 'vessels'>>,
  { plan, turbineIds = [] }: { plan: PlanFile; turbineIds: readonly string[] | undefined },
  origins: Map<string, Origin>,
  findings: Findings,
): Promise<{ closures: ClosureKeys[]; exportLimits: ExportLimitKeys[] }> {
  const context = { plan, origins, findings };
  const vesselNames = vessels.flatMap(({ name, kind = name }) => [name, kind]);
  return {
    closures: await readEntries(closures, ['closures'], closureTable(turbineIds, vesselNames), context),
    exportLimits: await readEntries(
      grid?.exportLimits,
      ['grid', 'exportLimits'],
      exportLimitTable(turbineIds),
      context,
    ),
  };
}
