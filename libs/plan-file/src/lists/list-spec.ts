import type { Table } from '@lull/tables';
import type { ListKeys, MappedColumn } from '../schema/table-keys';

/** A heading that may stand for a key. The column is read as that key only if its cells bear that out. */
export interface Likely<Key extends string> {
  /** Goes by the heading's words in plain small letters, run together, without its brackets and its zone. */
  heading: RegExp;
  /** Is given the filled cells of the first rows. */
  fits(cells: readonly string[]): boolean;
  /** Keys whose columns make this one needless. */
  unless?: readonly Key[];
}

/** What a list that people keep by hand or export, such as work orders or closures, may hold. */
export interface ListSpec<Key extends string> {
  /** What the file serves as. */
  role: string;
  /** Each key's headings, the likeliest first. */
  headings: Record<Key, readonly string[]>;
  likely?: Partial<Record<NoInfer<Key>, Likely<NoInfer<Key>>>>;
  required: readonly NoInfer<Key>[];
  dates: readonly NoInfer<Key>[];
  /** The two of `dates` that are the ends of one period, and so share a zone, and a date if only one is given. */
  period?: readonly [from: NoInfer<Key>, until: NoInfer<Key>];
  /** The columns of numbers, each with its reader of cells that are no plain number. */
  numbers: Partial<Record<NoInfer<Key>, (cell: string) => number | undefined>>;
  /** The columns whose text is only shown, so that no cell of theirs is a fault, nor a second such column. */
  freeText?: readonly NoInfer<Key>[];
  /** The keys whose heading may stand twice, as that of an order's status and of its operation's. The first counts. */
  repeatable?: readonly NoInfer<Key>[];
  /** Whether passing over a part of the list could make a barred hour workable. Doubts are then refusals. */
  isStrict?: boolean;
  /** Whether a table with the required headings is another kind of list, which may lie on another sheet. */
  isOtherKind?(table: Table): boolean;
}

/** What a plan says about one such file. */
export type ListOptions<Key extends string> = Omit<ListKeys, 'file' | 'columns'> & {
  path: string;
  columns?: Partial<Record<Key, MappedColumn>>;
};
