import { didYouMean, remember, suggest, type Problem } from '@lull/foundation';
import { columnNamed, listValues, quoted, type Table } from '@lull/tables';
import { retyped } from '../input/names';
import { refuse } from '../input/refuse';
import type { Where } from '../schema/table-keys';

/** Whether a cell has a value that `where` asks for, however it is typed. In the value, `*` stands for any text. */
export function hasValue(cell: string, value: string): boolean {
  if (!value.includes('*')) return retyped(cell) === retyped(value);
  const text = cell.toLowerCase();
  const [first, ...middle] = value.toLowerCase().split('*');
  const last = middle.pop() ?? '';
  let reach = first.length;
  for (const part of middle) {
    const at = text.indexOf(part, reach);
    if (at < 0) return false;
    reach = at + part.length;
  }
  return text.startsWith(first) && text.slice(reach).endsWith(last);
}

/** Chooses the rows of a table by a plan's `where`, and remembers what it has seen of them. */
export class RowChoice {
  private readonly tests: { column: number; values: string[]; verdicts: Map<string, boolean> }[];

  constructor(
    private readonly table: Table,
    where: Where = {},
  ) {
    const { header, file, headerLine: line } = table;
    this.tests = Object.entries(where).map(([name, wanted]) => ({
      column:
        columnNamed(header, name) ??
        refuse(
          { file, line },
          'MISSING_COLUMN',
          `there is no column ${quoted(name)} to choose rows by`,
          suggest(name, header.filter(Boolean)),
        ),
      values: [wanted].flat(),
      verdicts: new Map(),
    }));
  }

  get columns(): number[] {
    return this.tests.map(({ column }) => column);
  }

  isChosen(cellAt: (column: number) => string): boolean {
    return this.tests.every(({ column, values, verdicts }) => {
      const cell = cellAt(column);
      return remember(verdicts, cell, () => values.some((value) => hasValue(cell, value)));
    });
  }

  /** Why no row was chosen, if there were rows and none was. `isSlip` if a value looks mistyped. */
  emptiness(): { problem: Problem; isSlip: boolean } | undefined {
    const test = this.tests.find(
      ({ verdicts }) => verdicts.size > 0 && ![...verdicts.values()].includes(true),
    );
    if (test === undefined) return undefined;
    const { column, values, verdicts } = test;
    const cells = [...verdicts.keys()].filter(Boolean);
    const isPart = cells.some((cell) => hasValue(cell, `*${values[0]}*`));
    // Farms and sites are numbered in a row, so a near number is no sign of a slip.
    const near = /\d\W*$/.test(values[0]) ? undefined : didYouMean(values[0], cells);
    const part = isPart ? `For a part of the cell, write "*${values[0]}*".` : undefined;
    const problem = {
      reason: 'NO_SUCH_ROWS',
      ...this.table.placeOf(column),
      problem: `no row has ${listValues(values)}`,
      cure: `Use one of: ${listValues(cells)}. ${part ?? near ?? ''}`.trim(),
    };
    return { problem, isSlip: (part ?? near) !== undefined };
  }
}
