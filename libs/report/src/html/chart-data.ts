/**
 * What the page's script is given to draw. Every time is a wall time of the plan's zone, in milliseconds,
 * and is drawn as if it were UTC, so that the reader's own zone plays no part.
 */
export interface ChartData {
  /** Each job's `group`, once. */
  groups: string[];
  turbines: { id: string; xKm: number; yKm: number; rotorKm: number }[];
  jobs: ChartJob[];
  outages: (Span & { turbine: string })[];
  days: ChartDay[];
  /** False where no wakes were modelled. */
  hasWakes: boolean;
  nowMs?: number;
  forecastEndMs?: number;
  windLimitMps?: number;
  waveLimitM?: number;
  losses: { label: string; lostEnergyMwh: number; isSchedule: boolean }[];
  convergence: {
    stepLabel: string;
    valueLabel: string;
    points: { step: number; best: number; mean?: number }[];
  };
}

/** What the map of the farm needs. */
export type FarmData = Pick<ChartData, 'turbines' | 'outages' | 'days' | 'hasWakes'>;

/** From `startMs` up to, not including, `endMs`. */
export interface Span {
  startMs: number;
  endMs: number;
}

export interface ChartJob extends Span {
  campaign: string;
  /** What it is coloured by: its campaign, or a work order's type. */
  group: string;
  turbine: string;
  /** Its visits. */
  work: (Span & { provisional: boolean })[];
  downtime: Span[];
  /** Where it was before a replan. */
  before: Span[];
  /** It breaks a rule, or is late. */
  isAmiss: boolean;
  category: string;
  wakeLossMwh: number;
  neighbourGainMwh: number;
  /** A few words to stand beside its bar. */
  note: string;
  tooltip: string;
}

export interface ChartDay extends Span {
  label: string;
  windMps?: number;
  directionDeg?: number;
  waveM?: number;
  /** These two are of its shift. */
  worstWindMps?: number;
  worstWaveM?: number;
  provisional: boolean;
  /** The limits that close hours of its shift, in words, and whether they lack data on this day. */
  closedBy: { limit: string; lacksData: boolean }[];
  shiftHourCount: number;
  workableHourCount: number;
  down: string[];
  lostEnergyMwh: number;
  /** In layout order; empty on a day with no turbine down. */
  wakeLossPercents: number[];
  rose: { directionDeg: number; minSpeedMps: number; hours: number }[];
}
