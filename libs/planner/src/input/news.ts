import {
  JobRecord,
  type DateRange,
  type JobProgress,
  type JobSpec,
  type Plan,
  type ScheduleInput,
} from '@lull/contracts';
import { groupBy, range } from '@lull/foundation';
import { firstOpenDayOf, type Calendar, type Job, type JobNews, type WorkPlan } from '@lull/scheduling';
import { keyOf, listJobs, specsOf, type NamedSpec } from './job-specs';
import type { Previous } from './previous';
import { instantMs, lastWorkingInstantMs } from './times';

/** What a plan's reports and exports say of its jobs, set beside what the previous schedule knew. */
export class News {
  /** For each job of the plan, what the next replan will compare with. They lack the hours left. */
  readonly records: JobRecord[];
  private readonly specs: NamedSpec[];
  private readonly known: Map<string, JobRecord>;
  private readonly reports: Map<string, JobProgress[]>;
  /** Whether the previous schedule was made since today's work began to count. */
  private readonly isSameDay: boolean;
  private readonly dayStartMs: number;
  private readonly byJob = new Map<number, JobNews>();
  private readonly lapsed: JobProgress[] = [];
  private readonly early: JobProgress[] = [];

  constructor(
    plan: Plan,
    private readonly work: WorkPlan,
    given: ScheduleInput | undefined,
    private readonly previous: Previous,
    private readonly now: Date | undefined,
  ) {
    const { calendar } = work;
    this.specs = specsOf(plan);
    this.known = new Map(given?.records.map((record) => [keyOf(record), record]));
    const specs = new Map(this.specs.map((named) => [keyOf(named), named.spec]));
    const isRepeat = (report: JobProgress): boolean =>
      report.repeatsOrder === true &&
      report.remainingHours === specs.get(keyOf(report))?.order?.remainingHours;
    this.reports = groupBy(
      plan.progress.filter((report) => !isRepeat(report)),
      keyOf,
    );
    this.dayStartMs = calendar.instantMs(calendar.startOfDay(firstOpenDayOf(work)));
    this.isSameDay = Number(given?.now) >= this.dayStartMs;
    this.records = this.specs.map((named) => this.recordOf(named));
    for (const job of work.jobs) this.byJob.set(job.id, this.newsOf(job));
  }

  of(job: Job): JobNews {
    return this.byJob.get(job.id) ?? {};
  }

  get warnings(): string[] {
    const sentences = [
      this.lapsed.length > 0 &&
        `The hours left that were reported for ${listJobs(this.lapsed)} no longer count, as the job's length or its order has changed since.`,
      this.early.length > 0 &&
        `The progress of ${listJobs(this.early)} is as of a time still to come, so it is not used. Check its asOf.`,
    ];
    return sentences.filter((sentence) => typeof sentence === 'string');
  }

  /** The first export of a day is taken to be there before anything is reported on that day. */
  private recordOf({ campaign, turbine, spec }: NamedSpec): JobRecord {
    const known = this.known.get(keyOf({ campaign, turbine }));
    const { days, workHours, order } = spec;
    const changeTime =
      !known || isAsKnown(known, spec)
        ? known?.changeTime
        : this.now && (this.isSameDay ? this.now : new Date(this.dayStartMs));
    return JobRecord.create({ campaign, turbine, days, workHours, order, changeTime });
  }

  private newsOf(job: Job): JobNews {
    const { calendar } = this.work;
    const { spec } = this.specs[job.id];
    const key = keyOf(this.specs[job.id]);
    const known = this.known.get(key);
    const reports = this.reports.get(key) ?? [];
    const latest = this.latestOf(reports);
    const saidMs = latest ? this.timeMsOf(latest) : Infinity;
    const hasLapsed =
      latest?.remainingHours !== undefined && saidMs < Number(this.records[job.id].changeTime);
    if (hasLapsed) this.lapsed.push(latest);
    const isChanged = known !== undefined && !isAsKnown(known, spec);
    const isOrder = spec.workType !== undefined;
    const exported = spec.order?.remainingHours;
    const isCounted =
      this.isSameDay &&
      known !== undefined &&
      hasSameLength(known, spec) &&
      known.order?.remainingHours === exported;
    return {
      report:
        latest && !hasLapsed
          ? {
              hoursLeft: latest.remainingHours ?? 0,
              asOfHour: saidMs < Infinity ? calendar.hourFrom(saidMs) : undefined,
            }
          : undefined,
      worked: reports
        .filter(({ worked }) => worked.length > 0)
        .map((report) => ({
          ...workedOf(report.worked, calendar),
          untilHour: calendar.hourFrom(this.timeMsOf(report)),
        })),
      exported:
        exported === undefined
          ? undefined
          : { hoursLeft: exported, isCounted: isCounted && !(hasLapsed && isChanged) },
      isRestated: known
        ? !hasSameLength(known, spec) || (hasLapsed && isChanged)
        : isOrder && this.previous.jobs.get(job.id)?.hoursLeft !== 0,
      orderStartHour: isOrder && spec.earliestStart !== undefined ? job.earliestHour : undefined,
      isOnHold: spec.onHold === true && spec.partsAvailable === undefined,
    };
  }

  /** Of the reports that say what is left, the one that counts. */
  private latestOf(reports: readonly JobProgress[]): JobProgress | undefined {
    const sorted = reports
      .filter(({ done, remainingHours }) => done || remainingHours !== undefined)
      .sort((a, b) => Math.sign(this.timeMsOf(a) - this.timeMsOf(b)));
    const isEarly = ({ asOf }: JobProgress): boolean =>
      asOf !== undefined && instantMs(asOf, this.work.calendar.zone) > Number(this.now);
    this.early.push(...sorted.filter(isEarly).slice(0, 1));
    return sorted.findLast((report) => !isEarly(report));
  }

  /** A date alone stands for the end of its work, or for the present until then. Infinity for a report with no time. */
  private timeMsOf({ asOf }: JobProgress): number {
    if (asOf === undefined) return Infinity;
    return Math.min(lastWorkingInstantMs(asOf, this.work.calendar), this.now?.getTime() ?? Infinity);
  }
}

const hasSameLength = (known: JobRecord, spec: JobSpec): boolean =>
  known.days === spec.days && known.workHours === spec.workHours;

const isAsKnown = (known: JobRecord, spec: JobSpec): boolean =>
  hasSameLength(known, spec) &&
  known.order?.status === spec.order?.status &&
  known.order?.remainingHours === spec.order?.remainingHours;

/** Times are rounded to the nearest hour. A range with no length names only its day. */
function workedOf(ranges: readonly DateRange[], calendar: Calendar): { days: number[]; hours: number[] } {
  const hourOf = (text: string): number => Math.round(calendar.exactHour(instantMs(text, calendar.zone)));
  const dayOf = (hour: number): number =>
    calendar.shiftDayOf(hour) >= 0 ? calendar.shiftDayOf(hour) : calendar.dayAt(hour);
  const byRange = ranges.map(({ from, until }) => {
    const all = range(calendar.clamp(hourOf(from)), calendar.clamp(hourOf(until)));
    // A whole day, or more, stands for its shifts.
    const hours = all.length < 24 ? all : all.filter((hour) => calendar.shiftDayOf(hour) >= 0);
    return { hours, days: hours.length > 0 ? hours.map(dayOf) : [calendar.dayAt(hourOf(from))] };
  });
  return {
    days: [...new Set(byRange.flatMap(({ days }) => days))],
    hours: byRange.flatMap(({ hours }) => hours),
  };
}
