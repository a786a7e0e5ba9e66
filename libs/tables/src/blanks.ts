/** Stands for any run of spaces and tabs. */
export const BLANKS = ' ';

/** A piece of a line, and where it lies. */
export interface Word {
  text: string;
  start: number;
  end: number;
}

const WORD = /"[^"]*"(?!\S)|\S+/g;
/** A heading keeps the brackets that follow it. */
const HEADING = /"[^"]*"(?!\S)|(?:[([][^()[\]]{0,40}[)\]]|\S)+(?: [([][^()[\]]{0,40}[)\]])*/g;
const WIDE_HEADING = /\S+(?: \S+)*/g;
const LONGEST_LINED_UP = 2000;
const PADDING = /\S {2,}\S/;
const DATE = /^\d{1,4}[-/.]\d\d?[-/.]\d{1,4}$/;
const CLOCK = /^\d\d?:\d\d/;

const wordsOf = (line: string, pattern: RegExp): Word[] =>
  Array.from(line.matchAll(pattern), ({ 0: text, index: start }) => ({
    text: text.replace(/^"([^"]*)"$/, '$1'),
    start,
    end: start + text.length,
  }));

const shareEdge = (a: Word, b: Word): boolean => a.start === b.start || a.end === b.end;
const overlap = (a: Word, b: Word): boolean => a.start < b.end && b.start < a.end;

/** The headings of a table whose cells are set apart by blanks, where an empty cell leaves no mark of its own. */
export class BlankColumns {
  readonly names: string[];
  private readonly isPadded: boolean;

  private constructor(
    private readonly headings: Word[],
    line: string,
  ) {
    this.names = headings.map(({ text }) => text);
    this.isPadded = PADDING.test(line);
  }

  /** Splits a header in the way that suits the rows below it: names may hold blanks, and `#` may be no name. */
  static of(line: string, rows: readonly string[]): BlankColumns {
    const ways = [line.replace(/^(\s*)#(?=\s)/, '$1 '), line].flatMap((text) =>
      [HEADING, WIDE_HEADING].map((pattern) => new BlankColumns(wordsOf(text, pattern), text)),
    );
    const fits = ways.map(
      (way) =>
        rows.filter((row) => way.cellsOf(row) !== undefined).length +
        rows.filter((row) => way.byPosition(row)?.every(Boolean)).length,
    );
    return ways[fits.indexOf(Math.max(...fits))];
  }

  /** A cell for each heading; undefined if neither their count nor their places show which is whose. */
  cellsOf(line: string): string[] | undefined {
    const cells = line.includes('"')
      ? wordsOf(line, WORD).map(({ text }) => text)
      : (line.match(/\S+/g) ?? ['']);
    const extra = cells.length - this.names.length;
    if (extra === 0 && !this.showsGap(line, cells))
      return (this.showsStrayClock(line, cells) ? this.byPosition(line) : undefined) ?? cells;
    const placed = this.byPosition(line);
    if (placed !== undefined || extra !== 1) return placed;
    const date = cells.findIndex((cell, i) => DATE.test(cell) && CLOCK.test(cells[i + 1]));
    return date < 0 ? undefined : cells.toSpliced(date, 2, `${cells[date]} ${cells[date + 1]}`);
  }

  /** A date and a time of day under one heading can make up the count of a row that has an empty cell. */
  private showsStrayClock(line: string, cells: string[]): boolean {
    if (!this.isPadded || !line.includes(':')) return false;
    const i = cells.findIndex((cell) => cell[2] === ':' || cell[1] === ':');
    return i > 0 && line.indexOf(cells[i]) + cells[i].length <= this.headings[i].start;
  }

  /** So can a remark of two words. */
  private showsGap(line: string, cells: string[]): boolean {
    if (!this.isPadded || !line.includes('   ')) return false;
    for (let i = 0, end = 0; i + 1 < cells.length; i++) {
      const start = line.indexOf(cells[i], end);
      end = start + cells[i].length;
      if (start >= this.headings[i].end) {
        const word = { text: '', start, end };
        return this.headings.some((heading) => shareEdge(heading, word)) && !line.includes('\t');
      }
    }
    return false;
  }

  /** Each word must line up with the left or right edge of one heading, or go on from a word that does. */
  private byPosition(line: string): string[] | undefined {
    if (line.length > LONGEST_LINED_UP || this.names.length > LONGEST_LINED_UP) return undefined;
    if (line.includes('\t') || !(this.isPadded || PADDING.test(line))) return undefined;
    const cells = this.names.map(() => '');
    let [column, previousEnd] = [-1, NaN];
    for (const word of wordsOf(line, WORD)) {
      const above = this.headings.filter((heading) => overlap(heading, word));
      const own = above.length === 0 ? column : this.headings.indexOf(above[0]);
      const runsOn = own === column && word.start === previousEnd + 1;
      const opens = own > column && shareEdge(above[0], word);
      if (above.length > 1 || !(runsOn || opens)) return undefined;
      cells[own] = runsOn ? `${cells[own]} ${word.text}` : word.text;
      [column, previousEnd] = [own, word.end];
    }
    return cells;
  }
}
