// Starts a Spark cluster on this machine, for trying it out: npm run cluster -- [--workers N] [--port PORT]
import { parseArgs } from 'node:util'
import { startCluster } from './local-cluster'

const { values } = parseArgs({
  options: { workers: { type: 'string', default: '2' }, port: { type: 'string', default: '7077' } },
})
const stopped = new Promise((resolve) =>
  ['SIGINT', 'SIGTERM', 'SIGHUP'].forEach((signal) => process.on(signal, resolve)),
)
const cluster = await startCluster(Number(values.workers), Number(values.port))
console.log(
  `Spark is running with ${values.workers} workers; its status is at ${cluster.page}. Ctrl+C stops it.`,
)
console.log(`Try: gridscope attack GRID --cluster ${cluster.master}`)
await stopped
await cluster.stop()
