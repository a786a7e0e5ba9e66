// What only a search knows of its schedule. Scoring the schedule again does not bring it back, so the board keeps it.
import type { MissedJob, Schedule } from '@lull/contracts';
import { Clock } from '@lull/report';
import { mwh } from '@lull/report/numbers';
import { isSameJob } from './job-name';

export type Findings = Pick<
  Schedule,
  'baselines' | 'savings' | 'solver' | 'lateJobs' | 'unplannedJobs' | 'lostEnergyMwh' | 'now'
>;

export function findingsOf(schedule: Schedule): Findings {
  const { baselines, savings, solver, lateJobs, unplannedJobs, lostEnergyMwh, now } = schedule;
  return { baselines, savings, solver, lateJobs, unplannedJobs, lostEnergyMwh, now };
}

/** A move changes what the schedule loses, and leaves the baselines as they were. So each saving shrinks by as much. */
export function afterMove(found: Findings, change: { energyMwh: number; cost?: number }): Findings {
  const savings = found.savings.map((saving) => {
    const energyMwh = saving.energyMwh - change.energyMwh;
    const baselineMwh = found.lostEnergyMwh + saving.energyMwh;
    const scaled = (value?: number) =>
      value === undefined || saving.energyMwh === 0 ? undefined : (value * energyMwh) / saving.energyMwh;
    return {
      ...saving,
      energyMwh,
      percent: baselineMwh === 0 ? 0 : (100 * energyMwh) / Math.abs(baselineMwh),
      money: saving.money === undefined || change.cost === undefined ? undefined : saving.money - change.cost,
      equivalentHours: scaled(saving.equivalentHours),
      fullLoadHours: scaled(saving.fullLoadHours),
      annualProductionPercent: scaled(saving.annualProductionPercent),
    };
  });
  return {
    ...found,
    savings,
    lostEnergyMwh: found.lostEnergyMwh + change.energyMwh,
    solver: found.solver && { ...found.solver, provenOptimal: false },
    lateJobs: [],
    unplannedJobs: [],
  };
}

/** A scored schedule with a search's findings. Its own figures stay those of `evaluate`. */
export function withFindings(scored: Schedule, found: Findings | undefined): Schedule {
  if (found === undefined) return scored;
  const { baselines, savings, solver, lostEnergyMwh, now } = found;
  if (mwh(lostEnergyMwh) !== mwh(scored.lostEnergyMwh)) {
    const when = now ? ` of ${new Clock(scored).time(now)}` : '';
    const caveat = `The baselines and savings are those of the search${when}, when the schedule lost ${mwh(lostEnergyMwh)}. The plan or the weather has changed since.`;
    return {
      ...{ ...scored, baselines, savings },
      solver: solver && { ...solver, provenOptimal: false },
      assumptions: [...scored.assumptions, caveat],
    };
  }
  const explained = (all: MissedJob[], known: MissedJob[]): MissedJob[] =>
    all.map(
      (job) => known.find((one) => isSameJob(job, one) && one.lateDayCount === job.lateDayCount) ?? job,
    );
  return {
    ...{ ...scored, baselines, savings, solver },
    lateJobs: explained(scored.lateJobs, found.lateJobs),
    unplannedJobs: explained(scored.unplannedJobs, found.unplannedJobs),
  };
}
