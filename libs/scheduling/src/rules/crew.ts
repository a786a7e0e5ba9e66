import { largest, smallest, sumOf } from '@lull/foundation';
import { fewestPeople } from '../dispatch/fewest';
import type { Job, WorkPlan } from '../plan';
import { raising } from './remedy';
import type { Remedy, Rule } from './rule';

/** The most jobs a day that a team is asked to take on as a remedy. */
const MAX_JOBS_PER_DAY_SUGGESTED = 8;

/** People of whom each day has only so many. */
interface Pool {
  rule: string;
  key: string;
  people: string;
  byDay: readonly number[];
  amountOf(job: Job): number;
  withCounts(byDay: number[]): WorkPlan;
}

const technicianPools = (plan: WorkPlan): Pool[] => [
  {
    rule: 'technicians',
    key: 'crew.technicians',
    people: 'technicians',
    byDay: plan.technicians,
    amountOf: ({ technicians }) => technicians,
    withCounts: (technicians) => ({ ...plan, technicians }),
  },
];

const skillPools = (plan: WorkPlan): Pool[] =>
  [...plan.skills].map(([skill, byDay]) => ({
    rule: 'skills',
    key: `crew.skills.${skill}`,
    people: `technicians with the skill ${skill}`,
    byDay,
    amountOf: ({ skills }) => (typeof skills[skill] === 'number' ? skills[skill] : 0),
    withCounts: (counts) => ({ ...plan, skills: new Map([...plan.skills, [skill, counts]]) }),
  }));

function morePeople(plan: WorkPlan, { key, byDay, amountOf, withCounts }: Pool): Remedy[] {
  const [fewest, most] = [smallest(byDay), largest(byDay)];
  const remedies = raising(key, fewest, sumOf(plan.jobs, amountOf), (step) =>
    withCounts(byDay.map((count) => count + step)),
  );
  const onEveryDate = (step: number): string => `raise ${key} by ${step} on every date`;
  return fewest === most ? remedies : remedies.map((remedy) => ({ ...remedy, describe: onEveryDate }));
}

function poolRule(
  poolsOf: (plan: WorkPlan) => Pool[],
): Required<Pick<Rule, 'capacities' | 'demands' | 'remedies'>> {
  const limited = (plan: WorkPlan): Pool[] =>
    poolsOf(plan).filter(({ byDay, amountOf }) => smallest(byDay) < Infinity && plan.jobs.some(amountOf));
  return {
    capacities: (plan) =>
      limited(plan).map(({ key, byDay, amountOf }) => ({
        over: 'teams',
        name: smallest(byDay) === largest(byDay) ? `${key} (${byDay[0]})` : key,
        amountOf,
        limitIn: ([hour]) => byDay[plan.calendar.shiftDayOf(hour)],
      })),
    demands: (plan) =>
      limited(plan).map(({ rule, key, people, byDay, amountOf }) => ({
        rule,
        cap: { amountOf, limitOn: (day) => byDay[day] },
        isAtFault: ({ job }) => amountOf(job) > 0,
        describe(visits, date) {
          const [needed, limit] = [
            fewestPeople(visits, plan.maxJobsPerDay, false, amountOf),
            byDay[visits[0].day],
          ];
          return needed > limit
            ? `${needed} ${people} are at work on ${date}; ${key} is ${limit}`
            : `${limit} ${people} (${key}) are too few for teams that do the visits of ${date}, each at most ${plan.maxJobsPerDay} jobs`;
        },
      })),
    remedies: (plan) => limited(plan).flatMap((pool) => morePeople(plan, pool)),
  };
}

const technicianRule = poolRule(technicianPools);

/** The teams of a shift have no more people than there are on its date. */
export const technicians: Rule = {
  ...technicianRule,
  remedies: (plan, misfits) => [
    ...raising(
      'crew.maxJobsPerDay',
      plan.maxJobsPerDay,
      Math.min(plan.jobs.length, MAX_JOBS_PER_DAY_SUGGESTED),
      (step) => ({
        ...plan,
        maxJobsPerDay: plan.maxJobsPerDay + step,
      }),
    ),
    ...technicianRule.remedies(plan, misfits),
  ],
};

/** Each skill is a cap of its own, counted in the same way. */
export const skills: Rule = poolRule(skillPools);
