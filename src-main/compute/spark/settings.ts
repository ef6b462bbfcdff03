import { existsSync, readFileSync } from 'node:fs'
import { connect } from 'node:net'
import { join } from 'node:path'
import { ClusterError, InputError } from '../../errors'
import { packagePath } from '../../package-root'

const MASTERS = /^(local(\[(\d+|\*)(, *\d+)?\])?|local-cluster\[.+\]|spark:\/\/[^/]+:\d+|yarn|k8s:\/\/.+)$/
const REACH_SECONDS = 5

/** The site's `spark-defaults.conf`. Spark reads it too, but only after Python has been chosen and started. */
export function sparkDefaults({ SPARK_CONF_DIR, SPARK_HOME } = process.env): Record<string, string> {
  const folder = SPARK_CONF_DIR ?? (SPARK_HOME && join(SPARK_HOME, 'conf'))
  const file = folder && join(folder, 'spark-defaults.conf')
  if (!file || !existsSync(file)) return {}
  // It is a Java properties file, whose lines may continue and whose values may hold escapes.
  const text = readFileSync(file, 'utf8').replace(/(?<!\\)\\\r?\n[ \t]*/g, '')
  const entries = text.matchAll(/^[ \t]*(spark\.[^\s=:]+)[ \t]*[=:]?[ \t]*(.*)$/gm)
  const unescaped = (value: string): string =>
    value.replace(/\\(u[\da-f]{4}|.)/gi, (_, code: string) =>
      /^([tnrf]|u....)$/.test(code) ? JSON.parse(`"\\${code}"`) : code,
    )
  return Object.fromEntries(Array.from(entries, ([, key, value]) => [key, unescaped(value.trim())]))
}

/** The settings of `--conf` as keys and values. They arrive split at commas, which a value may hold too. */
function givenSettings(conf: string[]): Record<string, string> {
  if (conf.length === 0) return {}
  const settings = conf.join(',').split(/,(?=spark\.[^=,]+=)/)
  const entries = settings.map((setting) => {
    const [, key, value] = /^(spark\.[^=,]+)=(.*)$/s.exec(setting) ?? []
    if (key) return [key, value]
    throw new InputError(`“${setting}” is not a Spark setting.`, 'Write it as spark.NAME=VALUE.')
  })
  return Object.fromEntries(entries)
}

/** How long to wait for the first executor. */
function connectSeconds(master: string): number {
  if (master.startsWith('spark://')) return 26
  if (master.startsWith('local')) return 120
  // On YARN and Kubernetes, Spark itself waits 30 s for executors, once the queue has let the job in.
  return 300
}

/** Spark's settings. Flags override `spark-defaults.conf`, which overrides our own defaults. */
export function sparkSettings(
  master: string,
  conf: string[],
  defaults = sparkDefaults(),
): Record<string, string> {
  if (!MASTERS.test(master))
    throw new InputError(
      `“${master}” is not a Spark master.`,
      'Give local[N], spark://HOST:PORT, yarn or k8s://ADDRESS.',
    )
  const here = {
    'spark.driver.host': '127.0.0.1',
    'spark.driver.bindAddress': '127.0.0.1',
    // Java only moves bytes, and its optimising compiler would take the cores that Node needs.
    'spark.driver.defaultJavaOptions': '-XX:TieredStopAtLevel=1',
    'spark.executor.defaultJavaOptions': '-XX:TieredStopAtLevel=1',
  }
  return {
    'spark.app.name': 'Gridscope',
    'spark.ui.enabled': 'false',
    'spark.ui.showConsoleProgress': 'false',
    'spark.locality.wait': '0',
    'spark.driver.maxResultSize': '0',
    'spark.gridscope.node':
      master.startsWith('local') && !process.versions.electron ? process.execPath : 'node',
    'spark.gridscope.connectSeconds': String(connectSeconds(master)),
    ...(isOnThisMachine(master) && here),
    ...defaults,
    'spark.master': master,
    ...givenSettings(conf),
  }
}

export const isOnThisMachine = (master: string): boolean =>
  /^(local|spark:\/\/(127\.0\.0\.1|localhost):)/.test(master)

/** Spark's own choice first, then the environment that `npm run cluster` made, then the system's. */
export function driverPython(settings: Record<string, string>): string {
  const onWindows = process.platform === 'win32'
  const own = packagePath('.cache/python/spark', onWindows ? 'Scripts/python.exe' : 'bin/python')
  const { PYSPARK_DRIVER_PYTHON, PYSPARK_PYTHON } = process.env
  const chosen = settings['spark.pyspark.python']
  // The executors' Python may be one that only they have, as in a shipped archive.
  const shared = chosen && (!/[\\/]/.test(chosen) || existsSync(chosen)) ? chosen : undefined
  const systemPython = onWindows ? 'python' : 'python3'
  const fallback = existsSync(own) ? own : systemPython
  return (
    settings['spark.pyspark.driver.python'] ?? PYSPARK_DRIVER_PYTHON ?? shared ?? PYSPARK_PYTHON ?? fallback
  )
}

/** Resolves if a connection to HOST:PORT can be opened. */
function tryConnecting(address: string): Promise<unknown> {
  const { hostname, port } = new URL(`spark://${address}`)
  const socket = connect({
    host: hostname.replace(/^\[|\]$/g, ''),
    port: Number(port),
    timeout: 1000 * REACH_SECONDS,
  })
  return new Promise((resolve, reject) =>
    socket.on('connect', resolve).on('error', reject).on('timeout', reject),
  ).finally(() => socket.destroy())
}

/** Fails quickly, where Spark itself would try an unreachable standalone master for a minute. */
export async function checkReachable(master: string): Promise<void> {
  if (!master.startsWith('spark://')) return
  const addresses = master.slice('spark://'.length).split(',')
  await Promise.any(addresses.map(tryConnecting)).catch(() => {
    throw new ClusterError(
      `The Spark master ${master} cannot be reached.`,
      'Check its address and port, and that it is running.',
    )
  })
}
