// AssemblyScript. The loops of branchFlows and branchMeter. A complex number is one vector.

/* eslint-disable prefer-const -- loadKernel sets these addresses. */
export let from: usize = 0
export let to: usize = 0
export let terms: usize = 0
export let closed: usize = 0
export let byCurrent: usize = 0
export let phasor: usize = 0
export let mva: usize = 0
export let flows: usize = 0

/** The current that the two admittances at this address draw from two voltages. */
function current(term: usize, first: v128, second: v128): v128 {
  const byG = f64x2.add(
    f64x2.mul(v128.load64_splat(term), first),
    f64x2.mul(v128.load64_splat(term, 16), second),
  )
  const byB = f64x2.add(
    f64x2.mul(v128.load64_splat(term, 8), first),
    f64x2.mul(v128.load64_splat(term, 24), second),
  )
  return f64x2.add(byG, f64x2.mul(v128.shuffle<f64>(byB, byB, 1, 0), f64x2(-1, 1)))
}

/** The voltage times the current's conjugate. */
function powerOf(voltage: v128, current: v128): v128 {
  const byReal = f64x2.mul(voltage, v128.shuffle<f64>(current, current, 0, 0))
  const byImaginary = f64x2.mul(
    v128.shuffle<f64>(voltage, voltage, 1, 0),
    v128.shuffle<f64>(current, current, 1, 1),
  )
  return f64x2.add(byReal, f64x2.mul(byImaginary, f64x2(1, -1)))
}

export function findFlows(count: usize, baseMva: f64): void {
  const scale = f64x2.splat(baseMva)
  for (let k: usize = 0, term = terms; k < count; k++, term += 64) {
    if (!load<u8>(closed + k)) continue
    const first = v128.load(phasor + 16 * load<usize>(from + 4 * k))
    const second = v128.load(phasor + 16 * load<usize>(to + 4 * k))
    v128.store(flows + 32 * k, f64x2.mul(scale, powerOf(first, current(term, first, second))))
    v128.store(flows + 32 * k, f64x2.mul(scale, powerOf(second, current(term + 32, first, second))), 16)
  }
}

/** The squared magnitudes of two numbers, side by side. */
function squares(first: v128, second: v128): v128 {
  const real = v128.shuffle<f64>(first, second, 0, 2)
  const imaginary = v128.shuffle<f64>(first, second, 1, 3)
  return f64x2.add(f64x2.mul(real, real), f64x2.mul(imaginary, imaginary))
}

export function measure(count: usize, baseMva: f64): void {
  const voltages = phasor
  for (let k: usize = 0, term = terms; k < count; k++, term += 64) {
    const first = v128.load(voltages + 16 * load<usize>(from + 4 * k))
    const second = v128.load(voltages + 16 * load<usize>(to + 4 * k))
    const sent = inline.always(current(term, first, second))
    const back = inline.always(current(term + 32, first, second))
    let ends = inline.always(squares(sent, back))
    if (!load<u8>(byCurrent + k)) ends = f64x2.mul(ends, inline.always(squares(first, second)))
    const heavier = f64x2.extract_lane(f64x2.pmax(ends, v128.shuffle<f64>(ends, ends, 1, 0)), 0)
    store<f64>(mva + 8 * k, load<u8>(closed + k) ? baseMva * sqrt(heavier) : 0)
  }
}
