import { formatPath, InputError, type Path, type Problem } from '@lull/foundation';
import { CORRECTIONS } from './corrections';
import { termTable, type Term } from './table';
import { walk, type Visitor } from './walk';

const NOT_UNDERSTOOD = 'NOT_UNDERSTOOD';

const CORRECTED_TYPES = [...new Set(CORRECTIONS.flatMap(({ finders }) => Object.keys(finders)))];

/** A term that a call relies on, and that the first release lacks. */
export interface Need extends Term {
  /** Where the request first uses it. Empty for a method. */
  path: Path;
  /** For a correction: what a server without it would do. */
  fault?: string;
}

/** Met only by a server that says what it understands, as all do but those of the first releases. */
export const STRICTNESS: Need = {
  name: 'lull.capabilities.v1.CapabilityService.GetCapabilities',
  since: Infinity,
  path: [],
};

/** What a server must understand, beyond the first release, to answer a call rightly. */
export function needsOf(methodPath: string, requests: Uint8Array[]): Need[] {
  const method = termTable().methods[methodPath];
  if (method === undefined) return [];
  const needs = new Map<string, Need>();
  const note = ({ name, since }: Term, path: Path, fault?: string): void => {
    if (since > 0 && !needs.has(name)) needs.set(name, { name, since, path: [...path], fault });
  };
  const visitor: Visitor = {
    term(term, path) {
      if (!term.isIgnorable) note(term, path);
      return !term.isIgnorable;
    },
    messages: new Map(
      CORRECTED_TYPES.map((type) => [
        type,
        (bytes, path) => {
          for (const { name, fault, finders } of CORRECTIONS) {
            const found = finders[type]?.(bytes);
            if (found !== undefined) note({ name, since: Infinity }, [...path, ...found], fault);
          }
        },
      ]),
    ),
  };
  note(method, []);
  for (const bytes of requests) walk(method.request, bytes, visitor);
  return [...needs.values()];
}

let understood: Set<string> | undefined;

/** The names of all the terms that this build understands. */
export function understoodTerms(): ReadonlySet<string> {
  if (understood !== undefined) return understood;
  const { messages, enums, methods } = termTable();
  const groups = [...Object.values(messages), ...Object.values(enums), methods];
  const terms = [...groups.flatMap((group = {}) => Object.values<Term | undefined>(group)), ...CORRECTIONS];
  return (understood = new Set(terms.flatMap((term) => term?.name ?? [])));
}

/** For a server: refuses a request that holds a field or an enum's value which this build does not know. */
export function checkUnderstood(methodPath: string, bytes: Uint8Array): void {
  let problem: Problem | undefined;
  // The whole request is read first, so that bytes which are no message at all are refused as that.
  walk(termTable().methods[methodPath]?.request ?? '', bytes, {
    unknown(type, number, path) {
      const what = `${type in termTable().enums ? 'value' : 'field'} ${number} of ${type}`;
      problem ??= { ...unknownToServer(what), field: formatPath(path) || undefined };
    },
  });
  if (problem !== undefined) throw new InputError(problem);
}

/** A server's refusal of something that it does not know. */
export const unknownToServer = (what: string): Problem => ({
  reason: NOT_UNDERSTOOD,
  problem: `this server does not understand ${what}`,
  cure: 'Upgrade the server. GetCapabilities lists what it understands.',
});

/**
 * A client's refusal to send a call, which names each key that the server lacks.
 * @param server Such as "The optimizer at 127.0.0.1:50053".
 */
export function notUnderstoodBy(server: string, lacking: Need[]): InputError {
  // What lies inside a key that is named goes without saying. So does a correction to a key that is unknown.
  const named: Need[] = [];
  for (const need of lacking.toSorted((a, b) => a.path.length - b.path.length || +!!a.fault - +!!b.fault))
    if (!named.some((outer) => !outer.fault && outer.path.every((step, i) => step === need.path[i])))
      named.push(need);
  const who = server.replace(/^The /, 'the ');
  return new InputError(
    named.map(({ name, path, fault }) => {
      const key = path.findLast((step) => typeof step === 'string') ?? name.split('.').at(-1);
      const trouble = fault ? `for "${key}": it would ${fault}` : `to understand "${key}"`;
      return {
        reason: NOT_UNDERSTOOD,
        ...(path.length > 0 && { field: formatPath(path), path }),
        problem: `${who} is too old ${trouble}`,
        cure: 'Upgrade the server, or work without one.',
      };
    }),
  );
}

/** Whether either side has refused a call because the server would not understand it. */
export const isNotUnderstood = (error: unknown): error is InputError =>
  error instanceof InputError && error.problems.some(({ reason }) => reason === NOT_UNDERSTOOD);
