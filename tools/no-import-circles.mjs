// A lint rule against import circles among a project's files; nx's own rule refuses those between projects.
// The published rules pass over imports of types, which tangle a design just as much.
import { readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const statOf = (path) => statSync(path, { throwIfNoEntry: false });

/** The files that a text imports by a relative path, each with the place of its name. */
const importsIn = (text, from) =>
  ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    if (!fileName.startsWith('.')) return [];
    const stem = resolve(dirname(from), fileName.replace(/\.js$/, ''));
    const endings = statOf(stem)?.isFile() ? [''] : ['.ts', '.tsx', '/index.ts'];
    const file = endings.map((ending) => resolve(stem + ending)).find(statOf);
    return file ? [{ file, pos }] : [];
  });

const known = new Map();
function importsOf(file) {
  const { mtimeMs } = statSync(file);
  if (known.get(file)?.mtimeMs !== mtimeMs)
    known.set(file, { mtimeMs, imports: importsIn(readFileSync(file, 'utf8'), file) });
  return known.get(file).imports;
}

/** The shortest chain of imports from one file to another, if there is one. */
function chainOf(first, last) {
  const chains = new Map([[first, [first]]]);
  for (const [file, chain] of chains) {
    if (file === last) return chain;
    if (!statOf(file)) continue;
    for (const { file: next } of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
}

export const noImportCircles = {
  meta: { type: 'problem', messages: { circle: 'This import comes back here: {{chain}}.' } },
  create: (context) => ({
    Program() {
      const { filename, sourceCode } = context;
      for (const { file, pos } of importsIn(sourceCode.text, filename)) {
        const chain = chainOf(file, filename)?.map((link) => relative(dirname(filename), link));
        if (chain)
          context.report({
            loc: sourceCode.getLocFromIndex(pos),
            messageId: 'circle',
            data: { chain: chain.join(' → ') },
          });
      }
    },
  }),
};
