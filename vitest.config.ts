import { defineConfig } from 'vitest/config';

const files = (...names: string[]): string[] => names.map((name) => `test/${name}.test.ts`);

/** With the sweeps over designs, banks and mutants, which stay beside the other tests of their subjects. */
const SLOW = files(
  'slow/**/*',
  'design/fir/qshift-flat',
  'design/fir/near-symmetric',
  'filters/properties/describe',
  'formats/mutants',
  'measure/shift',
);
const OTHER_SUITES = ['test/browser/**', 'test/package/**', ...SLOW];

/** These replace modules or globals, or watch the engine's memory. The rest share their modules, which halves the time to import them. */
const ISOLATED = files('cli/common/terminal', 'io/jobs/forward', 'transform/edge-cases', 'workbench/preview');

// `npm test` needs nothing but Node. The browser suite needs Chromium, and the package suite a registry. The slow
// one holds the long sweeps, and the manual's commands.
export default defineConfig({
  test: {
    globalSetup: 'test/support/setup.ts',
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 300_000,
    projects: [
      {
        extends: true,
        test: { name: 'node', include: ['test/**/*.test.ts'], exclude: [...OTHER_SUITES, ...ISOLATED], isolate: false },
      },
      { extends: true, test: { name: 'isolated', include: ISOLATED } },
      { extends: true, test: { name: 'browser', include: ['test/browser/**/*.test.ts'] } },
      { extends: true, test: { name: 'slow', include: SLOW } },
      { extends: true, test: { name: 'package', include: ['test/package/**/*.test.ts'] } },
    ],
  },
});
