// How closely a fault can be cut out by the devices that can be operated at one moment.
import { lineOfEnd, nodeAtEnd } from '../devices'
import type { FeederNetwork } from '../network'
import { leadsToChord, sectionsOf, type Sections } from '../sections'
import { deadCut, partingCut, type Moment } from './pieces'

/** Sections that no device can part yet. A fault in any of them leaves the same customers waiting. */
export interface FaultBlock {
  /** Those of the faulted sections that lie in it, in ascending order. */
  faulted: number[]
  /** Where the trees are cut, with it dead and the slow devices that tripped still open. */
  cuts: number[]
  /** When the next of the devices in it, or of those that tripped, can be operated. */
  nextHours: number
}

export class Isolation {
  private readonly sections: Sections
  /** The number of the last block that each section was in. Numbers only rise, so old ones need no clearing. */
  private readonly numberOf: Float64Array
  private blockCount = 0

  constructor(private readonly network: FeederNetwork) {
    this.sections = sectionsOf(network)
    this.numberOf = new Float64Array(this.sections.count).fill(-1)
  }

  /** Sorts sections, which are in ascending order, into their blocks. */
  blocksOf(faulted: number[], tripped: number[], moment: Moment): FaultBlock[] {
    const { numberOf } = this
    const { parent, parentEnd } = this.sections
    const first = this.blockCount
    const blocks: FaultBlock[] = []
    for (const section of faulted) {
      const above = parent[section]
      // A spread leaves out the subtrees without chords, whose sections join the block above them here.
      if (numberOf[section] < first && above >= 0 && numberOf[above] >= first)
        if (this.passes(parentEnd[section], moment, blocks[numberOf[above] - first]))
          numberOf[section] = numberOf[above]
      if (numberOf[section] < first) blocks.push(this.spread(section, tripped, moment))
      blocks[numberOf[section] - first].faulted.push(section)
    }
    return blocks
  }

  /** Whether a fault still passes this device. If so, the block lasts no longer than the device takes. */
  private passes(end: number, { hours, isTripped }: Moment, block: FaultBlock): boolean {
    const { open, switchHours } = this.network.devices
    const takes = switchHours[lineOfEnd(end)]
    if (open[end] || isTripped[end] || takes <= hours) return false
    block.nextHours = Math.min(block.nextHours, takes)
    return true
  }

  private spread(start: number, tripped: number[], moment: Moment): FaultBlock {
    const { sections, numberOf } = this
    const { parent, parentEnd, subtreeEnd, chords } = sections
    const number = this.blockCount++
    const block: FaultBlock = { faulted: [], cuts: [], nextHours: Infinity }
    const reached = [start]
    numberOf[start] = number
    const crosses = (end: number, far: number): boolean => {
      if (!this.passes(end, moment, block)) return false
      if (numberOf[far] !== number) reached.push(far)
      numberOf[far] = number
      return true
    }
    for (const section of reached) {
      if (parent[section] < 0 || !crosses(parentEnd[section], parent[section]))
        block.cuts.push(deadCut(section))
      for (let child = section + 1; child < subtreeEnd[section]; child = subtreeEnd[child]) {
        if (!leadsToChord(sections, child)) break
        if (!crosses(parentEnd[child], child)) block.cuts.push(partingCut(child))
      }
      for (let entry = chords.offsets[section]; entry < chords.offsets[section + 1]; entry++)
        crosses(chords.end[entry], chords.far[entry])
    }
    for (const end of tripped) this.keepOpen(end, moment, block)
    return block
  }

  /** A device that has tripped stays open until it can be operated. */
  private keepOpen(end: number, { hours }: Moment, block: FaultBlock): void {
    const { ofLine, ofNode, parentEnd } = this.sections
    const takes = this.network.devices.switchHours[lineOfEnd(end)]
    if (takes <= hours) return
    block.nextHours = Math.min(block.nextHours, takes)
    const below = Math.max(ofLine[lineOfEnd(end)], ofNode[nodeAtEnd(this.network, end)])
    if (parentEnd[below] === end) block.cuts.push(partingCut(below))
  }
}
