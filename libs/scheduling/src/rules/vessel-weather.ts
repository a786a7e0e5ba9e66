import { range, remember } from '@lull/foundation';
import { TOLERANCE_HOURS, type Passage } from '../dispatch/demands';
import type { Visit } from '../dispatch/visits';
import { exposureOf, isWithinFleetLimits, needsYear } from '../jobs/access';
import type { Vessel, WorkPlan } from '../plan';
import type { Span } from '../time/spans';
import { listLimits } from '../weather/limits';
import type { ScenarioSet } from '../weather/outlook';
import type { Rule } from './rule';
import { teamsOn } from './vessel-seats';
import { limitPhrases, wasOutside } from './weather-limits';

/** The clock hours that a passage touches, but for those that are over. */
export const spanAtSea = (
  { exactNowHour = -Infinity }: WorkPlan,
  { departureHour, arrivalHour }: Passage,
): Span => ({
  start: Math.floor(Math.max(departureHour, exactNowHour) + TOLERANCE_HOURS),
  end: Math.ceil(arrivalHour - TOLERANCE_HOURS),
});

/** A vessel's limits hold in every hour of its trip, in the same scenarios as those of the jobs that it carries. */
export const vesselWeather: Rule = {
  ids: ['vessel-weather'],
  wording: { ofVessel: limitPhrases },
  closes(plan, job) {
    const { fleet } = exposureOf(plan, job);
    return [
      {
        rule: 'vessel-weather',
        cause: 'weather too rough for every vessel',
        closes: (hours) => !isWithinFleetLimits(plan, hours, plan.outlook.everyScenario, fleet),
      },
    ];
  },
  halts: (plan, isUnknownClosed) => ({
    turnsBack: ({ limits }, hour) => wasOutside(plan, listLimits(limits), hour, isUnknownClosed),
  }),
  demands(plan) {
    const { outlook, vessels } = plan;
    const known = new Map(vessels.map((vessel) => [vessel, new Map<number, ScenarioSet>()]));
    const opens = new Map(vessels.map((vessel) => [vessel, outlook.openIn(listLimits(vessel.limits))]));
    const scenariosFor = (vessel: Vessel, { start, end }: Span): ScenarioSet =>
      remember(known.get(vessel) ?? new Map(), start * 1024 + Math.min(1023, end - start), () =>
        outlook.throughout(opens.get(vessel) ?? [], range(start, Math.min(end, start + 1023))),
      );
    // On the way, hub wind is that at the farm's first type of turbine. During a visit it is that at its own too.
    const atHubOf = ({ limits }: Vessel, { job, start, end }: Visit): ScenarioSet =>
      limits.hubWindSpeedMps
        ? outlook.throughout(
            outlook.openIn(listLimits(limits), plan.turbines[job.turbine].hubSpeedRatio),
            range(start, end),
          )
        : outlook.everyScenario;
    const isSafe = ({ scenarios, spareMembers, job }: Visit, atSea: ScenarioSet): boolean => {
      const left = scenarios & atSea;
      if (left === scenarios) return true;
      return (
        outlook.allows(left, needsYear(job)) &&
        outlook.spareMembers(scenarios) - outlook.spareMembers(left) <= spareMembers
      );
    };
    return vessels.length === 0
      ? []
      : [
          {
            rule: 'vessel-weather',
            carries: (vessel, visit) => isSafe(visit, scenariosFor(vessel, visit) & atHubOf(vessel, visit)),
            allows(passage, teams) {
              const atSea = scenariosFor(passage.vessel, spanAtSea(plan, passage));
              return (
                atSea === outlook.everyScenario ||
                teams.every(({ visits }) => visits.every((visit) => isSafe(visit, atSea)))
              );
            },
            describe: (visits, date) =>
              `the weather leaves too few vessels to carry ${teamsOn(plan, visits, date)}`,
          },
        ];
  },
};
