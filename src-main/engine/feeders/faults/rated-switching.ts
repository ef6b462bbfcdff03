// Feeding back after a fault where ratings count, which takes a search.
import { BackFeedPlanner, type BackFeed } from '../back-feed/back-feed'
import { USE, type SwitchingState } from '../back-feed/dark-area'
import { withSpursFolded } from '../back-feed/folding'
import { LoadLimits } from '../back-feed/limits'
import { fromEnd, lineOfEnd, nodeAtEnd, toEnd } from '../devices'
import { isInfeed, hasDevice, successOf, withTiesClosed, type FeederNetwork } from '../network'
import { sectionsOf, subtreeSums, sumsBySection, type Sections } from '../sections'
import { ampleLoads } from './ample-load'
import type { Moment, CutPieces } from './pieces'
import { LIVE, TOO_MANY_DOUBTFUL_TIES } from './tie-chances'

/** Each combination of usable and unusable ties takes a search of its own. */
const MOST_CASES = 1024

/** What is fed back if the ties that `isUsable` lists turn out so. */
export interface BackFeedCase {
  chance: number
  isUsable: Map<number, boolean>
  backFeed?: BackFeed
}

export const beforeBackFeed = (): BackFeedCase[] => [{ chance: 1, isUsable: new Map() }]

export class RatedSwitching {
  private readonly sections: Sections
  private readonly limits: LoadLimits
  private readonly planner: BackFeedPlanner
  private readonly loadBelow: Float64Array
  /** For each section with supply, a node whose usual limits all carry its load. */
  private readonly feedingNode: Int32Array
  private readonly ample: Float64Array

  constructor(
    private readonly network: FeederNetwork,
    private readonly workOfSearch: number,
    /** For the indices a back-feed need name only one node of each section. An operator wants all of them, and few ties. */
    private readonly purpose: 'indices' | 'operator',
  ) {
    const sections = sectionsOf(network)
    this.sections = sections
    const searched = purpose === 'indices' ? withSpursFolded(network) : network
    this.limits = new LoadLimits(searched, network.rating)
    this.ample = ampleLoads(searched, this.limits, sections)
    this.planner = new BackFeedPlanner(withTiesClosed(searched), this.limits)
    this.loadBelow = subtreeSums(sections, sumsBySection(sections, network.load))
    this.feedingNode = sections.parentEnd.map((end) => (end < 0 ? -1 : nodeAtEnd(searched, end)))
    for (let node = 0; node < network.load.length; node++)
      if (isInfeed(network, node)) this.feedingNode[sections.ofNode[node]] = node
  }

  get work(): number {
    return this.planner.work
  }

  /** Whether a rating might keep a tie from feeding all that it reaches. `pieces` holds what is dark while no tie is closed. */
  mightBind(pieces: CutPieces): boolean {
    const darkLoad = pieces.darkSum(this.loadBelow)
    for (let piece = 1; piece < pieces.count; piece++)
      if (pieces.darkChance[piece] > 0 && darkLoad > this.ample[pieces.head[piece]]) return true
    return false
  }

  /** Goes on from the earlier cases. `pieces` holds what is dark while no tie is closed. */
  backFeed(pieces: CutPieces, moment: Moment, earlier: BackFeedCase[]): BackFeedCase[] {
    const seeds = this.darkTieEnds(pieces)
    if (seeds.length === 0) return earlier.map(({ chance, isUsable }) => ({ chance, isUsable }))
    this.addDarkLoad(pieces, -1)
    const done: BackFeedCase[] = []
    const cases = [...earlier]
    for (const { chance, isUsable, backFeed: before } of cases) {
      const state = this.stateOf(pieces, moment, isUsable)
      const backFeed = this.planner.plan(seeds, state, {
        work: this.workOfSearch,
        earlier: before,
        savesTies: this.purpose === 'operator',
      })
      // A tie's chance matters only once a plan needs that tie.
      const doubtful = backFeed.lines.find((line) => this.isDoubtfulTie(line) && !isUsable.has(line))
      if (doubtful === undefined) {
        done.push({ chance, isUsable, backFeed })
        continue
      }
      if (cases.length > MOST_CASES) throw new Error(TOO_MANY_DOUBTFUL_TIES)
      const success = successOf(this.network.devices, doubtful)
      const withTie = (usable: boolean): Map<number, boolean> => new Map(isUsable).set(doubtful, usable)
      cases.push({ chance: chance * success, isUsable: withTie(true), backFeed: before })
      cases.push({ chance: chance * (1 - success), isUsable: withTie(false), backFeed: before })
    }
    this.addDarkLoad(pieces, 1)
    return done
  }

  private isDoubtfulTie(line: number): boolean {
    return !this.network.inService[line] && successOf(this.network.devices, line) < 1
  }

  /** The nodes at the ends of ties that are dark and not faulted. */
  private darkTieEnds(pieces: CutPieces): number[] {
    const { chords, subtreeEnd, ofNode } = this.sections
    const { from, to, devices } = this.network
    const seeds: number[] = []
    for (let piece = 1; piece < pieces.count; piece++) {
      if (pieces.enclosing[piece] !== LIVE) continue
      const top = pieces.head[piece]
      for (let entry = chords.offsets[top]; entry < chords.offsets[subtreeEnd[top]]; entry++) {
        if (!devices.open[chords.end[entry]]) continue
        const line = lineOfEnd(chords.end[entry])
        for (const node of [from[line], to[line]]) {
          const holder = pieces.pieceOf(ofNode[node])
          if (pieces.darkChance[holder] > 0 && !pieces.isDead[holder]) seeds.push(node)
        }
      }
    }
    return seeds
  }

  /** Takes the dark load off the lines that usually carry it, or puts it back. */
  private addDarkLoad(pieces: CutPieces, sign: number): void {
    const load = pieces.head.slice(0, pieces.count).map((head) => this.loadBelow[head] ?? 0)
    for (let piece = 1; piece < pieces.count; piece++)
      load[pieces.enclosing[piece]] -= this.loadBelow[pieces.head[piece]]
    for (let piece = 1; piece < pieces.count; piece++) {
      const firstLimit = this.limits.usual[this.feedingNode[pieces.head[piece]]]
      this.limits.addLoad(firstLimit, sign * pieces.darkChance[piece] * load[piece])
    }
  }

  stateOf(pieces: CutPieces, { hours, isTripped }: Moment, isUsable: Map<number, boolean>): SwitchingState {
    const { ofNode, ofLine, liveCount } = this.sections
    const { from, to, inService, devices } = this.network
    const isDead = (section: number): boolean => pieces.isDead[pieces.pieceOf(section)]
    return {
      isLive: (node) => pieces.isLive(ofNode[node]),
      isBystander: (node) => ofNode[node] >= liveCount,
      useOf(line) {
        // Such a line lies within one section, and is only ever met from a node that is not faulted.
        if (!hasDevice(devices, line)) return USE.fixed
        if (isDead(ofLine[line]) || isDead(ofNode[from[line]]) || isDead(ofNode[to[line]])) return USE.none
        const isOperable = devices.switchHours[line] <= hours
        if (!inService[line]) return isOperable && isUsable.get(line) !== false ? USE.tie : USE.none
        if (isOperable) return USE.switchable
        return isTripped[fromEnd(line)] || isTripped[toEnd(line)] ? USE.none : USE.fixed
      },
    }
  }
}
