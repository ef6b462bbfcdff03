import { expect, test } from 'vitest'
import { indices, total } from '../../../src-main/engine/arrays'
import type { Chances, Exposure } from '../../../src-main/engine/hazard/exposure/exposure'
import { normalCdf } from '../../../src-main/engine/hazard/exposure/fragility'
import { PolygonIndex } from '../../../src-main/engine/hazard/exposure/polygons'
import { lineLengths, spanMiddles } from '../../../src-main/engine/hazard/exposure/spans'
import { stormOf, type Fix, type Storm } from '../../../src-main/engine/hazard/exposure/track'
import { peakWinds } from '../../../src-main/engine/hazard/exposure/wind'
import { drawKey, drawsOf, luck, sampleKey } from '../../../src-main/engine/hazard/risk/failure-groups'
import { radialGrid, radialRisk } from '../../../src-main/engine/hazard/risk/radial'
import { Sampler } from '../../../src-main/engine/hazard/risk/sampler'
import { Random } from '../../../src-main/engine/random'
import { lossAt } from '../../../src-main/engine/supply/network'
import { plainLoss, randomNetwork, unlimited } from '../../support/supply'

function wanderingFixes(seed: number, lon: number, lat: number): Fix[] {
  const random = new Random(seed)
  return Array.from({ length: 7 }, (_, fix) => ({
    hour: 6 * fix,
    lon: lon + 0.6 * (fix - 3) + 0.5 * random.normal(),
    lat: lat + 0.4 * (fix - 3) + 0.5 * random.normal(),
    wind: 15 + 60 * random.next(),
    pressureHpa: 920 + 90 * random.next(),
    radiusKm: 10 + 80 * random.next(),
  }))
}

function scattered(seed: number, lon: number, lat: number, count: number) {
  const random = new Random(seed, 1)
  const spread = (centre: number) =>
    Float64Array.from({ length: count }, () => centre + 3 * random.normal() * random.next() ** 3)
  return { lon: spread(lon), lat: spread(lat) }
}

/** Every step, in vectors. */
function plainPeak(storm: Storm, lon: number, lat: number) {
  const winds = Array.from(storm.hour, (_, k) => {
    const latitude = (storm.lat[k] * Math.PI) / 180
    const [dx, dy] = [(lon - storm.lon[k]) * 111120 * Math.cos(latitude), (lat - storm.lat[k]) * 111120]
    const r = Math.hypot(dx, dy)
    const x = (storm.radius[k] / r) ** storm.shape[k]
    const c = r * 7.29e-5 * Math.abs(Math.sin(latitude))
    const v = Math.sign(latitude) * 0.9 * (Math.sqrt(storm.strength[k] * x * Math.exp(-x) + c * c) - c)
    const share = Math.min(1, storm.radius[k] / r)
    return r > 3e5
      ? 0
      : Math.hypot((-v * dy) / r + share * storm.east[k], (v * dx) / r + share * storm.north[k])
  })
  return Math.max(...winds)
}

const storm = (fixes: Fix[]) => stormOf({ fixes, ambientHpa: 1010 }, 15)

test('pruning steps never changes a peak wind', () => {
  for (let seed = 0; seed < 6; seed++) {
    const lat = seed % 2 ? 25 : -20
    const places = scattered(seed, 10, lat, 1500)
    const winds = storm(wanderingFixes(seed, 10, lat))
    const errors = peakWinds(winds, places).map((peak, at) =>
      Math.abs(peak - plainPeak(winds, places.lon[at], places.lat[at])),
    )
    expect(Math.max(...errors)).toBeLessThan(1e-9)
  }
})

test('a storm’s top wind is about the recorded one, on its right in the north', () => {
  const fixes = [-0.25, 0].map((hour) => ({
    hour,
    lon: 0,
    lat: 20.5 + hour / 6,
    wind: 50,
    pressureHpa: 950,
    radiusKm: 30,
  }))
  const east = 30 / 111.12 / Math.cos((20.5 * Math.PI) / 180)
  const [right, left] = peakWinds(storm(fixes), {
    lon: Float64Array.of(east, -east),
    lat: Float64Array.of(20.5, 20.5),
  })
  // The Earth's turning takes 0.9 r Ω sin(latitude) from the top wind, and the motion is a degree in six hours.
  expect(right).toBeCloseTo(50 - 0.69, 1)
  expect(right - left).toBeCloseTo((2 * 111120) / (6 * 3600), 1)
})

test('the southern hemisphere mirrors the northern, and the 180th meridian changes nothing', () => {
  const fixes = wanderingFixes(1, 0, 18)
  const places = scattered(1, 0, 18, 300)
  const across = (lon: number) => (lon > 0 ? lon - 180 : lon + 180)
  const usual = peakWinds(storm(fixes), places)
  const turned = peakWinds(storm(fixes.map((fix) => ({ ...fix, lon: across(fix.lon), lat: -fix.lat }))), {
    lon: places.lon.map(across),
    lat: places.lat.map((lat) => -lat),
  })
  expect(Math.max(...usual)).toBeGreaterThan(30)
  usual.forEach((wind, at) => expect(turned[at]).toBeCloseTo(wind, 7))
})

test('spans follow a route, and cross the 180th meridian the short way', () => {
  const geometry = {
    nodes: { lon: Float64Array.of(179, -179), lat: new Float64Array(2) },
    from: Int32Array.of(0, 0),
    to: Int32Array.of(1, 1),
    routes: { lon: Float64Array.of(0, 1, 1), lat: Float64Array.of(0, 0, 3), offsets: Int32Array.of(0, 0, 3) },
  }
  const { lon, lat } = spanMiddles(geometry, lineLengths(geometry), { start: 0, end: 2 }, Int32Array.of(2, 4))
  const near = (values: number[]) => values.map((value) => expect.closeTo(value, 9))
  expect([...lon]).toEqual(near([179.5, 180.5, 0.5, 1, 1, 1]))
  expect([...lat]).toEqual(near([0, 0, 0, 0.5, 1.5, 2.5]))
})

test('the normal distribution has its tabulated values', () => {
  const table = [
    [0, 0.5],
    [1, 0.8413447460685429],
    [-3, 0.0013498980316301],
    [-6, 9.865876450377e-10],
    [-8, 6.220960574e-16],
  ]
  for (const [z, chance] of table) expect(normalCdf(z) / chance).toBeCloseTo(1, 7)
})

test('tangled polygons hold what counting crossings says', () => {
  const { lon, lat } = scattered(3, 0, 0, 200)
  const index = new PolygonIndex({ lon, lat, parts: Int32Array.of(0, 120, 200), rows: Int32Array.of(0, 2) })
  const points = scattered(4, 0, 0, 400)
  points.lon.forEach((x, at) => {
    const crossings = indices(200).filter((a) => {
      const b = a === 119 ? 0 : a === 199 ? 120 : a + 1
      const along = (points.lat[at] - lat[a]) / (lat[b] - lat[a])
      return along > 0 && along < 1 && lon[a] + along * (lon[b] - lon[a]) < x
    })
    expect(index.holding(x, points.lat[at]).length).toBe(crossings.length % 2)
  })
})

test('draws are uniform, and independent from asset to asset and from sample to sample', () => {
  const count = 100_000
  const meanOf = (value: (at: number) => number) => total(Array.from(indices(count), value)) / count
  const centred = (sample: number, draw: number) => luck(sampleKey(1, 0, sample), drawKey(draw)) - 0.5
  expect(Math.abs(meanOf((at) => centred(at, 5)))).toBeLessThan(0.004)
  expect(Math.abs(meanOf((at) => centred(at, 5) * centred(at, 6)))).toBeLessThan(0.001)
  expect(Math.abs(meanOf((at) => centred(7, at) * centred(8, at)))).toBeLessThan(0.001)
  expect(meanOf((at) => Number(centred(at, 0) < -0.49))).toBeCloseTo(0.01, 2)
})

/** A tree with a double circuit, whose nodes share a few places. */
function smallRisk(seed: number, independentCircuits: boolean) {
  const random = new Random(seed, 3)
  const tree = unlimited(randomNetwork(seed, 7, 0, 1))
  const network = {
    ...tree,
    from: Int32Array.of(...tree.from, tree.to[2]),
    to: Int32Array.of(...tree.to, tree.from[2]),
    inService: new Uint8Array(7).fill(1),
  }
  const nodes = { lon: tree.load.map(() => random.below(5)), lat: new Float64Array(7) }
  const chances = (): Chances => {
    const items = random.shuffle(indices(7)).slice(0, 4).sort()
    return { items, chance: Float64Array.from(items, () => (1 + random.below(2)) / 3) }
  }
  const none = { items: new Int32Array(), chance: new Float64Array() }
  const exposure: Exposure = { nodes: chances(), lines: chances(), feeders: none, severe: none }
  return { network, exposure, draws: drawsOf({ ...network, nodes }, independentCircuits) }
}

/** Chances are thirds, so three values of each draw cover every outcome. */
function enumeratedLoss({ network, exposure, draws }: ReturnType<typeof smallRisk>, spared = -1) {
  const used = [
    ...new Set([
      ...exposure.nodes.items.map((node) => draws.ofNode[node]),
      ...exposure.lines.items.map((line) => draws.ofLine[line]),
    ]),
  ]
  const known = new Map<string, number>()
  let sum = 0
  for (let outcome = 0; outcome < 3 ** used.length; outcome++) {
    const mask = ({ items, chance }: Chances, drawOf: Int32Array) => {
      const out = new Uint8Array(7)
      items.forEach(
        (item, at) =>
          (out[item] = Number(
            drawOf[item] !== spared &&
              ((Math.floor(outcome / 3 ** used.indexOf(drawOf[item])) % 3) + 0.5) / 3 < chance[at],
          )),
      )
      return out
    }
    const out = { nodes: mask(exposure.nodes, draws.ofNode), lines: mask(exposure.lines, draws.ofLine) }
    const key = `${out.nodes}${out.lines}`
    if (!known.has(key)) known.set(key, plainLoss(network, out))
    sum += known.get(key)!
  }
  return sum / 3 ** used.length
}

test('a radial grid’s exact loss is that of all outcomes, and samples and their gains agree with it', async () => {
  for (let seed = 0; seed < 8; seed++) {
    const risk = smallRisk(seed, seed % 2 === 0)
    const { network, exposure, draws } = risk
    const expected = enumeratedLoss(risk)
    expect(
      lossAt(network, radialRisk(network, radialGrid(network)!, draws, exposure).share).unserved,
    ).toBeCloseTo(expected, 9)

    const unknown = new Float64Array(7)
    const sampler = await Sampler.of(
      { network, draws, seed, table: { rows: [], factor: 1 }, nodeKv: unknown, lineKv: unknown },
      exposure,
    )
    const runs = 4000
    const { values, gains } = sampler.run({ start: 0, end: runs, event: 0, gainsUntil: runs })
    const tolerance = (2 * total(network.load)) / Math.sqrt(runs)
    expect(Math.abs(total(values.unserved) / runs - expected)).toBeLessThan(tolerance)
    const [draw] = gains!.items
    const spared = sampler.run({ start: 0, end: runs, event: 0, spared: [draw] })
    expect(total(values.unserved) - total(spared.values.unserved)).toBeCloseTo(gains!.chance[0], 6)
    expect(Math.abs(total(spared.values.unserved) / runs - enumeratedLoss(risk, draw))).toBeLessThan(
      tolerance,
    )
  }
})

test('a loop, a second source or too little capacity is not radial', () => {
  const tree = unlimited(randomNetwork(1, 12, 0, 1))
  expect(radialGrid(unlimited(randomNetwork(1, 12, 6, 1)))).toBeUndefined()
  expect(radialGrid({ ...tree, capacity: tree.capacity.map(() => Infinity) })).toBeUndefined()
  expect(radialGrid({ ...tree, capacity: tree.capacity.map((mw) => Math.min(1, mw)) })).toBeUndefined()
})
