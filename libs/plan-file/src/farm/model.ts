import type { Location } from '@lull/contracts';
import type { Place } from '@lull/foundation';

/** A position on a map's grid, or on a plane of the file's own. */
export interface GridPoint {
  x: number;
  y: number;
  /** What the file says of the grid: an EPSG code, a name, a PROJ string or WKT. */
  system?: string;
  /** The file stated a unit of length, which has been converted. Else the unit is the system's. */
  inMetres?: boolean;
}

/** A turbine as its layout gives it: on a grid, in degrees, or both. */
export interface Site {
  id: string;
  grid?: GridPoint;
  location?: Location;
  /** Must name a kind of turbine, unless the whole layout has this one. */
  type?: string;
  /** Chooses the kind of turbine if the plan has one of this name, and is a remark if not. */
  model?: string;
  /** The kind of turbine, from a layout that brings its own. */
  turbine?: TurbineData;
  hubHeightM?: number;
  rotorDiameterM?: number;
  /** Kilowatts if `isKw`, and else in a unit that the file does not state. */
  rating?: { value: number; isKw: boolean };
  at: Place;
}

export interface Layout {
  sites: Site[];
  at: Place;
  /** The wake model that the file names, in its own words. */
  wakeModel?: string;
}

/** A quantity against wind speed. */
export interface Series<Kind extends string> {
  kind: Kind;
  speedsMps: readonly number[];
  values: readonly number[];
  at: Place;
}

/** What a file or the plan states of a turbine beside its curves. */
export interface Ratings {
  rotorDiameterM?: number;
  hubHeightM?: number;
  ratedPowerKw?: number;
  ratedMps?: number;
  cutInMps?: number;
  cutOutMps?: number;
  /** The thrust coefficient while it stands. */
  standingCt?: number;
  /** For power that is given as Cp, and thrust as a force. */
  airDensityKgM3?: number;
  generatorEfficiency?: number;
}

/** A kind of turbine as its file gives it. */
export interface TurbineData extends Ratings {
  name?: string;
  /** A share is one of the rated power. */
  power?: Series<'kW' | 'Cp' | 'share'>;
  thrust?: Series<'Ct' | 'kN'>;
  /** A warning to give if `hubHeightM` is used. */
  hubHeightDoubt?: string;
  /** The format's own unit of power, where it has one. */
  powerUnit?: 'W' | 'kW';
  at: Place;
  /** For power and thrust that were given together, row by row. */
  rowAt?: (row: number) => Place;
  /** The notes of its file's summary. */
  notes?: string[];
}

/** The id of a turbine that has none: T01, T02 and so on. */
export const madeUpId = (index: number, count: number): string =>
  `T${String(index + 1).padStart(Math.max(2, String(count).length), '0')}`;

/** The first of the hub heights that a file offers. */
export const firstHeight = (
  heightsM: readonly number[],
): Pick<TurbineData, 'hubHeightM' | 'hubHeightDoubt'> => ({
  hubHeightM: heightsM[0],
  hubHeightDoubt:
    heightsM.length > 1
      ? `of the hub heights ${heightsM.join(', ')} m the first is used. Set hubHeightM to choose.`
      : undefined,
});
