// AssemblyScript. Brandes's method for 16 sources at once: one search carries a bit for each, and a node's row
// holds a number for each. Sources close together reach a node at few distinct depths, so they share most steps.

const LANES: usize = 16
const ROW: usize = 8 * LANES
/** A step along a shortest path: the rows that it leaves and enters, and the lanes that take it. */
const STEP: usize = 12
/** For each value of four bits, the two vectors that select those lanes. */
const LANE_MASKS: usize = memory.data(16 * 32, 16)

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
let sourceWeights: usize = 0
/** By node: the lanes that have reached it at earlier depths, and those that arrive at this one. */
let reached: usize = 0
let frontier: usize = 0
let arrivals: usize = 0
let arrivalsEnd: usize = 0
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
  neighbours = allot(4 * arcs)
  weights = allot(8 * nodes)
  scores = allot(8 * nodes)
  sources = allot(4 * LANES)
  sourceWeights = allot(ROW)
  reached = allot(8 * nodes)
  frontier = allot(8 * nodes)
  arrivals = allot(4 * nodes + 4)
  pathCounts = allot(ROW * nodes)
  shares = allot(ROW * nodes)
  steps = allot(0)
  memory.fill(scores, 0, 8 * nodes)
  for (let slot: usize = 0; slot < 64; slot++)
    store<i64>(LANE_MASKS + 8 * slot, -((<i64>((slot >> 2) >> (slot & 3))) & 1))
}

/** Follows one depth's arcs. Arithmetic stands in for `if`, since no processor can predict these branches. */
function advance(frontierEnd: usize, step: usize): usize {
  const marks = reached
  let arrival = arrivals
  for (let entry = frontier; entry < frontierEnd; entry += 8) {
    const node = load<usize>(entry)
    const lanes = load<u32>(entry, 4)
    const last = neighbours + 4 * load<usize>(offsets + 4 * node, 4)
    for (let arc = neighbours + 4 * load<usize>(offsets + 4 * node); arc < last; arc += 4) {
      const next = load<usize>(arc)
      const fresh = lanes & ~load<u32>(marks + 8 * next)
      const arrived = load<u32>(marks + 8 * next, 4)
      store<u32>(marks + 8 * next, arrived | fresh, 4)
      store<usize>(arrival, next)
      arrival += 4 * (usize(fresh !== 0) & usize(arrived === 0))
      store<usize>(step, ROW * node)
      store<usize>(step, ROW * next, 4)
      store<u32>(step, fresh, 8)
      step += STEP * usize(fresh !== 0)
    }
  }
  arrivalsEnd = arrival
  return step
}

/** Records every step of every shortest path from the sources, nearest first, and returns where they end. */
function search(sourceCount: usize): usize {
  memory.fill(reached, 0, 8 * nodeCount)
  for (let lane: usize = 0; lane < sourceCount; lane++) {
    const source = load<usize>(sources + 4 * lane)
    store<usize>(arrivals + 4 * lane, source)
    store<u32>(reached + 8 * source, 1 << (<u32>lane), 4)
  }
  let step = steps
  for (arrivalsEnd = arrivals + 4 * sourceCount; arrivalsEnd > arrivals;) {
    let entry = frontier
    for (let arrival = arrivals; arrival < arrivalsEnd; arrival += 4, entry += 8) {
      const node = load<usize>(arrival)
      const lanes = load<u32>(reached + 8 * node, 4)
      store<u64>(reached + 8 * node, load<u32>(reached + 8 * node) | lanes)
      store<usize>(entry, node)
      store<u32>(entry, lanes, 4)
    }
    step = advance(entry, step)
  }
  return step
}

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

function countPaths(sourceCount: usize, stepsEnd: usize): void {
  const rows = pathCounts
  memory.fill(rows, 0, ROW * nodeCount)
  for (let lane: usize = 0; lane < sourceCount; lane++)
    store<f64>(rows + ROW * load<usize>(sources + 4 * lane) + 8 * lane, 1)
  for (let step = steps; step < stepsEnd; step += STEP)
    inline.always(addLanes(rows + load<usize>(step, 4), rows + load<usize>(step), load<u32>(step, 8)))
}

/** A node's share is its weight and its dependency together, divided by its path count. */
function passSharesBack(stepsEnd: usize): void {
  const rows = shares
  const counts = pathCounts
  for (let node: usize = 0; node < nodeCount; node++) {
    const weight = v128.load64_splat(weights + 8 * node)
    for (let at = ROW * node; at < ROW * node + ROW; at += 16)
      v128.store(rows + at, f64x2.div(weight, v128.load(counts + at)))
  }
  for (let step = stepsEnd - STEP; step >= steps; step -= STEP)
    inline.always(addLanes(rows + load<usize>(step), rows + load<usize>(step, 4), load<u32>(step, 8)))
}

function collect(sourceCount: usize): void {
  const rows = shares
  const counts = pathCounts
  memory.fill(sourceWeights, 0, ROW)
  for (let lane: usize = 0; lane < sourceCount; lane++) {
    const source = load<usize>(sources + 4 * lane)
    const weight = load<f64>(weights + 8 * source)
    store<f64>(sourceWeights + 8 * lane, weight / 2)
    store<f64>(rows + ROW * source + 8 * lane, weight)
  }
  for (let node: usize = 0; node < nodeCount; node++) {
    const weight = v128.load64_splat(weights + 8 * node)
    let sum = f64x2.splat(0)
    for (let lane: usize = 0; lane < ROW; lane += 16) {
      const count = v128.load(counts + ROW * node + lane)
      // Dividing again gives exactly 0 where nothing was passed back. An unused lane counts no path.
      const beyond = f64x2.sub(v128.load(rows + ROW * node + lane), f64x2.div(weight, count))
      const dependency = v128.and(f64x2.mul(count, beyond), f64x2.ne(count, f64x2.splat(0)))
      sum = f64x2.add(sum, f64x2.mul(dependency, v128.load(sourceWeights + lane)))
    }
    store<f64>(
      scores + 8 * node,
      load<f64>(scores + 8 * node) + f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1),
    )
  }
}

/** Adds to `scores` what the paths from the first `sourceCount` of `sources` contribute. */
export function addSources(sourceCount: usize): void {
  const stepsEnd = search(sourceCount)
  countPaths(sourceCount, stepsEnd)
  passSharesBack(stepsEnd)
  collect(sourceCount)
}
