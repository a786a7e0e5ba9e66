import { groupBy, mean, Random, range, remember, smallest, sumOf } from '@lull/foundation';
import type { Control } from '../control';
import { explainNoSchedule } from '../explain/explain';
import { Model, type ModelJob } from '../model/model';
import { vesselsFor, type WorkPlan } from '../plan';
import { barriersOf } from '../rules';
import { findFeasible } from '../search/feasible';
import { partsOn } from '../search/relaxation';
import { overlap } from '../time/spans';
import { listLimits, type Limits } from '../weather/limits';
import { Outlook } from '../weather/outlook';
import { closedByOn, windowsOf } from './days';

export interface CampaignSurvey {
  name: string;
  jobCount: number;
  /** The days on which its jobs could be under way. */
  dayCount: number;
  /** Those whose whole shift is within the limits of the plan and of the campaign. Beyond the forecast, a mean over the past years. */
  workableDayCount: number;
  /** How many days each rule closes, wholly or in part, likewise. */
  closedDayCounts: Record<string, number>;
  /** The possible starts of its most restricted job. */
  fewestStartCount: number;
}

/** What a plan has to work with, and why it has no schedule if it has none. No wake is evaluated. */
export async function survey(
  plan: WorkPlan,
  limitsOfCampaign: (name: string) => Limits,
  control: Control,
): Promise<{ campaigns: CampaignSurvey[]; noSchedule?: string }> {
  const { outlook, calendar } = plan;
  const model = new Model(plan);
  const outlooks =
    outlook.yearCount > 0
      ? outlook.sources.years.map((year) => new Outlook({ ...outlook.sources, years: [year] }))
      : [outlook];
  const known = new Map<string, string[][]>();
  const startCountOf = (own: ModelJob): number =>
    sumOf(
      range(own.firstDay, own.lastStartDay + 1),
      (day) =>
        partsOn(own, day).filter(({ start }) => start <= Math.min(own.lastStart, own.job.latestHour)).length,
    );
  const campaigns = [...groupBy(model.jobs, ({ job }) => job.campaign)].map(([name, own]): CampaignSurvey => {
    const jobs = own.map(({ job }) => job);
    const windows = windowsOf({ ...plan, jobs });
    const limits: Limits = Object.fromEntries(
      listLimits(plan.limits, limitsOfCampaign(name)).map(({ quantity, ...bounds }) => [quantity, bounds]),
    );
    const vessels = vesselsFor(plan, jobs[0]);
    const key = JSON.stringify([
      limits,
      vessels.map((vessel) => vessel.name),
      jobs.every(({ needsDaylight }) => needsDaylight),
      [...new Set(jobs.map(({ technicians, skills }) => JSON.stringify([technicians, skills])))],
    ]);
    const barriers = outlooks.map((one) => barriersOf({ ...plan, outlook: one, limits, vessels, jobs }));
    const days = calendar.days.filter((day) => overlap([day], windows));
    const closedBy = days.flatMap((day) =>
      remember(known, `${day.date} ${key}`, () => barriers.map((ofYear) => closedByOn(ofYear, day))),
    );
    const meanCount = (count: number): number => Math.round(count / outlooks.length);
    const closures = [...groupBy(closedBy.flat(), (rule) => rule)].map(
      ([rule, closed]) => [rule, meanCount(closed.length)] as const,
    );
    return {
      name,
      jobCount: jobs.length,
      dayCount: days.length,
      workableDayCount: Math.round(
        days.length * (mean(closedBy.map(({ length }) => Number(length === 0))) || 0),
      ),
      closedDayCounts: Object.fromEntries(closures.filter(([, count]) => count > 0)),
      fewestStartCount: smallest(model.kindsOf(own).map(([one]) => (one.job.begun ? 1 : startCountOf(one)))),
    };
  });
  const found = await findFeasible(model, new Random(1), control);
  return {
    campaigns,
    noSchedule:
      found.verdict === 'found' ? undefined : (await explainNoSchedule(model, found, control)).message,
  };
}
