import all from './jest.config.mjs';

/** The tests that need the releases built from git history. */
export default { ...all, roots: ['e2e/upgrades'], testMatch: ['**/*.upgrade.ts'] };
