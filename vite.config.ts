import { readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { wgsl } from './scripts/wgsl-plugin.js';

const manifest = JSON.parse(readFileSync(new URL('package.json', import.meta.url), 'utf8'));
const built: string[] = [
  manifest.bin.montegpu,
  // bench/ imports more of these than the command line does.
  ...['generators', 'lattice', 'workload'].map((name) => `dist/cli/bench/${name}.js`),
  ...Object.values<{ default?: string }>(manifest.exports).flatMap((entry) => entry.default ?? []),
];

export default defineConfig({
  plugins: [wgsl()],
  define: { __VERSION__: JSON.stringify(manifest.version) },
  build: {
    target: 'es2022',
    minify: false,
    lib: { entry: built.map((path) => path.replace(/^(\.\/)?dist/, 'src').replace(/js$/, 'ts')), formats: ['es'] },
    rolldownOptions: {
      checks: { bundlerTimings: false },
      external: /^(node:|[@a-z][^:]*$)/,
      output: { preserveModules: true, preserveModulesRoot: 'src', entryFileNames: '[name].js' },
    },
  },
  test: {
    // Dawn is not safe in worker threads.
    pool: 'forks',
    maxWorkers: 2,
    slowTestThreshold: 10_000,
    testTimeout: 300_000,
    hookTimeout: 300_000,
    globalSetup: 'test/support/build.js',
    projects: [
      {
        extends: true,
        test: { name: 'main', include: ['test/**/*.test.js'], exclude: ['test/{platforms,queue,validate}/**'] },
      },
      { extends: true, test: { name: 'platforms', include: ['test/platforms/**/*.test.js'] } },
      { extends: true, test: { name: 'queue', include: ['test/queue/**/*.test.js'] } },
      { extends: true, test: { name: 'validate', include: ['test/validate/**/*.test.js'], testTimeout: 3_600_000 } },
    ],
  },
});
