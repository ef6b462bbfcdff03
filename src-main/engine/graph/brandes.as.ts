// AssemblyScript. Brandes's method for a batch of 16 sources at once: one search carries a bit for each, and a node's
// row holds a number for each. A pair of nodes is counted from the one in the earlier batch, so a batch's targets are
// the nodes of its own and later batches, and only the steps that lead to those are worked through.

const LANES: usize = 16
const ROW: usize = 8 * LANES
/** A step along a shortest path: the nodes that it leaves and enters, and the lanes that take it. */
const STEP: usize = 12
/** For each value of four bits, the two vectors that select those lanes. */
const LANE_MASKS: usize = memory.data(16 * 32, 16)
/** A dependency below this share of the node's own weight is rounding. */
const ROUNDING: f64 = 1e-15

/** Where the caller has left enough bytes for all that `prepare` lays out, and for the steps. */
// eslint-disable-next-line prefer-const -- The caller sets it.
export let room: usize = 0
let nodeCount: usize = 0
let allotted: usize = 0
export let offsets: usize = 0
export let neighbours: usize = 0
export let weights: usize = 0
export let scores: usize = 0
export let sources: usize = 0
export let delays: usize = 0
let sourceWeights: usize = 0
/**
 * Each node's weight as a target: once its own if it is in this batch, twice if in a later one, and 0 if in an
 * earlier one.
 */
let targetWeights: usize = 0
/** For each node, the lanes in which it is a target or, after `prune`, on the way to one. */
let wanted: usize = 0
/** The nodes that are wanted in any lane. */
let wantedNodes: usize = 0
/** For each node, the lanes that have reached it at earlier depths, and those that arrive at this one. */
let reached: usize = 0
let arrivals: usize = 0
let arrivalsEnd: usize = 0
/** The arcs that leave one depth: the nodes that they enter, and the nodes and lanes that they leave. */
let arcHeads: usize = 0
let arcTails: usize = 0
let pathCounts: usize = 0
let shares: usize = 0
let steps: usize = 0

function allot(bytes: usize): usize {
  const start = (allotted + 63) & ~63
  allotted = start + bytes
  return start
}

/** Lays out memory for a graph, which the caller then copies in. */
export function prepare(nodes: usize, arcs: usize): void {
  nodeCount = nodes
  allotted = room
  offsets = allot(4 * nodes + 4)
  // Arcs are copied four at a time, so their arrays have room for the last copy to run over.
  neighbours = allot(4 * arcs + 16)
  weights = allot(8 * nodes)
  scores = allot(8 * nodes)
  sources = allot(4 * nodes)
  delays = allot(4 * nodes)
  sourceWeights = allot(ROW)
  targetWeights = allot(8 * nodes)
  wanted = allot(4 * nodes)
  wantedNodes = allot(4 * nodes + 4)
  reached = allot(8 * nodes)
  arrivals = allot(4 * nodes + 4)
  arcHeads = allot(4 * arcs + 16)
  arcTails = allot(8 * arcs + 32)
  pathCounts = allot(ROW * nodes)
  shares = allot(ROW * nodes)
  steps = allot(0)
  memory.fill(scores, 0, 8 * nodes)
  for (let slot: usize = 0; slot < 64; slot++)
    store<i64>(LANE_MASKS + 8 * slot, -((<i64>((slot >> 2) >> (slot & 3))) & 1))
}

function chooseTargets(first: usize, lanes: u32): void {
  const order = sources
  memory.fill(wanted, 0, 4 * nodeCount)
  memory.fill(targetWeights, 0, 8 * nodeCount)
  for (let at = first, end = nodeCount; at < end; at++) {
    const node = load<usize>(order + 4 * at)
    store<u32>(wanted + 4 * node, lanes)
    store<f64>(targetWeights + 8 * node, load<f64>(weights + 8 * node) * (at < first + LANES ? 1 : 2))
  }
}

/** Adds the sources whose searches start at this depth to its arrivals, and returns how many they are. */
function startSources(first: usize, count: usize, depth: i32): usize {
  let started: usize = 0
  for (let lane: usize = 0; lane < count; lane++) {
    if (load<i32>(delays + 4 * (first + lane)) !== depth) continue
    const source = load<usize>(sources + 4 * (first + lane))
    const arrived = load<u32>(reached + 8 * source, 4)
    store<u32>(reached + 8 * source, arrived | (1 << (<u32>lane)), 4)
    store<usize>(arrivalsEnd, source)
    if (arrived === 0) arrivalsEnd += 4
    started++
  }
  return started
}

let targetsLeft: usize = 0

/** Settles one depth's arrivals, and lists their arcs. Arcs are copied four at a time, since most nodes have no more. */
function listArcs(): usize {
  const marks = reached
  const targets = wanted
  const starts = offsets
  const ends = neighbours
  const heads = arcHeads
  const tails = arcTails
  let bytes: usize = 0
  let found: usize = 0
  for (let arrival = arrivals, last = arrivalsEnd; arrival < last; arrival += 4) {
    const node = load<usize>(arrival)
    const lanes = load<u32>(marks + 8 * node, 4)
    const all = load<u32>(marks + 8 * node) | lanes
    store<u64>(marks + 8 * node, all)
    found += usize(all === load<u32>(targets + 4 * node))
    const tail = i64x2.splat(((<i64>lanes) << 32) | (<i64>node))
    const start: usize = 4 * load<usize>(starts + 4 * node)
    const size: usize = 4 * load<usize>(starts + 4 * node, 4) - start
    let at: usize = 0
    do {
      v128.store(heads + bytes + at, v128.load(ends + start + at))
      v128.store(tails + 2 * (bytes + at), tail)
      v128.store(tails + 2 * (bytes + at), tail, 16)
      at += 16
    } while (at < size)
    bytes += size
  }
  targetsLeft -= found
  return bytes
}

/** Follows the listed arcs. Arithmetic stands in for `if`, since no processor can predict these branches. */
function advance(bytes: usize, step: usize): usize {
  const marks = reached
  let arrival = arrivals
  for (let head = arcHeads, last = head + bytes, tail = arcTails; head < last; head += 4, tail += 8) {
    const next = load<usize>(head)
    const mark = marks + 8 * next
    const fresh = load<u32>(tail, 4) & ~load<u32>(mark)
    const arrived = load<u32>(mark, 4)
    store<u32>(mark, arrived | fresh, 4)
    store<usize>(arrival, next)
    arrival += 4 * (usize(fresh !== 0) & usize(arrived === 0))
    store<usize>(step, load<usize>(tail))
    store<usize>(step, next, 4)
    store<u32>(step, fresh, 8)
    step += STEP * usize(fresh !== 0)
  }
  arrivalsEnd = arrival
  return step
}

/** Records the steps of the shortest paths, nearest first, until every target is reached. Returns where they end. */
function search(first: usize, count: usize): usize {
  memory.fill(reached, 0, 8 * nodeCount)
  let step = steps
  arrivalsEnd = arrivals
  targetsLeft = nodeCount - first
  for (let depth = 0, waiting = count; targetsLeft > 0 && (waiting > 0 || arrivalsEnd > arrivals); depth++) {
    if (waiting > 0) waiting -= startSources(first, count, depth)
    step = advance(listArcs(), step)
  }
  return step
}

/** Keeps the steps that lead to a target, at the end of the list, and returns where they start. */
function prune(stepsEnd: usize): usize {
  const leading = wanted
  let kept = stepsEnd - STEP
  for (let step = kept, start = steps; step >= start; step -= STEP) {
    const from = load<usize>(step)
    const to = load<usize>(step, 4)
    const lanes = load<u32>(step, 8) & load<u32>(leading + 4 * to)
    store<u32>(leading + 4 * from, load<u32>(leading + 4 * from) | lanes)
    store<usize>(kept, ROW * from)
    store<usize>(kept, ROW * to, 4)
    store<u32>(kept, lanes, 8)
    kept -= STEP * usize(lanes !== 0)
  }
  return kept + STEP
}

/** Fills `wantedNodes`, and returns where the list ends. */
function listWanted(): usize {
  let entry = wantedNodes
  for (let node: usize = 0, count = nodeCount, leading = wanted; node < count; node++) {
    store<usize>(entry, node)
    entry += 4 * usize(load<u32>(leading + 4 * node) !== 0)
  }
  return entry
}

/** Adds four numbers of one row to another's, in the lanes that the low four bits select. */
function addFour(to: usize, from: usize, lanes: u32): void {
  const mask = LANE_MASKS + 32 * <usize>(lanes & 15)
  v128.store(to, f64x2.add(v128.load(to), v128.and(v128.load(from), v128.load(mask))))
  v128.store(to, f64x2.add(v128.load(to, 16), v128.and(v128.load(from, 16), v128.load(mask, 16))), 16)
}

function addLanes(to: usize, from: usize, lanes: u32): void {
  inline.always(addFour(to, from, lanes))
  inline.always(addFour(to + 32, from + 32, lanes >> 4))
  inline.always(addFour(to + 64, from + 64, lanes >> 8))
  inline.always(addFour(to + 96, from + 96, lanes >> 12))
}

function clearRow(row: usize): void {
  const zero = f64x2.splat(0)
  v128.store(row, zero)
  v128.store(row, zero, 16)
  v128.store(row, zero, 32)
  v128.store(row, zero, 48)
  v128.store(row, zero, 64)
  v128.store(row, zero, 80)
  v128.store(row, zero, 96)
  v128.store(row, zero, 112)
}

function countPaths(first: usize, count: usize, stepsStart: usize, stepsEnd: usize, nodesEnd: usize): void {
  const rows = pathCounts
  for (let entry = wantedNodes; entry < nodesEnd; entry += 4)
    inline.always(clearRow(rows + ROW * load<usize>(entry)))
  for (let lane: usize = 0; lane < count; lane++)
    store<f64>(rows + ROW * load<usize>(sources + 4 * (first + lane)) + 8 * lane, 1)
  for (let step = stepsStart; step < stepsEnd; step += STEP)
    inline.always(addLanes(rows + load<usize>(step, 4), rows + load<usize>(step), load<u32>(step, 8)))
}

/** A node's share is its weight as a target and its dependency together, divided by its path count. */
function passSharesBack(stepsStart: usize, stepsEnd: usize, nodesEnd: usize): void {
  const rows = shares
  const counts = pathCounts
  for (let entry = wantedNodes; entry < nodesEnd; entry += 4) {
    const node = load<usize>(entry)
    const weight = load<f64>(targetWeights + 8 * node)
    if (weight === 0) inline.always(clearRow(rows + ROW * node))
    else
      for (let at = ROW * node; at < ROW * node + ROW; at += 16)
        v128.store(rows + at, f64x2.div(f64x2.splat(weight), v128.load(counts + at)))
  }
  for (let step = stepsEnd - STEP; step >= stepsStart; step -= STEP)
    inline.always(addLanes(rows + load<usize>(step), rows + load<usize>(step, 4), load<u32>(step, 8)))
}

/** Adds each wanted node's dependencies, weighted by their sources, to its score. */
function addDependencies(first: usize, count: usize, nodesEnd: usize): void {
  const rows = shares
  const counts = pathCounts
  const factors = sourceWeights
  clearRow(factors)
  for (let lane: usize = 0; lane < count; lane++) {
    const source = load<usize>(sources + 4 * (first + lane))
    const weight = load<f64>(weights + 8 * source)
    store<f64>(factors + 8 * lane, weight / 2)
    store<f64>(rows + ROW * source + 8 * lane, weight)
  }
  for (let entry = wantedNodes; entry < nodesEnd; entry += 4) {
    const node = load<usize>(entry)
    const weight = v128.load64_splat(targetWeights + 8 * node)
    const rounding = f64x2.mul(weight, f64x2.splat(ROUNDING))
    let sum = f64x2.splat(0)
    for (let lane: usize = 0; lane < 8 * count; lane += 16) {
      const paths = v128.load(counts + ROW * node + lane)
      const dependency = f64x2.sub(f64x2.mul(paths, v128.load(rows + ROW * node + lane)), weight)
      // An unused lane counts no path. A count that has overflowed leaves a NaN, which the caller must see.
      const isNone = v128.or(f64x2.le(dependency, rounding), f64x2.eq(paths, f64x2.splat(0)))
      sum = f64x2.add(sum, f64x2.mul(v128.andnot(dependency, isNone), v128.load(factors + lane)))
    }
    store<f64>(
      scores + 8 * node,
      load<f64>(scores + 8 * node) + f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1),
    )
  }
}

/** Adds to `scores` what this batch of `sources` contributes. */
export function addBatch(batch: usize): void {
  const first = LANES * batch
  const count = min(LANES, nodeCount - first)
  chooseTargets(first, (1 << (<u32>count)) - 1)
  const stepsEnd = search(first, count)
  const stepsStart = prune(stepsEnd)
  const nodesEnd = listWanted()
  countPaths(first, count, stepsStart, stepsEnd, nodesEnd)
  passSharesBack(stepsStart, stepsEnd, nodesEnd)
  addDependencies(first, count, nodesEnd)
}
