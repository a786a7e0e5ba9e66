import { Quantity, type Dataset } from '@lull/contracts';
import { HOUR_MS, InputError, largest } from '@lull/foundation';
import { join } from 'node:path';
import { printWarning } from '../../output';
import { download } from './download';
import type { NdbcFlags } from './flags';
import { readAsWeather, saveAll, type Wanted } from './save';

const HOST = 'https://www.ndbc.noaa.gov';
/** No buoy reports every hour of a year. */
const LEAST_USUAL_SHARE = 0.9;

/** `lull weather fetch ndbc` */
export function fetchNdbc(station: string, flags: NdbcFlags): Promise<void> {
  const { years = [], realtime = years.length === 0, baseUrl = HOST, out = '.' } = flags;
  const file = (address: string, name: string, notFoundCure: string, hourCount: number): Wanted => ({
    path: join(out, name),
    async get() {
      const cureFor = (status: number) => (status === 404 ? notFoundCure : undefined);
      const bytes = await download(new URL(`${baseUrl}/data/${address}`), flags, { cureFor });
      checkCoverage(await readAsWeather(bytes, name), name, hourCount);
      return bytes;
    },
  });
  const wanted = years.map((year) => {
    const name = `${station.toLowerCase()}h${year}.txt.gz`;
    const cure = `Check that station ${station} has data for ${year}; a year is published after its end.`;
    return file(
      `historical/stdmet/${name}`,
      name,
      cure,
      (Date.UTC(year + 1, 0) - Date.UTC(year, 0)) / HOUR_MS,
    );
  });
  if (realtime) {
    const cure = `Check that station ${station} has reported in the last 45 days.`;
    wanted.push(
      file(`realtime2/${station.toUpperCase()}.txt`, `${station.toLowerCase()}-realtime.txt`, cure, 45 * 24),
    );
  }
  return saveAll(wanted, flags);
}

function checkCoverage({ coverage }: Dataset, file: string, hourCount: number): void {
  const [wind, waves] = [Quantity.WIND_SPEED, Quantity.WAVE_HEIGHT].map((quantity) =>
    largest(coverage.map((it) => (it.quantity === quantity ? it.measuredHourCount + it.filledHourCount : 0))),
  );
  if (wind + waves === 0) {
    const problem = 'the answer has neither wind nor waves, and was not saved';
    throw new InputError({
      reason: 'NO_WEATHER_ROWS',
      file,
      problem,
      cure: 'Choose another station or year.',
    });
  }
  if (Math.min(wind, waves) >= LEAST_USUAL_SHARE * hourCount) return;
  const [all, ofWind, ofWaves] = [hourCount, wind, waves].map((count) => count.toLocaleString('en'));
  printWarning(
    `${file}: of the ${all} hours asked for, the answer covers ${ofWind} with wind and ${ofWaves} with waves.`,
  );
}
