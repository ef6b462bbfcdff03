import { execFileSync, spawnSync } from 'node:child_process'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { pathToFileURL } from 'node:url'
import { chromium } from '@playwright/test'
import { zipSync } from 'fflate'
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest'
import { browserOptions } from '../../build/chromium'
import { freePort, killGroup, startCluster, type LocalCluster } from '../../build/local-cluster'
import { serve } from '../../build/serve'
import { WindowDriver } from '../../build/window-driver'
import { openBackend } from '../../src-main/compute/backend'
import type { Backend } from '../../src-main/compute/compute'
import { Cancelled } from '../../src-main/errors'
import { csvChunks } from '../../src-main/formats/csv/write-csv'
import { loadStudy } from '../../src-main/studies/catalogue'
import type { Values } from '../../src-main/studies/parameters'
import { runStudy, type RunSettings } from '../../src-main/studies/run-study'
import { CLI, gridscope, scratch } from '../support/cli'
import { latticeEdges } from '../support/graphs'

const PATIENT = 'spark.gridscope.connectSeconds=180'
const TRACK = 'LINESTRING(6 52, 10 51, 14 50, 18 49)'
// Betweenness on a smaller mesh is too brief to be sent, and so is the wind at fewer spans.
const folder = scratch({
  'mesh.csv': `from,to\n${latticeEdges(90).join('\n')}\n`,
  'spans.csv': 'asset,median,beta,span_km\nline,90,0.2,0.002\n',
})
const mesh = `${folder}/mesh.csv`
const [town, forest, power, dense, insulators] = [
  ['transmission', '60'],
  ['national', '60000'],
  ['electrical', '40'],
  ['dense', '400'],
  ['insulators', '200'],
].map(([sample, size]) => {
  gridscope('generate', sample, '--size', size, '--out', `${folder}/${sample}-${size}`)
  return `${folder}/${sample}-${size}`
})
const monitoring = (name: string) => `${insulators}/monitoring/${name}.csv`

let cluster: LocalCluster
let pool: Backend
let spark: Backend
let statusPort: number
const sent = new Set<string>()

/** The summary and every table, as they would be written. */
async function answer(
  backend: Backend,
  study: string,
  input: string | undefined,
  values: Values,
  settings?: RunSettings,
) {
  const outcome = await runStudy(await loadStudy(study), values, {
    inputs: input ? [input] : [],
    backend,
    ...settings,
  })
  const tables = (await outcome.tables()).map((table) =>
    String(Buffer.concat([...csvChunks(table, outcome.grid)])),
  )
  return { summary: outcome.summary, tables }
}

async function sparkStatus<T>(what: string): Promise<T[]> {
  const api = `http://127.0.0.1:${statusPort}/api/v1/applications`
  const [{ id }] = (await (await fetch(api)).json()) as { id: string }[]
  return (await (await fetch(`${api}/${id}/${what}`)).json()) as T[]
}

/** Processes that carry this mark in their environment, which is all that a marked process has started. */
const processesMarked = (mark: string) =>
  readdirSync('/proc').filter((pid) => {
    try {
      return readFileSync(`/proc/${pid}/environ`, 'latin1').includes(mark)
    } catch {
      return false
    }
  })

beforeAll(async () => {
  cluster = await startCluster()
  pool = await openBackend({ threads: 2 })
})
afterAll(async () => {
  await pool.close()
  await cluster.stop()
})

test('the window tests the connection, runs on the cluster, offers this machine when that fails, and leaves nothing behind', async () => {
  const server = await serve([town], { GRIDSCOPE_HOME: scratch(), MARK: `window:${folder}` })
  const browser = await chromium.launch(await browserOptions())
  try {
    const page = await browser.newPage()
    const app = new WindowDriver(page)
    const choose = async (master: string) => {
      await app.button(/^Compute/).click()
      await page.getByLabel('On a Spark cluster').check()
      await page.getByLabel('Master').fill(master)
      await page.getByLabel('Spark settings').fill(PATIENT)
    }
    await page.goto(server.url)
    await choose(`spark://127.0.0.1:${await freePort()}`)
    await app.button('Use').click()
    await app.run('Attack')
    expect(await page.getByRole('alert').innerText()).toContain('cannot be reached')
    await app.button('Run on this machine').click()
    await app.settle()
    const local = await app.headline.innerText()

    await choose(cluster.master)
    await app.button('Test connection').click()
    await app.settle()
    expect(await page.getByRole('dialog').innerText()).toMatch(
      /Connected: [12] executors?, 2 cores.*Spark 4.*Java \d.*Python 3.*Node \d/s,
    )
    await app.button('Use').click()
    await app.run('Attack')
    expect([await app.headline.innerText(), await page.getByRole('alert').count()]).toEqual([local, 0])
    if (process.platform === 'linux')
      expect(processesMarked(`window:${folder}`).length).toBeGreaterThanOrEqual(3)
  } finally {
    await browser.close()
    await server.stop()
  }
  if (process.platform === 'linux')
    await vi.waitFor(() => expect(processesMarked(`window:${folder}`)).toEqual([]), 30_000)
})

describe('a fault in the set-up is named, with its remedy and the way to run locally', () => {
  const attack = (master: string, env: NodeJS.ProcessEnv, ...flags: string[]) => {
    const args = [CLI, 'attack', town, '--cluster', master, '--conf', PATIENT, ...flags]
    const { status, stderr } = spawnSync(process.execPath, args, {
      env: { ...process.env, ...env },
      encoding: 'utf8',
    })
    expect([status, stderr]).toEqual([2, expect.stringContaining('leave out --cluster')])
    return stderr
  }

  test('no master', async () =>
    expect(attack(`spark://127.0.0.1:${await freePort()}`, {})).toContain('cannot be reached'))

  test('no Python', () =>
    expect(attack('local[1]', { PYSPARK_DRIVER_PYTHON: `${folder}/none` })).toContain('Install Python'))

  test('no PySpark', () => {
    execFileSync('python3', ['-m', 'venv', '--without-pip', `${folder}/bare`])
    expect(attack('local[1]', { PYSPARK_DRIVER_PYTHON: `${folder}/bare/bin/python` })).toContain(
      'pip install pyspark',
    )
  })

  test('no Java', () => expect(attack('local[1]', { JAVA_HOME: `${folder}/none` })).toContain('Install Java'))

  test('no Node', () =>
    expect(attack('local[1]', {}, '--conf', 'spark.gridscope.node=no-such-node')).toContain('have no Node'))
})

describe('on one Spark application', () => {
  beforeAll(async () => {
    statusPort = await freePort()
    // The executors' Node comes from an archive, as on a cluster that has none.
    execFileSync('tar', ['-cf', `${folder}/node.tar`, '-h', '-C', dirname(process.execPath), 'node'])
    // A jar that the storage client needs, as it would a connector: this one's settings mount a folder.
    const mount = `<property><name>fs.viewfs.mounttable.own.link./data</name><value>${pathToFileURL(folder)}</value></property>`
    writeFileSync(
      `${folder}/mount.jar`,
      zipSync({ 'core-site.xml': Buffer.from(`<configuration>${mount}</configuration>`) }),
    )
    const conf = [
      `spark.jars=${folder}/mount.jar`,
      PATIENT,
      'spark.ui.enabled=true',
      `spark.ui.port=${statusPort}`,
      `spark.archives=${folder}/node.tar#shipped`,
      'spark.gridscope.node=shipped/node',
    ]
    const backend = await openBackend({ cluster: cluster.master, conf })
    spark = {
      ...backend,
      run(task, ...rest) {
        sent.add(task.name)
        return backend.run(task, ...rest)
      },
    }
    await spark.status!()
    await vi.waitFor(async () => expect(await spark.status!()).toMatchObject({ executors: 2, cores: 2 }), {
      timeout: 200_000,
      interval: 500,
    })
  })
  afterAll(() => spark.close())

  test.each<[string, string | undefined, Values]>([
    ['attack', forest, { runs: 3 }],
    ['attack', power, { strategy: ['random', 'optimised'], targets: 'lines', aim: 'load', runs: 3 }],
    ['attack', town, { strategy: ['optimised'] }],
    ['attack', forest, { strategy: ['optimised'], effort: 0.02, stopAt: 0.6 }],
    ['centrality', mesh, {}],
    ['spatial', town, {}],
    ['hotspots', town, {}],
    ['contingency', power, { pairs: true }],
    ['contingency', power, { redispatch: true, elements: ['branches', 'generators'] }],
    ['hazard', power, { drawn: TRACK, intensity: 60, runs: 24, crews: 3 }],
    ['hazard', town, { drawn: TRACK, fragility: `${folder}/spans.csv`, runs: 200, curveRange: false }],
    ['cascade', power, {}],
    ['components', town, { method: 'star' }],
    ['components', town, { method: 'matrix' }],
    ['mst', dense, { method: 'edge-partition' }],
    ['mst', dense, { method: 'vertex-partition' }],
    ['mst', dense, { method: 'parallel-prim' }],
    ['sparsify', dense, { epsilon: 0.5, method: 'resistance' }],
    ['sparsify', dense, { epsilon: 0.5, method: 'partition' }],
    ['features', undefined, { waveforms: monitoring('waveforms') }],
    ['classify', insulators, { readings: monitoring('readings'), train: monitoring('train') }],
    ['reinforce', town, { lines: 1, nodes: 1, maxKm: 200, time: 2 }],
  ])('%s gives exactly the pool’s results (%#)', async (study, input, values) => {
    expect(await answer(spark, study, input, values)).toEqual(await answer(pool, study, input, values))
  })

  test('executors read tables by URI, which this machine will not', async () => {
    const edges = `${dense}/${readdirSync(dense).find((name) => /lines|edges/.test(name))}`
    const [uri, values] = [pathToFileURL(edges).href, { method: 'edge-partition' }]
    expect(await answer(spark, 'mst', uri, values)).toEqual(await answer(pool, 'mst', edges, values))
    const mounted = edges.replace(folder, 'viewfs://own/data')
    expect(await answer(spark, 'mst', mounted, values)).toEqual(await answer(pool, 'mst', edges, values))
    const classify = (backend: Backend, readings: string, train: string) =>
      answer(backend, 'classify', undefined, { readings, train })
    const files = [monitoring('readings'), monitoring('train')] as const
    expect(await classify(spark, pathToFileURL(files[0]).href, pathToFileURL(files[1]).href)).toEqual(
      await classify(pool, ...files),
    )
    await expect(answer(pool, 'mst', uri, values)).rejects.toThrow(/Add --cluster/)
    await expect(answer(spark, 'mst', `${uri}.missing`, values)).rejects.toThrow(
      /executors cannot read it.*does not exist/,
    )
  })

  test('every kind of task went to the cluster, and Spark says that both workers ran some', async () => {
    const files = import.meta.glob<Record<string, { name: string; run?: unknown }>>(
      '../../src-main/compute/tasks/*.ts',
      { eager: true },
    )
    const names = Object.values(files).flatMap((exports) =>
      Object.values(exports).flatMap(({ name, run }) => (run ? [name] : [])),
    )
    // A map is read where its file lies, in the local pool.
    expect(names.filter((name) => !sent.has(name))).toEqual(['osm.searchBlocks'])
    const executors = await sparkStatus<{ id: string; completedTasks: number }>('executors')
    expect(executors.filter(({ id, completedTasks }) => id !== 'driver' && completedTasks > 5)).toHaveLength(
      2,
    )
  })

  test('cancelling ends the Spark job, and the next job runs', async () => {
    const control = new AbortController()
    const endless = answer(
      spark,
      'attack',
      forest,
      { strategy: ['random'], runs: 10_000 },
      { signal: control.signal },
    )
    endless.catch(() => {})
    await vi.waitFor(
      async () => expect((await sparkStatus('jobs?status=running')).length).toBeGreaterThan(1),
      60_000,
    )
    control.abort()
    await expect(endless).rejects.toThrow(Cancelled)
    await vi.waitFor(async () => expect(await sparkStatus('jobs?status=running')).toEqual([]), 60_000)
    expect(await sparkStatus('jobs?status=failed')).not.toEqual([])
    expect(await answer(spark, 'hotspots', town, {})).toEqual(await answer(pool, 'hotspots', town, {}))
  })

  test('a worker that is killed in mid-job does not change the answer', async () => {
    const values = { strategy: ['random'], runs: 200 }
    let killedAt: number | undefined
    const onProgress = ({ label, fraction = 0 }: { label: string; fraction?: number }) => {
      if (label !== 'Removing nodes' || fraction === 0 || killedAt !== undefined) return
      killedAt = fraction
      killGroup(cluster.workers[0], 'SIGKILL')
    }
    expect(await answer(spark, 'attack', forest, values, { onProgress })).toEqual(
      await answer(pool, 'attack', forest, values),
    )
    expect(killedAt).toBeLessThan(0.5)
    const executors = await sparkStatus<{ isActive: boolean }>('allexecutors')
    expect(executors.filter(({ isActive }) => !isActive)).toHaveLength(1)
  })
})
