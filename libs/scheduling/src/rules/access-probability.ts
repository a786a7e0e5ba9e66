import { brief } from '@lull/foundation';
import { Access, exposureOf, isWithinFleetLimits, needsYear } from '../jobs/access';
import type { PlacedJob, WorkPlan } from '../plan';
import { Outlook } from '../weather/outlook';
import { eachJob, violation, type Rule, type Violation } from './rule';

/**
 * Enough of an ensemble's members, and some past year, allow the job under all its limits and the vessels'
 * together. What the weather's limits permit already holds to this.
 */
export const accessProbability: Rule = {
  ids: ['access-probability'],
  closes(plan, job) {
    const { outlook } = plan;
    const { limits, hubSpeedRatio, fleet } = exposureOf(plan, job);
    const together = outlook.openIn(limits, hubSpeedRatio);
    const apart = limits.map((limit) => outlook.openIn([limit], hubSpeedRatio));
    // Limits that each leave enough scenarios may leave too few together.
    const closes = (hours: readonly number[]): boolean => {
      const left = outlook.throughout(together, hours);
      return (
        !(outlook.allows(left) && isWithinFleetLimits(plan, hours, left, fleet)) &&
        apart.every((open) => outlook.allows(outlook.throughout(open, hours))) &&
        isWithinFleetLimits(plan, hours, outlook.everyScenario, fleet)
      );
    };
    return [
      { rule: 'access-probability', cause: 'too small a chance of keeping all limits at once', closes },
    ];
  },
  check: eachJob(check),
  remedies(plan) {
    const { sources, memberCount } = plan.outlook;
    const probabilityAt = (step: number): number => Number(brief(sources.minAccessProbability - step / 20));
    return [
      {
        most: memberCount > 1 ? Math.floor(20 * (sources.minAccessProbability - 0.5)) : 0,
        apply: (step) => ({
          ...plan,
          outlook: new Outlook({ ...sources, minAccessProbability: probabilityAt(step) }),
        }),
        describe: (step) => `lower weather.minAccessProbability to ${probabilityAt(step)}`,
      },
    ];
  },
};

function check(plan: WorkPlan, { job, work }: PlacedJob): Violation[] {
  const { outlook } = plan;
  const access = new Access(plan, job);
  for (const hours of access.spellsOf(work)) {
    const scenarios = access.scenariosFor(hours);
    const lacksMembers = outlook.spareMembers(scenarios) < 0;
    if (outlook.allows(scenarios, needsYear(job)) || (lacksMembers && outlook.memberCount === 1)) continue;
    const message = lacksMembers
      ? `its chance of being workable is ${brief(outlook.probability(scenarios))}; ` +
        `weather.minAccessProbability is ${outlook.sources.minAccessProbability}`
      : 'it was workable in none of the past years';
    return [violation(plan, job, 'access-probability', message, hours[0])];
  }
  return [];
}
