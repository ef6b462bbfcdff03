import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { copyFileSync, readFileSync, watch, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { readProject, writeProject } from '../../src-main/formats/project/project-file'
import { fileSource } from '../../src-main/formats/source'
import { Workspace } from '../../src-main/workspace/workspace'
import { CLI, gridscope, scratch } from '../support/cli'
import { plain } from './support'

/** A path a–b–c–d with d switched off and its centrality. Every later version must still open it. */
const VERSION_1 = 'test/formats/fixtures/version-1.gridscope'

test('a project of version 1 opens, and commands take it with its edits', () => {
  const { grid, history, results } = readProject(fileSource(VERSION_1))
  expect(plain(grid!)).toMatchObject({ ids: ['a', 'b', 'c', 'd'], inService: [1, 1, 1] })
  expect(history.at(-1)).toEqual({ nodes: [3], lines: [] })
  expect([
    ...(results[0].result.tables[0].columns.find(({ key }) => key === 'betweenness')!.values as Float64Array),
  ]).toEqual([0, 1, 0, 0])
  expect(gridscope('info', VERSION_1, '--json').json()).toMatchObject({ nodes: 4, edges: 2, components: 2 })
})

test('a newer, a damaged and an inconsistent project are refused', async () => {
  const altered = (at: number) => {
    const bytes = readFileSync(VERSION_1)
    bytes[at]++
    return `${scratch({ 'a.gridscope': bytes })}/a.gridscope`
  }
  expect(gridscope('info', altered(24))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/newer Gridscope.*Update/),
  })
  const path = altered(200)
  expect(() => readProject(fileSource(path))).toThrow(/damaged/)
  const project = readProject(fileSource(VERSION_1))
  project.grid!.lines.to[0] = 99
  await writeProject(path, project)
  expect(() => readProject(fileSource(path))).toThrow(/damaged/)
})

test('killing the process in mid-save leaves the old project whole', async () => {
  const large = scratch({ 'a.csv': `from,to\n${'1,2\n'.repeat(3e6)}` })
  const folder = scratch()
  const path = `${folder}/a.gridscope`
  copyFileSync(VERSION_1, path)
  const saver = spawn(process.execPath, [CLI, 'export', large, '--out', path], { stdio: 'ignore' })
  const watcher = watch(folder, () => saver.kill('SIGKILL'))
  const [, signal] = await once(saver, 'exit')
  watcher.close()
  expect(signal).toBe('SIGKILL')
  expect(readFileSync(path)).toEqual(readFileSync(VERSION_1))
})

test('the workspace saves in place, with the files that its settings name', async () => {
  const path = `${scratch()}/north.gridscope`
  const hardened = `${scratch({ 'strong.csv': 'node\nb\n' })}/strong.csv`
  copyFileSync(VERSION_1, path)
  const [first, second] = [new Workspace({ threads: 1 }), new Workspace({ threads: 1 })]
  try {
    await first.openFiles([first.files.register(path)])
    expect(first.projects.info).toMatchObject({ unsaved: false, savesInPlace: true })
    const { result } = await first.run({
      study: 'attack',
      values: { harden: first.files.register(hardened) },
    })
    expect(first.projects.info.unsaved).toBe(true)
    await first.projects.save()
    expect(first.projects.info.unsaved).toBe(false)
    writeFileSync(hardened, 'gone')

    await second.projects.reopen((await second.projects.recent()).find((entry) => entry.path === path)!.id)
    expect([...second.results.keys()]).toEqual(['centrality', 'attack'])
    expect((await second.run(second.results.get('attack')!)).result.summary).toEqual(result.summary)
    second.undo()
    expect(second.edits.nodes).toEqual([])
  } finally {
    await Promise.all([first.dispose(), second.dispose()])
  }
})
