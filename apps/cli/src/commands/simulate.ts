import * as lull from '@lull/api';
import { simulationJson } from '@lull/contracts';
import { checkSimulationFolder, simulationText } from '@lull/report';
import { print, printError, printJson, printWarning } from '../output';
import { load, watched } from '../planning';
import type { CommonFlags } from '../flags';

interface SimulateFlags extends Omit<CommonFlags, 'wake'> {
  years?: number[];
  draws?: number;
  seed?: number;
  forecastDays?: number;
  out?: string;
}

/** `lull simulate`. */
export async function simulate(path: string, flags: SimulateFlags): Promise<void> {
  const { server, years, draws, seed, forecastDays, out } = flags;
  if (out !== undefined) await checkSimulationFolder(out);
  const loaded = await load(path, flags);
  const options = { server, firstYear: years?.[0], lastYear: years?.at(-1), draws, seed, forecastDays };
  const result = await watched((control) => lull.simulate(loaded, { ...options, ...control }));
  result.warnings.forEach(printWarning);
  if (flags.json) printJson(simulationJson(result));
  else print(simulationText(result));
  if (out !== undefined) printError(`Wrote ${(await lull.writeSimulationOutputs(result, out)).join(', ')}`);
}
