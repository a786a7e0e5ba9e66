import { FACTS, QUANTITIES, type Quantity } from '../../quantities';

/** What a column's name says, as in `wind_speed_10m_member01_icon_eu`. */
export interface Key {
  quantity: Quantity;
  heightM?: number;
  member?: string;
  /** Empty in a file of one model. */
  model: string;
  /** The 2 of `wave_height_previous_day2`. */
  previousDay?: number;
}

const PATTERNS = QUANTITIES.flatMap((quantity) =>
  (FACTS[quantity].names.openMeteo ?? []).map((name) => {
    const stem = name.replace('{height}', '(?<height>[1-9]\\d{0,2})');
    return { quantity, pattern: new RegExp(`^${stem}(?:_(?<member>member\\d+))?(?:_(?<model>\\w+))?$`) };
  }),
);
/** Endings that name a statistic or an earlier run, not a model. */
const NOT_A_MODEL = /^(max|min|mean|dominant|spread|anomaly|previous_day\d+)(_|$)/;

/** Undefined for a column that Lull has no use for. A unit in brackets is passed over. */
export function parseKey(name: string): Key | undefined {
  const bare = name.slice(0, 200).split(/[([]/)[0].trim().toLowerCase().replace(/[ -]/g, '_');
  for (const { quantity, pattern } of PATTERNS) {
    const groups: Partial<Record<string, string>> | undefined = pattern.exec(bare)?.groups;
    if (groups === undefined) continue;
    const { height, member, model = '' } = groups;
    if (NOT_A_MODEL.test(model)) return undefined;
    // A gust limit has no height of its own, so a gust is kept whatever the height of the wind.
    const heightM = height === undefined || quantity === 'gustMps' ? undefined : Number(height);
    return { quantity, heightM, member, model };
  }
  return undefined;
}

const PREVIOUS_DAY = /[_ -]previous[_ -]day[_ -]?([1-9]\d?)(?!\d)/i;

/** `parseKey`; for forecasts, one that also takes the fields of earlier runs. */
export const keyParser = ({ areForecasts }: { areForecasts?: boolean }): typeof parseKey =>
  areForecasts ? parseForecastKey : parseKey;

function parseForecastKey(name: string): Key | undefined {
  const days = PREVIOUS_DAY.exec(name)?.[1];
  const key = parseKey(name.replace(PREVIOUS_DAY, ''));
  return key && days !== undefined ? { ...key, previousDay: Number(days) } : key;
}
