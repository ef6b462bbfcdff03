import { defineConfig } from 'vitest/config'
import { assemblyScript } from './build/assemblyscript-plugin.ts'
import { packagedWasm } from './build/packaged-wasm-plugin.ts'

const everyProject = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  isolate: false,
  env: { GRIDSCOPE_HOME: '.cache/scratch/home' },
}

/** These run a second time, with kernels that trap on any access outside their arrays. */
const TESTS_OF_KERNELS = [
  'test/engine/{graph,insulator,power,sparse}/**/*.test.ts',
  'test/formats/{plain,simple}-rows.test.ts',
  'test/engine/kernel/*.checked.ts',
]

export default defineConfig({
  test: {
    maxWorkers: '100%',
    globalSetup: 'test/support/empty-scratch.ts',
    coverage: {
      include: ['src-main/**/*.ts'],
      exclude: ['**/*.as.ts', '**/*.d.ts'],
      reporter: 'json',
      reportsDirectory: '.cache/coverage/unit',
      reportOnFailure: true,
    },
    projects: [
      {
        plugins: [assemblyScript(), packagedWasm()],
        test: { ...everyProject, name: 'unit', include: ['test/**/*.test.ts'] },
      },
      {
        plugins: [assemblyScript({ checkBounds: true }), packagedWasm()],
        test: { ...everyProject, name: 'bounds-checked', include: TESTS_OF_KERNELS },
      },
    ],
  },
})
