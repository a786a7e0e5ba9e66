// Writes dist/api.d.ts: the declarations that the API's exports reach, in one file that imports nothing.
// The usual bundlers will not do. Each generated message is a type and a codec of one name, and they keep both,
// so that users' compilers would accept values which the package does not export.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { compatibleTypes, NAMESPACES } from './compatible-types.mjs';
import { releasedTypes } from './releases.mjs';
import { root } from './run.mjs';

const entry = join(root, 'libs/api/src/index.ts');
const { config } = ts.readConfigFile(join(root, 'tsconfig.base.json'), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
const program = ts.createProgram([entry], { ...options, noEmit: false, noCheck: true, declaration: true });
const checker = program.getTypeChecker();

const declarationFiles = new Map();
/** The statement of a source file's declarations that stands for one of its own. */
function declarationOf(node) {
  const source = node.getSourceFile();
  if (!declarationFiles.has(source)) {
    const keep = (name, text) =>
      declarationFiles.set(source, ts.createSourceFile(name, text, ts.ScriptTarget.Latest, true));
    program.emit(source, keep, undefined, true);
  }
  return declarationFiles.get(source).statements.find((statement) => {
    const declared = ts.isVariableStatement(statement)
      ? statement.declarationList.declarations[0]
      : statement;
    return declared.kind === node.kind && declared.name?.text === node.name.text;
  });
}

const kept = new Set();
const owners = new Map();
/** Keeps a symbol's declarations, and all that they name. A constant beside a type is kept only `asValue`. */
function keep(named, asValue) {
  const symbol = named.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named;
  const isCodec = (node) => ts.isVariableDeclaration(node) && symbol.flags & ts.SymbolFlags.Type && !asValue;
  for (const node of symbol.declarations ?? []) {
    const source = node.getSourceFile();
    if (source.isDeclarationFile || ts.isModuleDeclaration(node) || isCodec(node)) continue;
    if ((owners.get(symbol.name) ?? symbol) !== symbol)
      throw new Error(`Two types are named ${symbol.name}.`);
    owners.set(symbol.name, symbol);
    const statement = declarationOf(node);
    if (kept.has(statement)) continue;
    kept.add(statement);
    keepNamedIn(statement, source);
  }
}

function keepNamedIn(node, source) {
  const name = node.typeName ?? node.exprName ?? (ts.isExpressionWithTypeArguments(node) && node.expression);
  const meaning = ts.SymbolFlags.Type | ts.SymbolFlags.Value | ts.SymbolFlags.Alias;
  const symbol = name && checker.resolveName(name.getText(), source, meaning, true);
  if (symbol) keep(checker.getExportSymbolOfSymbol(symbol), ts.isTypeQueryNode(node));
  node.forEachChild((child) => keepNamedIn(child, source));
}

const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));
exported.forEach((symbol) => keep(symbol, false));
const statements = [...kept].map((statement) =>
  statement
    .getFullText()
    .replace(/^export /m, '')
    .trim(),
);
const names = [...exported.map(({ name }) => name), ...NAMESPACES].sort();
const declarations = compatibleTypes(`\n${statements.join('\n')}`, releasedTypes());
writeFileSync(join(root, 'dist/api.d.ts'), `${declarations.trim()}\nexport { ${names.join(', ')} };\n`);
