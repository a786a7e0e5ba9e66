import { isDeepStrictEqual } from 'node:util';
import { code, table } from './manual-markdown.mjs';

/** Pairs of keys that stand in many places. They get no rows: the page explains them once. */
const PAIRS = ['min, max', 'column, unit', 'latitude, longitude'];
/** A maximum from here up only shuts out nonsense. */
const NO_REAL_BOUND = 1e6;
const WORDS = { string: 'text', integer: 'whole number', number: 'number', boolean: '`true`, `false`' };

/** The plan's JSON Schema in Markdown: a table of its top level, and one for each key there that holds keys. */
export function planKeyTables(schema) {
  const resolve = (node) => {
    const reference = node.$ref ?? node.allOf?.[0].$ref;
    return reference ? schema.definitions[reference.split('/').at(-1)] : node;
  };
  const pairOf = (node) => PAIRS.find((pair) => pair === Object.keys(node.properties).join(', '));

  /** What a value may be, in a few words. */
  function forms(given) {
    const node = resolve(given);
    if (node.anyOf) return [...new Set(node.anyOf.map(forms))].join('; ');
    if (node.enum) return node.enum.map(code).join(', ');
    if (node.properties) return pairOf(node) ? code(`{ ${pairOf(node)} }`) : 'keys';
    if (node.type === 'object') return `map of ${forms(node.additionalProperties).replaceAll(';', ' or')}`;
    if (Array.isArray(node.items)) return 'rows';
    if (node.type === 'array') return `list of ${forms(node.items).replaceAll(';', ' or')}`;
    const [min, max] = [node.minimum, node.maximum].map((bound) =>
      bound < NO_REAL_BOUND ? bound.toLocaleString('en') : '',
    );
    const bounds =
      'exclusiveMinimum' in node
        ? ` above ${node.exclusiveMinimum}`
        : min && (max ? `, ${min} to ${max}` : ` from ${min}`);
    return (node.title ?? WORDS[[node.type].flat()[0]]) + bounds;
  }

  /** The sets of keys that a value, or an entry of it, may have. */
  function keySets(given) {
    const node = resolve(given);
    if (node.properties) return pairOf(node) ? [] : [node];
    return [node.anyOf, node.items, node.additionalProperties].flat().filter(Boolean).flatMap(keySets);
  }

  const row = (path, node, isRequired) => [
    isRequired ? `**${code(path)}**` : code(path),
    forms(node),
    node.description ?? '',
  ];

  /** Each set of keys that has been given rows, by its full path. */
  const shown = [];

  /** The rows of the keys below `path`. Keys that mostly repeat an earlier set get one row that points to it. */
  function rowsBelow(node, path) {
    const sets = keySets(node).filter((set, i, all) => all.findIndex((s) => isDeepStrictEqual(s, set)) === i);
    return sets.flatMap(({ properties, required = [] }) => {
      const name = (key) => [...path.slice(1), key].join('.');
      if (Object.values(properties).every(({ description }) => !description))
        return [[code(name('…')), '', `Any of ${Object.keys(properties).map(code).join(', ')}.`]];
      const sharedWith = (other) =>
        Object.keys(properties).filter((key) => isDeepStrictEqual(properties[key], other.properties[key]));
      const model = shown.find(
        (other) => sharedWith(other).length > Math.max(4, Object.keys(properties).length / 2),
      );
      shown.push({ path: path.join('.'), properties });
      const rows = Object.entries(properties)
        .filter(([key]) => !model || !sharedWith(model).includes(key))
        .flatMap(([key, child]) => [
          row(name(key), child, required.includes(key)),
          ...rowsBelow(child, [...path, key]),
        ]);
      if (!model) return rows;
      const absent = Object.keys(model.properties).filter((key) => !(key in properties));
      const without = absent.length > 0 ? `, without ${absent.map(code).join(', ')}` : '';
      return [[code(name('…')), '', `The keys of ${code(model.path)}${without}.`], ...rows];
    });
  }

  const heading = ['Key', 'Value', 'Meaning'];
  const top = [];
  const sections = Object.entries(schema.properties).flatMap(([key, node]) => {
    const [name, ...cells] = row(key, node, schema.required.includes(key));
    const rows = rowsBelow(node, [key]);
    top.push([rows.length > 0 ? `[${name}](#${key.toLowerCase()})` : name, ...cells]);
    return rows.length > 0 ? [`## ${code(key)}`, table(heading, rows)] : [];
  });
  return ['## Top level', table(heading, top), ...sections].join('\n\n');
}
