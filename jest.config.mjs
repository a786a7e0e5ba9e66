import { readFileSync } from 'node:fs';

const { paths } = JSON.parse(
  readFileSync(new URL('tsconfig.base.json', import.meta.url), 'utf8'),
).compilerOptions;
const libraries = Object.entries(paths).map(([name, [file]]) => [`^${name}$`, `<rootDir>/${file}`]);

/** Dependencies that ship ES modules alone, which jest must translate. */
const esModules = ['shpjs', 'but-unzip', 'parsedbf'];

export default {
  roots: ['apps', 'libs', 'e2e'],
  testMatch: ['**/*.test.ts'],
  globalSetup: './tools/build-wake-kernel.mjs',
  // Long enough that a busy machine fails no sound test.
  testTimeout: 900_000,
  moduleNameMapper: {
    ...Object.fromEntries(libraries),
    // Its CommonJS build is for browsers alone.
    '^shpjs$': '<rootDir>/node_modules/shpjs/lib/index.js',
    '^but-unzip$': '<rootDir>/node_modules/but-unzip/index.node.min.mjs',
    '^(\\./.*|\\.\\./.*)\\.js$': ['$1.js', '$1'],
  },
  transform: { '\\.(ts|m?js)$': ['@swc/jest', { jsc: { target: 'es2023' } }] },
  transformIgnorePatterns: [`/node_modules/(?!(${esModules.join('|')})/)`],
  // Inside jest's sandbox each look-up of a global is slow, which numeric code feels.
  sandboxInjectedGlobals: ['Math', 'Number', 'Array', 'Map', 'Set', 'Infinity', 'Int32Array', 'Float64Array'],
};
