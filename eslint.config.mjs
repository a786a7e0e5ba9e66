import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';
import { noImportCircles } from './tools/no-import-circles.mjs';

const transport = ['@grpc/*', '@nats-io/*'];
const layer = (name, mayUse, bannedExternalImports = []) => ({
  sourceTag: `layer:${name}`,
  onlyDependOnLibsWithTags: [...mayUse, 'testing'].map((other) => `layer:${other}`),
  bannedExternalImports,
});
const boundaries = (...alsoForApplications) => [
  'error',
  {
    checkDynamicDependenciesExceptions: ['@lull/*'],
    depConstraints: [
      layer('base', ['base'], transport),
      layer('contracts', ['base']),
      layer('domain', ['base'], transport),
      layer('application', ['base', 'contracts', 'domain', 'application', ...alsoForApplications], transport),
      layer('adapter', ['base', 'contracts', 'domain', 'application', 'adapter'], transport),
      layer('transport', ['base', 'contracts', 'application', 'adapter', 'transport']),
      layer('app', ['base', 'contracts', 'domain', 'application', 'adapter', 'transport']),
      layer('testing', []),
    ],
  },
];
const tests = ['**/*.test.ts', '**/test-support/**', 'libs/testing/**', 'e2e/**'];
const wholeProgram = ['startLull', 'runLull', 'lullJson'];
const notFromTesting = (...names) => [
  'error',
  {
    name: '@lull/testing',
    importNames: names.flat(),
    message: 'It reads outside this project: test that in e2e.',
  },
];

export default defineConfig(
  { ignores: ['**/dist', '.nx', '.lull', 'libs/contracts/src/generated', 'libs/wake/src/compiled.js'] },
  js.configs.recommended,
  ts.configs.strict,
  {
    files: ['**/*.{ts,tsx,mjs}'],
    plugins: { '@nx': nx, lull: { rules: { 'no-import-circles': noImportCircles } } },
    rules: {
      'lull/no-import-circles': 'error',
      eqeqeq: 'error',
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
      '@nx/enforce-module-boundaries': boundaries(),
    },
  },
  // The planner's tests write their plans as users do, in files.
  {
    files: ['libs/planner/**/*.test.ts', 'libs/planner/src/test-support/**/*.ts'],
    rules: { '@nx/enforce-module-boundaries': boundaries('adapter') },
  },
  {
    files: ['{apps,libs,bench}/**/*.{ts,tsx}'],
    ignores: tests,
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-misused-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ['libs/{weather,wake,scheduling}/**/*.ts'],
    ignores: tests,
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: ['fs', 'fs/*', 'node:fs', 'node:fs/*', 'node:net', 'node:http*'] },
      ],
    },
  },
  {
    // nx caches a project's tests by what it imports, and by the files that its project.json has as "readByTests".
    files: tests,
    ignores: ['e2e/**', 'apps/cli/**'],
    rules: { 'no-restricted-imports': notFromTesting(wholeProgram, 'repoPath') },
  },
  {
    files: ['libs/contracts/**/*.test.ts'],
    rules: { 'no-restricted-imports': notFromTesting(wholeProgram) },
  },
  // AssemblyScript has no `import type`.
  { files: ['libs/wake/assembly/**'], rules: { '@typescript-eslint/consistent-type-imports': 'off' } },
  // Jest loads its plug-ins as CommonJS.
  {
    files: ['tools/jest/*.cjs', 'e2e/test-support/*.cjs'],
    languageOptions: { sourceType: 'commonjs' },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  { files: ['**/*.mjs'], languageOptions: { globals: { console: false, process: false, URL: false } } },
);
