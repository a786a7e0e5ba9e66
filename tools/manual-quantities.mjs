import { code, table } from './manual-markdown.mjs';

const POOLED = {
  mean: 'The mean',
  direction: 'That of the mean unit vector; missing if they cancel',
  largest: 'The largest',
  smallest: 'The smallest',
};

/** The quantities that weather files give, in Markdown. */
export function quantityTable(quantities) {
  const list = (names = []) => names.map(code).join(', ');
  const rows = Object.entries(quantities)
    .filter(([, { measured }]) => measured)
    .map(([key, { unit, measured }]) => {
      const { min, max, pooling, names } = measured;
      const era5 = names.era5?.map(({ name }) => name);
      return [
        code(key),
        `${min} to ${max.toLocaleString('en')} ${unit}`,
        POOLED[pooling],
        ...[names.ndbc?.names, names.openMeteo?.slice(0, 1), era5].map(list),
      ];
    });
  return table(['Quantity', 'Possible values', "Of an hour's readings", 'NDBC', 'Open-Meteo', 'ERA5'], rows);
}
