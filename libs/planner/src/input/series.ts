import type { Dataset, Plan, WeatherHour } from '@lull/contracts';
import { forEachOf, HOUR_MS, InputError, MEASURED_QUANTITIES, type MeasuredQuantity } from '@lull/foundation';
import type { WeatherPort } from '@lull/contracts/ports';
import { ANY_DIRECTION_DEG, type WeatherSeries } from '@lull/scheduling';
import { shearFactor, windChillC } from '@lull/weather';
import { withWorseReadings } from './worse-readings';

/** The hub that wind conditions refer to: that of the farm's first type. */
export const referenceHeightM = (plan: Plan): number => plan.farm?.types[0].hubHeightM ?? NaN;

/** Free wind at one height over that at another, by the plan's profile. */
export const speedRatio = (plan: Plan, fromHeightM: number, toHeightM: number): number =>
  fromHeightM === toHeightM ? 1 : shearFactor(plan.weather?.shear ?? {}, fromHeightM, toHeightM);

/** A dataset with the height of its wind, and the means to read it. */
export class WeatherSource {
  readonly windHeightM: number;
  readonly startMs: number;
  readonly endMs: number;

  private constructor(
    private readonly plan: Plan,
    readonly dataset: Dataset,
    private readonly port: WeatherPort,
    private readonly signal?: AbortSignal,
  ) {
    if (dataset.issues.length > 0) {
      const cure = 'Name it as weather.forecastDatasetId.';
      throw new InputError({
        reason: 'FORECASTS_AS_WEATHER',
        field: 'weather',
        problem: 'a dataset holds issues of forecasts',
        cure,
      });
    }
    this.windHeightM = checkedWindHeightM(plan, dataset.windHeightM);
    this.startMs = dataset.start?.getTime() ?? 0;
    this.endMs = dataset.end?.getTime() ?? 0;
  }

  /** Undefined for an empty id. */
  static async open(
    plan: Plan,
    id: string | undefined,
    port: WeatherPort,
    signal?: AbortSignal,
  ): Promise<WeatherSource | undefined> {
    return id ? new WeatherSource(plan, await port.getDataset(id, signal), port, signal) : undefined;
  }

  /**
   * For each member, the weather of the hours that hold some instants.
   *
   * @param limitHeightM The height at which limits on the wind "as given" are meant.
   */
  async read(instantsMs: readonly number[], limitHeightM = this.windHeightM): Promise<WeatherSeries[]> {
    const indexOf = (ms: number): number => Math.floor((ms - this.startMs) / HOUR_MS);
    const members = this.dataset.members.map(() => new Map<number, WeatherHour>());
    for (const [first, last] of runsOf(
      instantsMs.filter((ms) => ms >= this.startMs && ms < this.endMs).map(indexOf),
    )) {
      const [start, end] = [first, last + 1].map((index) => new Date(this.startMs + index * HOUR_MS));
      for (const { memberIndex, hours } of await this.port.readHours(
        { datasetId: this.dataset.id, start, end },
        this.signal,
      )) {
        for (const hour of hours) members[memberIndex].set(indexOf(hour.time?.getTime() ?? NaN), hour);
      }
    }
    return members.map((hours) =>
      seriesOf(
        this.plan,
        instantsMs.map((ms) => hours.get(indexOf(ms))),
        this.windHeightM,
        limitHeightM,
      ),
    );
  }
}

/** Hours as a series, with their wind carried from `windHeightM` to `limitHeightM` and to the hub. */
export function seriesOf(
  plan: Plan,
  read: (WeatherHour | undefined)[],
  windHeightM: number,
  limitHeightM: number,
): WeatherSeries {
  const hours = withWorseReadings(read, plan);
  const column = (name: MeasuredQuantity, factor = 1): Float64Array =>
    new Float64Array(hours.length).map((_, i) => (hours[i]?.[name] ?? NaN) * factor);
  const toLimitHeight = speedRatio(plan, windHeightM, limitHeightM);
  const windSpeedMps = column('windSpeedMps', toLimitHeight);
  const measured = forEachOf(MEASURED_QUANTITIES, (name) => column(name));
  if (plan.farm?.wake?.model === 'none')
    measured.windDirectionDeg = measured.windDirectionDeg.map((degrees, i) =>
      Number.isNaN(degrees) && windSpeedMps[i] > 0 ? ANY_DIRECTION_DEG : degrees,
    );
  return {
    ...measured,
    windSpeedMps,
    hubWindSpeedMps: column('windSpeedMps', speedRatio(plan, windHeightM, referenceHeightM(plan))),
    gustMps: measured.gustMps.map((gustMps, i) => hours[i]?.lateGustMps ?? gustMps),
    windChillC: measured.airTemperatureC.map((temperatureC, i) => windChillC(temperatureC, windSpeedMps[i])),
  };
}

/** Refuses a height that is not stated, or from which wind cannot be carried. */
export function checkedWindHeightM(plan: Plan, windHeightM: number | undefined): number {
  const field = 'weather.windHeightM';
  if (windHeightM === undefined) {
    const cure = 'Set weather.windHeightM to the height of the anemometer, in metres.';
    throw new InputError({
      reason: 'MISSING_WIND_HEIGHT',
      field,
      problem: 'the weather files do not state the height of their wind',
      cure,
    });
  }
  if (windHeightM <= (plan.weather?.shear?.roughnessLengthM ?? 0)) {
    const cure = 'Check both; the roughness length of open sea is about 0.0002 m.';
    throw new InputError({
      reason: 'OUT_OF_RANGE',
      field,
      problem: 'the height of the wind is not above the roughness length',
      cure,
    });
  }
  return windHeightM;
}

/** The first and last of each run of indices that lie within two days of one another. */
function runsOf(indices: number[]): [number, number][] {
  const runs: [number, number][] = [];
  for (const index of Int32Array.from(indices).sort()) {
    const last = runs.at(-1);
    if (last !== undefined && index - last[1] <= 48) last[1] = index;
    else runs.push([index, index]);
  }
  return runs;
}
