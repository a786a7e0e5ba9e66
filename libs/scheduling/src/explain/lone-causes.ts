import { wholeShiftOf } from '../jobs/shifts';
import { Model, type ModelJob } from '../model/model';
import type { Job } from '../plan';
import { barriersOf, RULES } from '../rules';
import { lacksWind } from '../rules/known-loss';
import { isHopeless } from '../search/relaxation';
import { brokenAlone, firstStartHour, spreadOver, startsOf, whyFirstStart, whyNoDate } from './causes';
import { onTime } from './on-time';

/** The starts that are looked at to tell what stands in one job's way. */
const SAMPLED_STARTS = 5;

/** Why a job is late or left out, and what would help. */
export interface Cause {
  reason: string;
  cure: string;
}

export const LATER_DATE = 'Give it a later date.';
export const UNPIN = 'Move or remove its pin.';

const cureFor = (rule: string): string | undefined =>
  RULES.find(({ ids }) => ids.includes(rule))?.cures?.[rule];

/** Tells what keeps a job from being on time even with no other work in its way. */
export class LoneCauses {
  /** The same plan with every job interruptible. It is made when it is first needed. */
  private split?: Model;

  constructor(private readonly model: Model) {}

  /** Undefined if nothing does. */
  of(task: ModelJob): Cause | undefined {
    const { model } = this;
    const { plan } = model;
    const { job } = task;
    const noDate = whyNoDate(plan, job);
    const cause = this.ofNoWeather(job) ?? this.ofClosedPin(job);
    if (cause) return cause;
    if (noDate) return { reason: noDate, cure: job.pinnedHour === undefined ? LATER_DATE : UNPIN };
    if (!isHopeless(model, onTime(model, task))) return undefined;
    const broken = brokenAlone(plan, job, spreadOver(startsOf(plan, job), SAMPLED_STARTS)).at(0)?.[0];
    const cure = (broken && cureFor(broken.rule)) ?? LATER_DATE;
    return {
      reason: `even alone, it cannot be done within its dates${broken ? `; for instance, ${broken.message}` : ''}`,
      cure: this.fitsIfSplit(task) ? `${cure.slice(0, -1)}, or make it interruptible.` : cure,
    };
  }

  private ofNoWeather(job: Job): Cause | undefined {
    const { plan } = this.model;
    const { calendar } = plan;
    const first = firstStartHour(plan, job);
    let end = calendar.hourCount;
    while (end > 0 && lacksWind(plan, end - 1)) end--;
    if (first < end || end === 0 || end === calendar.hourCount) return undefined;
    return {
      reason: `it cannot start before ${whyFirstStart(plan, job)}, ${calendar.format(first)}, and the weather ends at ${calendar.format(end)}`,
      cure: cureFor('unknown-wind') ?? '',
    };
  }

  /** Undefined unless the job has a pin that it cannot keep, whatever else is done. */
  ofClosedPin(job: Job): Cause | undefined {
    const { plan } = this.model;
    const { calendar } = plan;
    const broken =
      job.pinnedHour === undefined ? undefined : brokenAlone(plan, job, startsOf(plan, job)).at(0)?.[0];
    if (broken && job.pinnedHour !== undefined)
      return {
        reason: `it is pinned to ${calendar.format(job.pinnedHour)}, and there ${broken.message}`,
        cure: UNPIN,
      };
    const barriers = job.pinnedDays ? barriersOf(plan, job) : [];
    for (const day of job.pinnedDays?.filter((one) => calendar.days[one]) ?? []) {
      const hours = wholeShiftOf(calendar, job, day).filter((hour) => hour >= plan.nowHour);
      const causes = hours.map((hour) => barriers.find(({ closes }) => closes([hour]))?.cause);
      if (hours.length > 0 && causes.every(Boolean))
        return {
          reason: `it is pinned to a visit on ${calendar.days[day].date}, which ${causes[0]} closes`,
          cure: UNPIN,
        };
    }
    return undefined;
  }

  private fitsIfSplit({ job, index }: ModelJob): boolean {
    const { plan } = this.model;
    if (job.interruptible || job.length.count === 1) return false;
    this.split ??= new Model({ ...plan, jobs: plan.jobs.map((one) => ({ ...one, interruptible: true })) });
    return !isHopeless(this.split, onTime(this.split, this.split.jobs[index]));
  }
}
