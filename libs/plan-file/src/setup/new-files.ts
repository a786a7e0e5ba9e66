import { InputError, messageOf } from '@lull/foundation';
import { lstat, mkdir, open, rm, rmdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { planJsonSchema } from '../schema/plan';

export interface NewFile {
  /** Its path inside the plan's folder. */
  name: string;
  content: string | Uint8Array;
}

const PLAN_NAME = 'plan.yaml';

/** Writes a plan, its schema and further files, and gives the paths, the plan's first. Writes all or nothing. */
export async function writeNewPlan(
  folder: string,
  planText: string,
  further: readonly NewFile[],
): Promise<string[]> {
  const files = [
    { name: PLAN_NAME, content: planText },
    { name: 'plan.schema.json', content: `${JSON.stringify(planJsonSchema(), null, 2)}\n` },
    ...further,
  ].map(({ name, content }) => ({ path: join(folder, name), content }));
  for (const { path } of files) await refuseExisting(path);

  const [written, madeFolders]: string[][] = [[], []];
  try {
    // The plan comes last, so that whoever finds it finds its files too.
    for (const { path, content } of files.toReversed()) {
      if (await mkdir(dirname(path), { recursive: true })) madeFolders.push(dirname(path));
      const handle = await open(path, 'wx');
      written.push(path);
      await handle.writeFile(content).finally(() => handle.close());
    }
    return files.map(({ path }) => path);
  } catch (error) {
    await Promise.all(written.map((path) => rm(path, { force: true })));
    for (const made of madeFolders.reverse()) await rmdir(made).catch(() => undefined);
    throw new InputError({
      reason: 'UNWRITABLE_OUTPUT',
      file: folder,
      problem: `cannot write here (${messageOf(error)})`,
      cure: 'Name a folder that you may write to.',
    });
  }
}

/** Throws if the folder has a plan already: worth knowing before any question is asked. */
export const refuseExistingPlan = (folder: string): Promise<void> => refuseExisting(join(folder, PLAN_NAME));

async function refuseExisting(file: string): Promise<void> {
  if ((await lstat(file).catch(() => undefined)) === undefined) return;
  throw new InputError({
    reason: 'FILE_EXISTS',
    file,
    problem: 'this file exists already, so nothing was written',
    cure: 'Name another folder, as in "lull init my-farm".',
  });
}
