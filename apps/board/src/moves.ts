import type { DayMove, Schedule, ScheduleInput, Violation } from '@lull/contracts';
import { plural, remember } from '@lull/foundation';
import { jobKey } from '@lull/report';
import { changeText } from './amounts';
import { isoDay, shortDay } from './dates';
import { isSameJob, jobName } from './job-name';
import type { Job, MovePrice } from './protocol';
import { Refusal } from './refusal';
import { seaStateOn } from './view/sea-state';
import { sentence } from './view/sentence';
import { WallClock } from './view/wall-clock';
import type { Workspace } from './workspace';

/** The rules that other jobs' places decide. A day that is not settled has none. */
const CROWDING = new Set([
  '',
  'after',
  'grid-cap',
  'max-concurrent',
  'one-job-at-a-time',
  'sailing-time',
  'skills',
  'team-move',
  'technicians',
  'vessel-overlap',
  'vessel-seats',
]);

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
    private readonly input: ScheduleInput,
    private readonly scored: Schedule,
  ) {
    this.wall = new WallClock(scored.timeZone);
  }

  async prices(held: Held, now: Date): Promise<MovePrice[]> {
    return (await this.days(held, now)).map(
      ({ date, work, lostEnergyChangeMwh, costChange, rule, reason }) =>
        lostEnergyChangeMwh === undefined || work.length === 0
          ? {
              dayMs: Date.parse(date),
              reason: this.why({ date, rule, reason }),
              isCrowded: CROWDING.has(rule),
            }
          : {
              dayMs: Date.parse(date),
              work: work.map(this.wall.span),
              energyMwh: lostEnergyChangeMwh,
              cost: costChange,
            },
    );
  }

  /** The schedule after a move, scored in full. Refused if it breaks a rule that held before. */
  async move(held: Held, dayMs: number, now: Date) {
    const { job } = held;
    const refusal = (why: string): Refusal =>
      new Refusal(`${jobName(job)} cannot go on ${shortDay(dayMs)}. ${why}`);
    const day = (await this.days(held, now)).find(({ date }) => date === isoDay(dayMs));
    if (day === undefined)
      throw refusal(dayMs < this.wall.ms(now) ? 'That day is past.' : 'That day is outside the job’s dates.');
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

    const change = {
      energyMwh: schedule.lostEnergyMwh - this.scored.lostEnergyMwh,
      cost: schedule.cost && this.scored.cost && schedule.cost.total - this.scored.cost.total,
    };
    const lateDayCount = schedule.lateJobs.find((one) => isSameJob(one, job))?.lateDayCount;
    const late = lateDayCount ? ` It is ${plural(lateDayCount, 'day')} late there.` : '';
    const what = `${held.visitDayMs === undefined ? '' : 'a visit of '}${jobName(job)} to ${shortDay(dayMs)}`;
    return {
      input,
      schedule,
      label: `move ${what}`,
      told: `Moved ${what}: ${changeText(change, schedule.cost?.currency ?? '')}.${late}`,
    };
  }

  private why({ date, rule, reason }: Pick<DayMove, 'date' | 'rule' | 'reason'>): string {
    return `${sentence(rule && CROWDING.has(rule) ? `with it there, ${reason}` : reason)} ${rule === 'vessel-weather' ? seaStateOn(date, this.scored, this.wall) : ''}`.trim();
  }

  /** The schedule's own `now` is that of its last replan, so the hours since then are closed here. */
  private async days({ job, visitDayMs }: Held, now: Date): Promise<DayMove[]> {
    const date = visitDayMs === undefined ? undefined : isoDay(visitDayMs);
    const key = `${job.key}${date}`;
    const asked = remember(this.asked, key, () =>
      this.files.priceMoves(this.input, { campaign: job.campaign, turbine: job.turbine, date }),
    );
    asked.catch(() => this.asked.delete(key));
    const pastOf = (work: DayMove['work']): string =>
      JSON.stringify(
        work
          .filter(({ start }) => Number(start) < Number(now))
          .map(({ start, end }) => [start, Math.min(Number(end), Number(now))]),
      );
    const worked = pastOf(this.scored.jobs.find((one) => isSameJob(one, job))?.work ?? []);
    const today = this.wall.zone.formatDate(now.getTime());
    return (await asked).map((day) => {
      if (day.date >= today && (day.work.length === 0 || pastOf(day.work) === worked)) return day;
      const reason =
        day.date < today
          ? 'That day is past.'
          : 'That would change hours that are past. Replan first, to bring the schedule up to now.';
      return { ...day, work: [], rule: 'past', reason };
    });
  }
}
