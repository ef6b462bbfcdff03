import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'

export const CLI = resolve('out/main/cli.cjs')

/** A new folder holding these files, under .cache/scratch, which `npm test` empties. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  mkdirSync('.cache/scratch', { recursive: true })
  const folder = mkdtempSync(resolve('.cache/scratch/test-'))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }
  return folder
}

/** Runs the built command. */
export function gridscope(...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  })
  return { status, stdout, stderr, json: () => JSON.parse(stdout) }
}
