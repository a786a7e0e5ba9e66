/**
 * A copy of an object with more fields. Use it in place of `{ ...base, more }` for what the solvers read often: V8 gives
 * each such copy a layout of its own, and code that meets many layouts runs much more slowly.
 */
export const extended = <Base extends object, More extends object>(
  base: Base,
  more: More,
): Omit<Base, keyof More> & More => Object.assign({}, base, more);
