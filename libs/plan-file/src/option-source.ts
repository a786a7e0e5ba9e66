import type { Path, Problem } from '@lull/foundation';
import type { Source } from './input/validate';
import { hasKeys, valueAt } from './input/yaml-file';

/** What the plan itself is called among its options. */
export const PLAN_OPTION_NAME = 'plan';

const SAME_WEATHER = 'Every option meets the same weather. Write a plan for each weather.';

/** The keys that an option may not give, each with the cure. */
const FIXED_KEYS: [Path, string][] = [
  [['options'], "List it among the plan's options."],
  [['timeZone'], SAME_WEATHER],
  [['weather', 'files'], SAME_WEATHER],
];

function merged(base: unknown, change: unknown): unknown {
  if (!hasKeys(change)) return change;
  const entries = new Map(hasKeys(base) ? Object.entries(base) : []);
  for (const [key, value] of Object.entries(change)) {
    if (value === null) entries.delete(key);
    else entries.set(key, merged(entries.get(key), value));
  }
  return Object.fromEntries(entries);
}

/** A plan's values with those of one option in their place. Each is still found where it was written. */
export function withOption(plan: Source, index: number): Source {
  const option = valueAt(plan.data, ['options', index]);
  const isGiven = (path: Path): boolean =>
    path.length > 0 &&
    (valueAt(option, path) !== undefined ||
      path.some((_, i) => Array.isArray(valueAt(option, path.slice(0, i)))));
  return {
    data: merged(merged(plan.data, option), { options: null }),
    at: (path) => plan.at(isGiven(path) ? ['options', index, ...path] : path),
  };
}

/** What is wrong with a plan's options as a list. */
export function problemsOfOptions(plan: Source, names: readonly string[]): Problem[] {
  return names.flatMap((name, i) => {
    const problems = FIXED_KEYS.filter(
      ([path]) => valueAt(plan.data, ['options', i, ...path]) !== undefined,
    ).map(([path, cure]): Problem => ({
      reason: 'CONFLICTING_KEYS',
      ...plan.at(['options', i, ...path]),
      problem: 'an option cannot give this key',
      cure,
    }));
    if ([PLAN_OPTION_NAME, ...names.slice(0, i)].includes(name))
      problems.push({
        reason: 'DUPLICATE_ENTRY',
        ...plan.at(['options', i, 'name']),
        problem: `the name "${name}" is taken, by ${name === PLAN_OPTION_NAME ? 'the plan itself' : 'an earlier option'}`,
        cure: 'Give it another.',
      });
    return problems;
  });
}
