// Writes weather.csv.gz: four years of made-up hourly weather, windier in winter, with a sea that follows the wind.
import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

const HOUR_MS = 3_600_000;

let state = 1;
const uniform = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
/** A standard normal value that keeps most of itself from one hour to the next. */
const drift = (value) => 0.98 * value + Math.sqrt(1 - 0.98 ** 2) * normal();

const rows = ['time,windSpeedMps,windDirectionDeg,waveHeightM'];
let [east, north, waveM] = [0, 0, 1];
for (let ms = Date.UTC(2031, 0); ms < Date.UTC(2035, 0); ms += HOUR_MS) {
  [east, north] = [drift(east), drift(north)];
  const time = new Date(ms);
  const scaleMps = 6.6 + 1.4 * Math.cos((2 * Math.PI * time.getUTCMonth()) / 12);
  const [eastMps, northMps] = [scaleMps * (east + 0.6), scaleMps * (north + 0.3)];
  const windMps = Math.hypot(eastMps, northMps);
  const fromDeg = (270 - (Math.atan2(northMps, eastMps) * 180) / Math.PI) % 360;
  waveM += (0.45 + 0.0078 * windMps ** 2 - waveM) / 8;
  rows.push(
    [`${time.toISOString().slice(0, 16)}Z`, windMps.toFixed(1), Math.floor(fromDeg), waveM.toFixed(1)].join(),
  );
}
writeFileSync(new URL('weather.csv.gz', import.meta.url), gzipSync(`${rows.join('\n')}\n`));
