import { execFileSync, spawn, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, openSync, rmSync } from 'node:fs'
import { createServer, type AddressInfo } from 'node:net'
import { delimiter, dirname, join, resolve } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import { pythonEnvironment } from './python-env'

const HOST = '127.0.0.1'
const START_SECONDS = 120

export interface LocalCluster {
  master: string
  /** The master's status page. */
  page: string
  workers: ChildProcess[]
  stop(): Promise<void>
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, HOST)
  await once(server, 'listening')
  const { port } = server.address() as AddressInfo
  await once(server.close(), 'close')
  return port
}

/** Each daemon leads a process group, which takes in its executors, their Python workers and Node. */
export function killGroup({ pid }: ChildProcess, signal: NodeJS.Signals): void {
  try {
    process.kill(-(pid as number), signal)
  } catch {
    // It has gone already.
  }
}

/** Undefined while the master's page does not answer. */
async function aliveWorkers(page: string): Promise<number | undefined> {
  try {
    const response = await fetch(`${page}/json/`)
    const status = (await response.json()) as { aliveworkers: number }
    return status.aliveworkers
  } catch {
    return undefined
  }
}

async function untilAlive(page: string, workers: number): Promise<void> {
  const deadline = Date.now() + 1000 * START_SECONDS
  while (Date.now() < deadline) {
    const alive = await aliveWorkers(page)
    if (alive !== undefined && alive >= workers) return
    await sleep(300)
  }
  throw new Error('Spark did not start; its logs are in .cache/cluster. It needs Java 17 or later.')
}

/** A standalone Spark master and workers of one core each, all on loopback. */
export async function startCluster(workerCount = 2, port?: number): Promise<LocalCluster> {
  const python = pythonEnvironment('spark', 'resources/spark/requirements.txt')
  const home = execFileSync(python, ['-c', 'import pyspark; print(pyspark.__path__[0])'], {
    encoding: 'utf8',
  }).trim()
  const masterPort = port ?? (await freePort())
  const pagePort = await freePort()
  const master = `spark://${HOST}:${masterPort}`
  const page = `http://${HOST}:${pagePort}`
  const folder = resolve('.cache/cluster', String(masterPort))
  rmSync(folder, { recursive: true, force: true })
  mkdirSync(folder, { recursive: true })
  const env = {
    ...process.env,
    PATH: [dirname(process.execPath), process.env.PATH].join(delimiter),
    SPARK_HOME: home,
    SPARK_LOCAL_IP: HOST,
    SPARK_LOCAL_DIRS: folder,
    SPARK_DAEMON_MEMORY: '512m',
    SPARK_DAEMON_JAVA_OPTS: '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Dspark.master.rest.enabled=false',
  }
  const daemon = (name: string, kind: string, ...args: string[]): ChildProcess => {
    const log = openSync(join(folder, `${name}.log`), 'w')
    const command = [`org.apache.spark.deploy.${kind}`, '--host', HOST, ...args]
    return spawn(join(home, 'bin/spark-class'), command, { env, stdio: ['ignore', log, log], detached: true })
  }

  const daemons = [
    daemon('master', 'master.Master', '--port', String(masterPort), '--webui-port', String(pagePort)),
  ]
  const killAll = (): void => daemons.forEach((each) => killGroup(each, 'SIGKILL'))
  process.once('exit', killAll)
  await untilAlive(page, 0)
  for (let worker = 1; worker <= workerCount; worker++) {
    const settings = [
      '--cores',
      '1',
      '--memory',
      '2g',
      '--webui-port',
      '0',
      '--work-dir',
      join(folder, `work-${worker}`),
    ]
    daemons.push(daemon(`worker-${worker}`, 'worker.Worker', ...settings, master))
  }
  await untilAlive(page, workerCount)
  return {
    master,
    page,
    workers: daemons.slice(1),
    async stop() {
      const running = daemons.filter(({ exitCode, signalCode }) => exitCode === null && signalCode === null)
      running.forEach((each) => killGroup(each, 'SIGTERM'))
      await Promise.all(running.map((each) => once(each, 'exit')))
      killAll()
      process.off('exit', killAll)
      rmSync(folder, { recursive: true, force: true })
    },
  }
}
