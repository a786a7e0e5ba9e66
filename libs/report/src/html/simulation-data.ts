/** Bars, one for each option, that are made up of parts. */
export interface Stacks {
  label: string;
  /** In the order of the legend. */
  parts: string[];
  pieces: { option: string; part: string; value: number }[];
}

/** What simulation.html's charts draw. */
export interface SimulationData {
  /** The best first. */
  options: string[];
  costs: Stacks;
  causes: Stacks;
  waits: Stacks;
  differenceLabel: string;
  differences: { option: string; mean: number; low?: number; high?: number }[];
  years: { option: string; label: string; availablePercent: number }[];
}
