import type { Closure } from '@lull/contracts';
import { LIMITS, PLAN_NUMBERS, type Field } from '@lull/foundation';
import { checkDates, checkTurbineIds, checkVesselName, type Scope } from './shared-fields';

/** What happens at the site whatever the schedule: outages, closures and the grid's limits. */
export function checkSite(root: Field, scope: Scope): void {
  const { outages, closures, grid, position } = scope.plan;
  const checkEach = <Entry extends { from: string; until: string }>(
    field: Field,
    entries: readonly Entry[],
    [limit, what]: [number, string],
    checkEntry: (at: Field, entry: Entry) => void,
  ): void => {
    if (!field.fits(entries.length, limit, what, "Leave out those outside the plan's dates.")) return;
    entries.forEach((entry, i) => {
      checkEntry(field.at(i), entry);
      checkDates(field.at(i), entry, scope);
    });
  };
  checkEach(root.at('outages'), outages, [LIMITS.jobs, 'outages'], (at, { turbine }) =>
    at.at('turbine').known('turbine', turbine, scope.turbineIds),
  );
  checkEach(root.at('closures'), closures, [LIMITS.dateRanges, 'closures'], (at, closure) =>
    checkClosure(at, closure, scope),
  );
  checkEach(
    root.at('grid', 'exportLimits'),
    grid?.exportLimits ?? [],
    [LIMITS.dateRanges, 'export limits'],
    (at, limit) => at.numbersOf(limit, PLAN_NUMBERS.exportLimit),
  );
  root.at('grid').numbersOf(grid, PLAN_NUMBERS.grid);
  root.at('position').numbersOf(position, PLAN_NUMBERS.position);
}

function checkClosure(field: Field, { turbines, vessels, port }: Closure, scope: Scope): void {
  checkTurbineIds(field.at('turbines'), turbines, scope);
  vessels.forEach((name, i) => checkVesselName(field.at('vessels', i), name, scope));
  if (port && turbines.length > 0)
    field
      .at('turbines')
      .refuse(
        'CONFLICTING_KEYS',
        'the closure is both of the port and of turbines',
        'Give it twice, once for each.',
      );
  if (port && scope.plan.vessels.length === 0)
    field
      .at('port')
      .refuse(
        'MISSING_KEY',
        'the port is closed, but the plan has no vessels',
        'List the vessels, or remove "port" to bar all work.',
      );
}
