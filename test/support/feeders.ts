// Random feeders, and the rules of protection and switching followed word for word, one fault at a time.
import { DEVICE } from '../../src-main/engine/feeders/devices'
import type { FaultRates, FeederNetwork } from '../../src-main/engine/feeders/network'
import { Random } from '../../src-main/engine/random'

export interface FeederShape {
  nodes?: number
  sources?: number
  ties?: number
  /** Closed lines beyond the trees'. */
  loops?: number
  /** Lines whose protection may stick, or ties that may fail. */
  doubtful?: number
  /** Nodes that only ties reach. */
  unsupplied?: number
  times?: number[]
  deviceShare?: number
  rated?: boolean
}

export function randomFeeder(seed: number, shape: FeederShape = {}) {
  const { nodes = 14, sources = 2, ties = 2, loops = 0, doubtful = 0, unsupplied = 0 } = shape
  const { times = [1], deviceShare = 0.3, rated = false } = shape
  const random = new Random(seed)
  const pick = <T>(items: T[]) => items[random.below(items.length)]
  const ends: number[][] = []
  for (let node = sources; node < nodes - unsupplied; node++) {
    const above = node < 2 * sources ? node - sources : node - 1 - random.below(Math.min(node - sources, 4))
    ends.push(random.below(2) ? [above, node] : [node, above])
  }
  const treeLines = ends.length
  for (let extra = 0; extra < loops + ties; extra++) {
    const from = random.below(nodes)
    ends.push([from, (from + 1 + random.below(nodes - 1)) % nodes])
  }
  const kinds = [DEVICE.switch, DEVICE.switch, DEVICE.switch, DEVICE.fuse, DEVICE.breaker, DEVICE.recloser]
  const kind = Uint8Array.from({ length: 2 * ends.length }, () =>
    random.next() < deviceShare ? pick(kinds) : 0,
  )
  // Most feeders start with a breaker.
  for (let line = 0; line < sources; line++)
    if (random.below(5)) kind[2 * line + ends[line].indexOf(line)] = DEVICE.breaker
  const open = new Uint8Array(kind.length)
  const inService = new Uint8Array(ends.length).fill(1)
  for (let line = treeLines + loops; line < ends.length; line++) {
    inService[line] = 0
    for (const side of pick([[0], [1], [0, 1]])) {
      open[2 * line + side] = 1
      kind[2 * line + side] ||= DEVICE.switch
    }
  }
  const success = new Float64Array(ends.length).fill(NaN)
  const withDevices = [...ends.keys()].filter((line) => kind[2 * line] + kind[2 * line + 1] > 0)
  for (let count = 0; count < doubtful; count++) success[pick(withDevices)] = pick([0, 0.5, 0.7, 0.9])
  const load = Float64Array.from({ length: nodes }, (_, node) => (node < sources ? 0 : random.below(5)))
  const network: FeederNetwork = {
    from: Int32Array.from(ends, ([from]) => from),
    to: Int32Array.from(ends, ([, to]) => to),
    inService,
    off: new Uint8Array(nodes),
    load,
    capacity: load.map((_, node) =>
      node >= sources ? 0 : pick(rated ? [Infinity, 1.3 * nodes] : [Infinity]),
    ),
    customers: load.map((mw) => mw * (10 + random.below(30))),
    devices: { kind, open, success, switchHours: Float64Array.from(ends, () => pick(times)) },
    rating: rated
      ? Float64Array.from(ends, () => pick([Infinity, 3 + random.below(2 * nodes), 2 * nodes]))
      : undefined,
  }
  const ratesOf = (count: number, share: number) => ({
    perYear: Float64Array.from({ length: count }, () => (random.next() < share ? random.next() : 0)),
    repairHours: Float64Array.from({ length: count }, () => pick([0.05, 0.75, 4, 9, 9])),
  })
  const rates: FaultRates = { lines: ratesOf(ends.length, 0.9), nodes: ratesOf(nodes, 0.2) }
  return { network, rates, weights: network.customers! }
}

/** Nodes and lines are both places here: line k is the place `nodes + k`. Returns those reached through the ends that pass. */
function spread(
  { from, to, load }: FeederNetwork,
  starts: number[],
  passes: (end: number) => boolean,
  avoid?: Set<number>,
) {
  const reached = new Set(starts.filter((place) => !avoid?.has(place)))
  for (let size = -1; size < reached.size;) {
    size = reached.size
    for (let end = 0; end < 2 * from.length; end++) {
      const sides = [(end & 1 ? to : from)[end >> 1], load.length + (end >> 1)]
      if (!passes(end) || sides.some((place) => avoid?.has(place))) continue
      if (sides.some((place) => reached.has(place))) for (const place of sides) reached.add(place)
    }
  }
  return reached
}

const sourcesOf = ({ capacity }: FeederNetwork) => [...capacity.keys()].filter((node) => capacity[node] > 0)

/** What a fault at a place trips, and the zone that is dead at each later time. `failing` are the lines that stick or cannot be used. */
export function plainTrip(network: FeederNetwork, fault: number, failing = new Set<number>()) {
  const { from, to, load, inService } = network
  const { kind, open, switchHours } = network.devices
  const isClosed = (end: number) => !open[end]
  const protects = (end: number) =>
    kind[end] >= DEVICE.fuse && !(failing.has(end >> 1) && inService[end >> 1])
  const before = spread(network, sourcesOf(network), isClosed)
  const zone = spread(network, [fault], (end) => isClosed(end) && !protects(end))
  const live = spread(network, sourcesOf(network), isClosed, zone)
  const hasTripped = (end: number) => {
    const sides = [(end & 1 ? to : from)[end >> 1], load.length + (end >> 1)]
    return isClosed(end) && sides.some((place) => zone.has(place)) && sides.some((place) => live.has(place))
  }
  const deadAt = (hours: number) =>
    spread(
      network,
      [fault],
      (end) => isClosed(end) && !hasTripped(end) && !(kind[end] && switchHours[end >> 1] <= hours),
    )
  const interrupted = [...load.keys()].filter((node) => before.has(node) && !live.has(node))
  return { interrupted, hasTripped, deadAt }
}

/** The hour at which each interrupted node is back, without ratings. */
export function plainFault(
  network: FeederNetwork,
  fault: number,
  repairHours: number,
  failing = new Set<number>(),
) {
  const { open, switchHours } = network.devices
  const { interrupted, hasTripped, deadAt } = plainTrip(network, fault, failing)
  const back = new Map(interrupted.map((node) => [node, repairHours]))
  for (const hours of new Set(switchHours)) {
    const canBeClosed = (end: number) =>
      !(open[end] || hasTripped(end)) ||
      (switchHours[end >> 1] <= hours && !(open[end] && failing.has(end >> 1)))
    const fed = spread(network, sourcesOf(network), canBeClosed, deadAt(hours))
    for (const node of interrupted) if (fed.has(node)) back.set(node, Math.min(back.get(node)!, hours))
  }
  return back
}

export function* faultsOf({ load }: FeederNetwork, { lines, nodes }: FaultRates) {
  for (const [rates, first] of [
    [lines, load.length],
    [nodes, 0],
  ] as const)
    for (const [item, perYear] of rates?.perYear.entries() ?? [])
      if (perYear > 0) yield { place: first + item, perYear, repairHours: rates!.repairHours[item] }
}

/** Every fault, under every combination of working and failing devices. */
export function plainYear(network: FeederNetwork, rates: FaultRates) {
  const { load, customers = load } = network
  const success = network.devices.success ?? new Float64Array()
  const doubtful = [...success.keys()].filter((line) => success[line] < 1)
  const [interruptions, hours, momentary] = [0, 1, 2].map(() => load.map(() => 0))
  const blame = new Float64Array(load.length + network.from.length)
  for (let set = 0; set < 2 ** doubtful.length; set++) {
    const failing = new Set(doubtful.filter((_, at) => set & (1 << at)))
    const chance = doubtful.reduce(
      (all, line) => all * (failing.has(line) ? 1 - success[line] : success[line]),
      1,
    )
    for (const { place, perYear, repairHours } of chance > 0 ? faultsOf(network, rates) : [])
      for (const [node, back] of plainFault(network, place, repairHours, failing)) {
        if (back <= 5 / 60) {
          momentary[node] += chance * perYear
          continue
        }
        interruptions[node] += chance * perYear
        hours[node] += chance * perYear * back
        blame[place] += chance * perYear * back * customers[node]
      }
  }
  return { interruptions, hours, momentary, blame }
}

/** The load through each closed line and from each source, or undefined if the lines close a loop or join two sources. */
export function radialFlows(
  network: FeederNetwork,
  isClosed: (line: number) => boolean,
  isOut: (node: number) => boolean,
) {
  const { from, to, load } = network
  const flow = new Float64Array(from.length)
  const drawn = new Map<number, number>()
  const fed = new Set<number>()
  let isRadial = true
  function below(node: number, through: number): number {
    if (fed.has(node)) isRadial = false
    if (!isRadial) return 0
    fed.add(node)
    let sum = load[node]
    for (let line = 0; line < from.length; line++) {
      const other = from[line] + to[line] - node
      if (line === through || !isClosed(line) || (from[line] !== node && to[line] !== node) || isOut(other))
        continue
      flow[line] = below(other, line)
      sum += flow[line]
    }
    return sum
  }
  for (const source of sourcesOf(network)) if (!isOut(source)) drawn.set(source, below(source, -1))
  return isRadial ? { flow, drawn, fed } : undefined
}

type Flows = NonNullable<ReturnType<typeof radialFlows>>

/** Whether nobody has lost supply, and all that carries more than before is within its rating. */
export const isAllowed = ({ rating, capacity }: FeederNetwork, before: Flows, after: Flows) =>
  [...before.fed].every((node) => after.fed.has(node)) &&
  after.flow.every((mw, line) => mw <= Math.max(before.flow[line], rating?.[line] ?? Infinity)) &&
  [...after.drawn].every(([source, mw]) => mw <= Math.max(before.drawn.get(source)!, capacity[source]))

/** The most load that any setting of the devices in the dark area supplies. */
export function mostSupplied(
  network: FeederNetwork,
  isLineOut: (line: number) => boolean,
  isNodeOut: (node: number) => boolean,
) {
  const { from, to, inService, load } = network
  const { kind } = network.devices
  const before = radialFlows(network, (line) => inService[line] === 1 && !isLineOut(line), isNodeOut)!
  const isDark = (line: number) => !before.fed.has(from[line]) || !before.fed.has(to[line])
  const free = [...from.keys()].filter(
    (line) => kind[2 * line] + kind[2 * line + 1] > 0 && !isLineOut(line) && isDark(line),
  )
  let most = 0
  for (let set = 0; set < 2 ** free.length; set++) {
    const isClosed = (line: number) =>
      free.includes(line)
        ? Boolean(set & (1 << free.indexOf(line)))
        : inService[line] === 1 && !isLineOut(line)
    const after = radialFlows(network, isClosed, isNodeOut)
    if (after && isAllowed(network, before, after))
      most = Math.max(
        most,
        [...after.fed].reduce((sum, node) => sum + load[node], 0),
      )
  }
  return { before, most }
}
