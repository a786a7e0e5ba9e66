import { tableLines } from '@lull/report';

/** Prints a title over aligned columns: the first to the left, the others to the right. */
export function printTable(
  title: string,
  header: readonly string[],
  rows: readonly (readonly string[])[],
): void {
  const columns = header.map((name, column) => ({ title: name, numeric: column > 0 }));
  const lines = tableLines({ columns, rows: rows.map((row) => [...row]) }, Infinity);
  console.log(`\n${title}\n${lines.map((line) => `  ${line}`).join('\n')}`);
}
