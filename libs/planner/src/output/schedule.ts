import { Objective, Schedule, type Day, type Uncertainty } from '@lull/contracts';
import {
  accountsOf,
  lossPercentilesMwh,
  summariseDays,
  tripsOf,
  type DaySummary,
  type Oracle,
  type PlacedJob,
  type WorkPlan,
} from '@lull/scheduling';
import type { Prepared } from '../input/prepare';
import { annualProductionOf } from './annual';
import { allFiles, portableFiles } from './files';
import { daySheetOf, intervalOf, scheduledJobsOf } from './jobs';
import { costOf, revenuesOf } from './money';
import { assumptionsOf, gapsWithin, warningsOf } from './notes';

/** Scores a schedule, with all that explains the score. Its violations, baselines and origin are left to the caller. */
export async function describeSchedule(
  prepared: Prepared,
  schedule: readonly PlacedJob[],
  oracle: Oracle,
): Promise<Schedule> {
  const { plan, work, farm, now } = prepared;
  const [energy, days, uncertainty] = await Promise.all([
    accountsOf(work, schedule, oracle, 'energy'),
    summariseDays(work, schedule, oracle),
    uncertaintyOf(prepared, schedule, oracle),
  ]);
  const [revenues, annual] = await Promise.all([
    revenuesOf(work, schedule, energy, oracle),
    annualProductionOf(prepared, energy.loss, oracle),
  ]);
  const trips = tripsOf(work, schedule);
  return {
    ...Schedule.create({ baselines: {} }),
    lostEnergyMwh: energy.loss,
    jobs: scheduledJobsOf(work, schedule, trips, energy, revenues),
    planName: plan.name,
    timeZone: plan.timeZone,
    wakeModel: farm.wake?.model ?? '',
    objective: work.objective === 'cost' ? Objective.COST : Objective.ENERGY,
    cost: costOf(work, plan.price?.currency, revenues, trips),
    annual,
    days: days.map((day) => dayOf(work, day, energy.dayLosses[day.index])),
    weatherGaps: gapsWithin(
      prepared,
      days.map(({ index }) => work.calendar.days[index]),
    ),
    files: portableFiles(
      allFiles(plan.files, {
        weather: prepared.files?.dataset,
        forecast: prepared.weather.forecasts,
        history: prepared.history?.dataset,
      }),
    ),
    assumptions: assumptionsOf(prepared),
    warnings: warningsOf(prepared, schedule, trips),
    uncertainty,
    daySheets: trips.map((trip) => daySheetOf(work, trip)),
    now,
  };
}

function dayOf(
  { calendar, turbines }: WorkPlan,
  { index, down, leastProducing, ...figures }: DaySummary,
  lostEnergyMwh: number,
): Day {
  return {
    ...figures,
    date: calendar.days[index].date,
    interval: intervalOf(calendar, calendar.days[index]),
    turbinesDown: down.map((turbine) => turbines[turbine].id),
    leastProducingTurbines: leastProducing.map((turbine) => turbines[turbine].id),
    lostEnergyMwh,
  };
}

async function uncertaintyOf(
  { work, historyYears }: Prepared,
  schedule: readonly PlacedJob[],
  oracle: Oracle,
): Promise<Uncertainty | undefined> {
  const { outlook, calendar } = work;
  if (!outlook.isUncertain) return undefined;
  const hasEnd = outlook.yearCount > 0 && outlook.firm.end > outlook.firm.start;
  return {
    memberCount: outlook.memberCount,
    historyYears,
    forecastEnd: hasEnd ? new Date(calendar.instantMs(outlook.firm.end)) : undefined,
    ...(await lossPercentilesMwh(work, schedule, oracle)),
  };
}
