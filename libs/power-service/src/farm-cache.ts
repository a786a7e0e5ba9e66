import type { Farm } from '@lull/contracts';
import { InputError, sumOf } from '@lull/foundation';
import { WAKE_PRESETS, WindFarm, withParameters } from '@lull/wake';
import { checkFarm } from './check-farm';

const DEFAULT_INTENSITY = 0.06;

/** Farms that have been checked and prepared, by content. The least recently used go first. */
export class FarmCache {
  private readonly farms = new Map<string, WindFarm>();

  /** The farm in use is always kept, and counts towards neither bound until another is asked for. */
  constructor(
    private readonly mostFarms = 16,
    private readonly mostBytes = 128 * 2 ** 20,
  ) {}

  /** Throws an InputError if the farm is bad. */
  get(farm: Farm | undefined): WindFarm {
    const key = keyOf(farm);
    const prepared = this.farms.get(key) ?? prepare(farm);
    this.farms.delete(key);
    let bytes = sumOf([...this.farms], ([text, kept]) => text.length + kept.bytes);
    for (const [text, kept] of this.farms) {
      if (this.farms.size < this.mostFarms && bytes <= this.mostBytes) break;
      this.farms.delete(text);
      bytes -= text.length + kept.bytes;
    }
    this.farms.set(key, prepared);
    return prepared;
  }
}

/** JSON writes a number that is not finite as null, which no good farm's key holds. */
const keyOf = (farm: Farm | undefined): string => JSON.stringify(farm ?? {});

function prepare(farm: Farm | undefined): WindFarm {
  const problems = checkFarm(farm);
  const preset = WAKE_PRESETS.get(farm?.wake?.model ?? '');
  if (problems.length > 0 || farm?.wake === undefined || preset === undefined) throw new InputError(problems);
  const kinds = farm.types.map(({ curve, rotorDiameterM, hubHeightM, speedRatio = 1 }) => ({
    curve,
    rotorDiameterM,
    hubHeightM,
    speedRatio,
  }));
  const sites = farm.turbines.map(({ xM, yM, typeIndex }) => ({ xM, yM, kind: kinds[typeIndex] }));
  return new WindFarm(
    sites,
    withParameters(preset, farm.wake),
    farm.turbulenceIntensity ?? DEFAULT_INTENSITY,
  );
}
