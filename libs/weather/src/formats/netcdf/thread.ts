import { distFile, InputError, type Location, type Problem } from '@lull/foundation';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Context, FileFacts, Track, WeatherSource } from '../../source';
import { wantedHeightM } from '../../wind-height';
import { startsWith } from '../unpack';
import type { NetcdfRequest } from './read-netcdf';

export interface NetcdfTask extends NetcdfRequest {
  bytes: Uint8Array;
  location?: Location;
}

export type NetcdfReply =
  { tracks: Track[]; warnings: string[]; facts: FileFacts[] } | { problems: readonly Problem[] };

const MIN_TIME_LIMIT_MS = 20_000;
const TIME_LIMIT_MS_PER_BYTE = 0.001;
const HEAP_LIMIT_MB = 384;

/** True of a NetCDF 3 file. */
export const isClassic = (bytes: Uint8Array): boolean => startsWith(bytes, 'CDF') && bytes[3] <= 5;

/** True of a NetCDF file of either kind. */
export const isNetcdf = (bytes: Uint8Array): boolean => isClassic(bytes) || startsWith(bytes, '\x89HDF');

/** The refusal of a file that a NetCDF library cannot read. */
export const unreadable = (file: string, detail: string): InputError =>
  new InputError({
    reason: 'DAMAGED_FILE',
    file,
    problem: `the NetCDF file is damaged or cut short (${detail})`,
    cure: 'Download it again.',
  });

/**
 * Reads NetCDF files on a thread that starts with the first one. A damaged file can send the HDF5 library into
 * an endless loop or spoil its memory, which never shrinks; ending the thread mends all of that.
 */
export class NetcdfThread {
  private worker: Worker | undefined;

  /** One file at a time. The file after a refusal gets a new thread. */
  async read({ name, bytes, columns, issuedMs }: WeatherSource, context: Context): Promise<Track[]> {
    if (startsWith(bytes, 'CDF\x05')) {
      const [problem, cure] = [
        'this is NetCDF of the kind CDF-5',
        'Save it as NetCDF 4, as "nccopy -k nc4" does.',
      ];
      throw new InputError({ reason: 'UNKNOWN_FORMAT', file: name, problem, cure });
    }
    try {
      const reply = await this.ask({
        name,
        bytes,
        columns,
        location: context.location,
        wantedHeightM: wantedHeightM(context),
        wantsIssueTime: context.areForecasts && issuedMs === undefined,
      });
      if ('problems' in reply) throw new InputError(reply.problems);
      for (const warning of reply.warnings) context.warn(name, warning);
      for (const facts of reply.facts) context.describe(name, facts);
      return reply.tracks;
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
    this.worker = undefined;
  }

  private async ask(task: NetcdfTask): Promise<NetcdfReply> {
    // The library's own messages stay off the terminal.
    this.worker ??= new Worker(distFile('netcdf-worker.js'), {
      stdout: true,
      stderr: true,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_LIMIT_MB },
    });
    const signal = AbortSignal.timeout(
      Math.ceil(MIN_TIME_LIMIT_MS + task.bytes.length * TIME_LIMIT_MS_PER_BYTE),
    );
    this.worker.postMessage(task);
    try {
      return ((await once(this.worker, 'message', { signal })) as [NetcdfReply])[0];
    } catch (error) {
      if (signal.aborted) throw unreadable(task.name, 'reading it does not end');
      const isOutOfMemory = (error as { code?: string }).code === 'ERR_WORKER_OUT_OF_MEMORY';
      throw isOutOfMemory ? unreadable(task.name, 'its header is too large') : error;
    }
  }
}
