import { InputError } from '@lull/foundation';
import { CsvError, parse } from 'csv-parse/sync';
import type { BlankColumns } from './blanks';
import type { Sheet } from './sheet';

const LINE_BREAK = /\r\n|\n|\r/;
const BLOCK_LENGTH = 2 ** 16;
/** Splitting a line takes many times its size in memory. */
const LONGEST_BLOCK = 2 ** 21;

/** The index just past the first line break at or after `from`, or the text's length. */
export function endOfLine(text: string, from: number): number {
  const lineBreak = new RegExp(LINE_BREAK, 'g');
  lineBreak.lastIndex = from;
  return lineBreak.test(text) ? lineBreak.lastIndex : text.length;
}

/** Takes no memory, however long the text. */
export function countLineBreaks(text: string): number {
  const lineBreak = new RegExp(LINE_BREAK, 'g');
  let count = 0;
  while (lineBreak.test(text)) count++;
  return count;
}

/** The records of whole lines of text, one for each line that is not inside quotes; undefined if a quote is amiss. */
export function splitRecords(text: string, delimiter: string): string[][] | undefined {
  // Many times faster than the full parser, which long weather files feel.
  if (!text.includes('"')) return linesOf(text).map((line) => line.split(delimiter));
  try {
    const records: string[][] = parse(text, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
    });
    return records;
  } catch (error) {
    if (error instanceof CsvError) return undefined;
    throw error;
  }
}

function linesOf(text: string): string[] {
  const lines = text.split(LINE_BREAK);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** Text that is laid out as a table. */
export interface Delimited {
  text: string;
  file: string;
  delimiter: string;
  /** Where blanks are the delimiter. A line that does not fit these columns comes as one cell. */
  blanks?: BlankColumns;
  /** The number of the text's first line within the file. */
  firstLine: number;
  /** Where the text is a sheet's, each record counts as one line, so that a line is a row. */
  sheet?: Sheet;
}

/** Visits each record's trimmed cells, a block at a time so that memory stays flat, until `visit` gives false. */
export function forEachRecord(source: Delimited, visit: (cells: string[], line: number) => boolean): void {
  let line = source.firstLine;
  for (let start = 0; start < source.text.length;) {
    const { records, end, quoted } = readBlock(source, start, line);
    for (const cells of records) {
      const lineCount = quoted && !source.sheet ? 1 + countLineBreaks(cells.join()) : 1;
      for (let i = 0; i < cells.length; i++) cells[i] = cells[i].trim();
      if (!visit(cells, line)) return;
      line += lineCount;
    }
    start = end;
  }
}

function readBlock({ text, file, delimiter, blanks }: Delimited, start: number, line: number) {
  let end = endOfLine(text, start + BLOCK_LENGTH);
  // A block may have ended inside a quoted cell that holds line breaks.
  for (let tries = 0; tries < 50; tries++) {
    const block = text.slice(start, end);
    if (block.length > LONGEST_BLOCK) {
      throw new InputError({
        reason: 'LIMIT_EXCEEDED',
        file,
        line: line + countLineBreaks(block.trimEnd()),
        problem: 'the line is too long for a row of a table',
        cure: 'Check that this is the right file.',
      });
    }
    if (blanks !== undefined) {
      const records = linesOf(block).map(
        (one) => (/^\s*#\s/.test(one) ? undefined : blanks.cellsOf(one)) ?? [one],
      );
      return { records, end, quoted: false };
    }
    const records = splitRecords(block, delimiter);
    if (records !== undefined) return { records, end, quoted: block.includes('"') };
    if (end === text.length) break;
    end = endOfLine(text, end);
  }
  const lines = text.slice(start, end).split(LINE_BREAK);
  const broken = lines.findIndex((one) => splitRecords(one, delimiter) === undefined);
  throw new InputError({
    reason: 'BAD_QUOTES',
    file,
    line: line + Math.max(0, broken),
    problem: 'a quoted cell does not end properly',
    cure: 'Close the quotes, and double any quote inside the cell.',
  });
}
