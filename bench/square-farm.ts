const SPACING_M = 560;

/** A made-up layout, in rows as long as its columns. */
export function squareLayout(count: number): { id: string; x: number; y: number }[] {
  const side = Math.ceil(Math.sqrt(count));
  return Array.from({ length: count }, (_, i) => ({
    id: `T${i}`,
    x: SPACING_M * (i % side),
    y: SPACING_M * Math.floor(i / side),
  }));
}
