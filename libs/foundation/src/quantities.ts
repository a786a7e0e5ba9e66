/** A quantity's names in each format, the usual one first. */
export interface ProviderNames {
  /** In a plain table, names that carry no unit and so serve only with one, as in `Wind speed (kn)`. */
  table: readonly string[];
  /** NDBC's headings over the years, the archives' marker for "missing", and the unit where a file states none. */
  ndbc?: { names: readonly string[]; missing: number; unit: string };
  /** Open-Meteo's keys; `{height}` stands for a height in metres. */
  openMeteo?: readonly string[];
  /** ECMWF's short names, each with the unit where a file states none. */
  era5?: readonly { name: string; unit: string; isStampedLate?: boolean }[];
  /** The standard names of the CF conventions, which MET Norway's JSON uses too. */
  cf?: readonly string[];
}

/** What holds for a quantity that weather files give. */
export interface Measurement {
  /** Its value in the protos' `Quantity`. */
  proto: string;
  /** Which units it can be given in. */
  measure: string;
  /** What Earth's weather can give: the bounds shut out markers such as 99. */
  min: number;
  max: number;
  /** How the readings of an hour become its value. */
  pooling: 'mean' | 'direction' | 'largest' | 'smallest';
  /** A wave model gives it, and so it goes with the members of a wave ensemble. */
  isOfSea?: boolean;
  decimals: number;
  names: ProviderNames;
}

interface Row {
  label: string;
  unit: string;
  /** The rule that a limit on it is; absent if it takes no limit. */
  rule?: string;
  /** What a limit on it means, where the label does not say all. */
  meaning?: string;
  /** Either files give it, or it is worked out from quantities that they give. */
  measured?: Measurement;
  derivedFrom?: readonly string[];
}

/** Every weather quantity, by its key in plan files, plain tables and the protos. A new one is a row here. */
export const WEATHER_QUANTITIES = {
  windSpeedMps: {
    label: 'wind speed',
    unit: 'm/s',
    rule: 'wind-speed',
    meaning: 'wind as the weather files give it',
    measured: {
      proto: 'QUANTITY_WIND_SPEED',
      measure: 'speed',
      min: 0,
      max: 95,
      pooling: 'mean',
      decimals: 1,
      names: {
        table: [
          'windSpeed',
          'wind',
          'ws',
          'windSpd',
          'wndSpd',
          'windVelocity',
          'Windgeschwindigkeit',
          'windsnelheid',
          'vindhastighed',
        ],
        ndbc: { names: ['WSPD', 'SPD'], missing: 99, unit: 'm/s' },
        openMeteo: ['wind_speed_{height}m', 'windspeed_{height}m'],
        cf: ['wind_speed'],
      },
    },
  },
  hubWindSpeedMps: {
    label: 'wind at the hub',
    unit: 'm/s',
    rule: 'hub-wind-speed',
    meaning: 'free wind at hub height',
    derivedFrom: ['windSpeedMps'],
  },
  windDirectionDeg: {
    label: 'wind direction',
    unit: 'degrees',
    meaning: 'the direction that the wind comes from',
    measured: {
      proto: 'QUANTITY_WIND_DIRECTION',
      measure: 'direction',
      min: 0,
      max: 360,
      pooling: 'direction',
      decimals: 0,
      names: {
        table: ['windDirection', 'windDir', 'wndDir', 'Windrichtung', 'windrichting', 'vindretning'],
        ndbc: { names: ['WDIR', 'WD', 'DIR'], missing: 999, unit: 'degT' },
        openMeteo: ['wind_direction_{height}m', 'winddirection_{height}m'],
        cf: ['wind_from_direction'],
      },
    },
  },
  gustMps: {
    label: 'gust',
    unit: 'm/s',
    rule: 'gust',
    meaning: 'gust speed',
    measured: {
      proto: 'QUANTITY_GUST',
      measure: 'speed',
      min: 0,
      max: 95,
      pooling: 'largest',
      decimals: 1,
      names: {
        table: [
          'gust',
          'gusts',
          'windGust',
          'windGusts',
          'gustSpeed',
          'windGustSpeed',
          'windSpeedGust',
          'maxGust',
          'wsMax',
          'windSpeedMax',
          'maxWindSpeed',
          'Böen',
        ],
        ndbc: { names: ['GST', 'GSP'], missing: 99, unit: 'm/s' },
        openMeteo: ['wind_gusts_{height}m', 'windgusts_{height}m'],
        era5: [
          { name: 'i10fg', unit: 'm/s' },
          { name: 'fg10', unit: 'm/s', isStampedLate: true },
        ],
        cf: ['wind_speed_of_gust'],
      },
    },
  },
  waveHeightM: {
    label: 'wave height',
    unit: 'm',
    rule: 'wave-height',
    meaning: 'significant wave height',
    measured: {
      proto: 'QUANTITY_WAVE_HEIGHT',
      measure: 'length',
      min: 0,
      max: 30,
      pooling: 'largest',
      isOfSea: true,
      decimals: 2,
      names: {
        table: [
          'waveHeight',
          'significantWaveHeight',
          'sigWaveHeight',
          'waveHeightSignificant',
          'waveHeightHs',
          'waves',
          'hs',
          'hsig',
          'hm0',
          'vhm0',
          'swh',
          'Wellenhöhe',
          'golfhoogte',
        ],
        ndbc: { names: ['WVHT'], missing: 99, unit: 'm' },
        openMeteo: ['wave_height'],
        era5: [{ name: 'swh', unit: 'm' }],
        cf: ['sea_surface_wave_significant_height', 'sea_surface_wave_height'],
      },
    },
  },
  airTemperatureC: {
    label: 'air temperature',
    unit: '°C',
    rule: 'air-temperature',
    measured: {
      proto: 'QUANTITY_AIR_TEMPERATURE',
      measure: 'temperature',
      min: -80,
      max: 60,
      pooling: 'mean',
      decimals: 1,
      names: {
        table: ['airTemperature', 'airTemp', 'airT', 'tAir', 'tempAir', 'Lufttemperatur'],
        ndbc: { names: ['ATMP'], missing: 999, unit: 'degC' },
        openMeteo: ['temperature_2m'],
        era5: [{ name: 't2m', unit: 'K' }],
        cf: ['air_temperature'],
      },
    },
  },
  windChillC: {
    label: 'wind chill',
    unit: '°C',
    rule: 'wind-chill',
    derivedFrom: ['airTemperatureC', 'windSpeedMps'],
  },
  visibilityM: {
    label: 'visibility',
    unit: 'm',
    rule: 'visibility',
    measured: {
      proto: 'QUANTITY_VISIBILITY',
      measure: 'length',
      min: 0,
      max: 500_000,
      pooling: 'smallest',
      decimals: 0,
      names: {
        table: ['visibility', 'horizontalVisibility'],
        ndbc: { names: ['VIS'], missing: 99, unit: 'mi' },
        openMeteo: ['visibility'],
        era5: [{ name: 'vis', unit: 'm' }],
        cf: ['visibility_in_air'],
      },
    },
  },
  wavePeriodS: {
    label: 'wave period',
    unit: 's',
    rule: 'wave-period',
    meaning: 'peak wave period',
    measured: {
      proto: 'QUANTITY_WAVE_PERIOD',
      measure: 'duration',
      min: 0,
      max: 40,
      pooling: 'largest',
      isOfSea: true,
      decimals: 1,
      names: {
        table: ['wavePeriod', 'peakPeriod', 'peakWavePeriod', 'wavePeakPeriod', 'tp', 'vtpk'],
        ndbc: { names: ['DPD'], missing: 99, unit: 's' },
        openMeteo: ['wave_peak_period'],
        era5: [{ name: 'pp1d', unit: 's' }],
        cf: ['sea_surface_wave_period_at_variance_spectral_density_maximum'],
      },
    },
  },
} as const satisfies Record<string, Row>;

type Table = typeof WEATHER_QUANTITIES;
type KeysWith<Part> = { [Key in keyof Table]: Table[Key] extends Part ? Key : never }[keyof Table];

/** A quantity that weather files give. */
export type MeasuredQuantity = KeysWith<{ measured: Measurement }>;
/** A quantity that a plan can limit. */
export type LimitedQuantity = KeysWith<{ rule: string }>;

const keysWith = <Key>(part: keyof Row): readonly Key[] =>
  Object.entries(WEATHER_QUANTITIES).flatMap(([key, row]) => (part in row ? [key as Key] : []));

export const MEASURED_QUANTITIES = keysWith<MeasuredQuantity>('measured');
export const LIMITED_QUANTITIES = keysWith<LimitedQuantity>('rule');

/** One thing for each of some quantities. */
export const forEachOf = <Key extends keyof Table, T>(
  quantities: readonly Key[],
  make: (quantity: Key) => T,
): Record<Key, T> => Object.fromEntries(quantities.map((key) => [key, make(key)])) as Record<Key, T>;

/** A quantity in full, such as `significant wave height`. */
export function meaningOf(quantity: keyof Table): string {
  const { meaning, label }: Row = WEATHER_QUANTITIES[quantity];
  return meaning ?? label;
}

/** A quantity's value in the protos' `Quantity`. */
export const protoQuantity = (quantity: MeasuredQuantity) => WEATHER_QUANTITIES[quantity].measured.proto;

/** The key for a value of the protos' `Quantity`; undefined for one that this program does not know. */
export const quantityFromProto = (proto: string): MeasuredQuantity | undefined =>
  MEASURED_QUANTITIES.find((quantity) => protoQuantity(quantity) === proto);

/** What files must give for a quantity to be known. */
export function measuredFor(quantity: keyof Table): readonly MeasuredQuantity[] {
  const row = WEATHER_QUANTITIES[quantity];
  return 'derivedFrom' in row ? row.derivedFrom : [quantity as MeasuredQuantity];
}
