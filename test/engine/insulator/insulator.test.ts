import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Classifier } from '../../../src-main/engine/insulator/classifier'
import { waveFeatures } from '../../../src-main/engine/insulator/harmonics'
import { siteFinder } from '../../../src-main/engine/insulator/site-finder'

test('the vote is that of sorting every sample by distance, with ties', () => {
  const points = fc.integer({ min: 1, max: 6 }).chain((width) =>
    fc.array(fc.array(fc.nat(4), { minLength: width, maxLength: width }), {
      minLength: 2,
      maxLength: 150,
      size: 'max',
    }),
  )
  fc.assert(
    fc.property(points, fc.nat(), ([query, ...samples], pick) => {
      const k = 1 + (pick % Math.min(9, samples.length))
      const stage = Uint8Array.from(samples, (_, at) => (at * at + pick) % 5)
      const columns = (rows: number[][]) =>
        query.map((_, axis) => Float64Array.from(rows, (row) => row[axis]))
      const squared = (at: number) =>
        samples[at].reduce((sum, value, axis) => sum + (value - query[axis]) ** 2, 0)
      const nearest = [...samples.keys()].sort((a, b) => squared(a) - squared(b)).slice(0, k)
      const votes = nearest.map((at) => nearest.filter((other) => stage[other] === stage[at]).length)
      const classifier = new Classifier({ features: columns(samples), stage }, k, 'none')
      const verdicts = classifier.classify(columns([query]))
      expect([...classifier.tree.nearest]).toEqual(nearest)
      expect([verdicts.stage[0], verdicts.votes[0]]).toEqual([
        stage[nearest[votes.indexOf(Math.max(...votes))]],
        Math.max(...votes),
      ])
    }),
    { seed: 1, numRuns: 400 },
  )
})

test('amplitudes hold for any length of record, with the mains off by up to 0.5 Hz', () => {
  const between = (min: number, max: number) => fc.nat(1000).map((step) => min + ((max - min) * step) / 1000)
  const cycles = fc.oneof(between(1.3, 12), between(12, 150))
  fc.assert(
    fc.property(
      fc.constantFrom(50, 60),
      between(-0.5, 0.5),
      cycles,
      fc.constantFrom(2000, 5000),
      between(0, 6),
      (nominal, drift, length, rate, phase) => {
        const amplitudes = { 1: 60, 2: 2, 3: 14, 5: 0.4, 7: 3 }
        const time = Float64Array.from(
          { length: Math.ceil((length * rate) / nominal) },
          (_, i) => 100 + i / rate,
        )
        const current = time.map((t) =>
          Object.entries(amplitudes).reduce(
            (sum, [order, size]) =>
              sum + size * Math.sin(2 * Math.PI * +order * (nominal + drift) * t + phase * (+order) ** 2),
            5,
          ),
        )
        const [peak, ...found] = waveFeatures({ time, current }, nominal).features
        expect(peak).toBe(Math.max(...current.map(Math.abs)))
        ;[60, 14, 0.4].forEach((size, at) => expect(Math.abs(found[at] / size - 1)).toBeLessThan(0.005))
      },
    ),
    { seed: 1, numRuns: 50 },
  )
})

test('one cycle is enough for the odd harmonics', () => {
  const time = Float64Array.from({ length: 100 }, (_, i) => i / 5000)
  const current = time.map((t) => 60 * Math.sin(100 * Math.PI * t) + 14 * Math.cos(300 * Math.PI * t))
  expect(waveFeatures({ time, current }, 50).features.slice(1)).toEqual(
    [60, 14, 0].map((size) => expect.closeTo(size, 1)),
  )
})

test('a line with a drawn route is found along the route, and not between its ends', () => {
  const nodes = { lon: Float64Array.of(0, 2), lat: Float64Array.of(0, 0) }
  const routes = {
    lon: Float64Array.of(0, 1, 2),
    lat: Float64Array.of(0, 1, 0),
    offsets: Int32Array.of(0, 3),
  }
  const find = siteFinder({ nodes, routes, from: Int32Array.of(0), to: Int32Array.of(1) }, 2)
  expect([find(0.5, 0.5), find(1, 0)]).toEqual([2, -1])
})

test('a place belongs to the node that it is at, else to the nearest line, across the 180th meridian too', () => {
  const nodes = { lon: Float64Array.of(179.5, -179.5, NaN), lat: Float64Array.of(0, 0, NaN) }
  const find = siteFinder({ nodes, from: Int32Array.of(1, 0), to: Int32Array.of(2, 1) }, 2)
  expect([find(179.501, 0), find(-179.9, 0.01), find(180.5, 0), find(179.9, 0.05)]).toEqual([0, 4, 1, -1])
})
