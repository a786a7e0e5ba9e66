// Rewrites the API's declarations so that a program which compiled against any release still does.
//
// A field that one release has and another lacks is wanted both ways: programs of the one read it without a check,
// and programs of the other build the object without it. No ordinary property allows both, so each type that has
// gained a field is declared three times:
//   Given.X  is what functions take. The younger fields are optional.
//   Whole.X  is what functions give. All fields are there.
//   X        is the exported name, by which programs both build and read. See `Omissible`.
// Each function fills in the missing fields of what it is given, in libs/api.
import ts from 'typescript';

const HELPERS = `
/** A field that may be left out when the object is built, and yet is read without a check. */
type Omissible<Key extends string, Value> = { [Name in \`\${Key}\${string}\` & \`\${string}\${Key}\`]: Value };
/** A list that also takes elements which lack their younger fields. */
type List<Element, GivenElement> = Element[] & {
    push(...elements: GivenElement[]): number;
    unshift(...elements: GivenElement[]): number;
    splice(start: number, deleteCount: number, ...elements: GivenElement[]): Element[];
};`;

/** What Lull gives so that a program may change it. Parts built by hand are assigned to these types' fields. */
const EDITABLE = ['LoadedPlan', 'Loaded', 'Plan'];

/** The namespaces that the rewritten declarations add. */
export const NAMESPACES = ['Given', 'Whole'];

const statementsOf = (text) => ts.createSourceFile('api.d.ts', text, ts.ScriptTarget.Latest, true).statements;
const basesOf = (node) => node.heritageClauses?.flatMap(({ types }) => types) ?? [];
const commentOf = (node) => node.getFullText().slice(0, node.getLeadingTriviaWidth());
const isOptional = (member) => member.questionToken !== undefined;
const mayBeUndefined = (member) => isOptional(member) || /\bundefined$/.test(member.type.getText());

/** The identifiers in a node that name types. */
function namesIn(node, found = []) {
  const name = ts.isExpressionWithTypeArguments(node) ? node.expression : node.typeName;
  if (name !== undefined) found.push(name);
  node.forEachChild((child) => void namesIn(child, found));
  return found;
}

/** A node's text, with each type's name replaced by what `rename` gives for its identifier. */
function renamed(node, rename) {
  const start = node.getFullStart();
  return namesIn(node).reduceRight(
    (text, name) => text.slice(0, name.getStart() - start) + rename(name) + text.slice(name.end - start),
    node.getFullText(),
  );
}

/** The members of each type in a release's declarations, which may have been rewritten as these are. */
function membersByType(text) {
  const types = new Map(
    statementsOf(text)
      .filter((node) => node.name)
      .map((node) => [node.name.text, node]),
  );
  const membersOf = (node) => {
    if (node === undefined) return [];
    if (ts.isTypeAliasDeclaration(node)) return membersOf(node.type);
    if (ts.isIntersectionTypeNode(node)) return node.types.flatMap(membersOf);
    if (node.members) return [...node.members, ...basesOf(node).flatMap(membersOf)];
    return membersOf(types.get((node.typeName ?? node.expression)?.getText()));
  };
  return new Map([...types].map(([name, node]) => [name, membersOf(node)]));
}

/**
 * What the programs of all releases ask of a member:
 * 'same' for nothing new, 'optional' if some omit it, 'omissible' if others also read it without a check,
 * and 'any' if the releases disagree on its very type, so that only the check at run time is left.
 */
function demandOn(member, releases) {
  if (!ts.isPropertySignature(member)) return 'same';
  const versions = releases
    .map((types) => types.get(member.parent.name.text))
    .filter(Boolean)
    .map((members) => members.find(({ name }) => name?.getText() === member.name.getText()));
  const present = versions.filter(Boolean);
  if (new Set(present.map(({ type }) => type.getText().replace(/\s/g, ''))).size > 1 && isScalar(member))
    return 'any';
  if (isOptional(member) || versions.every((version) => version && !isOptional(version))) return 'same';
  return present.every(mayBeUndefined) ? 'optional' : 'omissible';
}

const isScalar = ({ type }) => /^(number|string|boolean)\b/.test(type.getText());

/** The names that can be reached from some, where `next` gives those that follow one. */
function reached(names, next) {
  const found = new Set(names);
  for (const name of found) for (const other of next(name)) found.add(other);
  return found;
}

const optional = (member, type) => `${commentOf(member)}${member.name.getText()}?: ${type.trim()};`;

/** An interface as a type literal. Only such a type can be assigned to one with an `Omissible` field. */
function declaration(node, rename, write, more = []) {
  const parts = [
    ...basesOf(node).map((base) => renamed(base, rename)),
    `{${node.members.map(write).join('')}\n}`,
  ];
  return `${commentOf(node)}type ${node.name.text} = ${[...parts, ...more].join(' & ')};`;
}

const asWritten = (name) => name.getText();

function namedForm(node, { demand }) {
  const write = (member) => {
    if (demand(member) === 'same') return member.getFullText();
    if (demand(member) === 'omissible') return '';
    return optional(member, demand(member) === 'any' ? 'any' : member.type.getText());
  };
  const omissibles = node.members
    .filter((member) => demand(member) === 'omissible')
    .map((member) => `${commentOf(member)}Omissible<'${member.name.getText()}', ${member.type.getText()}>`);
  return declaration(node, asWritten, write, omissibles);
}

function givenForm(node, { demand, asArgument }) {
  return declaration(node, asArgument, (member) =>
    ['same', 'any'].includes(demand(member))
      ? renamed(member, asArgument)
      : optional(member, renamed(member.type, asArgument)),
  );
}

function wholeForm(node, { demand, asArgument }) {
  if (!EDITABLE.includes(node.name.text))
    return declaration(node, asWritten, (member) => member.getFullText());
  return declaration(node, asWritten, (member) => {
    if (demand(member) === 'optional') return optional(member, member.type.getText());
    const [name, type] = [member.name.getText(), member.type];
    const taken = renamed(type, asArgument).trim();
    if (isOptional(member) || taken === type.getText()) return member.getFullText();
    const read = ts.isArrayTypeNode(type)
      ? `List<${type.elementType.getText()}, ${renamed(type.elementType, asArgument).trim()}>`
      : type.getText();
    return `${commentOf(member)}get ${name}(): ${read};\n    set ${name}(value: ${taken});`;
  });
}

/** Whether a name stands in the parameters of a function. */
const isInParameter = (name) => ts.findAncestor(name, ts.isParameter) !== undefined;

/**
 * @param today The API's declarations, without the list of exports.
 * @param released Those of each release.
 */
export function compatibleTypes(today, released) {
  const statements = statementsOf(today);
  const interfaces = new Map(
    statements.filter(ts.isInterfaceDeclaration).map((node) => [node.name.text, node]),
  );
  const releases = released.map(membersByType);
  const demand = (member) => demandOn(member, releases);
  const namesOf = (node) => namesIn(node).map(asWritten);

  const all = [...interfaces.keys()];
  const changed = reached(
    all.filter((name) => interfaces.get(name).members.some((member) => demand(member) !== 'same')),
    (name) => all.filter((other) => namesOf(interfaces.get(other)).includes(name)),
  );
  const within = (namespace, name) => (changed.has(name.getText()) ? `${namespace}.` : '') + name.getText();
  // What a callback is handed comes from Lull.
  const asArgument = (name) => within(isInParameter(name) ? 'Whole' : 'Given', name);
  const asInSignature = (name) => within(isInParameter(name) ? 'Given' : 'Whole', name);

  const functions = statements.filter(
    (node) => ts.isFunctionDeclaration(node) || ts.isVariableStatement(node),
  );
  const references = [
    ...functions.map((node) => renamed(node, asInSignature)),
    ...[...changed].map((name) => renamed(interfaces.get(name), asArgument)),
  ].join();
  /** The declarations in one form of the types that are referred to in it, and of those that `follows` from them. */
  const namespace = (title, form, follows = () => true) => {
    const names = reached(
      [...changed].filter((name) => new RegExp(`\\b${title}\\.${name}\\b`).test(references)),
      (name) => namesOf(interfaces.get(name)).filter((other) => changed.has(other) && follows(name, other)),
    );
    const body = [...names].map((name) => form(interfaces.get(name), { demand, asArgument }));
    return `\ndeclare namespace ${title} {${body.join('')}\n}`;
  };
  const topLevel = statements.map((node) => {
    if (functions.includes(node)) return renamed(node, asInSignature);
    return changed.has(node.name?.text) ? namedForm(node, { demand }) : node.getFullText();
  });
  return [
    ...topLevel,
    HELPERS,
    namespace('Given', givenForm),
    // The parts of a plan keep their exported form, so that one which was just assigned can be read back.
    namespace('Whole', wholeForm, (from, to) => !EDITABLE.includes(from) || EDITABLE.includes(to)),
  ].join('');
}
