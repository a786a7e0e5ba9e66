/** The keys and list positions that lead to a value. */
export type Path = readonly PropertyKey[];

/** `campaigns[0].days`. */
export const formatPath = (path: Path): string =>
  path
    .map((step, i) => (typeof step === 'number' ? `[${step}]` : `${i > 0 ? '.' : ''}${String(step)}`))
    .join('');
