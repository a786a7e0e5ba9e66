import type { EvaluateScheduleRequest, Schedule } from '@lull/contracts';
import type { Ports, RunControl } from '@lull/contracts/ports';
import { checkSchedule } from '@lull/scheduling';
import { checkEvaluation } from './check/tasks';
import { unknownJobs } from './check/unknown-jobs';
import { placeSchedule } from './input/jobs';
import { prepare, type WeatherMemory } from './input/prepare';
import { hoursOf } from './output/hours';
import { describeSchedule } from './output/schedule';
import { oraclesFor } from './power-oracle';

/** Scores a given schedule, and checks it against every rule. */
export async function runEvaluation(
  request: EvaluateScheduleRequest,
  { weather, power }: Ports,
  { abort }: RunControl,
  memory?: WeatherMemory,
): Promise<Schedule> {
  const { plan, schedule: given } = checkEvaluation(request);
  const prepared = await prepare(plan, weather, { given, signal: abort, memory });
  const { work, farm } = prepared;
  const { schedule, violations } = placeSchedule(work, given);

  const checked = checkSchedule(work, schedule);
  const broken = [...violations, ...checked.violations].map(({ hour, ...violation }) => ({
    ...violation,
    time: hour === undefined ? undefined : new Date(work.calendar.instantMs(hour)),
  }));
  const described = await describeSchedule(prepared, schedule, checked, oraclesFor(farm, power, abort).waked);
  return {
    ...described,
    hours: request.withHours ? hoursOf(prepared, described.days) : [],
    violations: [...unknownJobs(plan, given), ...broken],
    revision: given.revision,
  };
}
