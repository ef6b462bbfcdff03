// Which breakers and fuses clear a fault, and how far it reaches when some of them stick.
import { indices } from '../../arrays'
import { UnionFind } from '../../graph/union-find'
import { clearsFaults, lineOfEnd } from '../devices'
import { successOf, type FeederNetwork } from '../network'
import { leadsToLoop, sectionsOf, type Sections } from '../sections'
import { deadCut, partingCut, type Moment, type CutPieces } from './pieces'

/** A sticking that is rarer than this is taken not to happen. */
const LEAST_CHANCE = 1e-12

/** What can be reached without passing a breaker, a fuse or an open end. */
export interface Zone {
  /** In ascending order. */
  sections: number[]
  /** Those of them whose parent lies outside, or that are roots. */
  tops: number[]
  /** The breakers and fuses round it that could have a live far side. */
  borders: { end: number; far: number; isChild: boolean }[]
}

/** One way in which a fault is cleared. */
export interface Clearing {
  chance: number
  /** The ends whose devices trip. */
  tripped: number[]
}

/** A case still to be followed: the zones that are dead so far, and the lines whose protection is known to work or stick. */
interface Branch {
  chance: number
  dead: Zone[]
  works: number[]
  stuck: number[]
}

function zonesOf(network: FeederNetwork, sections: Sections): { zones: Zone[]; zoneOf: Zone[] } {
  const { liveCount, parent, parentEnd, chords } = sections
  const { kind, open } = network.devices
  const closedChords = indices(chords.offsets[liveCount]).filter((entry) => !open[chords.end[entry]])
  const joined = new UnionFind(liveCount)
  for (let section = 0; section < liveCount; section++)
    if (parent[section] >= 0 && !clearsFaults(kind[parentEnd[section]]))
      joined.union(section, parent[section])
  for (const entry of closedChords)
    if (!clearsFaults(kind[chords.end[entry]])) joined.union(chords.near[entry], chords.far[entry])

  const zones: Zone[] = []
  const zoneOf = new Array<Zone>(liveCount)
  for (let section = 0; section < liveCount; section++) {
    const root = joined.find(section)
    if (!zoneOf[root]) {
      zoneOf[root] = { sections: [], tops: [], borders: [] }
      zones.push(zoneOf[root])
    }
    const zone = zoneOf[root]
    zoneOf[section] = zone
    zone.sections.push(section)
    const above = parent[section]
    if (above >= 0 && zoneOf[above] === zone) continue
    zone.tops.push(section)
    if (above < 0) continue
    const end = parentEnd[section]
    zone.borders.push({ end, far: above, isChild: false })
    if (leadsToLoop(sections, section)) zoneOf[above].borders.push({ end, far: section, isChild: true })
  }
  for (const entry of closedChords) {
    const far = chords.far[entry]
    const zone = zoneOf[chords.near[entry]]
    if (zoneOf[far] !== zone) zone.borders.push({ end: chords.end[entry], far, isChild: false })
  }
  return { zones, zoneOf }
}

function takeLikeliest(branches: Branch[]): Branch {
  let likeliest = 0
  for (let at = 1; at < branches.length; at++)
    if (branches[at].chance > branches[likeliest].chance) likeliest = at
  return branches.splice(likeliest, 1)[0]
}

export class Protection {
  /** The zones that have supply, and the zone of each section in them. */
  readonly zones: Zone[]
  readonly zoneOf: Zone[]
  /** For the fault where it is greatest: the chance of the stickings that were too many to follow. */
  neglectedChance = 0
  private readonly sections: Sections
  private readonly beforeSwitching: Moment

  /** `mostClearings` limits the cases for one zone, which in a mesh are beyond counting. */
  constructor(
    private readonly network: FeederNetwork,
    private readonly pieces: CutPieces,
    private readonly mostClearings = 1,
  ) {
    this.sections = sectionsOf(network)
    const { zones, zoneOf } = zonesOf(network, this.sections)
    this.zones = zones
    this.zoneOf = zoneOf
    this.beforeSwitching = {
      hours: -1,
      isTripped: new Uint8Array(network.devices.kind.length),
      closesTies: false,
    }
  }

  /** Visits each way in which a fault in the zone is cleared, the likeliest first, while `pieces` holds what is then dark. */
  forEachClearing(zone: Zone, visit: (clearing: Clearing) => void): void {
    const branches: Branch[] = [{ chance: 1, dead: [zone], works: [], stuck: [] }]
    let followed = 1
    let neglected = 0
    while (branches.length > 0) {
      const { dead, works, stuck, chance: ofBranch } = takeLikeliest(branches)
      const trips = this.trip(dead, stuck)
      let chance = ofBranch
      for (const { end } of trips) {
        const line = lineOfEnd(end)
        // A tie's chance is that of being usable, and its protection always works.
        const success = this.network.inService[line] ? successOf(this.network.devices, line) : 1
        if (success === 1 || works.includes(line)) continue
        const ofSticking = chance * (1 - success)
        if (ofSticking < LEAST_CHANCE) continue
        // One trip at a time is a chain of cases, which is always followed to its end.
        if (trips.length > 1 && followed >= this.mostClearings) {
          neglected += ofSticking
          continue
        }
        branches.push({ chance: ofSticking, dead: [...dead], works: [...works], stuck: [...stuck, line] })
        followed++
        works.push(line)
        chance *= success
      }
      if (chance > 0) visit({ chance, tripped: trips.map(({ end }) => end) })
    }
    this.neglectedChance = Math.max(this.neglectedChance, neglected)
  }

  /** The ends that trip if every device works, with `pieces` holding what is then dark. */
  usualTrips(zone: Zone): number[] {
    return this.trip([zone], []).map(({ end }) => end)
  }

  /** Whether a source is inside the zone, with no breaker or fuse before it. */
  holdsSource({ tops }: Zone): boolean {
    return tops.some((top) => this.sections.parent[top] < 0)
  }

  /** Spreads `dead` past the stuck lines, finds what is dark, and returns the borders with a live far side. */
  private trip(dead: Zone[], stuck: number[]): Zone['borders'] {
    const { zoneOf, pieces } = this
    if (stuck.length > 0)
      for (const zone of dead)
        for (const { end, far } of zone.borders)
          if (stuck.includes(lineOfEnd(end)) && !dead.includes(zoneOf[far])) dead.push(zoneOf[far])
    const cuts: number[] = []
    for (const { tops, borders } of dead) {
      for (const top of tops) cuts.push(deadCut(top))
      for (const { far, isChild } of borders) if (isChild) cuts.push(partingCut(far))
    }
    pieces.find(cuts, this.beforeSwitching)
    const trips: Zone['borders'] = []
    for (const { borders } of dead)
      for (const border of borders) if (pieces.isLive(border.far)) trips.push(border)
    return trips
  }
}
