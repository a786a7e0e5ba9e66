import { daysFirst } from './days-first';
import { packedTight } from './packed';
import { splitHire } from './split-hire';
import type { Start } from './start';

/** In this order, since each sees the best so far. A hire is split twice: two vessels may each have to leave one season. */
export const STARTS: readonly Start[] = [packedTight, daysFirst, splitHire, splitHire];
