import type { FileSummary, Location, Problem } from '@lull/foundation';

/** What a file can serve as in a plan. */
export type FileKind =
  'layout' | 'turbine' | 'weather' | 'prices' | 'work orders' | 'closures' | 'export limits';

/** A file as Lull understands it with no plan to go by. */
export interface RecognisedFile extends Facts {
  path: string;
  /** Absent if Lull cannot tell what it is; `problems` then says so. */
  kind?: FileKind;
  /** How it was read. An archive, or a farm that brings its turbines, has several. */
  summaries: FileSummary[];
  warnings: string[];
  problems: Problem[];
  /** The further files that it cannot be read without, such as a shapefile's table. */
  companions: string[];
  /** True if no date in it shows whether the day or the month is first. */
  needsDateOrder?: boolean;
}

/** What a plan has to know of a file. It has those of its kind, if it could be read. */
export interface Facts {
  layout?: LayoutFacts;
  turbine?: TurbineFacts;
  weather?: WeatherFacts;
  orders?: OrderFacts;
  /** The start of the first hour that has a price, and the end of the last. */
  prices?: { startMs: number; endMs: number };
}

export interface LayoutFacts {
  turbineIds: string[];
  /** For a layout that is tied to the globe. */
  centre?: Location;
  /** The names that it gives to kinds of turbine. */
  typeNames: string[];
  /** Whether it gives these for every turbine. */
  hasCurves: boolean;
  hasRotorDiameters: boolean;
  hasHubHeights: boolean;
}

export interface TurbineFacts {
  name?: string;
  rotorDiameterM?: number;
  hubHeightM?: number;
  ratedPowerKw?: number;
  hasThrust: boolean;
}

export interface WeatherFacts {
  /** The list under the plan's `weather` that it belongs in. */
  list: 'forecasts' | 'files' | 'history';
  /** The start of its first hour, and the end of its last. */
  startMs: number;
  endMs: number;
  /** When its newest issue was made: as it states, or else at its first hour. */
  issuedMs: number;
  hasWind: boolean;
  hasWindHeight: boolean;
  hasWaves: boolean;
}

/** Of an export's open orders. */
export interface OrderFacts {
  types: string[];
  statuses: string[];
  /** Whether some give no length, and whether some name no turbine of the layout. */
  lacksLengths: boolean;
  hasOtherAssets: boolean;
  hasReportTimes: boolean;
}
