// The parts of a network between its devices, as trees that hang from the sources.
import { UnionFind } from '../graph/union-find'
import { onceFor } from '../once'
import { fromEnd, lineOfEnd, nodeAtEnd, toEnd } from './devices'
import { isInfeed, hasDevice, withTiesClosed, type FeederNetwork } from './network'

/**
 * A section is what hangs together without a device. Sections are numbered in preorder, so the subtree of s is the range
 * from s up to `subtreeEnd[s]`. Each section with a forming source is a root.
 */
export interface Sections {
  count: number
  /** The sections before this one have supply. */
  liveCount: number
  ofNode: Int32Array
  /** −1 for a line that is out for good. */
  ofLine: Int32Array
  /** The section above, and the line end whose device lies between the two; −1 for a root. */
  parent: Int32Array
  parentEnd: Int32Array
  root: Int32Array
  subtreeEnd: Int32Array
  chords: DeviceLists
  /** How many entries of the chords before each section's are closed, and so lie in a loop. */
  loopsBefore: Int32Array
}

/**
 * Devices by section: those of s are at `offsets[s]..offsets[s + 1]`, each listed on both its sides. A chord is a device that
 * the trees do not use, because it is open or closes a loop.
 */
export interface DeviceLists {
  offsets: Int32Array
  end: Int32Array
  near: Int32Array
  far: Int32Array
}

type Membership = Pick<Sections, 'count' | 'ofNode' | 'ofLine'>

function findSections(network: FeederNetwork): Membership {
  const { from, to, load, devices } = network
  const { inService: stands } = withTiesClosed(network)
  const joined = new UnionFind(load.length)
  for (let line = 0; line < from.length; line++)
    if (stands[line] && !hasDevice(devices, line)) joined.union(from[line], to[line])
  const ofNode = new Int32Array(load.length).fill(-1)
  let count = 0
  for (let node = 0; node < load.length; node++) {
    const root = joined.find(node)
    if (ofNode[root] < 0) ofNode[root] = count++
    ofNode[node] = ofNode[root]
  }
  const ofLine = new Int32Array(from.length).fill(-1)
  for (let line = 0; line < from.length; line++) {
    if (!stands[line]) continue
    if (!devices.kind[fromEnd(line)]) ofLine[line] = ofNode[from[line]]
    else if (!devices.kind[toEnd(line)]) ofLine[line] = ofNode[to[line]]
    else ofLine[line] = count++
  }
  return { count, ofNode, ofLine }
}

/** The line ends whose device lies between two different sections. */
function partingEnds(network: FeederNetwork, { ofNode, ofLine }: Membership): number[] {
  const { kind } = network.devices
  const ends: number[] = []
  for (let end = 0; end < kind.length; end++) {
    if (!kind[end]) continue
    const section = ofLine[lineOfEnd(end)]
    if (section >= 0 && section !== ofNode[nodeAtEnd(network, end)]) ends.push(end)
  }
  return ends
}

function listBySection(
  network: FeederNetwork,
  { count, ofNode, ofLine }: Membership,
  ends: number[],
): DeviceLists {
  const offsets = new Int32Array(count + 1)
  for (const end of ends) {
    offsets[ofLine[lineOfEnd(end)] + 1]++
    offsets[ofNode[nodeAtEnd(network, end)] + 1]++
  }
  for (let section = 0; section < count; section++) offsets[section + 1] += offsets[section]
  const entries = (): Int32Array => new Int32Array(2 * ends.length)
  const lists = { offsets, end: entries(), near: entries(), far: entries() }
  const next = offsets.slice()
  function add(end: number, near: number, far: number): void {
    const entry = next[near]++
    lists.end[entry] = end
    lists.near[entry] = near
    lists.far[entry] = far
  }
  for (const end of ends) {
    const lineSide = ofLine[lineOfEnd(end)]
    const nodeSide = ofNode[nodeAtEnd(network, end)]
    add(end, lineSide, nodeSide)
    add(end, nodeSide, lineSide)
  }
  return lists
}

interface Trees extends Pick<Sections, 'liveCount' | 'parent' | 'parentEnd'> {
  /** Parents come before their children, and the sections with supply before the others. */
  order: Int32Array
}

/** Grows trees through the closed devices, from all the sources at once, and then over what they do not reach. */
function growTrees(network: FeederNetwork, { count, ofNode }: Membership, devices: DeviceLists): Trees {
  const order = new Int32Array(count)
  const parent = new Int32Array(count).fill(-1)
  const parentEnd = new Int32Array(count).fill(-1)
  const isReached = new Uint8Array(count)
  let reached = 0
  let grown = 0
  function reach(section: number): void {
    if (isReached[section]) return
    isReached[section] = 1
    order[reached++] = section
  }
  function grow(): void {
    for (; grown < reached; grown++) {
      const section = order[grown]
      for (let entry = devices.offsets[section]; entry < devices.offsets[section + 1]; entry++) {
        const far = devices.far[entry]
        if (isReached[far] || network.devices.open[devices.end[entry]]) continue
        parent[far] = section
        parentEnd[far] = devices.end[entry]
        reach(far)
      }
    }
  }
  for (let node = 0; node < ofNode.length; node++) if (isInfeed(network, node)) reach(ofNode[node])
  grow()
  const liveCount = reached
  for (let section = 0; section < count; section++) {
    reach(section)
    grow()
  }
  return { order, liveCount, parent, parentEnd }
}

/** Each section's number in preorder, and its subtree's size. Children that lead to a chord come before the others. */
function preorder(
  { order, parent }: Trees,
  hasChordBelow: Uint8Array,
): { number: Int32Array; size: Int32Array } {
  const size = new Int32Array(order.length).fill(1)
  for (let at = order.length - 1; at >= 0; at--) {
    const above = parent[order[at]]
    if (above < 0) continue
    size[above] += size[order[at]]
    hasChordBelow[above] |= hasChordBelow[order[at]]
  }
  const number = new Int32Array(order.length)
  const nextChild = new Int32Array(order.length)
  let nextRoot = 0
  for (const isFirstPass of [true, false])
    for (const section of order) {
      const above = parent[section]
      if ((above < 0 || hasChordBelow[section] === 1) !== isFirstPass) continue
      number[section] = above < 0 ? nextRoot : nextChild[above]
      nextChild[section] = number[section] + 1
      if (above < 0) nextRoot += size[section]
      else nextChild[above] += size[section]
    }
  return { number, size }
}

export const sectionsOf = onceFor((network: FeederNetwork): Sections => {
  const members = findSections(network)
  const { count, ofNode, ofLine } = members
  const ends = partingEnds(network, members)
  const trees = growTrees(network, members, listBySection(network, members, ends))
  const sidesOf = (end: number): number[] => [ofLine[lineOfEnd(end)], ofNode[nodeAtEnd(network, end)]]
  const chordEnds = ends.filter((end) => !sidesOf(end).some((section) => trees.parentEnd[section] === end))
  const hasChord = new Uint8Array(count)
  for (const section of chordEnds.flatMap(sidesOf)) hasChord[section] = 1
  const { number, size } = preorder(trees, hasChord)

  const parent = new Int32Array(count)
  const parentEnd = new Int32Array(count)
  const subtreeEnd = new Int32Array(count)
  const root = new Int32Array(count)
  for (const found of trees.order) {
    const section = number[found]
    const above = trees.parent[found]
    parent[section] = above < 0 ? -1 : number[above]
    root[section] = above < 0 ? section : root[number[above]]
    parentEnd[section] = trees.parentEnd[found]
    subtreeEnd[section] = section + size[found]
  }
  for (let node = 0; node < ofNode.length; node++) ofNode[node] = number[ofNode[node]]
  for (let line = 0; line < ofLine.length; line++) if (ofLine[line] >= 0) ofLine[line] = number[ofLine[line]]
  const chords = listBySection(network, members, chordEnds)
  const loopsBefore = new Int32Array(count + 1)
  chords.end.forEach((end, entry) => {
    if (!network.devices.open[end]) loopsBefore[chords.near[entry] + 1]++
  })
  for (let section = 0; section < count; section++) loopsBefore[section + 1] += loopsBefore[section]
  return { ...members, liveCount: trees.liveCount, parent, parentEnd, root, subtreeEnd, chords, loopsBefore }
})

/** Whether a chord ends in this section or below it. Any other subtree can be fed only from above. */
export const leadsToChord = ({ chords, subtreeEnd }: Sections, section: number): boolean =>
  chords.offsets[subtreeEnd[section]] > chords.offsets[section]

/** The same for a closed chord. Until a tie is closed, no other matters. */
export const leadsToLoop = ({ loopsBefore, subtreeEnd }: Sections, section: number): boolean =>
  loopsBefore[subtreeEnd[section]] > loopsBefore[section]

/** Each section's sum of its nodes' values. */
export function sumsBySection({ count, ofNode }: Sections, values: Float64Array): Float64Array {
  const sums = new Float64Array(count)
  for (let node = 0; node < ofNode.length; node++) sums[ofNode[node]] += values[node]
  return sums
}

/** Each section's value together with those of all the sections below it. */
export function subtreeSums({ count, parent }: Sections, values: Float64Array): Float64Array {
  const sums = values.slice()
  for (let section = count - 1; section > 0; section--)
    if (parent[section] >= 0) sums[parent[section]] += sums[section]
  return sums
}
