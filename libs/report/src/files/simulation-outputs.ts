import { simulationJson, type Simulation } from '@lull/contracts';
import { simulationHtml } from '../html/simulation-report';
import { checkOutputFolder, replaceOutputs } from './output-folder';

const NAMES = ['simulation.json', 'simulation.html'];

/** Throws an `InputError` if a simulation's outputs could not be written to `dir`. */
export const checkSimulationFolder = (dir: string): Promise<void> => checkOutputFolder(dir, NAMES);

/** Writes simulation.json and simulation.html into `dir`, each whole or not at all, and gives their paths. */
export function writeSimulationOutputs(simulation: Simulation, dir: string): Promise<string[]> {
  const outputs = {
    'simulation.json': `${JSON.stringify(simulationJson(simulation), null, 2)}\n`,
    'simulation.html': simulationHtml(simulation),
  };
  return replaceOutputs(dir, outputs, NAMES);
}
