import { Downtime, type JobSpec, type Plan } from '@lull/contracts';
import { DEFAULT_VESSEL_KIND, groupBy, LIMITED_QUANTITIES, listSome } from '@lull/foundation';
import { listLimits } from '@lull/scheduling';
import { specsOf } from '../input/job-specs';
import { tightestLimits } from '../input/worse-readings';

/** A job key that has no effect on some jobs. */
interface IdleKey {
  key: string;
  isGiven(job: JobSpec): boolean;
  /** Why it does nothing for a job that has it; false if it does something. */
  whyIdle(job: JobSpec, plan: Plan): string | false;
}

const IN_DAYS = 'it holds only for a job with workHours, and this one has days';

const JOB_KEYS: IdleKey[] = [
  {
    key: 'setupHours',
    isGiven: ({ setupHours = 0 }) => setupHours > 0,
    whyIdle: ({ days }) => days !== undefined && IN_DAYS,
  },
  {
    key: 'minVisitHours',
    isGiven: ({ minVisitHours = 1 }) => minVisitHours > 1,
    whyIdle: ({ days, interruptible }) =>
      days === undefined ? !interruptible && 'it holds only for an interruptible job' : IN_DAYS,
  },
  {
    key: 'lateCostPerDay',
    isGiven: ({ lateCostPerDay }) => lateCostPerDay !== undefined,
    whyIdle: ({ latestFinish, finishWithinDays }) =>
      (latestFinish ?? finishWithinDays) === undefined &&
      'it is the price of passing latestFinish, which is not given',
  },
  {
    key: 'stops',
    isGiven: ({ stops }) => Boolean(stops?.names.length),
    whyIdle: ({ downtime, downSince }) =>
      downtime === Downtime.NONE && downSince === undefined && 'with downtime: none, no turbine is stopped',
  },
  {
    key: 'limits.daylight: false',
    isGiven: ({ limits }) => limits?.daylight === false,
    whyIdle: (_, { limits }) =>
      limits?.daylight === true && "the plan's limits hold for every job, and ask for daylight",
  },
  ...LIMITED_QUANTITIES.flatMap((quantity) =>
    (['min', 'max'] as const).map((side): IdleKey => ({
      key: `limits.${quantity}.${side}`,
      isGiven: ({ limits }) => limits?.[quantity]?.[side] !== undefined,
      whyIdle({ limits = {} }, plan) {
        const held = listLimits(plan.limits ?? {}, limits).find((limit) => limit.quantity === quantity)?.[
          side
        ];
        return (
          held !== limits[quantity]?.[side] &&
          `the plan's limit of ${held} holds for every job, and a job's limits can only tighten it`
        );
      },
    })),
  ),
];

/** Says which keys of a checked plan are accepted, but change nothing where they stand. */
export const idleKeyWarnings = (plan: Plan): string[] => [
  ...ofJobs(plan),
  ...ofVessels(plan),
  ...ofWeather(plan),
];

/** Work orders share their defaults, so a key of theirs is idle only if it is so for every order that has it. */
function ofJobs(plan: Plan): string[] {
  const sources = groupBy(specsOf(plan), ({ campaign, spec }) =>
    spec.workType === undefined ? campaign : 'the work orders',
  );
  return JOB_KEYS.flatMap(({ key, isGiven, whyIdle }) => {
    const idle = [...sources].flatMap(([source, jobs]) => {
      const given = [...new Set(jobs.map(({ spec }) => spec))].filter(isGiven);
      const whys = given.map((job) => whyIdle(job, plan));
      return whys.length > 0 && whys.every(Boolean) ? { source, why: whys[0] } : [];
    });
    return [...groupBy(idle, ({ why }) => why)].map(
      ([why, alike]) => `${key} of ${listSome(alike.map(({ source }) => source))} changes nothing: ${why}.`,
    );
  });
}

function ofVessels({ vessels, port, closures }: Plan): string[] {
  const usesPort = (words: readonly string[]): boolean =>
    vessels.some(
      ({ name, kind, staysOffshore }) =>
        !staysOffshore &&
        (words.length === 0 || words.includes(name) || words.includes(kind || DEFAULT_VESSEL_KIND)),
    );
  return [
    port &&
      vessels.length === 0 &&
      'port changes nothing: the plan has no vessels, so no time is set aside for sailing.',
    closures.some((closure) => closure.port && !usesPort(closure.vessels)) &&
      'A closure with port: true changes nothing: the vessels that it bars stay offshore.',
  ].filter((sentence) => typeof sentence === 'string');
}

function ofWeather(plan: Plan): string[] {
  const limits = tightestLimits(plan);
  return LIMITED_QUANTITIES.filter(
    (quantity) =>
      plan.weather?.margins.has(quantity) && limits[quantity] && !((limits[quantity].max ?? 0) > 0),
  ).map(
    (quantity) =>
      `weather.margins.${quantity} changes nothing: a margin lowers a max above zero, and the plan sets none. Tighten the limit itself.`,
  );
}
