import { expect, test } from 'vitest'
import { computeOn } from '../../src-main/compute/compute'
import { findTask } from '../../src-main/compute/find-task'
import { createPool } from '../../src-main/compute/pool'
import runTask from '../../src-main/compute/task-thread'
import { Cancelled, ClusterError, fromFailure, toFailure } from '../../src-main/errors'
import { defineTask } from '../../src-main/task'
import { scratch } from '../support/cli'

/** A worker that answers later parts sooner, and dies on a part of 0. */
const threadFile = `${scratch({
  'thread.mjs': `export default async ({ part }) => {
    if (part === 0) process.exit(1)
    await new Promise((resolve) => setTimeout(resolve, 40 / part))
    return { output: 2 * part }
  }`,
})}/thread.mjs`
const double = defineTask('double', (_: object, part: number) => 2 * part)

test('a crashed worker gives a clear error, and the pool goes on, with outputs in order', async () => {
  const pool = createPool(2, threadFile)
  await expect(computeOn(pool).map(double, {}, [1, 0, 2])).rejects.toThrow(
    /A worker stopped unexpectedly.*Run it again/,
  )
  expect(await computeOn(pool).map(double, {}, [1, 2, 3, 4, 5])).toEqual([2, 4, 6, 8, 10])
  await pool.close()
})

test.each([0, 100, 700])('threads that cannot start give an error, %i ms after warming up', async (wait) => {
  const pool = createPool(2, `${threadFile}.missing`)
  await pool.warmUp!()
  await new Promise((resolve) => setTimeout(resolve, wait))
  await expect(computeOn(pool).map(double, {}, [1, 2, 3])).rejects.toThrow(/A worker stopped unexpectedly/)
  await pool.close()
})

test('progress is reported, and cancelling stops at the next part', async () => {
  const [pool, control, fractions] = [createPool(2, threadFile), new AbortController(), [] as unknown[]]
  const onProgress = ({ fraction }: { fraction?: number }) => {
    fractions.push(fraction)
    if (fractions.length === 3) control.abort()
  }
  const work = computeOn(pool, { signal: control.signal, onProgress }).map(double, {}, [1, 2, 3, 4], {
    label: 'Doubling',
  })
  await expect(work).rejects.toThrow(Cancelled)
  expect(fractions).toEqual([0, 0.25, 0.5])
  await pool.close()
})

test('two parts that reach a thread together do not mix in its buffers', async () => {
  const edges = {
    nodeCount: 5,
    from: Int32Array.of(0, 1, 2, 3),
    to: Int32Array.of(1, 2, 3, 4),
    weight: new Float64Array(4),
  }
  const shared = { nodeCount: 5, capacity: 12, edges }
  const forestOf = (...rows: number[]) => {
    const part = { splits: rows.map((start) => ({ start, end: start + 1, table: 0 })) }
    return runTask({ task: 'forests.forestOfSplits', sharedId: 1, shared, part })
  }
  expect(await Promise.all([forestOf(0, 1), forestOf(2, 3)])).toMatchObject([
    { output: { from: Int32Array.of(0, 1) } },
    { output: { from: Int32Array.of(2, 3) } },
  ])
})

test('an error comes back from a thread as data, and becomes the same error again', async () => {
  expect(await runTask({ task: 'no.such', sharedId: 2, shared: {}, part: 0 })).toEqual({
    failure: { kind: 'fault', message: 'There is no task named no.such.' },
  })
  const error = new ClusterError('It is down.', 'Start it.')
  expect(fromFailure(structuredClone(toFailure(error)))).toStrictEqual(error)
})

test('a worker can find every task by its name', async () => {
  const files = import.meta.glob<Record<string, { name?: string; run?: unknown }>>(
    '../../src-main/compute/tasks/*.ts',
    { eager: true },
  )
  const tasks = Object.values(files).flatMap((exports) => Object.values(exports).filter((value) => value.run))
  expect(tasks.length).toBeGreaterThan(5)
  for (const task of tasks) expect(await findTask(task.name!)).toBe(task)
})
