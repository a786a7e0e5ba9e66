import { DEFAULT_VESSEL_KIND, sumOf } from '@lull/foundation';
import type { CancelledTrip, Past } from './past/records';
import type { Calendar, Shift } from './time/calendar';
import type { Span } from './time/spans';
import type { Limits } from './weather/limits';
import type { Outlook } from './weather/outlook';

/** A plan in the solvers' terms. Times are hours of its calendar; a cap that is not set is Infinity. */
export interface WorkPlan {
  calendar: Calendar;
  outlook: Outlook;
  turbines: readonly Turbine[];
  jobs: readonly Job[];
  limits: Limits;
  /** For each hour, 1 if all of it lies between sunrise and sunset. Absent if no job or vessel asks. */
  daylight?: Uint8Array;
  closures: readonly Closure[];
  maxConcurrent: number;
  maxJobsPerDay: number;
  /** These two are by the day on which a shift starts: the most that it has in any of its hours. */
  technicians: readonly number[];
  skills: ReadonlyMap<string, readonly number[]>;
  /** The same two for each hour. Absent if neither ever changes during a shift. */
  crewByHour?: Pick<WorkPlan, 'technicians' | 'skills'>;
  maxOfflineMw: number;
  /** True if failures and begun jobs cannot be kept under that cap. */
  hasGridExcess?: boolean;
  /** For each hour; negative where there is none. */
  exportLimitsMw?: Float64Array;
  outages: readonly Outage[];
  vessels: readonly Vessel[];
  port?: Point;
  /** The hires that are ordered already. They are paid for, used or not. */
  hires?: readonly Hire[];
  /** Repairs that nobody knows of yet, and how many of each a day brings. Work that waits leaves room for them. */
  expectedRepairs?: readonly { job: Job; perDay: number }[];
  /** With no present, notice counts from here. It may lie before the calendar. */
  firstWeatherHour?: number;
  /** For each hour; NaN where unknown. */
  pricesPerMwh?: Float64Array;
  objective: 'energy' | 'cost';
  bestEffort: boolean;
  /** Earlier hours are past: no rule applies to them, and nothing new starts in them. */
  nowHour: number;
  /** The present with its fraction, up to an hour before `nowHour`: no new trip leaves port before it. */
  exactNowHour?: number;
  /** Where the weather is forecasts alone: their first hour. What a failure lost before it cannot be told. */
  forecastStartHour?: number;
  /** The end of the last job's window. A failed turbine whose repair is left out stays down until then. */
  endHour: number;
  /** What moving a job from its previous place must save, in the objective's unit. Unset gives a default. */
  minSaving?: number;
  freezeDays: number;
  cancelledTrips?: readonly CancelledTrip[];
  /** Absent until `stateOfSite` has settled it. */
  past?: Past;
}

export interface Point {
  xM: number;
  yM: number;
}

export interface Turbine extends Point {
  id: string;
  /** Turbines of one type make the same power in free wind. */
  type: number;
  /** The peak of its power curve. */
  ratedMw: number;
  /** Free wind at its hub over the weather's `hubWindSpeedMps`. */
  hubSpeedRatio: number;
}

export interface Outage extends Span {
  turbine: number;
}

export interface Closure extends Span {
  /** Empty means everywhere. */
  turbines: readonly number[];
  /** Names or kinds; empty means all. */
  vessels: readonly string[];
  isOfPort: boolean;
  reason: string;
}

export interface Vessel {
  name: string;
  kind: string;
  seats: number;
  dayRate: number;
  payment: 'per-trip' | 'hire' | 'spot' | 'charter';
  mobilisationCost: number;
  /** Each hire is paid for at least this long. */
  minHireDays: number;
  /** A hire begins no sooner than this after it is ordered. */
  noticeDays: number;
  /** Merged, and not cut to the calendar. Absent means always. */
  available?: readonly Span[];
  staysOffshore: boolean;
  speedKn: number;
  limits: Limits;
  maxSailingHours: number;
  transferMinutes: number;
  /** It is at sea only in hours that are all daylight. */
  needsDaylight: boolean;
  /** How much early it may leave, or late come home, to pass a closed port. */
  maxWaitHours: number;
  /** It serves one job at a time, from that job's first hour to its last. */
  staysWithJob: boolean;
  /** Its own hours, worked by its own people. Absent for a vessel that carries the crew. */
  shift?: Shift;
}

/** A run of days for which a vessel is paid. Its days may lie outside the calendar. */
export interface Hire {
  vessel: string;
  orderDay: number;
  fromDay: number;
  /** Not included. */
  untilDay: number;
}

export type DowntimeKind = 'whole-days' | 'continuous' | 'shift-only' | 'none';

/** The work of one campaign on one turbine. */
export interface Job {
  /** Its place in the plan as written. It stays when other jobs drop out. */
  id: number;
  campaign: string;
  turbine: number;
  /** The further turbines that are down whenever its own is. */
  stops: readonly number[];
  /** Both inclusive. The latest is Infinity if `finishHour` stands in for it. */
  earliestHour: number;
  latestHour: number;
  /** Its work ends by then. */
  finishHour?: number;
  lateCostPerDay?: number;
  priority: number;
  /** True if the plan states none, so that `priority` is only the default. */
  isPriorityUnstated?: boolean;
  /** The ids of the jobs that must end before it starts. */
  after: readonly number[];
  length: { unit: 'days' | 'hours'; count: number };
  setupHours: number;
  minVisitHours: number;
  downtime: DowntimeKind;
  interruptible: boolean;
  /** On top of the plan's. */
  limits: Limits;
  needsDaylight: boolean;
  technicians: number;
  skills: Readonly<Record<string, number>>;
  /** The name or kind of the vessels that may carry it. Unset means the kind `ctv`. */
  vessel?: string;
  /** The shifts in which it may work, one for each way to get there. Absent means the crew's whole shift. */
  shifts?: readonly Shift[];
  downSinceHour?: number;
  partsHour?: number;
  pinnedHour?: number;
  /** Its working hours in the previous schedule. */
  previousWork?: readonly number[];
  /** The days on which it must have a visit, rising. */
  pinnedDays?: readonly number[];
  /** Present once work on it has begun, and for a job on hold. */
  begun?: Begun;
  /** Present while it is on hold. It then has no hours to plan, and a failed turbine stays down. */
  hold?: {
    /** What it will need afterwards. Absent if that is the whole job. */
    hoursLeft?: number;
    /** The id of a job on hold that it must follow. Absent if it is on hold itself. */
    waitsFor?: number;
  };
}

export interface Begun {
  worked: readonly number[];
  /** The hours of progress still to plan; set-up comes on top. */
  hoursLeft: number;
  /** It cannot go on before then, as when its parts have slipped. */
  resumeHour?: number;
  /** True if other jobs may use its turbine until it goes on. */
  hasPaused?: boolean;
}

/** A job with its working hours, which rise. It has none if it is left out. */
export interface PlacedJob {
  job: Job;
  work: readonly number[];
}

/** `spring on T01`. */
export const nameOf = (plan: WorkPlan, job: Job): string =>
  `${job.campaign} on ${plan.turbines[job.turbine].id}`;

/** A job's campaign and turbine, as a schedule names them. */
export const namesOf = ({ turbines }: WorkPlan, job: Job): { campaign: string; turbine: string } => ({
  campaign: job.campaign,
  turbine: turbines[job.turbine].id,
});

export const isPlaced = ({ work }: PlacedJob): boolean => work.length > 0;

/** The turbines that a job's downtime stops. */
export const stoppedBy = (job: Job): number[] => [job.turbine, ...job.stops];

/** The turbines that are off anyway in an hour. */
export const outagesAt = (plan: WorkPlan, hour: number): number[] => [
  ...new Set(
    plan.outages.filter(({ start, end }) => hour >= start && hour < end).map(({ turbine }) => turbine),
  ),
];

export const ratedMwOf = (plan: WorkPlan, turbines: Iterable<number>): number =>
  sumOf([...turbines], (turbine) => plan.turbines[turbine].ratedMw);

/** Whether it is no longer a choice to stop a job's turbine: it has failed, or the work has begun. */
export const isUnderWay = (job: Job): boolean => job.downSinceHour !== undefined || job.begun !== undefined;

/** Whether a pin binds a job's coming work. */
export const isPinned = ({ pinnedHour, pinnedDays, begun }: Job): boolean =>
  pinnedDays !== undefined || (pinnedHour !== undefined && !begun);

/** Whether a job has no hours left to plan. That holds for a job on hold too. */
export const isDone = (job: Job | undefined): boolean => job?.begun?.hoursLeft === 0;

/** The hours of progress that a job still needs, after any hold. Undefined if that is the whole job. */
export const hoursNeededBy = (job: Job | undefined): number | undefined =>
  job?.hold ? job.hold.hoursLeft : job?.begun?.hoursLeft;

export const isCalled = (vessel: Vessel, word: string): boolean =>
  vessel.name === word || vessel.kind === word;

/** Whether a vessel is of the kind, or has the name, that a job asks for. */
export const suits = (vessel: Vessel, job: Job): boolean =>
  job.vessel === undefined ? vessel.kind === DEFAULT_VESSEL_KIND : isCalled(vessel, job.vessel);

/** The vessels that could ever carry a job's team. */
export const vesselsFor = (plan: Pick<WorkPlan, 'vessels'>, job: Job): Vessel[] =>
  plan.vessels.filter((vessel) => suits(vessel, job) && vessel.seats >= job.technicians);

/** The day that holds the present. */
export const todayOf = ({ calendar, nowHour, exactNowHour = nowHour }: WorkPlan): number =>
  Math.max(0, calendar.dayAt(Math.floor(exactNowHour)));

/** The present as an hour with a fraction. */
export const presentOf = ({ nowHour, exactNowHour = nowHour }: WorkPlan): number => exactNowHour;

/** Today, or yesterday while its night shift goes on. */
export function firstOpenDayOf(plan: WorkPlan): number {
  const shiftDay = plan.calendar.shiftDayOf(Math.floor(presentOf(plan))) ?? -1;
  return shiftDay >= 0 ? shiftDay : todayOf(plan);
}
