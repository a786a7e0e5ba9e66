import {
  Objective,
  Solver,
  type Day,
  type Interval,
  type Plan,
  type Schedule,
  type ScheduledJob,
} from '@lull/contracts';
import { DAY_MS, groupBy, parseIsoTime, toInstantMs } from '@lull/foundation';
import { withWeekday, type Clock } from '../content/clock';
import { lacksData } from '../content/gaps';
import {
  breachNote,
  brokenRulesByJob,
  categoryName,
  groupNamer,
  jobKey,
  jobNotes,
  timeNotes,
} from '../content/jobs';
import { lateByJob, lateNote } from '../content/missed';
import { mwh } from '../content/numbers';
import { comparisons } from '../content/savings';
import { titled } from '../content/table';
import { visitsOf } from '../content/visits';
import type { ChartData, ChartDay, ChartJob, FarmData, Span } from './chart-data';

/** The plan's outages, with their times read. */
export function outagesOf({ outages }: Plan, { zone }: Clock): (Interval & { turbine: string })[] {
  const read = (text: string): Date | undefined => {
    const written = parseIsoTime(text);
    return written && new Date(toInstantMs(written, zone));
  };
  return outages.map(({ turbine, from, until }) => ({ turbine, start: read(from), end: read(until) }));
}

/** The turbines, and what stops them day by day. */
export const farmData = (schedule: Schedule, plan: Plan, clock: Clock): FarmData => ({
  turbines: chartTurbines(plan),
  outages: outagesOf(plan, clock).flatMap((outage) =>
    spans([outage], clock).map((span) => ({ ...span, turbine: outage.turbine })),
  ),
  days: schedule.days.map((day) => chartDay(day, schedule)),
  hasWakes: schedule.wakeModel !== 'none',
});

/** Everything that the charts show. */
export function chartData(schedule: Schedule, plan: Plan, clock: Clock): ChartData {
  const { now, uncertainty, lostEnergyMwh } = schedule;
  const wallMs = (time: Date | undefined): number | undefined => time && clock.zone.wallMs(time.getTime());
  return {
    groups: [...new Set(schedule.jobs.map(groupNamer(schedule.jobs)))],
    ...farmData(schedule, plan, clock),
    jobs: chartJobs(schedule, clock),
    nowMs: wallMs(now),
    forecastEndMs: uncertainty?.memberCount ? wallMs(uncertainty.forecastEnd) : undefined,
    windLimitMps: plan.limits?.hubWindSpeedMps?.max,
    waveLimitM: plan.limits?.waveHeightM?.max,
    losses: [
      { label: 'This schedule', lostEnergyMwh, isSchedule: true },
      ...comparisons(schedule).map(({ label, lostEnergyMwh }) => ({
        label,
        lostEnergyMwh,
        isSchedule: false,
      })),
    ],
    convergence: convergence(schedule),
  };
}

const spans = (intervals: readonly (Interval | undefined)[], { zone }: Clock): Span[] =>
  intervals.flatMap((interval) =>
    interval?.start && interval.end
      ? [{ startMs: zone.wallMs(interval.start.getTime()), endMs: zone.wallMs(interval.end.getTime()) }]
      : [],
  );

/** Positions are counted from the farm's south-west corner. */
function chartTurbines({ farm }: Plan): ChartData['turbines'] {
  if (farm === undefined) return [];
  const westM = Math.min(...farm.turbines.map((turbine) => turbine.xM));
  const southM = Math.min(...farm.turbines.map((turbine) => turbine.yM));
  return farm.turbines.map(({ id, xM, yM, typeIndex }) => ({
    id,
    xKm: Math.round(xM - westM) / 1000,
    yKm: Math.round(yM - southM) / 1000,
    rotorKm: farm.types[typeIndex].rotorDiameterM / 1000,
  }));
}

function chartJobs(schedule: Schedule, clock: Clock): ChartJob[] {
  const rulesOf = brokenRulesByJob(schedule);
  const [groupOf, lateOf] = [groupNamer(schedule.jobs), lateByJob(schedule)];
  const changes = groupBy(schedule.changes, jobKey);
  return schedule.jobs.flatMap((job) => {
    const rules = rulesOf(job);
    const notesOf = (noted: ScheduledJob, isUncertain: boolean) => [
      ...breachNote(rules),
      ...lateNote(lateOf(job)),
      ...jobNotes(noted, isUncertain),
    ];
    const notes = notesOf(job, schedule.uncertainty !== undefined);
    const before = changes.get(jobKey(job))?.map((change) => change.before) ?? [];
    return spans([job], clock).map((span) => ({
      ...span,
      campaign: job.campaign,
      group: groupOf(job),
      turbine: job.turbine,
      work: visitsOf(job, clock).flatMap((visit) =>
        spans([visit], clock).map((one) => ({ ...one, provisional: visit.provisional })),
      ),
      downtime: spans(job.downtime, clock),
      before: spans(before, clock),
      isAmiss: rules.length > 0 || lateOf(job) !== undefined,
      category: categoryName(job),
      wakeLossMwh: job.wakeLossMwh,
      neighbourGainMwh: job.neighbourGainMwh,
      // Hollow bars show what is provisional, so the tooltip alone says it.
      note: (job.provisional ? notesOf({ ...job, provisional: false }, false) : notes).join(', '),
      tooltip: [
        `${job.turbine}, ${job.campaign}`,
        ...(job.description ? [job.description] : []),
        clock.span(job),
        `${mwh(job.lostEnergyMwh)} lost`,
        ...notes,
        ...timeNotes(job, clock),
      ].join('\n'),
    }));
  });
}

const chartDay = (day: Day, { weatherGaps }: Schedule): ChartDay => ({
  startMs: Date.parse(day.date),
  endMs: Date.parse(day.date) + DAY_MS,
  label: withWeekday(day.date),
  windMps: day.meanHubWindSpeedMps,
  directionDeg: day.windDirectionDeg,
  waveM: day.maxWaveHeightM,
  worstWindMps: day.worstHubWindSpeedMps,
  worstWaveM: day.worstWaveHeightM,
  provisional: day.provisional,
  closedBy: day.closedBy.map((rule) => ({
    limit: rule.replaceAll('-', ' '),
    lacksData: lacksData(rule, day, weatherGaps),
  })),
  shiftHourCount: day.shiftHourCount,
  workableHourCount: day.workableHourCount,
  down: day.turbinesDown,
  lostEnergyMwh: day.lostEnergyMwh,
  wakeLossPercents: day.wakeLossShares.map((share) => Math.round(share * 1000) / 10),
  rose: day.windRose,
});

/** The search's score holds prices for lateness, waiting and moves, which no reported figure does. */
function scoreLabel({ solver, objective, cost, lostEnergyMwh }: Schedule): string {
  const [name, unit, figure] =
    objective === Objective.COST
      ? ['Cost', cost?.currency, cost?.total]
      : ['Lost energy', 'MWh', lostEnergyMwh];
  const best = solver?.convergence.at(-1)?.best ?? NaN;
  return titled(Math.abs(best - (figure ?? NaN)) <= 1e-6 * Math.abs(best) ? name : 'Search’s score', unit);
}

const convergence = (schedule: Schedule): ChartData['convergence'] => ({
  stepLabel: schedule.solver?.solver === Solver.GENETIC ? 'Generation' : 'Round',
  valueLabel: scoreLabel(schedule),
  points: schedule.solver?.convergence.map(({ step, best, mean }) => ({ step, best, mean })) ?? [],
});
