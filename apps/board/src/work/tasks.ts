import * as lull from '@lull/api';
import type { Schedule, ScheduleInput } from '@lull/contracts';
import { toFailure, type RunControl } from '@lull/contracts/ports';
import { notingNamedFiles, readSchedule } from '@lull/plan-file';
import { stampOf, type Stamps } from '../files/stamps';
import { listedIn } from './listed';

export interface Setup {
  planPath: string;
  server?: string;
}

/** All that the board asks of Lull, through the API that the commands use. It runs on a thread of its own. */
export function createTasks({ planPath, server }: Setup, control: RunControl) {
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
            listed: listedIn(current, planPath),
            hasForecasts: current.forecasts !== undefined,
          },
        };
      } catch (error) {
        current = undefined;
        return { stamps, failure: toFailure(error) };
      }
    },

    /** Throws unless the plan at `path` could take the place of the board's. */
    async tryOut(path: string, schedule: ScheduleInput, now: Date): Promise<void> {
      const trial = await lull.loadPlan(path);
      await lull.evaluate(trial, schedule, { ...(await options(trial)), now });
    },

    readSchedule: (path: string) => readSchedule(path, loaded().plan),

    evaluate: async (schedule: ScheduleInput, now: Date, withHours: boolean) =>
      lull.evaluate(loaded(), schedule, { ...(await options(loaded())), now, withHours }),

    priceMoves: async (schedule: ScheduleInput, job: lull.MovedJob, now: Date) =>
      lull.priceMoves(loaded(), schedule, job, { ...(await options(loaded())), now }),

    writeOutputs: (schedule: Schedule, folder: string) => lull.writeOutputs(loaded(), schedule, folder),

    async plan(previous: ScheduleInput | undefined, now: Date): Promise<Schedule> {
      const { stop, abort: signal, onProgress } = control;
      return lull.plan(await lull.loadPlan(planPath), { previous, now, server, stop, signal, onProgress });
    },

    close: async () => (await session?.catch(() => undefined))?.close(),
  };
}

export type Tasks = ReturnType<typeof createTasks>;
