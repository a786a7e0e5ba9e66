import type { Operator } from '../moves';
import { chain } from './chain';
import { handOver } from './hand-over';
import { moveDay } from './move-day';
import { refillDay } from './refill-day';
import { repairFirst } from './repair-first';
import { resize } from './resize';
import { shift } from './shift';
import { trade } from './trade';

/** The annealer's operators. Each in turn takes its share of the tries. */
export const OPERATORS: Readonly<Record<string, Operator>> = {
  trade,
  moveDay,
  chain,
  repairFirst,
  refillDay,
  handOver,
  resize,
  shift,
};
