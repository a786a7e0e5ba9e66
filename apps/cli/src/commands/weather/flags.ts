import type { Location } from '@lull/foundation';

export interface ShowFlags {
  maxGapHours?: number;
  timeZone: string;
  windHeight?: number;
  location?: Location;
  model?: string;
  members?: boolean;
  column?: { quantity: string; column: string; unit?: string }[];
  timeColumn?: string;
  fileTimeZone?: string;
  where?: Record<string, string>;
  dateOrder?: string;
  missing?: number[];
  json?: boolean;
}

export interface DownloadFlags {
  out?: string;
  baseUrl?: string;
  timeout: number;
  retries: number;
  json?: boolean;
}

export interface NdbcFlags extends DownloadFlags {
  years?: number[];
  realtime?: boolean;
}

export interface OpenMeteoFlags extends DownloadFlags {
  location?: Location;
  plan?: string;
  keep?: boolean;
  previousDays?: number;
  model?: string;
  windHeight?: number;
  days?: number;
  from?: string;
  to?: string;
}

export interface PlanFlags extends OpenMeteoFlags {
  years?: number[];
}

/** Open-Meteo's APIs, with the most days that each looks ahead. */
export const OPEN_METEO = {
  forecast: {
    mostDays: 16,
    about: 'A forecast of wind, gusts, air temperature and visibility, from Open-Meteo',
  },
  marine: { mostDays: 16, about: 'Waves, forecast or past, from Open-Meteo' },
  ensemble: { mostDays: 35, about: 'Each member of an ensemble forecast, from Open-Meteo' },
  archive: { mostDays: 0, about: 'Past wind, gusts and air temperature, from Open-Meteo' },
};

export type OpenMeteoApi = keyof typeof OPEN_METEO;
