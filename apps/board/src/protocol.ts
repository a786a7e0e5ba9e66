// What the board's server and its page say to each other. As in the report's charts, each time is a wall time of
// the plan's zone in milliseconds, written as if it were UTC, so that the browser's own zone plays no part.
import type { FarmData, Span } from '@lull/report/chart-data';

export type { Span };

/** What is sent at every change. */
export interface State {
  /** Rises with each change to the plan or a schedule. An action names the one that its sender saw. */
  version: number;
  planPath: string;
  outPath: string;
  nowMs: number;
  /** What keeps the plan from being scored. */
  problems: string[];
  /** What the server is doing, if it takes a while. */
  busy?: string;
  replan?: { stage: string; fraction: number; best?: number; isStopping: boolean };
  /** The last thing that happened of itself, such as a change on disk or the end of a replan. */
  news?: Message & { id: number };
  /** The steps that undo and redo would take. */
  undo?: string;
  redo?: string;
  isDraft: boolean;
  acceptedRevision?: number;
  /** The accepted schedule's files. */
  exports: string[];
  revisions: { name: string; writtenMs: number }[];
}

/** A state and the schedule that belongs to it; there is none while the plan has problems. */
export interface Snapshot {
  state: State;
  view?: View;
}

export interface Message {
  tone: 'done' | 'note' | 'refused';
  text: string;
}

export interface View {
  name: string;
  zoneName: string;
  currency: string;
  /** Whether money is what the plan minimises, and not energy. */
  isByCost: boolean;
  shift: { startHour: number; endHour: number };
  vessels: { name: string; kind: string }[];
  figures: Figures;
  /** For a draft: the accepted schedule, scored on the same files. */
  acceptedFigures?: Figures;
  /** In plan order, those without a place too. */
  jobs: Job[];
  trips: Trip[];
  changes: Change[];
  brokenRules: { key: string; text: string }[];
  warnings: string[];
  farm: FarmData;
  hours: Hour[];
  /** The plan's own limits, or failing those the most that any vessel takes. */
  limits: { windMps?: number; waveM?: number };
}

export interface Figures {
  lostEnergyMwh: number;
  cost?: number;
  lostRevenue?: number;
  vesselCost?: number;
  tripCount: number;
  brokenRuleCount: number;
  lateCount: number;
  unplacedCount: number;
}

export interface Job {
  /** Unique, and means nothing else. */
  key: string;
  campaign: string;
  turbine: string;
  description: string;
  /** What it is coloured and filtered by: a work order's type, or else its campaign. */
  kind: string;
  priority?: number;
  technicianCount: number;
  isInterruptible: boolean;
  /** `left-out` is by best effort; `unplaced` is new to the schedule. */
  status: 'planned' | 'started' | 'done' | 'left-out' | 'unplaced';
  visits: Visit[];
  downtime: Span[];
  /** The further turbines that it stops. */
  stops: string[];
  /** Its work in the accepted schedule, if the draft differs. */
  before?: Span[];
  downSinceMs?: number;
  isPinned: boolean;
  /** What the plan's `progress` says is left; 0 for done. */
  reportedHoursLeft?: number;
  /** Why it is late, or left out. */
  whyLate?: string;
  whyLeftOut?: string;
  brokenRules: string[];
  loss?: {
    energyMwh: number;
    revenue?: number;
    freeWindMwh: number;
    wakeLossMwh: number;
    neighbourGainMwh: number;
  };
  accessProbability?: number;
}

export interface Visit extends Span {
  isProvisional: boolean;
  /** The day on which its shift starts. */
  dayMs: number;
  /** Named anew each day. Empty, like the vessel, if it has none. */
  team: string;
  vessel: string;
}

/** A vessel's day, or that of the teams that have no vessel. */
export interface Trip {
  dayMs: number;
  vessel: string;
  departureMs?: number;
  arrivalMs?: number;
  /** When its last work or sailing ends. */
  endMs: number;
  /** As of the schedule's last replan. */
  verdict: 'go' | 'no-go' | 'provisional' | 'under-way' | 'past';
  /** Why it is a no-go. */
  reasons: string[];
  facts: string;
  teams: { team: string; technicianCount: number; visits: (Span & { key: string })[] }[];
  calls: { timeMs: number; action: string; key?: string; team?: string; technicianCount?: number }[];
  /** The least room to each limit, over all its visits. */
  margins: Margin[];
}

export interface Margin {
  label: string;
  unit: string;
  side: 'min' | 'max';
  limit: number;
  /** The worst value, and how far inside the limit that is. Absent if unknown. */
  worst?: number;
  room?: number;
}

export interface Change {
  key: string;
  campaign: string;
  turbine: string;
  what: string;
  before?: Span;
  after?: Span;
  /** The first moment at which the two differ. */
  firstMs: number;
}

export interface Hour {
  startMs: number;
  windMps?: number;
  waveM?: number;
  price?: number;
  isInShift: boolean;
  /** Why no job can use this hour of a shift. */
  closedBy?: string;
}

/** What starting a job on one day would do. */
export type MovePrice = { dayMs: number } & (
  | { work: Span[]; energyMwh: number; cost?: number; reason?: undefined }
  /** `isCrowded`: other jobs are in the way, so a replan might make room. */
  | { reason: string; isCrowded: boolean; work?: undefined }
);
