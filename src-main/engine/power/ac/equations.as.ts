// AssemblyScript. The inner loops of Equations, which describes the arrays. A complex number is one vector.

/* eslint-disable prefer-const -- loadKernel sets these addresses. */
export let offsets: usize = 0
export let neighbours: usize = 0
export let y: usize = 0
export let phasor: usize = 0
export let role: usize = 0
export let power: usize = 0
export let setPoint: usize = 0
export let blocks: usize = 0
export let slopes: usize = 0
export let injected: usize = 0
export let residual: usize = 0
export let vm: usize = 0
export let va: usize = 0
export let step: usize = 0

const PQ: u8 = 1
const PV: u8 = 2
const ISOLATED: u8 = 4
/** Below this many radians, four terms of the series for a rotation are exact to rounding. */
const SMALL_TURN: f64 = 0.02

/** Fills `injected` and `residual`, and returns the greatest mismatch, or NaN. */
export function mismatch(count: usize, arcs: usize, sloped: bool): f64 {
  // Two copies of the loop, so that a case of constant loads pays nothing for the others.
  return sloped ? inline.always(balance(count, arcs, true)) : inline.always(balance(count, arcs, false))
}

/** `sloped` says whether any load depends on its voltage. */
function balance(count: usize, arcs: usize, sloped: bool): f64 {
  const admittances = y
  const voltages = phasor
  const ends = neighbours
  const starts = offsets
  const roles = role
  const wanted = power
  const sent = injected
  const residuals = residual
  let greatest = f64x2.splat(0)
  let arc: usize = 0
  for (let bus: usize = 0; bus < count; bus++) {
    const own = v128.load(voltages + 16 * bus)
    // The current is (Σ g V) + j (Σ b V).
    let byG = f64x2.mul(v128.load64_splat(admittances + 16 * (arcs + bus)), own)
    let byB = f64x2.mul(v128.load64_splat(admittances + 16 * (arcs + bus), 8), own)
    for (const end = <usize>load<i32>(starts + 4 * bus, 4); arc < end; arc++) {
      const other = v128.load(voltages + 16 * <usize>load<i32>(ends + 4 * arc))
      byG = f64x2.add(byG, f64x2.mul(v128.load64_splat(admittances + 16 * arc), other))
      byB = f64x2.add(byB, f64x2.mul(v128.load64_splat(admittances + 16 * arc, 8), other))
    }
    const real = f64x2.extract_lane(byG, 0) - f64x2.extract_lane(byB, 1)
    const imaginary = f64x2.extract_lane(byG, 1) + f64x2.extract_lane(byB, 0)
    const e = f64x2.extract_lane(own, 0)
    const f = f64x2.extract_lane(own, 1)
    let flowing = f64x2(e * real + f * imaginary, f * real - e * imaginary)
    if (sloped) {
      const magnitude = load<f64>(vm + 8 * bus)
      const byCurrent = f64x2.mul(v128.load(slopes + 32 * bus), f64x2.splat(magnitude - 1))
      const byAdmittance = f64x2.mul(v128.load(slopes + 32 * bus, 16), f64x2.splat(magnitude * magnitude - 1))
      flowing = f64x2.add(flowing, f64x2.add(byCurrent, byAdmittance))
    }
    const kind = load<u8>(roles + bus)
    const counted = i64x2(-(<i64>(kind <= PV)), -(<i64>(kind === PQ)))
    const missing = v128.and(f64x2.sub(v128.load(wanted + 16 * bus), flowing), counted)
    v128.store(sent + 16 * bus, flowing)
    v128.store(residuals + 16 * bus, missing)
    // With the signs cleared, NaN has the greatest bits of any double.
    const size = f64x2.abs(missing)
    greatest = v128.bitselect(size, greatest, i64x2.gt_s(size, greatest))
  }
  return max(f64x2.extract_lane(greatest, 0), f64x2.extract_lane(greatest, 1))
}

/** |V| ∂/∂|V| of the P (part 0) or Q (part 1) that a bus draws. */
export function loadGrowth(bus: usize, part: usize): f64 {
  const magnitude = load<f64>(vm + 8 * bus)
  const slope = slopes + 32 * bus + 8 * part
  return magnitude * (load<f64>(slope) + 2 * magnitude * load<f64>(slope, 16))
}

/**
 * The Jacobian's rows for these buses. A block is [∂P/∂θ, |V| ∂P/∂|V|; ∂Q/∂θ, |V| ∂Q/∂|V|], where V = |V| exp(jθ).
 *
 * Bus i sends S = |Vᵢ|² conj(Yᵢᵢ) + Σ Sₖ into the network, with Sₖ = pₖ + j qₖ = Vᵢ conj(Yᵢₖ Vₖ) for each neighbour k.
 * Sₖ is proportional to |Vᵢ| |Vₖ| exp(j (θᵢ − θₖ)), so
 *
 *   ∂S/∂θₖ = −j Sₖ     |Vₖ| ∂S/∂|Vₖ| = Sₖ
 *   ∂S/∂θᵢ = j Σ Sₖ    |Vᵢ| ∂S/∂|Vᵢ| = Σ Sₖ + 2 |Vᵢ|² conj(Yᵢᵢ)
 *
 * A load of I |V| + A |V|² adds I |V| + 2 A |V|² to the last.
 */
export function jacobian(first: usize, end: usize, arcs: usize, sloped: bool): void {
  for (let bus = first; bus < end; bus++) {
    const hasP = <f64>(load<u8>(role + bus) <= PV)
    const hasQ = <f64>(load<u8>(role + bus) === PQ)
    const real = load<f64>(phasor + 16 * bus)
    const imaginary = load<f64>(phasor + 16 * bus, 8)
    let sumP: f64 = 0
    let sumQ: f64 = 0
    for (let arc = load<usize>(offsets + 4 * bus); arc < load<usize>(offsets + 4 * bus, 4); arc++) {
      const other = phasor + 16 * load<usize>(neighbours + 4 * arc)
      const g = load<f64>(y + 16 * arc)
      const b = load<f64>(y + 16 * arc, 8)
      const currentReal = g * load<f64>(other) - b * load<f64>(other, 8)
      const currentImaginary = g * load<f64>(other, 8) + b * load<f64>(other)
      const p = real * currentReal + imaginary * currentImaginary
      const q = imaginary * currentReal - real * currentImaginary
      v128.store(blocks + 32 * arc, f64x2(hasP * q, hasP * p))
      v128.store(blocks + 32 * arc, f64x2(-hasQ * p, hasQ * q), 16)
      sumP += p
      sumQ += q
    }
    const own = arcs + bus
    const square = real * real + imaginary * imaginary
    const growthP = sumP + 2 * square * load<f64>(y + 16 * own) + (sloped ? loadGrowth(bus, 0) : 0)
    const growthQ = sumQ - 2 * square * load<f64>(y + 16 * own, 8) + (sloped ? loadGrowth(bus, 1) : 0)
    v128.store(blocks + 32 * own, hasP ? f64x2(-sumQ, growthP) : f64x2(1, 0))
    v128.store(blocks + 32 * own, hasQ ? f64x2(sumP, growthQ) : f64x2(0, 1), 16)
  }
}

export function setVoltage(bus: usize, magnitude: f64, angle: f64): void {
  store<f64>(vm + 8 * bus, magnitude)
  store<f64>(va + 8 * bus, angle)
  v128.store(phasor + 16 * bus, f64x2(magnitude * Math.cos(angle), magnitude * Math.sin(angle)))
}

/** `step` holds every magnitude, and then every angle. */
export function startFrom(count: usize): void {
  for (let bus: usize = 0; bus < count; bus++) {
    const kind = load<u8>(role + bus)
    const magnitude = load<f64>((kind === PQ ? step : setPoint) + 8 * bus)
    if (kind !== ISOLATED) setVoltage(bus, magnitude, load<f64>(step + 8 * (count + bus)))
  }
}

export function holdSetPoints(count: usize): void {
  for (let bus: usize = 0; bus < count; bus++) {
    const kind = load<u8>(role + bus)
    const held = kind === ISOLATED ? 0 : load<f64>(setPoint + 8 * bus)
    if (kind !== PQ && load<f64>(vm + 8 * bus) !== held) setVoltage(bus, held, load<f64>(va + 8 * bus))
  }
}

export function move(count: usize, share: f64): void {
  const steps = step
  const voltages = phasor
  const magnitudes = vm
  const angles = va
  for (let bus: usize = 0; bus < count; bus++) {
    const turn = share * load<f64>(steps + 16 * bus)
    const growth = 1 + share * load<f64>(steps + 16 * bus, 8)
    const magnitude = load<f64>(magnitudes + 8 * bus) * growth
    const angle = load<f64>(angles + 8 * bus) + turn
    if (abs(turn) > SMALL_TURN) {
      setVoltage(bus, magnitude, angle)
      continue
    }
    // The cosine, and the sine over the angle, side by side.
    const square = f64x2.splat(turn * turn)
    let series = f64x2.sub(f64x2(1.0 / 24, 1.0 / 120), f64x2.mul(square, f64x2(1.0 / 720, 1.0 / 5040)))
    series = f64x2.sub(f64x2(1.0 / 2, 1.0 / 6), f64x2.mul(square, series))
    series = f64x2.sub(f64x2(1, 1), f64x2.mul(square, series))
    const rotation = f64x2.mul(series, f64x2(growth, growth * turn))
    const quarterTurned = f64x2.mul(v128.shuffle<f64>(rotation, rotation, 1, 0), f64x2(-1, 1))
    const voltage = voltages + 16 * bus
    v128.store(
      voltage,
      f64x2.add(
        f64x2.mul(v128.load64_splat(voltage), rotation),
        f64x2.mul(v128.load64_splat(voltage, 8), quarterTurned),
      ),
    )
    store<f64>(magnitudes + 8 * bus, magnitude)
    store<f64>(angles + 8 * bus, angle)
  }
}
