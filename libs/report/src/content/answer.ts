import {
  Objective,
  Solver,
  type Cost,
  type Schedule,
  type SolverReport,
  type Uncertainty,
} from '@lull/contracts';
import { plural, sumOf } from '@lull/foundation';
import type { Clock } from './clock';
import { fixed, money, mwh } from './numbers';
import { visitsOf } from './visits';

/** How far a stopped search got. */
export function stoppedPhrase({ stoppedStage, doneFraction }: SolverReport): string {
  const stage = stoppedStage
    ? ` while ${stoppedStage}, with ${Math.floor(100 * doneFraction)}% of the search done`
    : '';
  return `stopped early${stage}`;
}

/** `0.71% of the year's production`, where the year is known. */
export const yearSharePhrase = ({ lostEnergyMwh, annual }: Schedule): string | undefined =>
  annual?.energyMwh
    ? `${fixed((100 * lostEnergyMwh) / annual.energyMwh, 2)}% of the year's production`
    : undefined;

/** `25 jobs, … to …`. */
export function extentPhrase({ jobs }: Pick<Schedule, 'jobs'>, clock: Clock): string {
  return jobs.length === 0 ? 'no jobs' : `${plural(jobs.length, 'job')}, ${clock.dateRange(jobs)}`;
}

/** `12,000 EUR of lost revenue and 6,400 EUR for 2 vessel days`, with the parts that apply. */
export const costParts = (cost: Cost): string => new Intl.ListFormat('en-GB').format(partsOf(cost));

function partsOf({ lostRevenue, vesselCost, vesselDayCount, vessels, lateCost, currency }: Cost): string[] {
  const mobilisation = sumOf(vessels, (bill) => bill.mobilisationCost);
  const idleCount = sumOf(vessels, (bill) => Math.max(0, bill.paidDayCount - bill.tripCount));
  const days = `${plural(vesselDayCount + idleCount, 'vessel day')}${idleCount > 0 ? ` (${idleCount} idle)` : ''}`;
  return [
    lostRevenue !== undefined && `${money(lostRevenue, currency)} of lost revenue`,
    vesselDayCount + idleCount > 0 && `${money(vesselCost - mobilisation, currency)} for ${days}`,
    mobilisation > 0 && `${money(mobilisation, currency)} for mobilisation`,
    lateCost > 0 && `${money(lateCost, currency)} for lateness`,
  ].filter((part) => typeof part === 'string');
}

/** The total, with its parts where there are several. */
export function costPhrase(cost: Cost): string {
  const total = money(cost.total, cost.currency);
  return partsOf(cost).length > 1 ? `${total}: ${costParts(cost)}` : costParts(cost) || total;
}

/** `P10 1.0 MWh, P50 2.0 MWh, P90 3.0 MWh`. */
export const spreadPhrase = ({ p10Mwh, p50Mwh, p90Mwh }: Uncertainty): string =>
  `P10 ${mwh(p10Mwh)}, P50 ${mwh(p50Mwh)}, P90 ${mwh(p90Mwh)}`;

/** How many of the visits to come are firm; nothing if all are. */
export function firmnessSentence({ jobs, now }: Schedule, clock: Clock): string | undefined {
  const visits = jobs
    .flatMap((job) => visitsOf(job, clock))
    .filter(({ end }) => !(Number(end) <= Number(now)));
  const laterCount = visits.filter((visit) => visit.provisional).length;
  if (laterCount === 0) return undefined;
  const counts = `Of ${plural(visits.length, 'visit')} to come, the forecast covers ${fixed(visits.length - laterCount, 0)}.`;
  return `${counts} The rest are provisional: they rest on past years, so replan before sailing on their days.`;
}

/** What the weather scenarios are, where the forecast ends, and what that means for the jobs. */
export function uncertaintySentences(schedule: Schedule, clock: Clock): string[] {
  const { uncertainty } = schedule;
  if (uncertainty === undefined) return [];
  const { memberCount, historyYears, forecastEnd, weatherRiskMwh = 0 } = uncertainty;
  const sources = [
    memberCount > 0 && (memberCount === 1 ? 'one forecast' : `a forecast of ${memberCount} members`),
    historyYears.length > 0 && `${plural(historyYears.length, 'past year')} (${historyYears.join(', ')})`,
  ];
  return [
    `Energy and money are means over ${sources.filter(Boolean).join(' and ')}.`,
    memberCount > 0 && forecastEnd && `The forecast ends ${clock.time(forecastEnd)}.`,
    firmnessSentence(schedule, clock),
    fixed(weatherRiskMwh) !== fixed(0) &&
      `Jobs that are weathered off can be expected to lose ${mwh(weatherRiskMwh)} more; that is not in the loss.`,
  ].filter((sentence) => typeof sentence === 'string');
}

/** How the schedule was found and scored. */
export function methodSentence({ solver, wakeModel, objective }: Schedule): string {
  const scored = wakeModel === 'none' ? 'without wakes' : `with the ${wakeModel} wake model`;
  if (solver === undefined) return `A given schedule, checked and scored ${scored}.`;
  const aim = objective === Objective.COST ? 'cost' : 'lost energy';
  const by = `the ${solver.solver === Solver.GENETIC ? 'genetic' : 'search'} solver (seed ${solver.seed})`;
  return [
    `Planned for the least ${aim} by ${by}${solver.ignoreWakes ? ', ignoring wakes' : ''}; scored ${scored}.`,
    solver.stoppedEarly && `The search was ${stoppedPhrase(solver)}: a better schedule may exist.`,
    solver.provenOptimal && 'No feasible schedule is better.',
  ]
    .filter(Boolean)
    .join(' ');
}
