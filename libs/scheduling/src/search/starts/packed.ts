import { packed } from '../packing';
import { isOverbooked, type Start } from './start';

/** Placing each job where it costs least wastes room, which an overbooked plan does not have. */
export const packedTight: Start = async ({ state, best, hopeless, budget, control, kept }) =>
  isOverbooked(state.model, best, hopeless)
    ? [await packed(state.objective, budget.packingWork, control, kept)]
    : [];
