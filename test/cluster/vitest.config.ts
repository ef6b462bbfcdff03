import { defineConfig } from 'vitest/config'
import { assemblyScript } from '../../build/assemblyscript-plugin.ts'
import { packagedWasm } from '../../build/packaged-wasm-plugin.ts'

export default defineConfig({
  plugins: [assemblyScript(), packagedWasm()],
  test: {
    include: ['test/cluster/*.cluster.ts'],
    testTimeout: 400_000,
    hookTimeout: 900_000,
    fileParallelism: false,
  },
})
