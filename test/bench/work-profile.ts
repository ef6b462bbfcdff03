// Runs a study on one thread, and notes what a cluster would be sent and what would stay here: STUDY GRID
import { thisThread, type Backend } from '../../src-main/compute/compute'
import { splitValue } from '../../src-main/compute/spark/broadcast'
import { packChunks } from '../../src-main/grid/columns/pack'
import { loadStudy } from '../../src-main/studies/catalogue'
import { runStudy } from '../../src-main/studies/run-study'

export interface WorkProfile {
  serialSeconds: number
  /** The seconds of each part, for each set of parts that can run at once. */
  stages: number[][]
  sentBytes: number
  returnedBytes: number
}

const profile: WorkProfile = { serialSeconds: 0, stages: [], sentBytes: 0, returnedBytes: 0 }
const broadcast = new Set<string>()
const now = () => performance.now() / 1000
const sizeOf = (chunks: Uint8Array[]) => chunks.reduce((sum, { length }) => sum + length, 0)

function countSent(shared: object, parts: readonly unknown[]) {
  const { outline, arrays } = splitValue(shared)
  for (const [id, chunks] of arrays) {
    if (!broadcast.has(id)) profile.sentBytes += sizeOf(chunks)
    broadcast.add(id)
  }
  profile.sentBytes += sizeOf(outline) + sizeOf(parts.flatMap(packChunks))
}

/** Studies start several stages at once; their parts wait in line, so that each is timed alone. */
let queue: Promise<unknown> = Promise.resolve()

const meter: Backend = {
  ...thisThread,
  local: thisThread,
  async *run(task, shared, parts) {
    countSent(shared, parts)
    const stage: number[] = []
    profile.stages.push(stage)
    for (const part of parts) {
      const done = queue.then(async () => {
        const start = now()
        const output = task.run(shared, part)
        const result = output instanceof Promise ? await output : output
        stage.push(now() - start)
        profile.returnedBytes += sizeOf(packChunks(result))
        return result
      })
      queue = done
      yield await done
    }
  },
}

const [study, grid] = process.argv.slice(2)
await runStudy(await loadStudy(study), {}, { inputs: [grid], backend: meter })
profile.serialSeconds = profile.stages.flat().reduce((left, seconds) => left - seconds, now())
console.log(JSON.stringify(profile))
