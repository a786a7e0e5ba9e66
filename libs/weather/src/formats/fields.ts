const [LF, CR, SPACE, MINUS, POINT, ZERO, NINE] = Array.from('\n\r -.09', (char) => char.charCodeAt(0));
const MAX_FIELDS = 64;

/** Walks a text line by line, split at runs of blanks, without making a string of each field. */
export class Fields {
  /** The current line's number, from 1, and how many fields it has. */
  line = 0;
  count = 0;
  private next = 0;
  private readonly starts = new Uint32Array(MAX_FIELDS);
  private readonly ends = new Uint32Array(MAX_FIELDS);

  constructor(private readonly text: string) {}

  /** Moves on; false at the end of the text. */
  nextLine(): boolean {
    const { text, starts, ends } = this;
    if (this.next >= text.length) return false;
    let count = 0;
    let at = this.next;
    while (at < text.length) {
      const code = text.charCodeAt(at++);
      if (code === LF || (code === CR && text.charCodeAt(at) !== LF)) break;
      if (code <= SPACE) continue;
      starts[count] = at - 1;
      while (at < text.length && text.charCodeAt(at) > SPACE) at++;
      ends[count++] = at;
    }
    this.next = at;
    this.count = Math.min(count, MAX_FIELDS);
    this.line++;
    return true;
  }

  isLastLine(): boolean {
    return this.text.slice(this.next).trimStart() === '';
  }

  startsWithDigit(): boolean {
    const code = this.text.charCodeAt(this.starts[0]);
    return code >= ZERO && code <= NINE;
  }

  lineText(): string {
    return this.text.slice(this.starts[0], this.next);
  }

  lengthOf(index: number): number {
    return this.ends[index] - this.starts[index];
  }

  word(index: number): string {
    return this.text.slice(this.starts[index], this.ends[index]);
  }

  words(): string[] {
    return Array.from({ length: this.count }, (_, index) => this.word(index));
  }

  /** A plain decimal such as `-8.3` or `.33`; NaN for anything else. */
  number(index: number): number {
    const { text } = this;
    const isNegative = text.charCodeAt(this.starts[index]) === MINUS;
    const from = this.starts[index] + (isNegative ? 1 : 0);
    const to = this.ends[index];
    let digits = 0;
    let divisor = 0;
    for (let at = from; at < to; at++) {
      const code = text.charCodeAt(at);
      if (code === POINT && divisor === 0) divisor = 1;
      else if (code < ZERO || code > NINE) return NaN;
      else {
        digits = digits * 10 + (code - ZERO);
        divisor *= 10;
      }
    }
    if (to - from === (divisor === 0 ? 0 : 1)) return NaN;
    return (isNegative ? 0 - digits : digits) / (divisor || 1);
  }
}
