// What the board's server and its page say to each other. As in the report's charts, each time is a wall time of
// the plan's zone in milliseconds, written as if it were UTC, so that the browser's own zone plays no part.
import type { FarmData, Span } from '@lull/report/chart-data';
import type { Forecast, Verdict } from '@lull/report/wording';
import type { Action, Outcome, Overrule, Repair } from './actions';
import type { JobName } from './job-name';

export type { Forecast, Span };

/** The largest file that can be dropped on the page. */
export const MAX_UPLOAD_BYTES = 32 * 2 ** 20;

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
  replan?: { stage: string; fraction: number; isStopping: boolean };
  /** The last thing that happened of itself, such as a change on disk or the end of a replan. */
  news?: Message & { id: number };
  /** The steps that undo and redo would take. */
  undo?: string;
  redo?: string;
  /** True if what is on the board differs from the accepted schedule, in its work or in its day sheets. */
  isDraft: boolean;
  /** Why Accept would be refused, if it would. */
  whyNoAccept?: string;
  acceptedRevision?: number;
  /** The accepted schedule's files. */
  exports: string[];
  revisions: { name: string; writtenMs: number }[];
  /** The files that wait to be used or left. */
  dropped: DroppedFile[];
  /** Set while the folder has no plan. There are questions once the files are enough for one. */
  firstPlan?: {
    files: DroppedFile[];
    needs: string[];
    questions?: { key: string; label: string; usual: string; hint: string }[];
  };
}

/** A file, and how Lull reads it. */
export interface DroppedFile {
  name: string;
  /** Such as "work orders"; absent if Lull cannot tell. */
  kind?: string;
  readings: { format: string; titles: string[]; rows: string[][]; remarks: string[] }[];
  warnings: string[];
  problems: string[];
  /** What it would change, in the use that it was read for. */
  effects: string[];
  /** `isIssue`: as a new forecast, which may be given an issue time. */
  uses: { label: string; isIssue: boolean }[];
  use?: string;
  issued?: string;
}

/** A state and the schedule that belongs to it; there is none while the plan has problems. */
export interface Snapshot {
  state: State;
  view?: View;
}

export interface Message {
  tone: 'done' | 'note' | 'refused';
  text: string;
  /** What could be done next, with one press. */
  next?: { label: string; actions: Action[] };
}

export interface View {
  name: string;
  zoneName: string;
  currency: string;
  /** Whether money is what the plan minimises, and not energy. */
  isByCost: boolean;
  shift: { startHour: number; endHour: number };
  vessels: { name: string; kind: string }[];
  /** The spot hires, each with the day on whose morning it is ordered. */
  hires: (Span & { vessel: string; orderDayMs: number })[];
  /** The crew's usual size, if the plan limits it. */
  technicianCount?: number;
  /** The present at which all this was scored. */
  scoredMs: number;
  forecast: Forecast;
  figures: Figures;
  /** For a draft: the accepted schedule, scored on the same files. */
  acceptedFigures?: Figures;
  /** In plan order, those without a place too. */
  jobs: Job[];
  trips: Trip[];
  /** Against the accepted schedule, in order of their days. */
  changes: Change[];
  dayToClose?: DayToClose;
  /** For each past day on which planned work did not take place, a sentence that says so. */
  lostWork: string[];
  /** Those that are not long over. */
  overrules: { id: string; overrule: Overrule }[];
  /** Reported repairs, each with an order that may be for the same failure. */
  twins: { key: string; orderKey: string }[];
  brokenRules: { key: string; text: string }[];
  warnings: string[];
  farm: FarmData;
  /** The worst weather of each shift that the forecast covers. */
  shifts: { dayMs: number; windMps?: number; waveM?: number }[];
  /** Up to the end of the forecast. */
  hours: Hour[];
  /** The plan's own limits, or failing those the most that any vessel takes. */
  limits: { windMps?: number; waveM?: number };
}

/** A day that is over, and the work that the accepted schedule had on it. */
export interface DayToClose {
  dayMs: number;
  work: PlannedWork[];
}

export interface PlannedWork extends JobName {
  key: string;
  description: string;
  visits: Visit[];
  /** What Lull takes to have happened, and why if that is not what was planned. */
  reckoned: Outcome;
  why?: string;
  /** The hours that the job has left after that day, as Lull reckons. */
  hoursLeft: number;
  /** The latest moment for which that holds. */
  asOfMs: number;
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
  /** `left-out` is by best effort; a `new` job is one that no replan has seen; an `unplaced` one has lost its hours. */
  status: 'planned' | 'started' | 'done' | 'left-out' | 'held' | 'new' | 'unplaced';
  /** True if it has lost hours that the schedule does not make up. */
  lacksHours: boolean;
  visits: Visit[];
  downtime: Span[];
  /** The further turbines that it stops. */
  stops: string[];
  /** Its work in the accepted schedule, if the draft differs. */
  before?: Span[];
  downSinceMs?: number;
  /** The pin of its start, and those of single visits. */
  pins: { dayMs: number; isVisit: boolean }[];
  /** What the last report in the plan file says is left; 0 for done. */
  report?: { hoursLeft: number; asOfMs?: number };
  /** Set if it is a repair that the board can change or remove. */
  repair?: Repair;
  /** Why it is late, left out or on hold. */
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
  verdict: Verdict;
  forecast: Forecast;
  technicianCount: number;
  /** Why it is a no-go, or what is wrong though it is under way. */
  reasons: string[];
  facts: string;
  teams: { team: string; technicianCount: number; visits: (Span & { key: string })[] }[];
  calls: {
    timeMs: number;
    action: string;
    turbine?: string;
    campaign?: string;
    team?: string;
    technicianCount?: number;
  }[];
  /** The least room to each limit, over all its visits. */
  margins: Margin[];
}

export interface Margin {
  rule: string;
  label: string;
  unit: string;
  side: 'min' | 'max';
  limit: number;
  /** The worst value, and how far inside the limit that is. Absent if unknown. */
  worst?: number;
  room?: number;
}

/** One way in which a day differs from the accepted schedule. */
export interface Change {
  dayMs: number;
  /** True if it concerns only work beyond the forecast. */
  isProvisional: boolean;
  /** The job's key; absent for a change to a trip. */
  key?: string;
  /** The job's name, or the vessel's. */
  name: string;
  kind: 'added' | 'removed' | 'changed';
  what: string;
  cause: string;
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

/** What starting a job on one day would do. `score` is the change as a replan weighs it, in the objective's unit. */
export type MovePrice = { dayMs: number } & (
  | {
      work: Span[];
      energyMwh: number;
      cost?: number;
      score: number;
      lateDayCount: number;
      reason?: undefined;
    }
  /** `isCrowded`: other jobs are in the way, so a replan might make room. */
  | { reason: string; isCrowded: boolean; work?: undefined }
);
