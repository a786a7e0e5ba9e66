import { InputError, type Problem } from '@lull/foundation';
import { isNode, LineCounter, parseDocument } from 'yaml';
import * as z from 'zod';
import * as kinds from './setting-kinds';
import type { Settings } from './settings';

/** Who makes a call. */
export interface Caller {
  /** Empty for the holder of the services' shared token, and on a server that asks for none. */
  name: string;
  /** Reaches every run and dataset. */
  admin: boolean;
}

export const SHARED_CALLER: Caller = { name: '', admin: true };

/** The bearer token that is both asked of callers and sent with calls. */
export const tokenOf = (settings: Settings): string | undefined =>
  settings.LULL_TOKEN ?? settings.LULL_TOKEN_FILE;

/** A caller in logs and messages. Where there are no named callers, there is nobody to tell apart. */
export const labelOf = ({ name }: Caller, settings: Settings): string | undefined =>
  settings.LULL_CALLERS_FILE && (name || '(shared token)');

// Every scalar is read as text, so that a token of digits stays as it was written.
const entry = z.strictObject({
  name: z.string().regex(/^[\p{L}\p{N}][^\p{C}]{0,99}$/u),
  token: kinds.token,
  admin: z.stringbool({ truthy: ['true'], falsy: ['false'] }).default(false),
});

const CURES: Partial<Record<PropertyKey, string>> = {
  name: 'Give at most 100 characters on one line, starting with a letter or a digit.',
  token: `Give ${kinds.token.description}.`,
  admin: 'Give true or false.',
};
const SHAPE_CURE = 'List each caller with the keys name, token and, if wanted, admin.';

/** The callers that a service lets in, by their tokens. If there are none, it asks for no token. */
export function callersOf(settings: Settings): Map<string, Caller> {
  const shared = tokenOf(settings);
  const callers = new Map<string, Caller>(shared === undefined ? [] : [[shared, SHARED_CALLER]]);
  if (settings.LULL_CALLERS_FILE === undefined) return callers;
  const { entries, problemAt } = readCallersFile(settings.LULL_CALLERS_FILE);
  const problems = entries.flatMap(({ token, ...caller }, index) => {
    const holder = callers.get(token);
    if (holder !== undefined) {
      const problem = holder.name ? `"${holder.name}" has this token too` : 'this is LULL_TOKEN';
      return problemAt([index, 'token'], problem, 'Give each caller a token of its own.');
    }
    callers.set(token, caller);
    return entries.findIndex(({ name }) => name === caller.name) < index
      ? problemAt([index, 'name'], `"${caller.name}" is listed twice`, 'List each caller once.')
      : [];
  });
  if (problems.length > 0) throw new InputError(problems);
  return callers;
}

/** A list, bare or under `callers`. No problem quotes the file, for a slip can put a token anywhere in it. */
function readCallersFile({ path: file, text }: { path: string; text: string }) {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { schema: 'failsafe', lineCounter, logLevel: 'silent' });
  const place = (offset = 0) => ({
    reason: 'BAD_SETTING',
    file,
    line: lineCounter.linePos(offset).line || 1,
  });
  const notYaml = (offset?: number): InputError =>
    new InputError({ ...place(offset), problem: 'this is not valid YAML or JSON', cure: SHAPE_CURE });
  if (document.errors.length > 0) throw notYaml(document.errors[0].pos[0]);
  let content: unknown;
  try {
    content = document.toJS();
  } catch {
    throw notYaml();
  }
  const wrapped = z.strictObject({ callers: z.unknown() }).safeParse(content).data;

  function problemAt([index, key]: PropertyKey[], problem: string, cure: string): Problem {
    const path = [wrapped && 'callers', index].filter((step) => step !== undefined);
    const node = [[...path, key], path].map((steps) => document.getIn(steps, true)).find(isNode);
    return { ...place(node?.range?.[0]), field: key?.toString(), problem, cure };
  }

  const { data: entries, error } = z
    .array(entry)
    .min(1)
    .safeParse(wrapped ? wrapped.callers : content);
  if (entries !== undefined) return { entries, problemAt };
  const wordings = ['this is no list of callers', 'this is no caller, or has an unknown key'];
  throw new InputError(
    error.issues.map(({ path }) =>
      problemAt(
        path,
        wordings.at(path.length) ?? 'it is missing or cannot be used',
        CURES[path[1]] ?? SHAPE_CURE,
      ),
    ),
  );
}
