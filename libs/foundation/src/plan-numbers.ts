import type { Allowed } from './field';
import { LIMITS } from './limits';

const MAX_MONEY = 1e12;
const MONEY = { min: 0, max: MAX_MONEY };
const PEOPLE = { min: 0, max: 1_000_000 };

/**
 * What each number of a Plan message may be, by message and field. The planner's checks enforce this table, and
 * the plan file's JSON Schema shows it to editors.
 */
export const PLAN_NUMBERS = {
  job: {
    days: { min: 1, max: 366 },
    workHours: { min: 1, max: 8784 },
    technicianCount: { min: 0, max: 10_000 },
    minVisitHours: { min: 1, max: 8784 },
    setupHours: { min: 0, max: 23 },
    priority: { min: 1, max: 999, cure: 'Give a whole number from 1, the most urgent, to 999.' },
    lateCostPerDay: MONEY,
    partsCost: MONEY,
    finishWithinDays: { min: 0, max: 366 },
  },
  failure: {
    perTurbineYear: { min: 0, max: 366 },
    downHours: { min: 1, max: 8784 },
    partsLeadDays: { min: 0, max: 366 },
  },
  crew: {
    costPerTechnicianYear: MONEY,
    maxConcurrent: { min: 1, max: 1_000_000 },
    technicianCount: PEOPLE,
    maxJobsPerDay: { min: 1, max: 1000 },
  },
  availability: { technicianCount: PEOPLE },
  byLeadDay: {
    margin: { min: 1e-9, max: 1, cure: 'Give a number above 0 and at most 1, such as 0.9.' },
    error: { min: 0, max: 20 },
  },
  skill: { count: PEOPLE },
  vessel: {
    seatCount: { min: 1, max: 1_000_000 },
    dayRate: MONEY,
    mobilisationCost: MONEY,
    speedKn: { min: 0.1, max: 300 },
    maxSailingHours: { min: 0, max: 24 },
    transferMinutes: { min: 0, max: 720 },
    maxWaitHours: { min: 0, max: 12 },
    minHireDays: { min: 0, max: 366 },
    noticeDays: { min: 0, max: 366 },
  },
  progress: { remainingHours: { min: 0, max: LIMITS.planHours } },
  replanning: {
    minSavingMwh: MONEY,
    minSavingCost: MONEY,
    freezeDays: { min: 0, max: LIMITS.planHours / 24 },
  },
  grid: { maxOfflineMw: { min: 0 } },
  exportLimit: { maxMw: { min: 0 } },
  price: { perMwh: { min: -MAX_MONEY, max: MAX_MONEY } },
  weather: { minAccessProbability: { min: 0, max: 1 } },
  position: { latitudeDeg: { min: -90, max: 90 }, longitudeDeg: { min: -180, max: 360 } },
} satisfies Record<string, Record<string, Allowed>>;

/** The kind of a vessel that states none, and the only kind for a job that names no vessel. */
export const DEFAULT_VESSEL_KIND = 'ctv';
