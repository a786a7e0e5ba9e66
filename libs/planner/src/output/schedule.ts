import { Objective, Schedule, type Day, type Uncertainty } from '@lull/contracts';
import {
  accountsOf,
  extentOf,
  isPlaced,
  offlineOf,
  Prospects,
  lossPercentilesMwh,
  summariseDays,
  type Checked,
  type DaySummary,
  type Oracle,
  type PlacedJob,
  type WorkPlan,
} from '@lull/scheduling';
import type { Prepared } from '../input/prepare';
import { annualProductionOf } from './annual';
import { assumptionsOf, gapsWithin } from './assumptions';
import { daySheetsOf } from './day-sheets';
import { allFiles, portableFiles } from './files';
import { hiresOf } from './hires';
import { intervalOf, scheduledJobsOf } from './jobs';
import { missedOf } from './missed';
import { costOf, revenuesOf } from './money';
import { pastOf } from './past';
import { waitingWarnings, warningsOf } from './warnings';

const HURRIED =
  "The search was stopped, so the year's production and each day's wakes are left out, and the turbines stopped together share their neighbours' gain equally. The total loss is exact.";

/** Past this much work, in turbines squared times hours of wind, the explanations of a score take seconds. */
const QUICK_SCORING_WORK = 1e9;

/**
 * Scores a schedule, with all that explains the score. Its violations, baselines and origin are left to the caller.
 *
 * @param isStopped If so, a large farm gets its exact score, and none of the figures that would delay it.
 */
export async function describeSchedule(
  prepared: Prepared,
  schedule: readonly PlacedJob[],
  checked: Checked,
  oracle: Oracle,
  isStopped = false,
): Promise<Schedule> {
  const { plan, work, farm, now } = prepared;
  const isHurried =
    isStopped &&
    work.turbines.length ** 2 * work.calendar.hourCount * work.outlook.scenarios.length > QUICK_SCORING_WORK;
  const [energy, days, uncertainty] = await Promise.all([
    accountsOf(work, schedule, oracle, 'energy', isHurried),
    summariseDays(work, schedule, isHurried ? undefined : oracle),
    uncertaintyOf(prepared, schedule, oracle),
  ]);
  const [revenues, annual] = await Promise.all([
    revenuesOf(work, schedule, energy, oracle, isHurried),
    isHurried ? undefined : annualProductionOf(prepared, energy.loss, oracle),
  ]);
  const prospects = new Prospects(work, checked);
  const { warnings: missedWarnings, ...missed } = missedOf(prepared, schedule, energy);
  const { warnings: pastWarnings, ...past } = pastOf(prepared, schedule, {
    trips: checked.trips,
    prospects,
    energy,
  });
  const hired = hiresOf(work, checked.bills);
  const shown =
    days.length > 0
      ? extentOf([
          work.calendar.days[days[0].index].start,
          work.calendar.days[days[days.length - 1].index].end - 1,
        ])
      : { start: 0, end: 0 };
  const offline = offlineOf(
    work,
    schedule,
    shown,
    (placed, { end }) =>
      !isPlaced(placed) ||
      (end > work.nowHour && !work.outlook.isFirm(Math.min(end - 1, placed.work[placed.work.length - 1]))),
  );
  return {
    ...Schedule.create({ baselines: {} }),
    lostEnergyMwh: energy.loss,
    jobs: scheduledJobsOf(prepared, schedule, prospects, energy, revenues),
    ...missed,
    ...past,
    hires: hired.hires,
    offline: offline.map((own) => ({
      ...own,
      ...intervalOf(work.calendar, own),
      turbines: own.turbines.map((turbine) => work.turbines[turbine].id),
    })),
    planName: plan.name,
    timeZone: plan.timeZone,
    wakeModel: farm.wake?.model ?? '',
    objective: work.objective === 'cost' ? Objective.COST : Objective.ENERGY,
    cost: costOf(work, plan.price?.currency, { schedule, bills: checked.bills }, revenues),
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
    assumptions: [...assumptionsOf(prepared), ...hired.assumptions, ...(isHurried ? [HURRIED] : [])],
    warnings: [
      ...missedWarnings,
      ...pastWarnings,
      ...hired.warnings,
      ...warningsOf(prepared, schedule, checked, prospects),
      ...(isHurried
        ? []
        : await waitingWarnings(
            prepared,
            schedule,
            work.objective === 'cost' ? revenues : energy.jobs.map(({ loss }) => loss),
            oracle,
          )),
    ],
    uncertainty,
    ...daySheetsOf(prepared, checked.trips, prospects),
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
