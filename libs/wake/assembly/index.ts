// The wake kernel, in AssemblyScript. ../src/kernel.ts declares these functions for TypeScript.
import { findArcs } from './arcs';
import { prepareFlow } from './flow';
import { endLayout } from './layout';
import { prepareLinks } from './links';
import { prepareLosses } from './losses';
import { tableReach } from './reach';
import { prepareSectors } from './sectors';
import { prepareSensitivities } from './sensitivities';

export { setWind } from './flow';
export { addKind, addTurbine, beginLayout, newNumbers } from './layout';
export {
  addLosses,
  addOutage,
  addStop,
  addYields,
  beginLosses,
  beginYields,
  clearOutages,
  sweepFull,
} from './losses';
export { bytesInUse } from './memory';
export { listPairs, pairEnds, pairInteractions } from './pairs/pair-sums';
export { addSensitivities, beginSensitivities, setCandidate } from './sensitivities';
export { setConstants, setParts } from './settings';

/** Follows the model and the layout. No wind may have a higher turbulence intensity than this. */
export function prepare(mostIntensity: f64): void {
  endLayout();
  tableReach(mostIntensity);
  findArcs();
  prepareSectors();
  prepareLinks();
  prepareFlow();
  prepareLosses();
  prepareSensitivities();
}
