import { Quantity as ProtoQuantity } from '@lull/contracts';
import type { Quantity } from '@lull/weather';

/** Each quantity as the protos name it. */
export const PROTO_QUANTITIES: Record<Quantity, ProtoQuantity> = {
  windSpeedMps: ProtoQuantity.WIND_SPEED,
  windDirectionDeg: ProtoQuantity.WIND_DIRECTION,
  gustMps: ProtoQuantity.GUST,
  waveHeightM: ProtoQuantity.WAVE_HEIGHT,
  airTemperatureC: ProtoQuantity.AIR_TEMPERATURE,
};
