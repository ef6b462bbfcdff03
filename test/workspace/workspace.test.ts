import { resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { Cancelled } from '../../src-main/errors'
import { describeState } from '../../src-main/workspace/describe'
import { search } from '../../src-main/workspace/search'
import { Workspace } from '../../src-main/workspace/workspace'
import { scratch } from '../support/cli'

const folder = scratch({
  'my grid/nodes.csv': 'id,name,lon,lat\n1,Zahlé,35.9,33.8\n2,Old Zahle,35.8,33.9\n3,Tyre,35.2,33.3\n',
  'my grid/lines.csv': 'from,to\n1,2\n2,3\n',
  'empty.csv': '',
  // The real job thread, but one that dies on seed 13 and never yields on seed 99.
  'thread.mjs': `import './faults.mjs'
    import '${pathToFileURL(resolve('out/main/job-thread.cjs'))}'`,
  'faults.mjs': `import { parentPort } from 'node:worker_threads'
    parentPort.on('message', ({ input }) => {
      if (input?.seed === 13) process.exit(1)
      if (input?.seed === 99) for (parentPort.postMessage({ progress: { label: 'Stuck' } }); ; );
    })`,
})

let workspace: Workspace
const info = async (seed?: number) =>
  (await workspace.run({ study: 'info', values: {}, seed })).outline.summary

beforeEach(async () => {
  vi.stubEnv('GRIDSCOPE_HOME', scratch())
  workspace = new Workspace({ threads: 1, threadFile: `${folder}/thread.mjs` })
  await workspace.openFiles([workspace.files.register(`${folder}/my grid`)])
  await info()
})
afterEach(() => workspace.dispose())

test('a crashed job and a file that cannot be read both leave the grid and its results', async () => {
  const before = await describeState(workspace)
  await expect(info(13)).rejects.toThrow(/stopped unexpectedly.*grid and its results are unchanged/)
  await expect(workspace.openFiles([workspace.files.register(`${folder}/empty.csv`)])).rejects.toThrow(
    /empty/,
  )
  expect(await describeState(workspace)).toEqual(before)
  expect(await info()).toMatchObject({ nodes: 3 })
})

test('a job that never looks up from its work is still cancelled', async () => {
  const stuck = info(99)
  await vi.waitFor(() => expect(workspace.runner.progress?.label).toBe('Stuck'), 30_000)
  workspace.runner.cancel()
  await expect(stuck).rejects.toThrow(Cancelled)
  expect(await info()).toMatchObject({ nodes: 3 })
})

test('search ignores case and accents, and puts whole names first', () => {
  expect(search(workspace.needGrid().grid, 'ZAHLE').map(({ index }) => index)).toEqual([0, 1])
  expect(search(workspace.needGrid().grid, '3')).toEqual([{ kind: 'node', index: 2 }])
})
