import { svelte } from '@sveltejs/vite-plugin-svelte'
import { defineConfig } from 'electron-vite'
import { assemblyScript } from './build/assemblyscript-plugin'
import { packagedWasm } from './build/packaged-wasm-plugin'

const isForCoverage = !!process.env.GRIDSCOPE_COVERAGE
const sourcemap = isForCoverage && 'hidden'
// The bundler folds statements together in both of these steps, and those would then seem never to have run.
const treeShaking = isForCoverage ? { treeshake: false } : {}
const minifying = isForCoverage ? { minify: false } : {}

export default defineConfig({
  main: {
    plugins: [assemblyScript(), packagedWasm()],
    build: {
      target: 'node20',
      sourcemap,
      license: { fileName: 'LICENSES.md' },
      rollupOptions: {
        input: {
          api: 'src-main/hosts/api.ts',
          cli: 'src-main/hosts/cli/main.ts',
          electron: 'src-main/hosts/electron/main.ts',
          executor: 'src-main/compute/spark/executor.ts',
          'job-thread': 'src-main/workspace/job-thread.ts',
          'task-thread': 'src-main/compute/task-thread.ts',
        },
        ...treeShaking,
        preserveEntrySignatures: 'exports-only',
        // Node 20 loads a CommonJS file several times as fast as a module, and every command and thread loads dozens.
        output: {
          ...minifying,
          format: 'cjs',
          dynamicImportInCjs: false,
          entryFileNames: '[name].cjs',
          chunkFileNames: 'chunks/[name]-[hash].cjs',
        },
      },
    },
  },
  renderer: {
    root: 'src-renderer',
    plugins: [svelte()],
    worker: { format: 'es' },
    // The same files serve the browser host, whose browser may be older than Electron's.
    build: {
      target: 'es2023',
      license: { fileName: 'LICENSES.md' },
      minify: !isForCoverage,
      sourcemap,
      rollupOptions: { input: 'src-renderer/index.html', ...treeShaking, output: minifying },
    },
  },
})
