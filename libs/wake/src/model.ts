import type { Average, Deficit, Turbulence } from './parts';

/** What a model can be given. Each model takes some of these, or none. */
export interface WakeParameters {
  /** Growth of a top hat's radius or a Gaussian's σ per metre downwind. */
  expansion?: number;
  /** What that growth gains for each unit of turbulence intensity. */
  expansionPerTurbulence?: number;
  /** The factor in a Gaussian's σ at the rotor. */
  initialWidthFactor?: number;
  /** The factor in the turbulence that a wake adds. */
  addedTurbulenceFactor?: number;
  /** The sea's roughness length. Where it is given, Jensen's expansion follows from it. */
  roughnessLengthM?: number;
}

/** A wake model is a choice of parts, and their constants. */
export interface WakeModel {
  deficit: Deficit;
  /** The speed that a deficit is a fraction of: the source's free wind, or the waked wind that it sees. */
  scaleBy: 'free' | 'waked';
  average: Average;
  superposition: 'linear' | 'squared';
  /** Absent where only the ambient turbulence counts. */
  turbulence?: Turbulence;
  /** In a preset: the parameters that it takes, at their defaults. */
  parameters: WakeParameters;
}

/** A model with other values for some of the parameters that it takes. */
export function withParameters(model: WakeModel, given: WakeParameters): WakeModel {
  const parameters = { ...model.parameters };
  for (const key of Object.keys(parameters) as (keyof WakeParameters)[])
    parameters[key] = given[key] ?? parameters[key];
  return { ...model, parameters };
}
