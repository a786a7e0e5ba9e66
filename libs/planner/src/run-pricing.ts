import type { PriceMovesRequest, PriceMovesResponse } from '@lull/contracts';
import type { Ports, RunControl } from '@lull/contracts/ports';
import { InputError } from '@lull/foundation';
import { freePowerOf, moveCostsOf, spansOf } from '@lull/scheduling';
import { setImmediate } from 'node:timers/promises';
import { checkEvaluation } from './check/tasks';
import { keyOf } from './input/job-specs';
import { keyOfJob, placeSchedule } from './input/jobs';
import { prepareGiven, type WeatherMemory } from './input/prepare';
import { intervalOf } from './output/jobs';
import { oraclesFor } from './power-oracle';

/** Says what moving one job to each coming day would change, or why it cannot go there. */
export async function runPricing(
  request: PriceMovesRequest,
  { weather, power }: Ports,
  { abort }: RunControl,
  memory?: WeatherMemory,
): Promise<PriceMovesResponse> {
  const { plan, schedule: given } = checkEvaluation(request);
  const { work, farm } = await prepareGiven(plan, weather, {
    now: request.now,
    given,
    signal: abort,
    memory,
  });
  const { calendar } = work;
  const job = work.jobs.find((one) => keyOfJob(work, one) === keyOf(request));
  if (job === undefined) {
    const problem = `the plan has no open job ${request.campaign} on ${request.turbine}`;
    throw new InputError({
      reason: 'UNKNOWN_JOB',
      field: 'campaign',
      problem,
      cure: 'Name a job of the plan.',
    });
  }
  const { schedule } = placeSchedule(work, given, Boolean(request.now));
  const fromDay = calendar.days.findIndex(({ date }) => date === request.date);
  const { waked, blind } = oraclesFor(farm, power, abort);
  const moves = await moveCostsOf(
    work,
    schedule,
    job,
    fromDay < 0 ? undefined : fromDay,
    waked,
    await freePowerOf(work, blind),
    { pause: () => setImmediate().then(() => abort?.throwIfAborted()) },
  );
  return {
    days: moves.map(({ day, work: hours, rule = '', reason = '', lateDayCount = 0, ...changes }) => ({
      ...changes,
      lateDayCount,
      date: calendar.days[day].date,
      work: spansOf(hours).map((span) => intervalOf(calendar, span)),
      rule,
      reason,
    })),
  };
}
