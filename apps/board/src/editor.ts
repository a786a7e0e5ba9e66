import { scheduleInputOf, type Schedule } from '@lull/contracts';
import { plural } from '@lull/foundation';
import { revisionName } from '@lull/report/wording';
import { dirname, sep } from 'node:path';
import type { Action, FileAction } from './actions';
import { isoDay } from './dates';
import { removeOverrule, setOverrule } from './edits/overrules';
import { pin, pinVisit, unpin } from './edits/pins';
import { bestEffort, type PlanEdit } from './edits/plan-edit';
import { addRepair, changeRepair, mergeRepair, removeRepair } from './edits/repairs';
import { clearReport, closeDay, report } from './edits/reports';
import type { Notes } from './files/notebook';
import { editPlanBytes } from './files/plan-text';
import { findingsOf, withFindings } from './findings';
import { History, reversed, type Step } from './history';
import { isSameJob } from './job-name';
import { Moves } from './moves';
import type { Job, Message, MovePrice, View } from './protocol';
import { Refusal } from './refusal';
import { broughtUpTo, isSameWork, withJobRenamed, withoutJob, type Draft } from './schedules';
import { asRevisionOf, firmChangeCount } from './view/changed-jobs';
import { twinKey } from './view/twins';
import { viewOf } from './view/view';
import { WallClock } from './view/wall-clock';
import type { Scored, Workspace } from './workspace';

type Edit = Exclude<Action, FileAction | { kind: 'replan' }>;

/** After these edits the schedule is out of date, or could be better. */
const CALL_FOR_REPLAN = new Set<Edit['kind']>([
  'report',
  'close-day',
  'failure',
  'remove-failure',
  'merge',
  'overrule',
  'remove-overrule',
]);

/** What each action does to the files. Each gives what the planner is told, or throws a `Refusal`. */
export class Editor {
  history = new History();
  private drawn?: { of: Scored; view: View; moves: Moves };

  constructor(private readonly files: Workspace) {}

  /** The schedule on the board, if there is one. */
  get view(): View | undefined {
    return this.files.scored?.shown && this.ready().view;
  }

  get isDraft(): boolean {
    const { accepted, draft } = this.files;
    if (accepted === undefined) return draft !== undefined;
    return !!this.view?.changes.length || (draft !== undefined && !isSameWork(draft.input, accepted.input));
  }

  get whyNoAccept(): string | undefined {
    const { view, isDraft } = this;
    if (view === undefined) return 'There is no schedule on the board.';
    if (view.brokenRules.length > 0) return 'A schedule that breaks a rule cannot be accepted. Replan first.';
    if (view.jobs.some(({ status }) => status === 'new'))
      return 'A new job is not planned yet. Replan first.';
    if (view.jobs.some((job) => job.lacksHours))
      return 'Work that was not done has no new place yet. Replan first.';
    return isDraft || !this.files.accepted?.whole ? undefined : 'Nothing has changed since the last accept.';
  }

  prices(key: string, visitDayMs?: number): Promise<MovePrice[]> {
    return this.ready().moves.prices({ job: this.job(key), visitDayMs });
  }

  async carryOut(action: Edit): Promise<Message> {
    const text = await this.textAfter(action);
    const replan: Message['next'] = { label: 'Replan now', actions: [{ kind: 'replan' }] };
    return { tone: 'done', text, next: CALL_FOR_REPLAN.has(action.kind) ? replan : undefined };
  }

  /** Makes a search's result the draft. */
  async takeReplan(schedule: Schedule): Promise<string> {
    const before = this.files.scored?.shown;
    await this.changeDraft('replan', { ...scheduleInputOf(schedule), found: findingsOf(schedule) });
    const what = before
      ? `Replanned: ${plural(firmChangeCount(before, schedule), 'job')} changed on the days that the forecast covers`
      : 'Here is a first schedule';
    const how = schedule.solver?.stoppedEarly ? ', the best found before the stop' : '';
    return `${what}${how}.${this.isDraft ? ' Look it over, then accept it.' : ''}`;
  }

  private async textAfter(action: Edit): Promise<string> {
    if (action.kind === 'undo' || action.kind === 'redo') return this.travel(action.kind);
    if (action.kind === 'best-effort') return this.changePlan(bestEffort());
    const { plan, keys, notes, shown, moves, view, current } = this.ready();
    const { accepted, draft, present } = this.files;
    const wall = new WallClock(plan.timeZone);
    switch (action.kind) {
      case 'move': {
        const moved = await moves.move(
          { job: this.job(action.key), visitDayMs: action.visitDayMs },
          action.dayMs,
        );
        await this.changeDraft(moved.label, moved.draft, moved.schedule);
        return moved.told;
      }
      case 'pin': {
        const job = this.job(action.key);
        const start = shown.jobs.find((one) => isSameJob(one, job))?.start;
        const at = action.dayMs === undefined ? start && wall.text(start) : isoDay(action.dayMs);
        return this.changePlan(pin(keys, job, at));
      }
      case 'pin-visit':
        return this.changePlan(pinVisit(this.job(action.key), action.dayMs));
      case 'unpin':
        return this.changePlan(unpin(keys, this.job(action.key), action.visitDayMs));
      // A draft's records show which export a report was made on, so that a later one can overrule it.
      case 'report':
        return action.hoursLeft === undefined
          ? this.changePlan(clearReport(keys, this.job(action.key)))
          : this.changePlan(
              report(keys, this.job(action.key), action.hoursLeft, wall.text(present.now)),
              broughtUpTo(current, shown),
            );
      case 'close-day': {
        if (view.dayToClose?.dayMs !== action.dayMs)
          throw new Refusal('That day is not waiting to be closed.');
        const edit = closeDay(
          keys,
          view.dayToClose,
          new Map(action.outcomes.map((one) => [one.key, one.outcome])),
        );
        const after = edit.edits.length > 0 ? broughtUpTo(current, shown) : undefined;
        return this.changePlan(edit, after, { closedDate: isoDay(action.dayMs) });
      }
      case 'failure': {
        const formerNames = [...current.jobs, ...(accepted?.input.jobs ?? [])].map(
          ({ campaign }) => campaign,
        );
        if (action.key === undefined) return this.changePlan(addRepair(plan, action, formerNames));
        const job = this.job(action.key);
        const after = action.turbine === job.turbine ? undefined : withoutJob(current, job);
        return this.changePlan(changeRepair(keys, job, action), after);
      }
      case 'remove-failure': {
        const job = this.job(action.key);
        return this.changePlan(removeRepair(keys, job), withoutJob(current, job));
      }
      case 'merge':
      case 'keep-apart': {
        const [job, order] = [this.job(action.key), this.job(action.orderKey)];
        if (!view.twins.some((twin) => twinKey(twin) === twinKey(action)))
          throw new Refusal('Those are not a reported repair and an order for the same turbine.');
        if (action.kind === 'merge')
          return this.changePlan(mergeRepair(keys, job, order), withJobRenamed(current, job, order));
        const told = `${job.turbine} keeps both repairs.`;
        const keptApart = [...(notes.keptApart ?? []), twinKey(action)];
        return this.changePlan({ edits: [], label: 'keep both repairs', told }, undefined, { keptApart });
      }
      case 'overrule':
        return this.changePlan(setOverrule(keys, action.overrule, action.id));
      case 'remove-overrule':
        return this.changePlan(removeOverrule(keys, action.id));
      case 'discard':
        if (!accepted) throw new Refusal('There is no accepted schedule to go back to.');
        if (!draft)
          throw new Refusal('These changes follow from the plan’s files, so there is no draft to discard.');
        await this.changeDraft('discard the draft', accepted.input);
        return 'Discarded the draft. Pins, reports, overrules and repairs stay in the plan file.';
      case 'restore':
        await this.changeDraft(
          `open revision ${action.revision}`,
          await this.files.readRevision(action.revision),
        );
        return `Revision ${action.revision} is on the board, scored on today’s plan and weather.`;
      default:
        return this.accept();
    }
  }

  private ready() {
    const { files } = this;
    const { scored, current, present } = files;
    if (!scored?.shown || !current) throw new Refusal('There is no schedule on the board.');
    const shown = withFindings(scored.shown, current.found);
    if (this.drawn?.of !== scored) {
      const folder = dirname(files.setup.planPath) + sep;
      const warnings = [present.warning ?? [], files.setupNote?.split('\n') ?? [], scored.warnings]
        .flat()
        .map((warning) => (warning.startsWith(folder) ? warning.slice(folder.length) : warning));
      const hasDraft = files.draft !== undefined;
      const view = viewOf({ ...scored, warnings, shown, current, hasDraft, written: files.accepted?.whole });
      this.drawn = { of: scored, view, moves: new Moves(files, current, shown) };
    }
    return { ...scored, ...this.drawn, current, shown };
  }

  private job(key: string): Job {
    const job = this.ready().view.jobs.find((one) => one.key === key);
    if (job === undefined) throw new Refusal('The plan has no such job.');
    return job;
  }

  private async changeDraft(label: string, after: Draft, scored?: Schedule): Promise<void> {
    const before = this.files.current;
    const step = { label, draft: { before: before ?? after, after } };
    await this.files.take(step, scored);
    if (before) this.history.add(step);
  }

  /** Edits the plan file, and with it the draft and the board's notes. */
  private async changePlan({ edits, label, told }: PlanEdit, draft?: Draft, notes?: Notes): Promise<string> {
    const { planBytes: before, current, notebook, setup } = this.files;
    if (before === undefined) throw new Refusal('There is no plan file.');
    const step: Step = { label, draft: draft && current && { before: current, after: draft } };
    if (edits.length > 0) {
      const after = editPlanBytes(before, ...edits);
      await this.files.tryOut(after, draft);
      step.files = [{ path: setup.planPath, before, after }];
    }
    if (notes) {
      const were = Object.fromEntries(Object.keys(notes).map((key) => [key, notebook.notes[key]]));
      step.notes = { before: were, after: notes };
    }
    await this.take(step);
    return told;
  }

  async take(step: Step): Promise<void> {
    await this.files.take(step);
    this.history.add(step);
  }

  private async travel(direction: 'undo' | 'redo'): Promise<string> {
    const step = this.history[direction].at(-1);
    if (step === undefined) throw new Refusal(`There is nothing to ${direction}.`);
    await this.files.take(direction === 'undo' ? reversed(step) : step).catch((error: unknown) => {
      if (error instanceof Refusal) this.history.forget('files');
      throw error;
    });
    this.history.took(direction);
    return `${direction === 'undo' ? 'Undone' : 'Redone'}: ${step.label}.`;
  }

  private async accept(): Promise<string> {
    const { files, whyNoAccept } = this;
    if (whyNoAccept) throw new Refusal(whyNoAccept);
    const { current, shown, accepted } = this.ready();
    const revision = await files.accept({
      ...shown,
      digest: current.digest ?? '',
      ...(accepted && files.accepted && asRevisionOf(files.accepted.input, accepted, shown)),
    });
    this.history = new History();
    return `Accepted as ${revisionName(revision)}, and written to ${files.revisions.folder}.`;
  }
}
