import { defineConfig } from 'vitest/config'
import { assemblyScript } from './build/assemblyscript-plugin.ts'
import { packagedWasm } from './build/packaged-wasm-plugin.ts'

const everyProject = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  isolate: false,
  env: { GRIDSCOPE_HOME: '.cache/scratch/home' },
}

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
    ],
  },
})
