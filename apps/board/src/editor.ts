import type { MissedJob, Schedule, ScheduleInput } from '@lull/contracts';
import { plural } from '@lull/foundation';
import type { Action } from './actions';
import { isoDay } from './dates';
import { editPlanBytes } from './files/plan-text';
import { sameContent } from './files/whole-file';
import { History } from './history';
import { isSameJob } from './job-name';
import { Moves } from './moves';
import * as planEdits from './plan-edits';
import type { Job, MovePrice, View } from './protocol';
import { Refusal } from './refusal';
import { inputOf } from './schedules';
import { asRevisionOf, changedJobs } from './view/changes';
import { viewOf } from './view/view';
import type { Scored, Workspace } from './workspace';

/** What each action does to the files. Each gives what the planner is told, or throws a `Refusal`. */
export class Editor {
  history = new History();
  private drawn?: { of: Scored; view: View; moves: Moves };
  /** What only a search knows of its schedule, for as long as that schedule and its plan are on the board. */
  private found?: { on?: Scored['plan']; input: ScheduleInput; schedule: Schedule };

  constructor(private readonly files: Workspace) {}

  /** The schedule on the board, if there is one. */
  get view(): View | undefined {
    return this.files.scored?.shown && this.ready().view;
  }

  prices(key: string, visitDayMs?: number): Promise<MovePrice[]> {
    return this.ready().moves.prices({ job: this.job(key), visitDayMs }, this.files.present.now);
  }

  async carryOut(action: Exclude<Action, { kind: 'replan' }>): Promise<string> {
    if (action.kind === 'undo' || action.kind === 'redo') return this.travel(action.kind);
    const { plan, listed, shown, moves } = this.ready();
    const { accepted, isDraft, present } = this.files;
    switch (action.kind) {
      case 'move': {
        const held = { job: this.job(action.key), visitDayMs: action.visitDayMs };
        const { input, schedule, label, told } = await moves.move(held, action.dayMs, present.now);
        await this.changeSchedule(label, input, schedule);
        return told;
      }
      case 'pin': {
        const job = this.job(action.key);
        const placed = shown.jobs.find((one) => isSameJob(one, job));
        return this.changePlan(
          planEdits.pin(plan, listed, job, action.dayMs === undefined ? placed?.start : isoDay(action.dayMs)),
        );
      }
      case 'unpin':
        return this.changePlan(planEdits.unpin(listed, this.job(action.key)));
      case 'report':
        return this.changePlan(planEdits.report(listed, this.job(action.key), action.hoursLeft));
      case 'failure':
        return this.changePlan(planEdits.failure(plan, action));
      case 'discard':
        if (!accepted || !isDraft) throw new Refusal('There is no accepted schedule to go back to.');
        await this.changeSchedule('discard the draft', accepted.input);
        return 'Discarded the draft. Pins, reports and repairs stay in the plan file.';
      case 'restore':
        await this.changeSchedule(
          `open revision ${action.revision}`,
          await this.files.readRevision(action.revision),
        );
        return `Revision ${action.revision} is on the board, scored on today’s plan and weather.`;
      default:
        return this.accept();
    }
  }

  /** Makes a search's result the draft. `on` is the plan as it stood when the search began. */
  async takeReplan(schedule: Schedule, on?: Scored['plan']): Promise<string> {
    const [input, before] = [inputOf(schedule), this.files.scored?.shown];
    this.found = { on, input, schedule };
    await this.changeSchedule('replan', input);
    const what = before
      ? `Replanned: ${plural(changedJobs(before, schedule).length, 'job')} changed`
      : 'Here is a first schedule';
    const how = schedule.solver?.stoppedEarly ? ', the best found before the stop' : '';
    return `${what}${how}.${this.files.isDraft ? ' Look it over, then accept it.' : ''}`;
  }

  private ready() {
    const { files } = this;
    const { scored, current, planBytes, present } = files;
    if (!scored?.shown || !current || !planBytes) throw new Refusal('There is no schedule on the board.');
    const { plan, listed, shown } = scored;
    if (this.drawn?.of !== scored) {
      const warnings = [...(present.warning ? [present.warning] : []), ...scored.warnings];
      const view = viewOf({ ...scored, warnings, shown: this.withFindings(shown) });
      this.drawn = { of: scored, view, moves: new Moves(files, current, shown) };
    }
    return { ...this.drawn, current, planBytes, plan, listed, shown };
  }

  private job(key: string): Job {
    const job = this.ready().view.jobs.find((one) => one.key === key);
    if (job === undefined) throw new Refusal('The plan has no such job.');
    return job;
  }

  /** Adds what the search found to the score of the schedule on the board. The figures stay those of `evaluate`. */
  private withFindings(shown: Schedule): Schedule {
    const { found, files } = this;
    if (!found || found.on !== files.scored?.plan || found.input !== files.current) return shown;
    const { baselines, savings, solver, lateJobs, unplannedJobs } = found.schedule;
    const explained = (all: MissedJob[], known: MissedJob[]): MissedJob[] =>
      all.map((job) => known.find((other) => isSameJob(job, other)) ?? job);
    return {
      ...shown,
      ...{ baselines, savings, solver },
      lateJobs: explained(shown.lateJobs, lateJobs),
      unplannedJobs: explained(shown.unplannedJobs, unplannedJobs),
    };
  }

  private async changeSchedule(label: string, after: ScheduleInput, scored?: Schedule): Promise<void> {
    const before = this.files.current;
    await this.files.setDraft(after, scored);
    if (before) this.history.add({ label, of: 'schedule', before, after });
  }

  private async changePlan({ edit, label, told }: planEdits.PlanEdit): Promise<string> {
    const before = this.ready().planBytes;
    const after = editPlanBytes(before, edit);
    await this.files.tryOut(after);
    await this.files.setPlan(after);
    this.history.add({ label, of: 'plan', before, after });
    return told;
  }

  private async travel(direction: 'undo' | 'redo'): Promise<string> {
    const step = this.history[direction].at(-1);
    if (step === undefined) throw new Refusal(`There is nothing to ${direction}.`);
    const [from, to] = direction === 'undo' ? (['after', 'before'] as const) : (['before', 'after'] as const);
    if (step.of === 'schedule') await this.files.setDraft(step[to]);
    else if (sameContent(step[from], this.files.planBytes)) await this.files.setPlan(step[to]);
    else {
      this.history.forget('plan');
      throw new Refusal('The plan file has been changed since, so that step cannot be taken.');
    }
    this.history.took(direction);
    return `${direction === 'undo' ? 'Undone' : 'Redone'}: ${step.label}.`;
  }

  private async accept(): Promise<string> {
    const { files } = this;
    const [{ current, shown }, { now }] = [this.ready(), files.present];
    // If the hours since its last replan have kept every rule, a replan too would count them as worked.
    const isBehind = shown.violations.length === 0 && !(Number(current.now) >= Number(now));
    const latest = isBehind ? await files.evaluate({ ...current, now }) : shown;
    if (latest.violations.length > 0)
      throw new Refusal('A schedule that breaks a rule cannot be accepted. Replan first.');
    const [accepted, before] = [files.accepted?.input, files.scored?.accepted ?? shown];
    const revision = await files.accept({
      ...this.withFindings(latest),
      digest: current.digest ?? '',
      ...(accepted && asRevisionOf(accepted, before, latest)),
    });
    this.history = new History();
    return `Accepted as revision ${revision}, and written to ${files.revisions.folder}.`;
  }
}
