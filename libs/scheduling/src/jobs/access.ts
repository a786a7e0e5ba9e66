import { vesselsFor, type Job, type Vessel, type WorkPlan } from '../plan';
import { listLimits, type Limit } from '../weather/limits';
import type { ScenarioSet } from '../weather/outlook';
import { stintsOf, upcoming } from './work';

/** The limits on a job's working hours. */
export const limitsOf = (plan: WorkPlan, job: Job): Limit[] => listLimits(plan.limits, job.limits);

/** What the weather is held against for a job or, with none given, for every job alike. */
export const exposureOf = (
  plan: WorkPlan,
  job: Job | undefined,
): { limits: Limit[]; hubSpeedRatio: number; fleet: readonly Vessel[] } =>
  job
    ? {
        limits: limitsOf(plan, job),
        hubSpeedRatio: plan.turbines[job.turbine].hubSpeedRatio,
        fleet: vesselsFor(plan, job),
      }
    : { limits: listLimits(plan.limits), hubSpeedRatio: 1, fleet: plan.vessels };

const openTo = (plan: WorkPlan, vessel: Vessel): readonly ScenarioSet[] =>
  plan.outlook.openIn(listLimits(vessel.limits));

/** Whether some past year must allow a job. A pin is the planner's decision, which only the forecast overrules. */
export const needsYear = (job: Job): boolean => job.pinnedHour === undefined || job.begun !== undefined;

/** Whether some vessel, if there are any, can be at sea in all of some hours, in enough of some scenarios. */
export const isWithinFleetLimits = (
  plan: WorkPlan,
  hours: readonly number[],
  among = plan.outlook.everyScenario,
  fleet = plan.vessels,
): boolean =>
  fleet.length === 0 ||
  fleet.some((vessel) => plan.outlook.allows(among & plan.outlook.throughout(openTo(plan, vessel), hours)));

/** When the weather lets one job's team work. */
export class Access {
  private readonly atTurbine: readonly ScenarioSet[];
  private readonly onVessels: (readonly ScenarioSet[])[];

  constructor(
    private readonly plan: WorkPlan,
    private readonly job: Job,
  ) {
    const { outlook, turbines } = plan;
    this.atTurbine = outlook.openIn(limitsOf(plan, job), turbines[job.turbine].hubSpeedRatio);
    this.onVessels = [...new Set(vesselsFor(plan, job).map((vessel) => openTo(plan, vessel)))];
  }

  /**
   * The scenarios in which all the hours are workable, with some vessel able to stand by on each day. That no
   * vessel suits the job is not the weather's doing, and closes nothing here.
   */
  scenariosFor(hours: readonly number[]): ScenarioSet {
    const { outlook, calendar } = this.plan;
    let set = outlook.throughout(this.atTurbine, hours);
    if (this.onVessels.length === 0) return set;
    for (const shift of calendar.byShift(hours)) {
      set &= this.onVessels.reduce((any, open) => any | outlook.throughout(open, shift), 0n);
    }
    return set;
  }

  allows(hours: readonly number[]): boolean {
    return this.plan.outlook.allows(this.scenariosFor(hours), needsYear(this.job));
  }

  /** The upcoming work, in the parts that each need one unbroken spell of good weather. */
  spellsOf(work: readonly number[]): number[][] {
    const { calendar } = this.plan;
    const hours = upcoming(this.plan, work);
    return this.job.begun ? calendar.byShift(hours) : stintsOf(calendar, this.job, hours);
  }
}
