// AssemblyScript. The loops over branches of admittances.ts, which describes the arrays.

/* eslint-disable prefer-const -- loadKernel sets these addresses. */
export let r: usize = 0
export let x: usize = 0
export let b: usize = 0
export let tap: usize = 0
export let shift: usize = 0
export let terms: usize = 0
export let from: usize = 0
export let to: usize = 0
export let closed: usize = 0
export let offsets: usize = 0
export let neighbours: usize = 0
export let entries: usize = 0
export let gs: usize = 0
export let bs: usize = 0
export let y: usize = 0

/** The π model, behind an ideal transformer on the from side. */
export function findTerms(count: usize, switchReactance: f64): void {
  for (let k: usize = 0; k < count; k++) {
    const resistance = load<f64>(r + 8 * k)
    const reactance = resistance === 0 && load<f64>(x + 8 * k) === 0 ? switchReactance : load<f64>(x + 8 * k)
    const conductance = resistance / (resistance * resistance + reactance * reactance)
    const susceptance = -reactance / (resistance * resistance + reactance * reactance)
    const charged = susceptance + load<f64>(b + 8 * k) / 2
    const ratio = load<f64>(tap + 8 * k) || 1
    const angle = load<f64>(shift + 8 * k) * (Math.PI / 180)
    const cos = Math.cos(angle) / ratio
    const sin = Math.sin(angle) / ratio
    const term = terms + 64 * k
    v128.store(term, f64x2(conductance / (ratio * ratio), charged / (ratio * ratio)))
    v128.store(term, f64x2(susceptance * sin - conductance * cos, -conductance * sin - susceptance * cos), 16)
    v128.store(term, f64x2(-conductance * cos - susceptance * sin, conductance * sin - susceptance * cos), 32)
    v128.store(term, f64x2(conductance, charged), 48)
  }
}

function entryAt(row: usize, column: usize, arcs: usize): usize {
  if (row === column) return arcs + row
  let arc = load<usize>(offsets + 4 * row)
  while (load<usize>(neighbours + 4 * arc) !== column) arc++
  return arc
}

export function findEntries(count: usize, arcs: usize): void {
  for (let k: usize = 0; k < count; k++) {
    if (!load<u8>(closed + k)) continue
    const first = load<usize>(from + 4 * k)
    const second = load<usize>(to + 4 * k)
    store<usize>(entries + 16 * k, arcs + first)
    store<usize>(entries + 16 * k, entryAt(first, second, arcs), 4)
    store<usize>(entries + 16 * k, entryAt(second, first, arcs), 8)
    store<usize>(entries + 16 * k, arcs + second, 12)
  }
}

export function assemble(count: usize, buses: usize, arcs: usize, baseMva: f64): void {
  for (let bus: usize = 0; bus < buses; bus++)
    v128.store(
      y + 16 * (arcs + bus),
      f64x2(load<f64>(gs + 8 * bus) / baseMva, load<f64>(bs + 8 * bus) / baseMva),
    )
  for (let at: usize = 0; at < 4 * count; at++) {
    if (!load<u8>(closed + (at >> 2))) continue
    const entry = y + 16 * load<usize>(entries + 4 * at)
    v128.store(entry, f64x2.add(v128.load(entry), v128.load(terms + 16 * at)))
  }
}
