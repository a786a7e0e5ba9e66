import { listSome } from '@lull/foundation';
import { cellsOf, listValues, withoutBrackets, wordsOfName, type Rows, type Table } from '@lull/tables';
import { FACTS } from '../quantities';
import type { Context } from '../source';
import type { QuantityColumn } from './csv-columns';
import { quantityNamed } from './csv-headings';
import { flaggedPhrase, flagName, isVerdict, judgeFlags, type FlagName } from './quality-flags';

/** A column of quality flags, and the columns of weather that it speaks of. */
export interface FlagColumn extends Partial<FlagName> {
  column: number;
  about: QuantityColumn[];
  /** True if it is not known what it speaks of: it is then told of, and not heeded. */
  isAdrift?: boolean;
}

const MOST_FLAGS = 50;

/**
 * The columns that are flags by their names. One that only has the cells of flags is adrift: "bad" may as well be
 * said of the weather, and to drop a storm's hours would let them be filled from the calm around them.
 */
export function flagColumns(
  table: Table,
  found: readonly QuantityColumn[],
  isTaken: (column: number) => boolean,
): FlagColumn[] {
  const { header } = table;
  const all = [...header.keys()].flatMap((column) => {
    if (isTaken(column)) return [];
    const [named, cells] = [flagName(header[column]), table.sample(column)];
    return named === undefined || new Set(cells).size > MOST_FLAGS ? [] : { column, ...named };
  });
  const unnamed = [...header.keys()]
    .filter(
      (column) => !isTaken(column) && flagName(header[column]) === undefined && looksLikeFlags(table, column),
    )
    .map((column) => ({ column, about: [...found], isAdrift: true }));
  const bareCount = all.filter(({ subject }) => subject.every((word) => /^\d+$/.test(word))).length;
  const stemOf = (column: number) => wordsOfName(withoutBrackets(header[column])).join(' ');
  const others = [...header.keys()].filter((column) => !all.some((flags) => flags.column === column));
  const named = all.flatMap((flags): FlagColumn | [] => {
    const subject = flags.subject.join(' ');
    // One bare flag is the whole row's. Of several, each follows its own column.
    if (!/\p{L}/u.test(subject))
      return {
        ...flags,
        about: found.filter(({ column }) => bareCount === 1 || column === flags.column - 1),
      };
    const same = others.filter((column) =>
      [stemOf(column), wordsOfName(header[column]).join(' ')].includes(subject),
    );
    const isWhole = /^(wind|waves?|sea)$/.test(subject);
    if (same.length > 0 && !isWhole)
      return { ...flags, about: found.filter(({ column }) => same.includes(column)) };
    const meant = quantityNamed(subject);
    const about = found.filter(
      ({ quantity, column, heightM }) =>
        (column === flags.column - 1 && ` ${stemOf(column)}`.endsWith(` ${subject}`)) ||
        (isWhole && stemOf(column) === subject) ||
        (isWhole &&
          (subject === 'wind'
            ? /wind|gust/.test(quantity) && !FACTS[quantity].isOfSea
            : FACTS[quantity].isOfSea)) ||
        (quantity === meant?.quantity && (meant.heightM ?? heightM) === heightM),
    );
    if (about.length > 0) return { ...flags, about };
    const isOfAnother = meant !== undefined || /^(position|pos|gps|time|date|depth|battery)\b/.test(subject);
    return isOfAnother ? [] : { ...flags, about: [...found], isAdrift: true };
  });
  return [...named, ...unnamed];
}

/** Verdicts in words, or the ocean scales' codes of which most are 1. */
function looksLikeFlags(table: Table, column: number): boolean {
  const cells = table.sample(column);
  const goodCount = cells.filter((cell) => cell === '1').length;
  const isScale = 2 * goodCount > cells.length && cells.every((cell) => /^[1-49]$/.test(cell));
  return isScale || (cells.length > 0 && cells.every(isVerdict));
}

/** `1 = good, 4: bad`, in a title or a comment. */
const legendOf = ({ notes }: Table): Map<string, string> =>
  new Map(
    notes
      .flatMap(({ text }) => [...text.matchAll(/(?<![\w.])(\d{1,2}|[A-Z]) ?[=:–-] ?(\p{L}[\p{L}_ ]*)/gu)])
      .filter(([, , meaning]) => isVerdict(meaning))
      .map(([, flag, meaning]) => [flag, meaning]),
  );

/** Makes missing, in place, the values that their flags disown. `values` go with `found`. */
export function dropFlagged(
  table: Table,
  flags: readonly FlagColumn[],
  { found, values, rows }: { found: readonly QuantityColumn[]; values: Float64Array[]; rows: Rows },
  context: Context,
): void {
  const { file, header } = table;
  const heeded = flags.filter(({ about }) => about.length > 0);
  const columns = cellsOf(
    table,
    heeded.map(({ column }) => column),
  );
  for (const [i, { column, about, isAdrift, ...named }] of heeded.entries()) {
    const cells = columns[i];
    const chosen = rows ?? [...cells.keys()];
    const different = [...new Set(chosen.map((row) => cells[row]))].filter(Boolean);
    const { bad, unclear } = judgeFlags(different, named, legendOf(table));
    const name = header[column].slice(0, 40);
    if (isAdrift) {
      if (bad.length > 0)
        context.warn(
          file,
          `"${name}" looks like quality flags, with ${listValues(bad)} among them, but is not heeded; if it is, name it QC for the whole row, or as its column with _QC after it`,
        );
      continue;
    }
    if (unclear.length > 0)
      context.warn(
        file,
        `it is not known what ${listValues(unclear)} in "${name}" mean, so those values of ${listSome(
          about.map((it) => header[it.column]),
          3,
        )} count; say it in a line above the header, such as "# 0 = good, 1 = bad"`,
      );
    const isBad = new Set(bad);
    let count = 0;
    for (const row of chosen.filter((one) => isBad.has(cells[one])))
      for (const readings of about.map((it) => values[found.indexOf(it)])) {
        count += Number(!Number.isNaN(readings[row]));
        readings[row] = NaN;
      }
    if (count > 0) context.describe(file, { leftOut: [flaggedPhrase(count, name)] });
  }
}
