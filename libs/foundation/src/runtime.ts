import { setFlagsFromString } from 'node:v8';

/** V8's compiler works on other threads, and with its usual settings it takes half of a replan's processor time. */
const FLAGS = [
  // Most parts of the linear solver are done before they would be recompiled.
  '--wasm-tiering-budget=100000000',
  // Inlining small functions gives the search its speed. Inlining large ones mostly makes compiling slow.
  '--max-inlined-bytecode-size=80',
  '--max-inlined-bytecode-size-cumulative=160',
  // Only code that runs for a while is optimised. Later versions of Node have no such settings.
  ...(process.versions.node.startsWith('20.')
    ? ['--interrupt-budget=150000', '--max-bytecode-size-for-early-opt=0']
    : []),
];

/** Suits V8 to runs of a few seconds. It affects the whole process, so only Lull's own programs call it. */
export const tuneRuntime = (): void => setFlagsFromString(FLAGS.join(' '));
