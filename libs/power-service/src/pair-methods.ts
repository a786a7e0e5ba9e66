import type { PairDetail } from '@lull/contracts';
import type { PairMethod } from '@lull/wake';

/** By name, so that a wake thread need not load the contracts, which would double its time to start. */
export const PAIR_METHODS: ReadonlyMap<`${PairDetail}`, PairMethod> = new Map([
  ['PAIR_DETAIL_UNSPECIFIED', 'none'],
  ['PAIR_DETAIL_ESTIMATED', 'estimated'],
  ['PAIR_DETAIL_EXACT', 'exact'],
]);
