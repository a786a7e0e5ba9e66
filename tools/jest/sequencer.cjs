// Starts the longest test files first, so that no core is left alone with one at the end.
const { default: Sequencer } = require('@jest/test-sequencer');
const { statSync } = require('node:fs');
const { relative, sep } = require('node:path');

/** These spend half their time or more waiting, for a timeout or a restart. The longest comes first. */
const WAITING = [
  'e2e/services-cluster.test.ts',
  'e2e/services-queue.test.ts',
  'e2e/services-faults.test.ts',
  'e2e/manifests.test.ts',
  'apps/optimizer/src/work/runner.slow.test.ts',
  'libs/clients/src/replica-pool.slow.test.ts',
];

/** The longest of the other files. Jest remembers real times, but a fresh clone has none. */
const LONGEST = [
  'e2e/image.test.ts',
  'e2e/package.test.ts',
  'e2e/board-morning.test.ts',
  'e2e/board-time.test.ts',
  'e2e/board-server.test.ts',
  'libs/planner/src/brute-force/search.slow.test.ts',
  'libs/planner/src/brute-force/sites.slow.test.ts',
  'e2e/services-parity.test.ts',
  'e2e/board-days.test.ts',
];

/** This many busy files start between two that wait, so that the cores always have work. */
const BUSY_BETWEEN = 2;

const nameOf = ({ path, context }) => relative(context.config.rootDir, path).replaceAll(sep, '/');

/** After the longest come whole commands, then slow tests, then quick ones. */
function rankOf(test) {
  const name = nameOf(test);
  if (LONGEST.includes(name)) return LONGEST.indexOf(name);
  return LONGEST.length + (name.startsWith('e2e/') ? 0 : name.endsWith('.slow.test.ts') ? 1 : 2);
}

module.exports = class extends Sequencer {
  sort(tests) {
    // This also gives each file its remembered time.
    const byMemory = super.sort(tests);
    const longestFirst = byMemory.every(({ duration }) => duration !== undefined)
      ? byMemory
      : tests.toSorted((a, b) => rankOf(a) - rankOf(b) || statSync(b.path).size - statSync(a.path).size);
    const order = longestFirst.filter((test) => !WAITING.includes(nameOf(test)));
    WAITING.flatMap((name) => tests.filter((test) => nameOf(test) === name)).forEach((test, i) =>
      order.splice(i * (BUSY_BETWEEN + 1), 0, test),
    );
    return order;
  }
};
