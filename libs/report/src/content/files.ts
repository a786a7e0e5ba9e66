import type { ColumnSummary, FileSummary } from '@lull/contracts';
import { tabulate, words, type Table } from './table';

/** `prices.csv (prices): CSV`. */
export const fileTitle = ({ file, role, format }: FileSummary): string => `${file} (${role}): ${format}`;

/** Where a file gives each thing, in which unit, at which height and in which zone; and which of that was assumed. */
export function columnsTable({ columns }: FileSummary): Table {
  const marked = (title: string, part: string, text: (column: ColumnSummary) => string | undefined) =>
    words(title, (column: ColumnSummary) =>
      [text(column), column.assumed.includes(part) && '(assumed)'].filter(Boolean).join(' '),
    );
  return tabulate(columns, [
    words('Read as', ({ key }) => key),
    marked('Column', 'column', ({ column }) => column),
    marked('Unit', 'unit', ({ unit }) => unit),
    marked('Height', 'heightM', ({ heightM }) => (heightM === undefined ? '' : `${heightM} m`)),
    marked('Zone', 'timeZone', ({ timeZone }) => timeZone),
  ]);
}

/** What was chosen from a file and what was left out, as sentences. */
export const fileRemarks = ({ notes, leftOut }: FileSummary): string[] =>
  Object.entries({ Taken: notes, 'Left out': leftOut }).flatMap(([lead, phrases]) =>
    phrases.length === 0 ? [] : `${lead}: ${phrases.join('; ')}.`,
  );
