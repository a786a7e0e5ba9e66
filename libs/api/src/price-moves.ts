import type { DayMove } from '@lull/contracts';
import type { LoadedPlan } from '@lull/plan-file';
import { scheduleInput, timeText, type GivenSchedule } from './given-schedule';
import { checkOptions, type EvaluateOptions } from './options';
import { asOf, withPlanner } from './tasks';

/** The job that `priceMoves` moves. */
export interface MovedJob {
  campaign: string;
  turbine: string;
  /** For an interruptible job: moves only its work on this date, such as 2019-05-02. */
  date?: string | undefined;
}

/** For each coming day: what moving one job there would change, with all others left in place, or why it cannot go. */
export async function priceMoves(
  loaded: LoadedPlan,
  schedule: GivenSchedule | string,
  job: MovedJob,
  options: Omit<EvaluateOptions, 'withHours'> = {},
): Promise<DayMove[]> {
  checkOptions('priceMoves', options);
  checkOptions('job', job);
  const { campaign, turbine, date = '' } = job;
  return withPlanner(loaded, options, async (planner, plan, control) => {
    const given = await scheduleInput(schedule, 'schedule', plan);
    const now = options.now === undefined ? undefined : timeText(options.now);
    const request = { plan: asOf(plan, now), schedule: given, now, campaign, turbine, date };
    return (await planner.priceMoves(request, control)).days;
  });
}
