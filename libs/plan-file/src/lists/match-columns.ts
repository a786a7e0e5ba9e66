import { suggest } from '@lull/foundation';
import { columnKey, withoutZone, zoneInHeading, type Table, type TableSpec } from '@lull/tables';
import { keyOf } from '../farm/words';
import { refuse } from '../input/refuse';
import { columnName } from '../schema/table-keys';
import type { ListOptions, ListSpec } from './list-spec';
import { isIgnored } from './open-list';

/** Finds columns by name. A heading may have a unit in brackets, or a zone, after the name. */
function columnFinder(header: readonly string[]): (name: string) => number[] {
  const spellings = [header, header.map((heading) => heading.replace(/[([][^()[\]]*[)\]]$/, ''))].map(
    (names) => names.map(columnKey),
  );
  return (name) => {
    const wanted = columnKey(name);
    const keys = wanted === '' ? undefined : spellings.find((spelt) => spelt.includes(wanted));
    return keys ? [...keys.keys()].filter((column) => keys[column] === wanted) : [];
  };
}

/** The plan may name a date and a time of day together, as "Day + Clock". */
const partsOf = (name: string, named: (name: string) => number[]): string[] =>
  named(name).length > 0 ? [name] : name.split(/\s*\+\s*/);

const likelyKey = (heading: string): string => keyOf(withoutZone(heading));

/** How to know a list's header. One with headings that are only likely gives way to any with known ones. */
export function headerSpec<Key extends string>(
  spec: ListSpec<Key>,
  options: ListOptions<Key>,
): TableSpec<string> {
  function lacking(cells: readonly string[], takesLikely = true): string[] {
    const header = cells.map((cell) => (isIgnored(cell, options) ? '' : cell));
    const named = columnFinder(header);
    const has = (name: string) => named(name).length > 0;
    return spec.required.flatMap((key) => {
      const mapping = options.columns?.[key];
      if (mapping !== undefined) return partsOf(columnName(mapping), named).filter((name) => !has(name));
      const likely = takesLikely ? spec.likely?.[key]?.heading : undefined;
      const isLikely = () =>
        header.some((heading) => /^\D.{0,60}$/s.test(heading) && likely?.test(likelyKey(heading)));
      return spec.headings[key].some(has) || (likely && isLikely()) ? [] : key;
    });
  }
  return {
    columns: {},
    required: [spec.required],
    isHeader: (cells) =>
      lacking(cells).length === 0 && (lacking(cells, false).length === 0 || cells.filter(Boolean).length),
    lacking,
    cure: `Name its own headings in the plan, as columns: { ${spec.required.map((key) => `${key}: …`).join(', ')} }.`,
  };
}

/** Where a list's keys stand. */
export interface Matched<Key extends string> {
  index: Partial<Record<Key, number>>;
  /** The times of day that the plan names beside a date. */
  clocks: Partial<Record<Key, number>>;
}

/** Gives each key its column: the plan's choice, else a known heading, else a likely one over fitting cells. */
export function matchColumns<Key extends string>(
  table: Table,
  spec: ListSpec<Key>,
  { columns = {} }: ListOptions<Key>,
): Matched<Key> {
  const { header, file, headerLine: line } = table;
  const named = columnFinder(header);
  const { index, clocks }: Matched<Key> = { index: {}, clocks: {} };
  const keys = Object.keys(spec.headings) as Key[];
  const free = (all: number[]) =>
    all.filter((column) => ![...Object.values(index), ...Object.values(clocks)].includes(column));

  function only(key: Key, [column, twin]: number[]): number {
    if (twin !== undefined && ![...(spec.freeText ?? []), ...(spec.repeatable ?? [])].includes(key)) {
      const isAlike = header[column] === header[twin];
      refuse(
        { file, line },
        'DUPLICATE_COLUMN',
        isAlike
          ? `two columns are headed "${header[twin]}"`
          : `the columns "${header[column]}" and "${header[twin]}" both stand for ${key}`,
        isAlike ? 'Rename or remove one.' : 'Name one in full under columns.',
      );
    }
    return column;
  }

  for (const key of keys) {
    const mapping = columns[key];
    if (mapping === undefined) continue;
    const name = columnName(mapping);
    [index[key], clocks[key]] = (spec.dates.includes(key) ? partsOf(name, named) : [name]).map((part, i) => {
      if (named(part).length === 0 || i > 1)
        refuse(
          { file, line },
          'MISSING_COLUMN',
          `there is no column "${i > 1 ? name : part}"`,
          suggest(part, header.filter(Boolean)),
        );
      return only(key, named(part));
    });
  }
  for (const key of keys.filter((it) => index[it] === undefined)) {
    const headed = spec.headings[key].map((name) => free(named(name))).filter((all) => all.length > 0);
    // SAP's "Location" is a plant, beside the "Functional Loc." that names the turbine.
    const fits =
      spec.required.includes(key) && !spec.dates.includes(key) ? spec.likely?.[key]?.fits : undefined;
    const found = headed.find(([column]) => fits?.(table.sample(column))) ?? headed.at(0);
    // Of one time in two zones, that in a named zone needs nothing from the plan.
    const zoned = spec.dates.includes(key)
      ? found?.filter((column) => zoneInHeading(table, column) === 'zone')
      : [];
    if (found !== undefined) index[key] = only(key, zoned?.length === 1 ? zoned : found);
  }
  const likelyKeys = header.map(likelyKey);
  for (const key of keys) {
    const likely = spec.likely?.[key];
    if (likely === undefined || [key, ...(likely.unless ?? [])].some((it) => index[it] !== undefined))
      continue;
    const headed = free([...header.keys()]).filter((column) => likely.heading.test(likelyKeys[column]));
    // A column that is needed is read even if it does not fit, so that its cells are reported.
    const column =
      headed.find((it) => likely.fits(table.sample(it))) ??
      (spec.required.includes(key) ? headed[0] : undefined);
    if (column !== undefined) index[key] = column;
  }
  const lacking = spec.required.find((key) => index[key] === undefined);
  if (lacking !== undefined)
    refuse(
      { file, line },
      'MISSING_COLUMN',
      `there is no column ${lacking}`,
      `Name it in the plan, as columns: { ${lacking}: … }.`,
    );
  return { index, clocks };
}
