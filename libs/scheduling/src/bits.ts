// Small sets, such as the hours of a shift, are held as the bits of a number, the first member lowest.

export const lowestBit = (bits: number): number => bits & -bits;
export const highestBit = (bits: number): number => 1 << placeOf(bits);

/** The place of the highest bit, counted from 0. */
export const placeOf = (bits: number): number => 31 - Math.clz32(bits);

/** So many bits in a row, from some place on. */
export const bitsOver = (place: number, count: number): number => ((1 << count) - 1) << place;

export function bitCount(bits: number): number {
  const pairs = bits - ((bits >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The runs of set bits in a number, each as bits. */
export function runsOf(bits: number): number[] {
  const runs: number[] = [];
  for (let rest = bits; rest !== 0; rest &= ~runs[runs.length - 1])
    runs.push(rest & ~(rest + lowestBit(rest)));
  return runs;
}

/** The indices of some items, as a number's bits. */
export const bitsOf = <T>(items: readonly T[], isIn: (item: T, index: number) => boolean): number =>
  items.reduce((bits, item, i) => (isIn(item, i) ? bits | (1 << i) : bits), 0);

/** The indices of a number's bits. */
export function membersOf(bits: number): number[] {
  const members: number[] = [];
  for (let i = 0; bits >> i !== 0; i++) if (bits & (1 << i)) members.push(i);
  return members;
}
