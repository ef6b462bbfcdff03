import fc from 'fast-check'
import { expect, test } from 'vitest'
import { waveSize } from '../../src-main/compute/spark/backend'
import { joinValue, splitValue } from '../../src-main/compute/spark/broadcast'
import { diagnose } from '../../src-main/compute/spark/diagnose'
import { frameChunks, framesOf } from '../../src-main/compute/spark/frames'
import { driverPython, sparkDefaults, sparkSettings } from '../../src-main/compute/spark/settings'
import type { NumberArray } from '../../src-main/engine/arrays'
import { unpack } from '../../src-main/grid/columns/pack'
import { scratch } from '../support/cli'
import { SEEDED } from '../support/graphs'

test('frames survive being cut into pieces of any size', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(fc.uint8Array())),
      fc.integer({ min: 1, max: 50 }),
      async (frames, size) => {
        const bytes = Buffer.concat(
          frames.flatMap((blobs, id) =>
            frameChunks(
              { id },
              blobs.map((blob) => [blob]),
            ),
          ),
        )
        async function* pieces() {
          for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size)
        }
        const received = []
        for await (const { blobs } of framesOf(pieces()))
          received.push(blobs.map((blob) => new Uint8Array(blob)))
        expect(received).toEqual(frames)
      },
    ),
    SEEDED,
  )
})

test('a large array is broadcast under the same name whichever task shares it, and under another once it changes', () => {
  const grid = Float64Array.from({ length: 5000 }, (_, i) => i)
  const value = { graph: { grid }, small: Int32Array.of(1), limit: Infinity }
  const { outline, arrays } = splitValue(value)
  const received = new Map(
    [...arrays].map(([id, chunks]) => [id, unpack<NumberArray>(Buffer.concat(chunks))]),
  )
  expect(joinValue(Buffer.concat(outline), received)).toEqual(value)
  expect([...splitValue({ other: [grid.slice()] }).arrays.keys()]).toEqual([...arrays.keys()])
  expect([...splitValue({ grid: grid.fill(0, 9, 10) }).arrays.keys()]).not.toEqual([...arrays.keys()])
})

test('settings pass on with their commas, and a cluster on this machine keeps the driver on loopback', () => {
  expect(sparkSettings('yarn', ['spark.jars=a.jar', 'b.jar', 'spark.ui.enabled=true'])).toMatchObject({
    'spark.jars': 'a.jar,b.jar',
    'spark.ui.enabled': 'true',
  })
  expect(sparkSettings('yarn', [])).not.toHaveProperty(['spark.driver.bindAddress'])
  expect(sparkSettings('local[2]', [])).toHaveProperty(['spark.driver.bindAddress'], '127.0.0.1')
  expect(() => sparkSettings('local', ['memory=4g'])).toThrow(/spark.NAME=VALUE/)
})

test('a version mismatch in the log explains a wait for executors', () => {
  expect(diagnose('NO_EXECUTOR', 'java.io.InvalidClassException: org.apache.spark.rpc').message).toContain(
    'pip install pyspark==',
  )
  expect(diagnose('[PYTHON_VERSION_MISMATCH] Python in worker', '').message).toContain('same minor version')
  expect(diagnose('NO_EXECUTOR', '').message).toContain('no executor in time')
})

test('an unknown failure is quoted by its exception, without the stack', () => {
  const log = 'INFO Starting\n  at ErrorHandler.run\njava.lang.OutOfMemoryError: Java heap space\n'
  expect(diagnose('The driver stopped.', log).message).toContain(
    'Spark failed (java.lang.OutOfMemoryError: Java heap space).',
  )
})

test('spark-defaults.conf lies over our settings and under the flags, and may choose the driver’s Python', () => {
  const text =
    '# Ours\nspark.gridscope.node   /opt/node\\\n  /bin/node\nspark.pyspark.driver.python=C\\:\\\\py\nspark.ui.enabled: true\nspark.master yarn\n'
  const defaults = sparkDefaults({ SPARK_HOME: scratch({ 'conf/spark-defaults.conf': text }) })
  const settings = sparkSettings('local', ['spark.ui.enabled=false'], defaults)
  expect(settings).toMatchObject({
    'spark.gridscope.node': '/opt/node/bin/node',
    'spark.ui.enabled': 'false',
    'spark.master': 'local',
  })
  expect(driverPython(settings)).toBe('C:\\py')
  expect(Number(sparkSettings('yarn', [], {})['spark.gridscope.connectSeconds'])).toBeGreaterThan(60)
})

test('however many cores there are, the outputs in flight fit the driver’s heap', () => {
  const megabyte = 2 ** 20
  for (const cores of [2, 64, 1000])
    for (const bytes of [100, megabyte, 16 * megabyte]) {
      const size = waveSize(1e6, 1e6, cores, { seconds: 0.1, bytes })
      expect(3 * size * bytes).toBeLessThanOrEqual(192 * megabyte)
      if (bytes === 100) expect(size).toBe(20 * cores)
    }
})
