import { existsSync } from 'node:fs'
import { svelte } from '@sveltejs/vite-plugin-svelte'
import { defineConfig } from 'electron-vite'

export default defineConfig({
  main: {
    build: {
      target: 'node20',
      rollupOptions: {
        input: {
          cli: 'src-main/hosts/cli/main.ts',
          'task-thread': 'src-main/compute/task-thread.ts',
        },
        output: { format: 'es' },
      },
    },
  },
  ...(existsSync('src-renderer/index.html') && { renderer: { root: 'src-renderer', plugins: [svelte()] } }),
})
