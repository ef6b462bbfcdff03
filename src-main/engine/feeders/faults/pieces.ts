// Who is without supply when some sections are dead, found from the few places where the trees are cut.
import { lineOfEnd } from '../devices'
import { chanceOfClosing, type FeederNetwork } from '../network'
import { leadsToLoop, sectionsOf, type Sections } from '../sections'
import { chancesOfFeed, LIVE, type DoubtfulTie } from './tie-chances'

/** A cut starts a new piece at a section, which is either dead or only parted from the one above. Cuts sort by section. */
export const deadCut = (section: number): number => 2 * section
export const partingCut = (section: number): number => 2 * section + 1

/** What the operator can do at one moment. */
export interface Moment {
  /** Devices that take up to this long can be operated; negative for none. */
  hours: number
  /** By end: 1 for a device that has tripped. */
  isTripped: Uint8Array
  closesTies: boolean
}

/**
 * A piece is the subtree of its head, less the pieces below it. Piece `LIVE` is all the rest that had supply. One object serves
 * any number of faults.
 */
export class CutPieces {
  /** The pieces from 1 up to this one are those of the cuts. */
  count = 0
  readonly head: number[] = [-1]
  readonly enclosing: number[] = [LIVE]
  readonly isDead: boolean[] = [false]
  readonly darkChance: number[] = [0]
  /** When the next device can be closed that would change them. */
  nextHours = Infinity
  private readonly sections: Sections
  /** A small union-find of the pieces, and after them of the trees without supply that ties lead through. */
  private readonly joined: number[] = []
  private pieceAndTreeCount = 0
  private readonly pieceOfDarkTree = new Map<number, number>()
  private doubtful: DoubtfulTie[] = []

  constructor(private readonly network: FeederNetwork) {
    this.sections = sectionsOf(network)
  }

  /** Cuts the trees, and joins the pieces through the chords that are closed or can be. */
  find(cuts: number[], moment: Moment): this {
    this.cut(cuts)
    this.nextHours = Infinity
    for (let piece = 1; piece < this.count; piece++)
      if (this.enclosing[piece] === LIVE) this.joinBelow(this.head[piece], moment)
    // The map grows as ties lead on from one tree without supply to another.
    if (this.pieceOfDarkTree.size > 0)
      for (const root of this.pieceOfDarkTree.keys()) this.joinBelow(root, moment)
    this.weigh()
    return this
  }

  /** The piece that holds a section which had supply. */
  pieceOf(section: number): number {
    const { head, enclosing } = this
    let piece = LIVE
    for (let after = this.count; after - piece > 1;) {
      const middle = (piece + after) >> 1
      if (head[middle] <= section) piece = middle
      else after = middle
    }
    while (piece !== LIVE && section >= this.sections.subtreeEnd[head[piece]]) piece = enclosing[piece]
    return piece
  }

  isLive(section: number): boolean {
    return section < this.sections.liveCount && this.darkChance[this.pieceOf(section)] === 0
  }

  /** How much likelier a piece is to be dark than the one round it. Summed down the tree, these give each section's chance. */
  stepAt(piece: number): number {
    return this.darkChance[piece] - this.darkChance[this.enclosing[piece]]
  }

  /** The expected sum of a value over the dark sections, from its sums by subtree. */
  darkSum(bySubtree: Float64Array): number {
    let sum = 0
    for (let piece = 1; piece < this.count; piece++) sum += this.stepAt(piece) * bySubtree[this.head[piece]]
    return sum
  }

  private cut(cuts: number[]): void {
    const { head, enclosing, isDead, joined } = this
    if (cuts.length > 1) cuts.sort((a, b) => a - b)
    this.count = 1
    joined[LIVE] = LIVE
    for (const cut of cuts) {
      const section = cut >> 1
      if (section === head[this.count - 1]) continue
      const piece = this.count
      enclosing[piece] = this.pieceOf(section)
      head[piece] = section
      isDead[piece] = cut === deadCut(section)
      joined[piece] = piece
      this.count++
    }
    this.pieceAndTreeCount = this.count
    if (this.pieceOfDarkTree.size > 0) this.pieceOfDarkTree.clear()
    if (this.doubtful.length > 0) this.doubtful = []
  }

  private pieceOrTreeOf(section: number): number {
    if (section < this.sections.liveCount) return this.pieceOf(section)
    const root = this.sections.root[section]
    let piece = this.pieceOfDarkTree.get(root)
    if (piece === undefined) {
      piece = this.pieceAndTreeCount++
      this.pieceOfDarkTree.set(root, piece)
      this.joined[piece] = piece
      this.isDead[piece] = false
    }
    return piece
  }

  private joinBelow(top: number, { hours, isTripped, closesTies }: Moment): void {
    const { chords, subtreeEnd } = this.sections
    const { devices } = this.network
    if (!closesTies && !leadsToLoop(this.sections, top)) return
    for (let entry = chords.offsets[top]; entry < chords.offsets[subtreeEnd[top]]; entry++) {
      const end = chords.end[entry]
      const isOpen = devices.open[end] === 1
      if (isOpen && !closesTies) continue
      const near = this.pieceOrTreeOf(chords.near[entry])
      if (this.isDead[near]) continue
      const takes = devices.switchHours[lineOfEnd(end)]
      if ((isOpen || isTripped[end]) && takes > hours) {
        this.nextHours = Math.min(this.nextHours, takes)
        continue
      }
      const far = this.pieceOrTreeOf(chords.far[entry])
      // A chord between two pieces is met from both sides.
      const isRepeat = far !== LIVE && chords.far[entry] < chords.near[entry]
      if (this.isDead[far] || isRepeat) continue
      const chance = isOpen ? chanceOfClosing(devices, end) : 1
      if (chance < 1) this.doubtful.push({ one: near, other: far, chance })
      else this.join(near, far)
    }
  }

  private groupOf(piece: number): number {
    const { joined } = this
    while (joined[piece] !== piece) {
      joined[piece] = joined[joined[piece]]
      piece = joined[piece]
    }
    return piece
  }

  /** The lower number stands for a group, so that `LIVE` stands for its own. */
  private join(one: number, other: number): void {
    const first = this.groupOf(one)
    const second = this.groupOf(other)
    this.joined[Math.max(first, second)] = Math.min(first, second)
  }

  private weigh(): void {
    let fed: Float64Array | undefined
    if (this.doubtful.length > 0) {
      const ties = this.doubtful.map(({ one, other, chance }) => ({
        one: this.groupOf(one),
        other: this.groupOf(other),
        chance,
      }))
      fed = chancesOfFeed(this.pieceAndTreeCount, ties)
    }
    for (let piece = 1; piece < this.count; piece++) {
      const group = this.groupOf(piece)
      this.darkChance[piece] = fed ? 1 - fed[group] : Number(group !== LIVE)
    }
  }
}
