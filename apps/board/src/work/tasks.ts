import * as lull from '@lull/api';
import type { Schedule, ScheduleInput } from '@lull/contracts';
import { toFailure, type RunControl } from '@lull/contracts/ports';
import { notingNamedFiles, readSchedule, recogniseFiles } from '@lull/plan-file';
import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { stampOf, type Stamps } from '../files/stamps';

export interface Setup {
  planPath: string;
  server?: string;
  effort?: lull.PlanOptions['effort'];
  /** True if the plan need not exist yet. */
  canSetUp?: boolean;
}

/** What a plan that is not yet the board's would give. */
export interface Trial extends Pick<lull.LoadedPlan, 'plan' | 'warnings' | 'files'> {
  schedule?: Schedule;
}

/** What stands for the content of a plan's `weather.files`, and when the last of them was saved. */
function weatherOf({ weather }: lull.LoadedPlan, paths: string[]) {
  const files = weather?.files ?? [];
  const names = new Set(files.map(({ header }) => basename(header.name)));
  const savedMs = paths.map((path) => (names.has(basename(path)) ? statSync(path).mtimeMs : 0));
  return {
    weatherDigest: files.reduce((hash, { bytes }) => hash.update(bytes), createHash('sha256')).digest('hex'),
    weatherSavedMs: Math.max(0, ...savedMs),
  };
}

/** All that the board asks of Lull, through the API that the commands use. It runs on a thread of its own. */
export function createTasks({ planPath, server, effort }: Setup, control: RunControl) {
  let session: Promise<lull.Session> | undefined;
  let current: lull.LoadedPlan | undefined;
  const loaded = (): lull.LoadedPlan => {
    if (current === undefined) throw new Error('The plan is not loaded.');
    return current;
  };
  const options = async (plan: lull.LoadedPlan) => ({
    session: await (session ??= lull.openSession(plan, { server })),
    signal: control.abort,
  });

  return {
    /** Reads the plan. Each file is stamped before it is read, even if the plan is broken, so no change is missed. */
    async load() {
      const stamps: Stamps = new Map([[planPath, stampOf(planPath)]]);
      const stamp = (path: string): void => void (stamps.has(path) || stamps.set(path, stampOf(path)));
      try {
        current = await notingNamedFiles(stamp, () => lull.loadPlan(planPath));
        return {
          stamps,
          read: {
            plan: current.plan,
            warnings: current.warnings,
            ...weatherOf(current, [...stamps.keys()]),
          },
        };
      } catch (error) {
        current = undefined;
        return { stamps, failure: toFailure(error) };
      }
    },

    /** Throws unless the plan at `path` could take the place of the board's. */
    async tryOut(path: string, given: ScheduleInput | undefined, now: Date): Promise<Trial> {
      const trial = await lull.loadPlan(path);
      const schedule = given && (await lull.evaluate(trial, given, { ...(await options(trial)), now }));
      return { plan: trial.plan, warnings: trial.warnings, files: trial.files, schedule };
    },

    recognise: recogniseFiles,

    readSchedule: (path: string) => readSchedule(path, loaded().plan),

    evaluate: async (schedule: ScheduleInput, now: Date, withHours: boolean) =>
      lull.evaluate(loaded(), schedule, { ...(await options(loaded())), now, withHours }),

    priceMoves: async (schedule: ScheduleInput, job: lull.MovedJob, now: Date) =>
      lull.priceMoves(loaded(), schedule, job, { ...(await options(loaded())), now }),

    writeOutputs: (schedule: Schedule, folder: string) => lull.writeOutputs(loaded(), schedule, folder),

    publish: async (schedule: Schedule) => lull.publishSchedule(schedule, await options(loaded())),

    async plan(previous: ScheduleInput | undefined, now: Date): Promise<Schedule> {
      const { stop, onProgress } = control;
      const fresh = await lull.loadPlan(planPath);
      return lull.plan(fresh, {
        ...(await options(fresh)),
        previous,
        now,
        effort,
        stop,
        onProgress,
        draft: true,
      });
    },

    close: async () => (await session?.catch(() => undefined))?.close(),
  };
}

export type Tasks = ReturnType<typeof createTasks>;
