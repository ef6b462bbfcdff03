import { defineConfig } from 'vitest/config'
import { assemblyScript } from '../../build/assemblyscript-plugin.ts'

export default defineConfig({
  plugins: [assemblyScript()],
  test: {
    include: ['test/cluster/*.cluster.ts'],
    testTimeout: 400_000,
    hookTimeout: 900_000,
    fileParallelism: false,
  },
})
