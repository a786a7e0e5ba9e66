import { groupBy, mean, range, remember, sumOf } from '@lull/foundation';
import { bitsOf } from '../bits';
import type { Control } from '../control';
import { visitOf } from '../dispatch/visits';
import { limitsOf } from '../jobs/access';
import type { Model, ModelJob } from '../model/model';
import type { Objective, Quota } from '../model/objective';
import type { Stint } from '../model/shape';
import { Timetable } from '../model/timetable';
import { isCountable, sizesOf, stintsOfSize } from '../search/day-program';
import { byUrgency, fillEarliest } from '../search/greedy';
import { LinearProgram, type Term } from '../search/linear-program';
import { ProgramRows } from '../search/program-rows';
import { hoursOf } from '../time/spans';
import { listLimits } from '../weather/limits';
import { includes, type Outlook, type ScenarioSet } from '../weather/outlook';
import type { FreeLosses } from './free-losses';
import { downtimeOfStint, scenariosOf, undoneCostOf, type Risk } from './risk';

/** Each past year's later costs are pulled this far towards their overall mean: no replan will have its hindsight. */
const PULL_TO_MEAN = 0.15;
/** The days for which bad weather is taken to last. */
const SPELL_DAYS = 2;
const MAX_COLUMNS = 30_000;

/** Alike jobs, counted in stints of one size. */
interface Group {
  jobs: ModelJob[];
  example: ModelJob;
  size: number;
  stintCount: number;
}

function groupsOf(model: Model): Group[] {
  const keyOf = ({ shape, layout, need, firstStart, job }: ModelJob): string =>
    [shape.id, layout === 'unbroken' && need, firstStart, job.latestHour, job.finishHour].join();
  return [...groupBy(model.open.filter(isCountable), keyOf).values()].map((jobs) => {
    const sizes = jobs.flatMap((task) => sizesOf(model, task, task.need));
    return {
      jobs,
      example: jobs.reduce((a, b) => (b.lastEnd < a.lastEnd ? b : a)),
      size: Math.max(...sizes),
      stintCount: sizes.length,
    };
  });
}

/**
 * Gives the past year whose weather a stint meets in one year's future: that year itself or, in a gap of its records,
 * the next that has them. A gap is no storm, and taken as one it would send the crew out too early.
 */
function standInsOf({ plan: { outlook } }: Model): (stint: Stint, scenario: number) => number {
  const { memberCount, yearCount, sources } = outlook;
  const limits = [...sources.limited, 'hubWindSpeedMps' as const].map((quantity) => ({ quantity }));
  const knowing = new Map<Stint, ScenarioSet>();
  return (stint, scenario) => {
    const set = remember(knowing, stint, () =>
      outlook.knowingAll([{ limits, hours: hoursOf(stint.visits) }]),
    );
    for (let step = 0; step < yearCount; step++) {
      const other = memberCount + ((scenario - memberCount + step) % yearCount);
      if (includes(set, other)) return other;
    }
    return scenario;
  };
}

/**
 * How far later costs are pulled towards their mean. A forecast with an error tells good days from bad less well,
 * the more so the shorter the work and the steadier the season.
 *
 * @param windsOf For each later stint of each year, the wind in its hours of downtime.
 */
function pullOf(outlook: Outlook, windsOf: () => number[][]): number {
  const winds = outlook.hasError ? windsOf().filter((task) => mean(task) >= 0) : [];
  if (winds.length === 0) return PULL_TO_MEAN;
  const means = winds.map(mean);
  const usual = mean(means);
  const variance = mean(means.map((windMps) => (windMps - usual) ** 2));
  const noise = outlook.windErrorOver(winds[0].length) ** 2;
  return noise === 0 ? PULL_TO_MEAN : 1 - (1 - PULL_TO_MEAN) * Math.sqrt(variance / (variance + noise));
}

/**
 * The chance that no later day is open at all, beyond the share of past years that had none. A few years seldom
 * show a rare run of bad weather, and by them alone a job would wait until its last days.
 *
 * @param openDays By year, those of the `dayCount` later days that it leaves open.
 */
function unseenChanceOfNoDay(openDays: readonly (readonly unknown[])[], dayCount: number): number {
  if (dayCount === 0) return 0;
  const closedShare = 1 - mean(openDays.map(({ length }) => length / dayCount));
  const seenShare = mean(openDays.map(({ length }) => Number(length === 0)));
  return Math.max(0, closedShare ** (1 + (dayCount - 1) / SPELL_DAYS) - seenShare);
}

/**
 * Settles how much of each group's work starts inside the forecast, and how much waits.
 *
 * The mean of past years has no calm spells, so judged by it waiting looks worse than it is. Here the starts
 * inside the forecast are common to all years, while each year picks its own later starts, and pays for the
 * work that it has no room for. Wakes are left out: they decide afterwards which turbines go, and when.
 */
export async function quotasOf(
  objective: Objective,
  free: FreeLosses,
  risk: Risk,
  control: Control,
): Promise<Quota[]> {
  const { model } = objective;
  const { outlook, calendar, vessels } = model.plan;
  const groups = groupsOf(model);
  const hasBoth = ({ example }: Group): boolean =>
    example.firstStart < outlook.firm.end &&
    (example.layout === 'unbroken' ? example.lastStart : example.lastEnd - 1) >= outlook.firm.end;
  const size =
    outlook.yearCount * sumOf(groups, ({ example }) => Math.max(0, example.lastDay - example.firstDay));
  if (outlook.yearCount === 0 || !groups.some(hasBoth) || size > MAX_COLUMNS) return [];

  const base = new Timetable(model);
  fillEarliest(
    base,
    byUrgency(
      model,
      model.open.filter((task) => !isCountable(task)),
    ),
  );
  const program = new LinearProgram();
  const isSoonDay = (day: number): boolean => calendar.days[day].shift[0] < outlook.firm.end;
  const soonRows = new ProgramRows(program, model, base, isSoonDay);
  const years = range(outlook.memberCount, outlook.scenarios.length).map((scenario) => ({
    scenario,
    rows: new ProgramRows(program, model, base, (day) => !isSoonDay(day)),
  }));
  const vesselLimits = vessels.map(({ limits }) => listLimits(limits));
  const sailable = vesselLimits.map((limits) => outlook.openIn(limits));
  const standIn = standInsOf(model);
  const soonTerms = groups.map(({ jobs, example, size, stintCount }) => {
    const carriersOf =
      (stint: Stint, scenario?: number) =>
      (day: number): number => {
        const time = stint.visits.find((visit) => visit.day === day) ?? stint.visits[0];
        const usual = model.dispatcher.quick.usualCarriersOf(visitOf(example.job, time));
        const hours = range(time.start, time.end);
        const isOpen = (i: number): boolean =>
          scenario === undefined ||
          (includes(outlook.throughout(sailable[i], hours), scenario) &&
            outlook.isSeenOpen(scenario, { limits: vesselLimits[i], hours }));
        return bitsOf(vessels, (_, i) => (usual & (1 << i)) !== 0 && isOpen(i));
      };
    const lossOf = (stint: Stint, scenario?: number): number =>
      free.over(downtimeOfStint(model, stint), example.job.turbine, scenario);
    const isOnTime = (stint: Stint): boolean =>
      stint.start >= example.firstStart &&
      stint.end <= example.lastEnd &&
      (example.layout !== 'unbroken' || stint.start <= example.lastStart) &&
      objective.unpaidLateDays(example, example.layout === 'unbroken' ? stint.start : 0, stint.end) === 0;
    const byDay = range(example.firstDay, example.lastDay + 1).map((day) =>
      stintsOfSize(example, day, size).filter(isOnTime),
    );
    const cheapestOfDays = (
      suits: (stint: Stint) => boolean,
      costOf: (stint: Stint) => number,
    ): { stint: Stint; cost: number }[] =>
      byDay.flatMap((stints) =>
        stints
          .filter(suits)
          .map((stint) => ({ stint, cost: costOf(stint) }))
          .sort((a, b) => a.cost - b.cost)
          .slice(0, 1),
      );
    const limits = limitsOf(model.plan, example.job);
    const { hubSpeedRatio } = model.plan.turbines[example.job.turbine];
    const isOpenIn = (stint: Stint, scenario: number): boolean =>
      includes(scenariosOf(stint), scenario) &&
      (!outlook.hasError ||
        outlook.isSeenOpen(scenario, { limits, hubSpeedRatio, hours: hoursOf(stint.visits) }));
    const isSoon = ({ start }: Stint): boolean => start < outlook.firm.end;
    const soonCost = (stint: Stint): number =>
      lossOf(stint) + risk.priceOf(example, stint, objective.ratedHourOf(example));

    // What is promised already is cheaper by the price of moving it.
    const promised = jobs.flatMap((task) =>
      model
        .stintsOf(task, task.job.previousWork ?? [])
        .flatMap((stint) =>
          stint && isSoon(stint) ? { stint, bonus: objective.keepingBonusOf(task, stint) } : [],
        ),
    );
    const soon = [
      ...cheapestOfDays(isSoon, soonCost).map((offer) => ({ ...offer, most: jobs.length })),
      ...[...groupBy(promised, ({ stint }) => stint)].map(([stint, task]) => ({
        stint,
        cost: (soonCost(stint) * size) / stint.progress - task[0].bonus,
        most: task.length,
      })),
    ].map(({ stint, cost, most }): Term => {
      const column = program.addColumn(cost, most, true);
      for (const rows of [soonRows, ...years.map((year) => year.rows)])
        rows.add(column, [{ task: example, stint }], carriersOf(stint));
      return [column, 1];
    });
    const later = years.map(({ scenario }) =>
      cheapestOfDays(
        (stint) => !isSoon(stint) && isOpenIn(stint, standIn(stint, scenario)),
        (stint) => lossOf(stint, standIn(stint, scenario)),
      ),
    );
    const windsOf = (stint: Stint, scenario: number): number[] =>
      hoursOf(downtimeOfStint(model, stint)).map((hour) =>
        outlook.valueIn(standIn(stint, scenario), 'hubWindSpeedMps', hour, 1),
      );
    const pull = pullOf(outlook, () =>
      years.flatMap(({ scenario }, year) => later[year].map(({ stint }) => windsOf(stint, scenario))),
    );
    const usualCost = mean(later.flat().map(({ cost }) => cost));
    const some = byDay.flat().at(0);
    const undone = some
      ? undoneCostOf(model, some, objective.ratedHourOf(example)) +
        (objective.paysVessels ? mean(vessels.map(({ dayRate }) => dayRate)) : 0)
      : 0;
    const dayCount = byDay.filter((stints) => !stints.every(isSoon)).length;
    const strandedCost = undone * unseenChanceOfNoDay(later, dayCount);
    years.forEach(({ scenario, rows }, year) => {
      const terms = later[year].map(({ stint, cost }): Term => {
        const column = program.addColumn(
          (cost + pull * (usualCost - cost) + strandedCost) / years.length,
          jobs.length,
          false,
        );
        rows.add(column, [{ task: example, stint }], carriersOf(stint, standIn(stint, scenario)));
        return [column, 1];
      });
      program.addRow(stintCount, stintCount, [
        ...soon,
        ...terms,
        [program.addColumn(undone / years.length, stintCount, false), 1],
      ]);
    });
    return { soon, undone };
  });
  soonRows.finish(Number(objective.paysVessels), true);
  for (const { rows } of years) rows.finish(Number(objective.paysVessels) / years.length, false);

  const outcome = await program.solve(control, objective.paysVessels ? 5e-3 : 1e-3, 20);
  if (outcome.status !== 'solved') return [];
  return groups.flatMap((group, i): Quota[] => {
    const { jobs, size, stintCount, example } = group;
    const count = Math.round(sumOf(soonTerms[i].soon, ([column]) => outcome.values[column]));
    const usualSize = sumOf(jobs, ({ need }) => need) / stintCount;
    // A stint of an interruptible job may be a whole shift or a short rest.
    const [least, most] =
      example.layout === 'hours' ? [0.85 * count * usualSize, count * size] : [count * size, count * size];
    return hasBoth(group) ? [{ jobs, least, most, price: soonTerms[i].undone / size / 2 }] : [];
  });
}
