// The fitted feeder curve, from the headline to the replay.
import { readFileSync } from 'node:fs'
import { describe, expect, test } from 'vitest'
import { total } from '../../../src-main/engine/arrays'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { changedGrid } from '../../../src-main/grid/changes/changed-grid'
import { compareResults } from '../../../src-main/results/compare/compare'
import { tileOf } from '../../../src-main/results/key-figures'
import type { AreaPaint } from '../../../src-main/results/layer'
import { layerLegends } from '../../../src-main/results/legend'
import { geometryOf } from '../../../src-main/results/map/geometry'
import { layerAtStep, readoutInWords } from '../../../src-main/results/map/replay'
import { roughly, roughRange } from '../../../src-main/results/sentences/phrases'
import { jsonSchemas } from '../../../src-main/studies/json-schemas'
import type { Values } from '../../../src-main/studies/parameters'
import { gridscope, scratch } from '../../support/cli'
import { answerOf, box, polygons, refusalOf } from '../../support/tables'
import { run } from '../power/run'

const [COLUMNS, ROWS] = [6, 5]
const cells = Array.from({ length: COLUMNS * ROWS }, (_, cell) => ({
  id: `b${cell}`,
  lon: -96.75 + (cell % COLUMNS) / 2,
  lat: 29.25 + Math.floor(cell / COLUMNS) / 2,
}))
/** A synthetic mesh behind the Texas coast, fed from its two western corners. The last county holds no node. */
const buses = cells.slice(0, -1)
const links = buses.flatMap(({ id }, cell) =>
  [(cell + 1) % COLUMNS ? cell + 1 : -1, cell + COLUMNS].flatMap((other) =>
    buses[other] ? `${id},${buses[other].id}` : [],
  ),
)
const counties = (customers: (cell: number) => object) =>
  polygons(
    ...cells.map(({ lon, lat }, cell): [object, number[][]] => [
      { name: `County ${cell}`, ...customers(cell) },
      box(lon - 0.25, lat - 0.25, lon + 0.25, lat + 0.25),
    ]),
  )
const wind = (values: string, west = -93.05) =>
  `ncols 3\nnrows 1\nxllcorner ${west}\nyllcorner 30\ncellsize 0.1\n${values}\n`
const places = (west: number) =>
  `name,lon,lat,customers\n${['A', 'B', 'C'].map((name, at) => `${name},${west + at / 10},30.05,${1000 * (at + 1)}`).join('\n')}\n`

const folder = scratch({
  'texas/nodes.csv': `id,lon,lat,voltage_kv,capacity_mw,load_mw\n${buses
    .map(
      ({ id, lon, lat }, cell) =>
        `${id},${lon},${lat},138,${cell === 0 || cell === 24 ? 4000 : 0},${100 + 7 * cell}`,
    )
    .join('\n')}\n`,
  'texas/lines.csv': `from,to\n${links.join('\n')}\n`,
  'counties.geojson': counties((cell) => ({ customers_2022: 50_000 + 3000 * cell, area: 1 })),
  'two-counts.geojson': counties(() => ({ customers_2021: 1, customers_2022: 2 })),
  // Ike round its landfall, after NOAA's HURDAT2.
  'ike.csv':
    'storm,time,lon,lat,wind_kt,pressure_hpa\nIke,2008-09-12 12:00,-92.2,26.9,95,954\nIke,2008-09-13 07:00,-94.7,29.3,95,950\nIke,2008-09-13 18:00,-95.3,31.7,50,974\nIke,2008-09-14 06:00,-93.7,35.5,35,985\n',
  'places.csv': places(-93),
  'abroad.csv': places(31),
  // The median, and one beta above and below it.
  'wind.asc': wind(`32.1 ${32.1 * Math.exp(0.36)} ${32.1 * Math.exp(-0.36)}`),
  'abroad.asc': wind('30 30 30', 30.95),
  'towers.csv': 'asset,median,beta,span_km\nline,50,0.2,0.3\n',
})
const at = (name: string) => `${folder}/${name}`
const plain = (value: unknown) => JSON.parse(JSON.stringify(value))
const IKE = {
  event: [at('ike.csv')],
  regions: at('counties.geojson'),
  population: 'customers_2022',
  curveRange: false,
}
const onTexas = async (values: Values = {}, study = 'hazard') =>
  run(study, await readGrid([at('texas')]), { ...IKE, ...values })

describe('places without a grid', () => {
  const inWind = (...args: string[]) =>
    answerOf('hazard', at('places.csv'), '--event', at('wind.asc'), '--holds', 'wind', ...args)
  // Φ(0), Φ(1) and Φ(−1), and the same with ±0.25 / 0.36 added, by SciPy.
  const shares = [0.5, 0.8413447461, 0.1586552539]
  const [lowShares, highShares] = [
    [0.2437017648, 0.6200284678, 0.04509043],
    [0.7562982352, 0.95490957, 0.3799715322],
  ]
  const outAt = (values: number[]) => total(values.map((share, place) => 1000 * (place + 1) * share))

  test('lose the curve’s share of their customers, for hours that follow it', () => {
    const { expected, range, curveScore, stderr, rows } = inWind()
    expect(expected.customersOut).toBeCloseTo(outAt(shares), 3)
    expect(range.low.customersOut).toBeCloseTo(outAt(lowShares), 3)
    expect(range.high.customersOut).toBeCloseTo(outAt(highShares), 3)
    const customerHours = outAt(shares.map((share) => 141 * share * share))
    expect(range.low.customerHours).toBeCloseTo(customerHours / 2, 1)
    expect(range.high.meanOutageHours).toBeCloseTo((2 * customerHours) / outAt(shares), 3)
    expect(rows.map(({ hours_out }) => hours_out)).toEqual(
      shares.map((share) => expect.closeTo(141 * share * share, 4)),
    )
    expect(curveScore).toMatchObject({ storms: 25, insideRange: 19 })
    expect(stderr).not.toMatch(/pieces|United States/)
  })

  test('are priced by their energy and their feeders’ repairs', () => {
    const { range } = inWind(
      '--kw-per-customer',
      '2',
      '--lost-load-value',
      '1000',
      '--feeder-repair-cost',
      '7',
    )
    const cost = 2 * outAt(shares.map((share) => 141 * share * share)) + 7 * outAt(shares)
    expect(range.high.cost).toBeCloseTo(2 * cost, 0)
  })

  test('meet the fitted curve without a gust factor, and Quanta’s by name without a range', () => {
    expect(inWind('--gust-factor', '1.3').expected.customersOut).toBeCloseTo(outAt(shares), 3)
    const quanta = inWind('--fragility', 'quanta')
    expect(quanta.range).toBeUndefined()
    expect(quanta.expected.customersOut).toBeLessThan(outAt(shares) / 2)
  })

  test('get a warning outside the United States, which a report repeats', async () => {
    const { warnings, findings } = await run('hazard', [at('abroad.csv')], {
      event: [at('abroad.asc')],
      holds: 'wind',
    })
    expect(warnings.join()).toMatch(/south-eastern United States.*calibrate/)
    expect(findings!.confidence).toContain('far outside its range')
  })

  test('make a report that leads with the storm, and does not call them a broken grid', () => {
    const out = at('places.html')
    const { status, stderr, json } = gridscope(
      'report',
      at('counties.geojson'),
      '--study',
      `hazard --event "${at('ike.csv')}"`,
      '--out',
      out,
      '--json',
    )
    expect(status, stderr).toBe(0)
    expect(json().findings[0]).toMatch(/^Ike 2008 would cut off .* to .* customers/)
    expect(readFileSync(out, 'utf8')).not.toContain('may lack connections')
  })

  test('need a feeder curve, and one column of customers', () => {
    const ike = ['--event', at('ike.csv')]
    expect(refusalOf('hazard', at('places.csv'), ...ike, '--fragility', at('towers.csv'))).toMatch(
      /only their feeders.*--fragility/,
    )
    expect(refusalOf('hazard', at('two-counts.geojson'), ...ike)).toMatch(
      /customers_2021 and customers_2022.*--population/,
    )
    expect(refusalOf('hazard', at('two-counts.geojson'), ...ike, '--population', 'people')).toMatch(
      /no column “people”/,
    )
    const named = answerOf('hazard', at('two-counts.geojson'), ...ike, '--population', 'customers_2022')
    expect(named.rows[0].customers_out).toBeCloseTo(2 * named.rows[0].p_unserved, 9)
    expect(refusalOf('supply', at('places.csv'))).toContain('no source')
  })

  test('keep their outlines, also in a project, and lose what the grid and the county beyond it do', async () => {
    expect(gridscope('export', at('counties.geojson'), '--out', at('counties.gridscope')).status).toBe(0)
    const alone = await run('hazard', [at('counties.gridscope')], { event: IKE.event })
    expect(alone.layers[0].areas!.shapes).toHaveLength(cells.length)
    const { summary } = await onTexas({ fragility: 'observed-us', runs: 400 })
    const { expected, beyondGrid } = plain(summary)
    const withGrid = expected.customersOut + beyondGrid.customersOut
    const ofPlaces = plain(alone.summary).expected.customersOut
    // The network can only add, and at most its own loss.
    expect(withGrid).toBeGreaterThanOrEqual(ofPlaces - 1e-3)
    expect(withGrid).toBeLessThanOrEqual(ofPlaces + expected.network.customersOut + 1e-3)
  })
})

describe('Ike on a synthetic Texas', () => {
  test.each([{ crews: 20 }, {}, { crews: 20, fragility: 'lanl', runs: 1000 }])(
    'has one loss in the headline, the tiles, the regions, the replay and a comparison, with %j',
    async (values) => {
      const result = await onTexas(values)
      const { expected, range } = plain(result.summary)
      const [customers] = result.findings!.figures!
      const inWords = range
        ? roughRange(range.low.customersOut, range.high.customersOut)
        : roughly(expected.customersOut)
      expect(result.headline).toContain(`${inWords} customers`)
      expect(`${result.headline} ${result.notes![0]}`).toContain(roughly(expected.customersOut))
      expect(customers.value).toBeCloseTo(expected.customersOut, 6)
      expect(tileOf(customers)!.value).toBe(inWords)
      expect(total(result.column('regions', 'customers_out') as number[])).toBeCloseTo(
        expected.customersOut,
        3,
      )

      const { readout, initialStep } = result.layers.find(({ id }) => id === 'replay')!.replay!
      const course = result.charts.find(({ id }) => id === 'course')!.series[0].y
      // Where many towers fall, even the sample nearest to the mean differs a little from it.
      const tolerance = range ? 0.001 : 0.01
      expect(Math.abs(Math.max(...Array.from(course)) / expected.customersOut - 1)).toBeLessThan(tolerance)
      expect(readoutInWords(readout!, initialStep)).toBe(roughly(course[initialStep]))
      expect(readout!.values[0]).toBe(0)

      const grid = changedGrid(await readGrid([at('texas')]), [
        { type: 'scale-load', factor: 1.001, node: 'b3' },
      ])
      const other = await run('hazard', grid, { ...IKE, ...values })
      const comparison = compareResults([
        { name: 'Today', result },
        { name: 'Later', result: other },
      ])
      const { figures } = plain(comparison.summary)
      expect(figures[0].first).toBe(customers.value)
      expect(figures[1].second - figures[1].first).toBeCloseTo(
        plain(other.summary).expected.unservedMw - expected.unservedMw,
        9,
      )
    },
  )

  test('has a restoration curve whose area is its customer-hours, inside the band of its range', async () => {
    const { charts, summary } = await onTexas({ crews: 20 })
    const { series, rules } = charts.find(({ id }) => id === 'course')!
    const [middle, band] = series
    const afterStorm = Array.from(middle.y).slice(rules![0].value)
    const { expected, range } = plain(summary)
    expect(Math.abs(total(afterStorm) / expected.customerHours - 1)).toBeLessThan(0.03)
    expect(Math.max(...Array.from(band.y)) / range.low.customersOut).toBeCloseTo(1, 2)
    expect(Math.max(...Array.from(band.yHigh!)) / range.high.customersOut).toBeCloseTo(1, 2)
    expect(afterStorm.at(-1)! / afterStorm[0]).toBeLessThan(0.02)
  })

  test('shows the feeders on the replay’s map, until they are back', async () => {
    const grid = await readGrid([at('texas')])
    const { layers, column } = await run('hazard', grid, { ...IKE, crews: 20 })
    const layer = layers.find(({ id }) => id === 'replay')!
    const labelsAt = (step: number) => {
      const { values, scale } = layerAtStep(geometryOf(grid), layer, step).nodes!
      return Array.from(values, (state) => plain(scale).classes[state].label)
    }
    const shares = column('nodes', 'p_unserved') as number[]
    const atPeak = labelsAt(layer.replay!.initialStep)
    expect(atPeak.filter((label) => label === 'Feeders: over 50% out')).toHaveLength(
      shares.filter((share) => share > 0.5).length,
    )
    expect(new Set(labelsAt(0))).toEqual(new Set(['Supplied']))
    const atEnd = labelsAt(layer.replay!.lastStep)
    expect(atEnd).toContain('Back in service')
    expect(atEnd.join()).not.toMatch(/Feeders|Short|Damaged/)
  })

  test('is not blamed for what was off before, and offers no measure for a network that loses next to nothing', async () => {
    const grid = changedGrid(await readGrid([at('texas')]), [
      { type: 'switch', asset: { kind: 'node', id: 'b6' }, on: false },
    ])
    const { notes, actions, summary, layers } = await run('hazard', grid, { ...IKE, strength: 0.6 })
    const { added, expected, intact } = plain(summary)
    expect(intact.unservedMw).toBe(142)
    expect(Number(/feeders, but for ([\d.e-]+) MW/.exec(notes![0])![1])).toBeCloseTo(
      expected.network.unservedMw - 142,
      1,
    )
    const { readout } = layers.find(({ id }) => id === 'replay')!.replay!
    expect(Math.max(...Array.from(readout!.values)) / added.customersOut).toBeCloseTo(1, 2)
    expect(actions![0].parameters).toMatchObject({ feeders: 5 })
    expect(actions![0].parameters).not.toHaveProperty('rebuild')
  })

  test('gets a plan that names its idle measures', async () => {
    const values = {
      feeders: 2,
      rebuild: 2,
      strength: 1.2,
      rebuildCostPerKm: 1e7,
      costPerCustomer: 10,
      runs: 200,
    }
    const { headline, notes } = await onTexas(values, 'reinforce')
    expect(`${headline} ${notes![0]}`).toMatch(/rebuilding .* so it pays/)
    expect(notes![1]).toMatch(/^Of its \d measures, \d do(es)? not repay/)
  })

  test('gives longer outages in a stronger storm, whatever the crews', async () => {
    const hoursOf = async (values: Values) => plain((await onTexas(values)).summary).range.low.meanOutageHours
    const [usual, weak, manyCrews] = [
      await hoursOf({ crews: 5 }),
      await hoursOf({ crews: 5, strength: 0.6 }),
      await hoursOf({ crews: 2000 }),
    ]
    expect(weak).toBeLessThan(usual / 2)
    expect(manyCrews / usual).toBeCloseTo(1, 1)
  })

  test('works out the county without a node apart, where other studies mark it as not modelled', async () => {
    const { layers, summary, notes, column } = await onTexas()
    const hatchedIn = (areas?: AreaPaint) =>
      Array.from(areas!.hatched!.shapes).flatMap((is, shape) => (is ? shape : []))
    const { areas } = layers[0]
    const last = cells.length - 1
    const { beyondGrid } = plain(summary)
    expect((await jsonSchemas()).get('hazard')!.parse(plain(summary))).toEqual(plain(summary))
    expect(hatchedIn(areas)).toEqual([last])
    expect(areas!.values[last]).toBeCloseTo(100 * beyondGrid.regions[0].share, 9)
    expect(beyondGrid.customersOut).toBeCloseTo((50_000 + 3000 * last) * beyondGrid.regions[0].share, 6)
    expect(column('regions', 'region')).not.toContain(`County ${last}`)
    expect(notes![0]).toContain(`does not serve, led by County ${last}`)

    const supply = await run('supply', await readGrid([at('texas')]), { regions: IKE.regions })
    const byRegion = supply.layers.find(({ id }) => id === 'regions')!
    expect(hatchedIn(byRegion.areas)).toEqual([last])
    expect(layerLegends(byRegion, 'light').at(-1)!.entries).toContainEqual(
      expect.objectContaining({ label: 'Not modelled', symbol: 'hatched' }),
    )
  })
})
