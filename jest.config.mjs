import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';

const { paths } = JSON.parse(
  readFileSync(new URL('tsconfig.base.json', import.meta.url), 'utf8'),
).compilerOptions;
const libraries = Object.entries(paths).map(([name, [file]]) => [`^${name}$`, `<rootDir>/${file}`]);

/** Dependencies that ship ES modules alone, which jest must translate. */
const esModules = ['shpjs', 'but-unzip', 'parsedbf', 'saxen'];

export default {
  roots: ['apps', 'libs', 'e2e'],
  testMatch: ['**/*.test.ts'],
  globalSetup: './tools/jest/set-up.mjs',
  globalTeardown: './tools/jest/tear-down.mjs',
  testEnvironment: './tools/jest/environment.cjs',
  runtime: './tools/jest/runtime.cjs',
  setupFiles: ['./tools/jest/tune-runtime.ts'],
  testSequencer: './tools/jest/sequencer.cjs',
  // One more than the cores, because the services' tests spend much of their time waiting.
  maxWorkers: availableParallelism() + 1,
  workerIdleMemoryLimit: '1500MB',
  // Long enough that a busy machine fails no sound test.
  testTimeout: 900_000,
  moduleNameMapper: {
    ...Object.fromEntries(libraries),
    // Its CommonJS build is for browsers alone.
    '^shpjs$': '<rootDir>/node_modules/shpjs/lib/index.js',
    '^but-unzip$': '<rootDir>/node_modules/but-unzip/index.node.min.mjs',
    '^(\\./.*|\\.\\./.*)\\.js$': ['$1.js', '$1'],
  },
  transform: { '\\.(ts|m?js)$': './tools/jest/transform.cjs' },
  transformIgnorePatterns: [`/node_modules/(?!(${esModules.join('|')})/)`],
};
