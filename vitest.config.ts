import { defineConfig } from 'vitest/config'
import { assemblyScript } from './build/assemblyscript-plugin.ts'
import { packagedWasm } from './build/packaged-wasm-plugin.ts'

export default defineConfig({
  plugins: [assemblyScript(), packagedWasm()],
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    maxWorkers: '100%',
    globalSetup: 'test/support/empty-scratch.ts',
    env: { GRIDSCOPE_HOME: '.cache/scratch/home' },
  },
})
