import { InputError, LIMITS, messageOf } from '@lull/foundation';
import { parentPort } from 'node:worker_threads';
import { readNetcdf } from '../formats/netcdf/read-netcdf';
import { isClassic, unreadable, type NetcdfReply, type NetcdfTask } from '../formats/netcdf/thread';
import type { Variables } from '../formats/netcdf/variables';
import type { FileFacts } from '../source';

async function read(task: NetcdfTask): Promise<NetcdfReply> {
  const { name, bytes, location } = task;
  const facts: FileFacts[] = [];
  const warnings: string[] = [];
  const use = (variables: Variables) =>
    readNetcdf(variables, task, {
      location,
      warn: (_, text) => warnings.push(text),
      describe: (_, more) => facts.push(more),
    });
  // Each library is loaded only for its kind of file, and a failure to load one is no fault of the file's.
  const library = await (isClassic(bytes)
    ? import('../formats/netcdf/classic')
    : import('../formats/netcdf/hdf5'));
  try {
    const tracks =
      'openClassic' in library ? use(library.openClassic(bytes)) : await library.withHdf5(bytes, name, use);
    return { tracks, warnings, facts };
  } catch (error) {
    return { problems: (error instanceof InputError ? error : unreadable(name, causeOf(error))).problems };
  }
}

/** HDF5 gives a whole stack of errors, each as `#000: <place in its source>(): <what went wrong>`. */
function causeOf(error: unknown): string {
  const message = messageOf(error);
  return ([...message.matchAll(/\(\): (.+)/g)].at(-1)?.[1] ?? message).slice(0, 120);
}

interface WasmMemory {
  buffer: ArrayBuffer;
  grow(this: WasmMemory, pageCount: number): number;
}
declare const WebAssembly: { Memory: { prototype: WasmMemory } };

/** HDF5 unpacks a chunk to whatever size it turns out to have, and its build offers no limit on memory. */
function limitWasmMemory(mostBytes: number): void {
  const { prototype } = WebAssembly.Memory;
  const { grow } = prototype;
  prototype.grow = function (pageCount) {
    if (this.buffer.byteLength + pageCount * 2 ** 16 > mostBytes) throw new RangeError('Out of memory.');
    return grow.call(this, pageCount);
  };
}

limitWasmMemory(2 * LIMITS.unpackedBytes);
parentPort?.on(
  'message',
  (task: NetcdfTask) => void read(task).then((reply) => parentPort?.postMessage(reply)),
);
