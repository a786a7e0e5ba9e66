import type { EvaluateScheduleRequest, Schedule } from '@lull/contracts';
import type { Ports, RunControl } from '@lull/contracts/ports';
import { checkGiven, pastFaultsOf } from '@lull/scheduling';
import { checkEvaluation } from './check/tasks';
import { unknownJobs } from './check/unknown-jobs';
import { placeSchedule } from './input/jobs';
import { prepareGiven, type WeatherMemory } from './input/prepare';
import { hoursOf } from './output/hours';
import { pastFaultWarnings } from './output/past';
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
  const prepared = await prepareGiven(plan, weather, { now: request.now, given, signal: abort, memory });
  const { work, farm } = prepared;
  const placed = placeSchedule(work, given, Boolean(request.now));

  const checked = checkGiven(work, placed);
  const broken = checked.violations.map(({ hour, ...violation }) => ({
    ...violation,
    time: hour === undefined ? undefined : new Date(work.calendar.instantMs(hour)),
  }));
  const described = await describeSchedule(
    prepared,
    placed.schedule,
    checked,
    oraclesFor(farm, power, abort).waked,
  );
  return {
    ...described,
    hours: request.withHours ? hoursOf(prepared, described.days) : [],
    violations: [...unknownJobs(plan, given), ...broken],
    warnings: [...pastFaultWarnings(pastFaultsOf(prepared.fresh, prepared.previous)), ...described.warnings],
    revision: given.revision,
  };
}
