import { largest, listSome, plural, range, smallest, sumOf } from '@lull/foundation';
import type { TeamCap } from '../dispatch/demands';
import { fewestPeople } from '../dispatch/fewest';
import { isOfVessels } from '../jobs/shifts';
import { vesselsFor, type Job, type WorkPlan } from '../plan';
import { raising } from './remedy';
import { hourBarrier, type Capacity, type NamedDemand, type Remedy, type Rule } from './rule';
import { datesPhrase, type StatedDates, type Statement } from './wording';

/** The most jobs a day that a team is asked to take on as a remedy. */
const MAX_JOBS_PER_DAY_SUGGESTED = 8;

/** People of whom each day has only so many. */
interface Pool {
  key: string;
  people: string;
  byDay: readonly number[];
  /** Absent if their number never changes during a shift. */
  byHour?: readonly number[];
  amountOf(job: Job): number;
  /** The plan with so many more of them at all times. */
  withMore(count: number): WorkPlan;
}

type Counts = Pick<WorkPlan, 'technicians' | 'skills'>;

const raised = (counts: readonly number[] = [], step: number): number[] =>
  counts.map((count) => count + step);
const withCounts = (plan: WorkPlan, change: (counts: Counts) => Partial<Counts>): WorkPlan => ({
  ...plan,
  ...change(plan),
  crewByHour: plan.crewByHour && { ...plan.crewByHour, ...change(plan.crewByHour) },
});

const technicianPools = (plan: WorkPlan): Pool[] => [
  {
    key: 'crew.technicians',
    people: 'technicians',
    byDay: plan.technicians,
    byHour: plan.crewByHour?.technicians,
    amountOf: ({ technicians }) => technicians,
    withMore: (count) => withCounts(plan, ({ technicians }) => ({ technicians: raised(technicians, count) })),
  },
];

const skillPools = (plan: WorkPlan): Pool[] =>
  [...plan.skills].map(([skill, byDay]) => ({
    key: `crew.skills.${skill}`,
    people: `technicians with the skill ${skill}`,
    byDay,
    byHour: plan.crewByHour?.skills.get(skill),
    amountOf: ({ skills }) => (typeof skills[skill] === 'number' ? skills[skill] : 0),
    withMore: (count) =>
      withCounts(plan, ({ skills }) => ({
        skills: new Map([...skills, [skill, raised(skills.get(skill), count)]]),
      })),
  }));

function morePeople(plan: WorkPlan, { key, byDay, byHour = byDay, amountOf, withMore }: Pool): Remedy[] {
  const [fewest, most] = [smallest(byHour), largest(byHour)];
  const remedies = raising(key, fewest, sumOf(plan.jobs, amountOf), withMore);
  const onEveryDate = (step: number): string => `raise ${key} by ${step} on every date`;
  return fewest === most ? remedies : remedies.map((remedy) => ({ ...remedy, describe: onEveryDate }));
}

/** What a job surely takes of a pool: nothing, if it could ride on a vessel that has its own people. */
const leastAmountOf = (plan: WorkPlan, { amountOf }: Pool, job: Job): number =>
  job.shifts && vesselsFor(plan, job).some(({ shift }) => shift) ? 0 : amountOf(job);

function capacitiesOf(plan: WorkPlan, pool: Pool): Capacity[] {
  const [{ calendar }, { key, byDay, byHour }] = [plan, pool];
  const amountOf = (job: Job): number => leastAmountOf(plan, pool, job);
  const name = smallest(byHour ?? byDay) === largest(byDay) ? `${key} (${byDay[0]})` : key;
  const ofShifts: Capacity = {
    over: 'teams',
    name,
    amountOf,
    limitIn: ([hour]) => byDay[calendar.shiftDayOf(hour)],
  };
  if (!byHour) return [ofShifts];
  return [
    ofShifts,
    { over: 'hours', name, amountOf, limitIn: (hours) => smallest(hours.map((hour) => byHour[hour])) },
  ];
}

/**
 * One cap for each number of people that a shift has in some hour, the smallest first. Those who are there when
 * the crew is at its fewest are taken to be there throughout. So all teams that work in an hour with at most n people
 * must be made of the same n.
 */
function capsOn({ calendar }: WorkPlan, { byDay, byHour, amountOf }: Pool, day: number): TeamCap[] {
  const counts = byHour ? calendar.days[day].crewShift.map((hour) => byHour[hour]) : [];
  return [...new Set([...counts, byDay[day]])]
    .filter((limit) => limit < Infinity)
    .sort((a, b) => a - b)
    .map((limit) => ({
      limit,
      amountOf: ({ job, start, end }) =>
        !byHour || range(start, end).some((hour) => byHour[hour] <= limit) ? amountOf(job) : 0,
    }));
}

const demandOf = (plan: WorkPlan, rule: string, pool: Pool): NamedDemand => ({
  rule,
  capsOn: (day) => capsOn(plan, pool, day),
  isAtFault: ({ job }) => pool.amountOf(job) > 0 && !isOfVessels(plan, job),
  describe(all, date) {
    const { key, people, byDay, byHour } = pool;
    const [[{ day }], visits] = [all, all.filter(({ job }) => leastAmountOf(plan, pool, job) > 0)];
    const neededBy = (cap: TeamCap): number => fewestPeople(visits, plan.maxJobsPerDay, false, cap.amountOf);
    const passed = capsOn(plan, pool, day).find((cap) => neededBy(cap) > cap.limit);
    if (!passed)
      return `${byDay[day]} ${people} (${key}) are too few for teams that do the visits of ${date}, each at most ${plan.maxJobsPerDay} jobs`;
    if (passed.limit === byDay[day])
      return `${neededBy(passed)} ${people} are at work on ${date}; ${key} is ${passed.limit}`;
    const hour = plan.calendar.days[day].crewShift.find((one) => byHour?.[one] === passed.limit) ?? NaN;
    return `the work of ${date} needs ${neededBy(passed)} ${people} in hours when crew.availability leaves ${passed.limit}, as at ${plan.calendar.format(hour)}`;
  },
});

function poolRule(id: string, poolsOf: (plan: WorkPlan) => Pool[]): Rule & Required<Pick<Rule, 'remedies'>> {
  const limited = (plan: WorkPlan): Pool[] =>
    poolsOf(plan).filter(
      ({ byDay, byHour = byDay, amountOf }) => smallest(byHour) < Infinity && plan.jobs.some(amountOf),
    );
  return {
    ids: [id],
    isCrowding: true,
    cures: { [id]: `Add to crew.${id}, or give it dates on which enough people are there.` },
    closes: (plan, job) =>
      poolsOf(plan).map((pool) => {
        const { people, byDay, byHour } = pool;
        const needed = smallest((job ? [job] : plan.jobs).map((one) => leastAmountOf(plan, pool, one)));
        const countAt = (hour: number): number => byHour?.[hour] ?? byDay[plan.calendar.shiftDayOf(hour)];
        return hourBarrier(id, `a lack of ${people}`, (hour) => needed < Infinity && countAt(hour) < needed);
      }),
    permits(plan, job) {
      if (!plan.crewByHour) return undefined;
      const pools = poolsOf(plan).filter((pool) => leastAmountOf(plan, pool, job) > 0);
      return (work) =>
        pools.every(({ byHour, amountOf }) =>
          work.every((hour) => amountOf(job) <= (byHour?.[hour] ?? Infinity)),
        );
    },
    capacities: (plan) => limited(plan).flatMap((pool) => capacitiesOf(plan, pool)),
    demands: (plan) => limited(plan).map((pool) => demandOf(plan, id, pool)),
    remedies: (plan) => limited(plan).flatMap((pool) => morePeople(plan, pool)),
  };
}

type SkillCounts = ReadonlyMap<string, number>;

interface StatedCrew {
  technicianCount?: number;
  maxJobsPerDay?: number;
  skills: SkillCounts;
  availability: (StatedDates & { technicianCount?: number; skills: SkillCounts })[];
}

/** `4 with rope, 2 with hv`. */
const skillsPhrase = (counts: SkillCounts = new Map()): string =>
  [...counts].map(([skill, count]) => `${count} with ${skill}`).join(', ');

function statementsOf({ crew }: { crew?: StatedCrew }): Statement[] {
  const changes = (crew?.availability ?? []).map((entry) => {
    const counts = [String(entry.technicianCount ?? ''), skillsPhrase(entry.skills)];
    return `${datesPhrase(entry)}: ${counts.filter(Boolean).join(', ')}`;
  });
  return [
    ['Technicians', crew?.technicianCount !== undefined && `up to ${crew.technicianCount} a day`],
    ['Technicians', listSome(changes, 5)],
    ['Teams', crew?.maxJobsPerDay && `up to ${plural(crew.maxJobsPerDay, 'job')} in a shift`],
  ];
}

const technicianRule = poolRule('technicians', technicianPools);

/** The teams of a shift have no more people than there are in the hours that they work. */
export const technicians: Rule = {
  ...technicianRule,
  wording: {
    ofPlan: statementsOf,
    ofJob: ({ technicianCount }: { technicianCount?: number }) => [
      technicianCount && plural(technicianCount, 'technician'),
    ],
  },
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
export const skills: Rule = {
  ...poolRule('skills', skillPools),
  wording: {
    ofPlan: ({ crew }: { crew?: StatedCrew }) => [['Skills', skillsPhrase(crew?.skills)]],
    ofJob: (job: { skills?: { counts: SkillCounts } }) => [skillsPhrase(job.skills?.counts)],
  },
};
