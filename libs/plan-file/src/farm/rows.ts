import { plural, suggest, type Place } from '@lull/foundation';
import { inBrackets, withoutBrackets, type numberColumn } from '@lull/tables';
import { refuse } from '../input/refuse';
import { hasValue } from '../lists/where';
import { columnName, type MappedColumn, type Where } from '../schema/table-keys';
import type { Reading } from './reading';
import { keyOf } from './words';

/** A column to be read as numbers. */
export type NumberRequest = { column: number | undefined } & Pick<
  NonNullable<Parameters<typeof numberColumn>[2]>,
  'optional' | 'small' | 'otherwise'
>;

/** One row's cells. `index` counts from the first row of the file. */
export interface Row {
  cells: readonly string[];
  index: number;
  at: Place;
}

/** The rows of a table, or the attributes of a map's features. */
export abstract class Rows {
  /** The columns that have been put to use. */
  readonly used = new Set<number>();

  constructor(
    readonly header: readonly string[],
    public rows: readonly Row[],
    readonly headerAt: Place,
  ) {}

  /** The unit that a column states. */
  unit(column: number): string | undefined {
    return inBrackets(this.header[column]).at(-1);
  }

  /** Reads columns together, so that one can show the decimal mark of another. */
  abstract numbers(requests: readonly NumberRequest[]): Float64Array[];

  text(column: number | undefined): string[] {
    return this.rows.map((row) => cellOf(row, column));
  }

  placeOf(column: number): Place {
    return { ...this.headerAt, field: this.header[column] };
  }

  /** The columns that bear one of the names, with or without their brackets; the likeliest first. */
  named(names: readonly string[]): number[] {
    const keys = this.header.map((name) => [keyOf(name), keyOf(withoutBrackets(name))]);
    const columns = names
      .map(keyOf)
      .flatMap((key) =>
        [0, 1].flatMap((form) => [...keys.keys()].filter((column) => keys[column][form] === key)),
      );
    return [...new Set(columns)];
  }

  /** The column that the plan names. */
  mapped(mapping: MappedColumn): number {
    const name = columnName(mapping);
    const [column, twin] = this.header.includes(name)
      ? [...this.header.keys()].filter((one) => this.header[one] === name)
      : this.named([name]);
    if (column === undefined)
      refuse(
        this.headerAt,
        'MISSING_COLUMN',
        `there is no column "${name}"`,
        suggest(name, this.header.filter(Boolean)),
      );
    if (twin !== undefined) this.refuseTwins(column, twin, `"${name}"`);
    return column;
  }

  refuseTwins(column: number, twin: number, key: string): never {
    const problem = `the columns "${this.header[column]}" and "${this.header[twin]}" both stand for ${key}`;
    return refuse(
      this.headerAt,
      'DUPLICATE_COLUMN',
      problem,
      'Name one in full under columns, or remove the other.',
    );
  }

  /** Keeps the rows that have, in each column of `where`, one of its values. */
  choose(reading: Reading<{ where?: Where }>): void {
    for (const [name, wanted] of Object.entries(reading.keys.where ?? {})) {
      const column = this.mapped(name);
      const kept = chosen(this.rows, (row) => cellOf(row, column), wanted, this.placeOf(column));
      if (kept.length < this.rows.length)
        reading.leaveOut(`${plural(this.rows.length - kept.length, 'row')} of another ${name}`);
      this.rows = kept;
      this.used.add(column);
    }
  }

  /** The names of the columns that were not put to use. */
  unused(): string[] {
    return this.header.filter((name, column) => name !== '' && !this.used.has(column));
  }
}

export const cellOf = ({ cells }: Row, column: number | undefined): string => cells[column ?? -1] ?? '';

/** The items that have one of the wanted values. A value that none has is refused. */
export function chosen<T>(
  items: readonly T[],
  valueOf: (item: T) => string,
  wanted: Where[string],
  at: Place,
): T[] {
  const values = [...new Set(items.map(valueOf))];
  const kept = new Set(
    [wanted].flat().flatMap((one) => {
      const matches = values.includes(one) ? [one] : values.filter((value) => hasValue(value, one));
      return matches.length > 0
        ? matches
        : refuse(at, 'NO_SUCH_ROW', `nothing here is "${one}"`, suggest(one, values.filter(Boolean)));
    }),
  );
  return items.filter((item) => kept.has(valueOf(item)));
}
