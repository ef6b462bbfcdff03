import { spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { loadKernel } from '../../src-main/engine/kernel'
import broyden from '../../src-main/engine/power/ac/broyden.as.ts?wasm'
import rows from '../../src-main/formats/csv/plain-rows.as.ts?wasm'
import { loadStudy } from '../../src-main/studies/catalogue'
import { commandLine, shellWord } from '../../src-main/studies/command-line'
import { CLI, gridscope, scratch } from '../support/cli'

test('a thread’s kernels share one memory, and each gets bytes of its own', () => {
  const loaded = Array.from({ length: 200 }, (_, i) => loadKernel(rows, { cells: 100 }).arrays.cells.fill(i))
  expect(new Set(loaded.map(({ buffer }) => buffer)).size).toBeLessThanOrEqual(2)
  expect(loaded.map((cells) => cells[99])).toEqual([...loaded.keys()])
  expect(WebAssembly.Module.imports(new WebAssembly.Module(broyden))).toMatchObject([{ kind: 'memory' }])
})

test.runIf(process.platform === 'linux').each([
  [8_000_000, 'attack', '2'],
  [64_000_000, 'contingency', '32'],
])('under a cap of %i kB on address space, %s on %s threads gives the same answer', (cap, study, threads) => {
  const folder = scratch()
  gridscope('generate', 'electrical', '--size', '300', '--out', folder)
  const script = `ulimit -v ${cap} && exec "$@"`
  const capped = spawnSync(
    'sh',
    ['-c', script, 'sh', process.execPath, CLI, study, folder, '--threads', threads, '--json'],
    { encoding: 'utf8' },
  )
  expect(capped.status, capped.stderr).toBe(0)
  expect(JSON.parse(capped.stdout)).toEqual(gridscope(study, folder, '--json').json())
})

test('a copied command is quoted for its system’s shell, and a file’s name is never a flag', async () => {
  const words = ['C:\\grids\\a.csv', 'it’s $x', '1,2', '007']
  expect(words.map((word) => shellWord(word, 'win32'))).toEqual([words[0], "'it’’s $x'", "'1,2'", "'007'"])
  expect(shellWord("it's $x", 'linux')).toBe(`'it'\\''s $x'`)
  const [, ...args] = commandLine(await loadStudy('info'), ['-a.csv'], {}).split(' ')
  expect(
    spawnSync(process.execPath, [CLI, ...args], { cwd: scratch({ '-a.csv': 'from,to\na,b\n' }) }).status,
  ).toBe(0)
})
