// Runs the built command line once for each message, so that its code is loaded and compiled only once.
// A command counts as over when a process of its own would have ended: when nothing is left to wait for.
import { pathToFileURL } from 'node:url';

const [node, , script, endMark] = process.argv;
const { uptime } = process;
let commandCount = 0;

/** Gives a function that removes the listeners which are added to an emitter from now on. */
function noteListeners(emitter) {
  const all = () =>
    emitter.eventNames().flatMap((name) => emitter.listeners(name).map((listener) => [name, listener]));
  const known = new Set(all().map(([, listener]) => listener));
  return () => all().forEach(([name, listener]) => known.has(listener) || emitter.off(name, listener));
}

process.on('message', async ({ args, cwd }) => {
  const removers = [process, process.stdout].map(noteListeners);
  const startSeconds = uptime();
  process.uptime = () => uptime() - startSeconds;
  process.argv = [node, script, ...args];
  process.chdir(cwd);
  process.channel.unref();
  let hasReturned = false;
  process.once('beforeExit', () => {
    // Node gives this status to a program whose top level still waits.
    const status = hasReturned ? (process.exitCode ?? 0) : 13;
    process.exitCode = undefined;
    removers.forEach((remove) => remove());
    // The folder may be removed, and Node cannot start a thread from a missing one.
    process.chdir('/');
    process.channel.ref();
    process.stderr.write(endMark);
    process.stdout.write(endMark);
    process.send({ status, memoryBytes: process.memoryUsage.rss() });
  });
  // The query makes Node run this file again. What it imports stays loaded.
  await import(`${pathToFileURL(script)}?${++commandCount}`);
  hasReturned = true;
});
process.on('disconnect', () => process.exit());
