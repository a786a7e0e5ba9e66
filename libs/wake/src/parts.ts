// The parts that a wake model is made of. The kernel in ../assembly reads this file too.

/** The width of a wake, and its depth on the axis. */
export enum Deficit {
  None,
  Jensen,
  Bastankhah,
  TurbOPark,
  Ishihara,
  Larsen,
  Frandsen,
}

/** A wake's cross-section, and how much of it a rotor feels. Jensen's deficit always counts by overlap. */
export enum Average {
  Overlap,
  LarsenAtHub,
  GaussianAtHub,
  GaussianOverRotor,
  /** An image of the wake, as far below the sea as the wake is above it, is summed in squares. */
  MirroredGaussianOverRotor,
}

/** Turbulence that wakes add. The largest addition at a turbine is summed in squares with the ambient. */
export enum Turbulence {
  None,
  CrespoHernandez,
  Ishihara,
}

/** How much work goes into the interactions of two switches. */
export enum Pairing {
  None,
  Estimated,
  Exact,
}

/** So many trials run together: one for each bit of a vector. */
export const BATCH = 128;
