// Starts the longest test files first, so that no core is left alone with one at the end.
const { default: Sequencer } = require('@jest/test-sequencer');
const { statSync } = require('node:fs');
const { relative, sep } = require('node:path');

/** The files that take longest, the longest first. Jest remembers real times, but a fresh clone has none. */
const LONGEST = [
  'e2e/image.test.ts',
  'e2e/package.test.ts',
  'e2e/board-morning.test.ts',
  'e2e/board-time.test.ts',
  'e2e/services-cluster.test.ts',
  'e2e/services-queue.test.ts',
  'libs/planner/src/brute-force/search.slow.test.ts',
  'libs/planner/src/brute-force/sites.slow.test.ts',
  'libs/planner/src/backtests/backtests.slow.test.ts',
  'e2e/manifests.test.ts',
  'e2e/services-faults.test.ts',
  'e2e/services-parity.test.ts',
];

/** After those come whole commands, then slow tests, then quick ones. */
function rankOf({ path, context }) {
  const name = relative(context.config.rootDir, path).replaceAll(sep, '/');
  if (LONGEST.includes(name)) return LONGEST.indexOf(name);
  return LONGEST.length + (name.startsWith('e2e/') ? 0 : name.endsWith('.slow.test.ts') ? 1 : 2);
}

module.exports = class extends Sequencer {
  sort(tests) {
    // This also gives each file its remembered time.
    const byMemory = super.sort(tests);
    if (byMemory.every(({ duration }) => duration !== undefined)) return byMemory;
    return tests.toSorted((a, b) => rankOf(a) - rankOf(b) || statSync(b.path).size - statSync(a.path).size);
  }
};
