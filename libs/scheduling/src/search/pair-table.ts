import type { Sensitivity } from '../oracle';

/** For one period: what stopping two turbines together adds to the sum of stopping each. Sparse and symmetric. */
export class PairTable {
  /** Turbine t's partners are `others[starts[t]]` up to `others[starts[t + 1]]`, in rising order. */
  readonly starts: Int32Array;
  readonly others: Uint16Array;
  readonly values: Float32Array;
  /** For each turbine and block of 32 others: a bit for each that is a partner, then where their values start. */
  private readonly blocks: Int32Array;
  private readonly blockCount: number;

  /** The sensitivity is of switches around `off`, where switching a stopped turbine means starting it. */
  constructor(
    turbineCount: number,
    candidates: readonly number[],
    off: readonly number[],
    pairs: Sensitivity,
  ) {
    const { pairFirsts, pairSeconds, pairInteractions } = pairs;
    this.blockCount = Math.ceil(turbineCount / 32);
    const blocks = (this.blocks = new Int32Array(2 * turbineCount * this.blockCount));
    for (let pair = 0; pair < pairFirsts.length; pair++) {
      const a = candidates[pairFirsts[pair]];
      const b = candidates[pairSeconds[pair]];
      blocks[this.blockOf(a, b)] |= 1 << b;
      blocks[this.blockOf(b, a)] |= 1 << a;
    }
    this.starts = new Int32Array(turbineCount + 1);
    for (let block = 0, count = 0; block < blocks.length; block += 2) {
      blocks[block + 1] = count;
      count += bitCount(blocks[block]);
      this.starts[Math.floor(block / (2 * this.blockCount)) + 1] = count;
    }

    const signs = new Int8Array(turbineCount).fill(1);
    for (const turbine of off) signs[turbine] = -1;
    this.others = new Uint16Array(2 * pairFirsts.length);
    this.values = new Float32Array(this.others.length);
    for (let pair = 0; pair < pairFirsts.length; pair++) {
      const a = candidates[pairFirsts[pair]];
      const b = candidates[pairSeconds[pair]];
      const ab = this.indexOf(a, b);
      const ba = this.indexOf(b, a);
      this.values[ab] = this.values[ba] = pairInteractions[pair] * signs[a] * signs[b];
      this.others[ab] = b;
      this.others[ba] = a;
    }
  }

  between(a: number, b: number): number {
    return (this.blocks[this.blockOf(a, b)] & (1 << b)) === 0 ? 0 : this.values[this.indexOf(a, b)];
  }

  private blockOf(a: number, b: number): number {
    return 2 * (a * this.blockCount + (b >> 5));
  }

  private indexOf(a: number, b: number): number {
    const block = this.blockOf(a, b);
    return this.blocks[block + 1] + bitCount(this.blocks[block] & ~(-1 << b));
  }
}

function bitCount(bits: number): number {
  const twos = (bits - ((bits >>> 1) & 0x55555555)) | 0;
  const fours = (twos & 0x33333333) + ((twos >>> 2) & 0x33333333);
  return Math.imul((fours + (fours >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
