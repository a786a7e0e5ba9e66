import { formatPath, suggest, sumOf, type Path, type Place, type Problem } from '@lull/foundation';
import type * as z from 'zod';
import { refuseAll } from './refuse';
import { isContainer, valueAt } from './yaml-file';

/** Values to check, and where each was written. */
export interface Source {
  data: unknown;
  at(path: Path): Place;
}

/** A plan file's values, and its path. */
export type PlanFile = Source & { file: string };

type Fault = Pick<Problem, 'reason' | 'problem' | 'cure'> & { path: Path };

const MAX_FAULTS = 100;

/** The source's data as the schema gives it. Throws all that is wrong with it. */
export function validate<Schema extends z.ZodType>(schema: Schema, source: Source): z.output<Schema> {
  const { value, faults } = check(schema, source.data);
  refuseAll(problemsOf(faults, source));
  return value as z.output<Schema>;
}

/**
 * All that is wrong, and what is left once each wrong value is taken out with whatever cannot stand without it.
 * Only the named `lists` can spare single entries; `source` finds those that are left where they were written.
 */
export function salvage<Schema extends z.ZodObject>(
  schema: Schema,
  source: Source,
  lists: readonly string[],
): { problems: Problem[]; value: Partial<z.output<Schema>>; source: Source } {
  const first = check(schema, source.data);
  if (first.value !== undefined) return { problems: [], value: first.value, source };
  const problems = problemsOf(first.faults, source);
  // Through JSON, so that what an alias shares is taken out at each place apart.
  const data: unknown = JSON.parse(JSON.stringify(source.data));
  const writtenIndices = new Map<string, number[]>();
  const written = (path: Path): Path =>
    path.map((step, i) => writtenIndices.get(formatPath(path.slice(0, i)))?.[Number(step)] ?? step);
  for (let round = 0; round < 10; round++) {
    const { value, faults } = check(schema.partial(), data);
    if (faults.length === 0) {
      const left = {
        data: Object.assign({}, source.data, data),
        at: (path: Path) => source.at(written(path)),
      };
      return { problems, value: value as Partial<z.output<Schema>>, source: left };
    }
    for (const path of faults.map((fault) => removablePath(data, fault.path, lists))) {
      const owner = valueAt(data, path.slice(0, -1));
      if (isContainer(owner)) Reflect.deleteProperty(owner, path[path.length - 1]);
    }
    for (const name of lists) {
      const list = valueAt(data, name.split('.'));
      if (!Array.isArray(list)) continue;
      const kept = Object.keys(list).map(Number);
      writtenIndices.set(
        name,
        kept.map((index) => writtenIndices.get(name)?.[index] ?? index),
      );
      kept.forEach((index, i) => (list[i] = list[index] as unknown));
      list.length = kept.length;
    }
  }
  return { problems, value: {}, source };
}

/** The nearest key that is there, or entry of one of the `lists`. */
function removablePath(data: unknown, path: Path, lists: readonly string[]): Path {
  const owner = path.slice(0, -1);
  const isRemovable = typeof path.at(-1) === 'string' || lists.includes(formatPath(owner));
  return path.length === 0 || (isRemovable && valueAt(data, path) !== undefined)
    ? path
    : removablePath(data, owner, lists);
}

const problemsOf = (faults: Fault[], source: Source): Problem[] =>
  faults
    .slice(0, MAX_FAULTS)
    .map(({ path, ...fault }) => ({ ...fault, ...source.at(path) }))
    .sort((a, b) => (a.line ?? 0) - (b.line ?? 0));

function check<Schema extends z.ZodType>(schema: Schema, data: unknown) {
  const result = schema.safeParse(data, { error: cureOf });
  const faults = result.error?.issues.flatMap((issue) => faultsOf(issue, [], data)) ?? [];
  return { value: result.data, faults };
}

const KINDS: Record<string, string> = {
  array: 'a list, such as [a, b]',
  tuple: 'a list, such as [a, b]',
  boolean: 'true or false',
  int: 'a whole number',
  number: 'a number such as 12.5, with a decimal point and no unit',
  record: 'keys with values',
  string: 'text',
};

const keysOf = (schema: unknown): string[] => Object.keys((schema as Partial<z.ZodObject>).shape ?? {});

/** Each issue's message is its cure. For unknown keys it is the known ones, a line each. */
function cureOf(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'unrecognized_keys':
      return keysOf(issue.inst).join('\n');
    case 'invalid_type':
      return `Give ${KINDS[issue.expected] ?? `keys with values (${keysOf(issue.inst).join(', ')})`}.`;
    case 'invalid_value':
      return suggest(typeof issue.input === 'string' ? issue.input : '', issue.values.map(String));
    case 'too_small':
      if (issue.origin === 'string') return 'Give some text.';
      if (issue.origin === 'array') return `List at least ${issue.minimum}.`;
      return `Give ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}.`;
    case 'too_big':
      return `${issue.origin === 'array' ? 'List' : 'Give'} at most ${issue.maximum.toLocaleString('en')}.`;
    default:
      return undefined;
  }
}

function faultsOf(issue: z.core.$ZodIssue, parent: Path, data: unknown): Fault[] {
  const path = [...parent, ...issue.path];
  if (issue.code === 'unrecognized_keys') {
    const known = issue.message.split('\n');
    return issue.keys.map((key, i) => ({
      path: [...path, key],
      reason: 'UNKNOWN_KEY',
      problem: `unknown key "${key}"`,
      cure:
        /^\d+$/.test(key) || i > MAX_FAULTS
          ? 'Remove it, or write a decimal point in place of a comma.'
          : suggest(key, known),
    }));
  }
  // Of several forms, the one meant is the one of the right kind.
  const isOtherKind = (one: z.core.$ZodIssue) =>
    one.path.length === 0 && /^invalid_(type|value)$/.test(one.code);
  // Of two sets of keys, it is the one with fewer strangers.
  const strangers = (issues: z.core.$ZodIssue[]) =>
    sumOf(issues, (one) => (one.code === 'unrecognized_keys' ? one.keys.length : 0));
  const meant =
    issue.code === 'invalid_union' &&
    issue.errors.filter((issues) => !issues.some(isOtherKind)).sort((a, b) => strangers(a) - strangers(b))[0];
  if (meant) return meant.flatMap((one) => faultsOf(one, path, data));
  return [{ path, ...describe(valueAt(data, path), path), cure: issue.message }];
}

function describe(value: unknown, path: Path): Pick<Problem, 'reason' | 'problem'> {
  if (value === undefined) return { reason: 'MISSING_KEY', problem: 'this key is missing' };
  if (value === null)
    return { reason: 'MISSING_VALUE', problem: path.length > 0 ? 'no value is given' : 'the file is empty' };
  const list = Array.isArray(value) && (value.length === 0 ? 'an empty list' : `a list of ${value.length}`);
  const shown = list || (isContainer(value) ? 'this set of keys' : `"${String(value).slice(0, 60)}"`);
  return { reason: 'BAD_VALUE', problem: `${shown} will not do` };
}
