// The farm's wake model, as `WakeModel` in ../src/model.ts describes it.
import { Average, Deficit, Turbulence } from '../src/parts';

export let deficit = Deficit.None;
export let average = Average.Overlap;
export let turbulence = Turbulence.None;
export let scalesByWaked = false;
export let sumsSquares = false;
/** Whether a wake is the momentum deficit times a shape that the layout alone decides. */
export let hasFixedShape = true;

export let expansion: f64 = 0;
export let expansionPerTurbulence: f64 = 0;
export let initialWidthFactor: f64 = 0;
export let addedTurbulenceFactor: f64 = 0;
export let roughnessLengthM: f64 = 0;

export function setParts(
  ofDeficit: Deficit,
  ofAverage: Average,
  ofTurbulence: Turbulence,
  waked: bool,
  squares: bool,
): void {
  deficit = ofDeficit;
  average = ofAverage;
  turbulence = ofTurbulence;
  scalesByWaked = waked;
  sumsSquares = squares;
  hasFixedShape = deficit === Deficit.None || deficit === Deficit.Jensen;
}

export function setConstants(growth: f64, perTurbulence: f64, width: f64, added: f64, roughnessM: f64): void {
  expansion = growth;
  expansionPerTurbulence = perTurbulence;
  initialWidthFactor = width;
  addedTurbulenceFactor = added;
  roughnessLengthM = roughnessM;
}
