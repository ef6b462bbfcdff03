import type { Jobs } from '../../repair/jobs'
import { keptChances, type Chances, type Exposure } from '../exposure/exposure'
import { rowFor, type Fragility } from '../exposure/fragility'
import { drawKey, LEAST_LUCK, luck, type Draws } from './failure-groups'

export const ASSUMED_REPAIR_HOURS = 24

/** The nodes or the lines that an event may break. */
class Candidates {
  readonly items: Int32Array
  /** The first `count` are those that the last sample broke. */
  readonly failed: Int32Array
  count = 0
  private readonly chance: Float64Array
  private readonly keys: Int32Array

  constructor(chances: Chances, drawOf: Int32Array) {
    ;({ items: this.items, chance: this.chance } = keptChances(chances, (_, chance) => chance > LEAST_LUCK))
    this.keys = this.items.map((item) => drawKey(drawOf[item]))
    this.failed = new Int32Array(this.items.length)
  }

  draw(sample: number): void {
    const { items, chance, keys, failed } = this
    let count = 0
    for (let at = 0; at < items.length; at++)
      if (luck(sample, keys[at]) < chance[at]) failed[count++] = items[at]
    this.count = count
  }
}

export interface RepairTimes {
  table: Fragility
  nodeKv: Float64Array
  lineKv: Float64Array
}

/** Draws what one event breaks. */
export class Failures {
  private readonly nodeCandidates: Candidates
  private readonly lineCandidates: Candidates
  private readonly severeCandidates: Candidates
  private sample = 0
  /** What the last sample broke. They hold until the next. */
  nodes: Int32Array = new Int32Array()
  lines: Int32Array = new Int32Array()

  constructor(
    { nodes, lines, severe }: Exposure,
    private readonly draws: Draws,
  ) {
    const { ofNode, ofLine } = draws
    this.nodeCandidates = new Candidates(nodes, ofNode)
    this.lineCandidates = new Candidates(lines, ofLine)
    this.severeCandidates = new Candidates(severe, ofNode)
  }

  get fragile(): [nodes: Int32Array, lines: Int32Array] {
    return [this.nodeCandidates.items, this.lineCandidates.items]
  }

  /** `sample` comes from `sampleKey`. */
  draw(sample: number): this {
    const drawn = (candidates: Candidates): Int32Array => {
      candidates.draw(sample)
      return candidates.failed.subarray(0, candidates.count)
    }
    this.sample = sample
    this.nodes = drawn(this.nodeCandidates)
    this.lines = drawn(this.lineCandidates)
    return this
  }

  involves(draws: number[]): boolean {
    const { ofNode, ofLine } = this.draws
    return (
      this.nodes.some((node) => draws.includes(ofNode[node])) ||
      this.lines.some((line) => draws.includes(ofLine[line]))
    )
  }

  /** The last sample's failures as repairs. */
  jobs({ table, nodeKv, lineKv }: RepairTimes): Jobs {
    const { nodes, lines, severeCandidates } = this
    severeCandidates.draw(this.sample)
    const severe = new Set(severeCandidates.failed.subarray(0, severeCandidates.count))
    const count = nodes.length + lines.length
    const jobs = {
      node: new Int32Array(count).fill(-1),
      line: new Int32Array(count).fill(-1),
      hours: new Float64Array(count),
    }
    jobs.node.set(nodes)
    jobs.line.set(lines, nodes.length)
    jobs.node.forEach((node, job) => {
      const row =
        node >= 0 ? rowFor(table, 'node', nodeKv[node]) : rowFor(table, 'line', lineKv[jobs.line[job]])
      jobs.hours[job] = (severe.has(node) ? row?.severe : row)?.repairHours ?? ASSUMED_REPAIR_HOURS
    })
    return jobs
  }
}
