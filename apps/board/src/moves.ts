import { Objective, type DayMove, type Schedule, type Violation } from '@lull/contracts';
import { plural, remember } from '@lull/foundation';
import { jobKey } from '@lull/report';
import { isCrowding } from '@lull/scheduling';
import { sentence } from '@lull/report/wording';
import { changeText } from './amounts';
import { dayOf, isoDay, shortDay } from './dates';
import { afterMove } from './findings';
import { isSameJob, jobName } from './job-name';
import type { Job, MovePrice } from './protocol';
import { Refusal } from './refusal';
import type { Draft } from './schedules';
import { seaStateOn } from './view/sea-state';
import { WallClock } from './view/wall-clock';
import type { Workspace } from './workspace';

/** A job, or with `visitDayMs` only its work on that day. */
export interface Held {
  job: Job;
  visitDayMs?: number;
}

/** Prices and makes moves in one schedule. */
export class Moves {
  private readonly asked = new Map<string, Promise<DayMove[]>>();
  private readonly wall: WallClock;

  constructor(
    private readonly files: Workspace,
    private readonly input: Draft,
    private readonly scored: Schedule,
  ) {
    this.wall = new WallClock(scored.timeZone);
  }

  async prices(held: Held): Promise<MovePrice[]> {
    return (await this.days(held)).map(
      ({ date, work, lostEnergyChangeMwh, costChange, scoreChange, lateDayCount, rule, reason }) =>
        lostEnergyChangeMwh === undefined || work.length === 0
          ? {
              dayMs: Date.parse(date),
              reason: this.why({ date, rule, reason }),
              isCrowded: rule === '' || isCrowding(rule),
            }
          : {
              dayMs: Date.parse(date),
              work: work.map(this.wall.span),
              energyMwh: lostEnergyChangeMwh,
              cost: costChange,
              score:
                scoreChange ??
                (this.scored.objective === Objective.COST ? (costChange ?? 0) : lostEnergyChangeMwh),
              lateDayCount,
            },
    );
  }

  /** The schedule after a move, scored in full. Refused if it breaks a rule that held before. */
  async move(held: Held, dayMs: number) {
    const { job } = held;
    const refusal = (why: string): Refusal =>
      new Refusal(`${jobName(job)} cannot go on ${shortDay(dayMs)}. ${why}`);
    if (job.status === 'done') throw refusal('Its work is past.');
    const day = (await this.days(held)).find(({ date }) => date === isoDay(dayMs));
    if (day === undefined)
      throw refusal(
        dayMs < dayOf(this.wall.ms(this.scored.now))
          ? 'That day is past.'
          : 'That day is outside the job’s dates.',
      );
    const start = day.work.at(0)?.start;
    if (start === undefined) throw refusal(this.why(day));

    const moved = {
      campaign: job.campaign,
      turbine: job.turbine,
      start: start.toISOString(),
      work: day.work,
    };
    const input = {
      ...this.input,
      digest: undefined,
      jobs: [...this.input.jobs.filter((one) => !isSameJob(one, job)), moved],
    };
    const schedule = await this.files.evaluate(input);
    const nameOf = (violation: Violation): string => `${violation.rule} ${jobKey(violation)}`;
    const before = new Set(this.scored.violations.map(nameOf));
    const fresh = schedule.violations.find((violation) => !before.has(nameOf(violation)));
    if (fresh)
      throw refusal(isSameJob(fresh, job) ? sentence(fresh.message) : `${jobName(fresh)}: ${fresh.message}.`);

    if (this.bygones(schedule) !== this.bygones(this.scored))
      throw refusal('Its trip or its work would have had to start by now.');

    const change = {
      energyMwh: schedule.lostEnergyMwh - this.scored.lostEnergyMwh,
      cost: schedule.cost && this.scored.cost && schedule.cost.total - this.scored.cost.total,
    };
    const lateDayCount = schedule.lateJobs.find((one) => isSameJob(one, job))?.lateDayCount;
    const late = lateDayCount ? ` It is ${plural(lateDayCount, 'day')} late there.` : '';
    const what = `${held.visitDayMs === undefined ? '' : 'a visit of '}${jobName(job)} to ${shortDay(dayMs)}`;
    return {
      draft: {
        ...input,
        found: input.found && afterMove(input.found, change),
        draggedKeys: [...new Set([...(input.draggedKeys ?? []), job.key])],
      },
      schedule,
      label: `move ${what}`,
      told: `Moved ${what}: ${changeText(change, schedule.cost?.currency ?? '')}.${late}`,
    };
  }

  /** A score's present lags the clock by up to an hour. This is what a schedule has starting in between. */
  private bygones({ jobs, daySheets }: Schedule): string {
    const { now } = this.files.present;
    const [fromMs, untilMs] = [Number(this.scored.now), Number(now)];
    const isBetween = (time?: Date): boolean =>
      !!time && time.getTime() >= fromMs && time.getTime() < untilMs;
    return JSON.stringify([
      jobs.flatMap((job) => (job.visits.some(({ start }) => isBetween(start)) ? jobKey(job) : [])),
      daySheets.flatMap(({ vessel, departure, calls }) =>
        [departure, ...calls.map(({ time }) => time)].filter(isBetween).map((time) => [vessel, time]),
      ),
    ]);
  }

  private why({ date, rule, reason }: Pick<DayMove, 'date' | 'rule' | 'reason'>): string {
    return `${sentence(isCrowding(rule) ? `with it there, ${reason}` : reason)} ${rule === 'vessel-weather' ? seaStateOn(date, this.scored) : ''}`.trim();
  }

  private days({ job, visitDayMs }: Held): Promise<DayMove[]> {
    const date = visitDayMs === undefined ? undefined : isoDay(visitDayMs);
    const key = `${job.key}${date}`;
    const asked = remember(this.asked, key, () =>
      this.files.priceMoves(this.input, { campaign: job.campaign, turbine: job.turbine, date }),
    );
    asked.catch(() => this.asked.delete(key));
    return asked;
  }
}
