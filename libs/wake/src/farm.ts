/** One row of a power and thrust table. */
export interface CurveRow {
  speedMps: number;
  powerKw: number;
  ct: number;
}

/** A kind of turbine on a tower of one height. */
export interface TurbineKind {
  /** At least two rows, in rising order of speed. */
  curve: readonly CurveRow[];
  rotorDiameterM: number;
  hubHeightM: number;
  /** Free wind at this hub divided by a condition's speed. */
  speedRatio: number;
}

/** One turbine, east and north of any origin. */
export interface Site {
  xM: number;
  yM: number;
  kind: TurbineKind;
}

/** A steady wind. The direction is where it comes from, clockwise from north. */
export interface Wind {
  speedMps: number;
  directionDeg: number;
  turbulenceIntensity: number;
}

/** Weighted winds, as lists of one length. A result is the sum of weight times power in MW. */
export interface WindPeriod {
  speedsMps: readonly number[];
  directionsDeg: readonly number[];
  weights: readonly number[];
  /** Turbines that are off in both terms of every loss. */
  outages: readonly number[];
  /** Empty, or one for each wind: both terms of a loss are capped at it. A negative one is no limit. */
  exportLimitsMw?: readonly number[];
}
