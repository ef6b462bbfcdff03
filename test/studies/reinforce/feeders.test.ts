import { writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { changeTable, readChanges } from '../../../src-main/formats/side-tables/change-table'
import { writeTable } from '../../../src-main/formats/side-tables/write-table'
import { changeInWords } from '../../../src-main/results/sentences/changes'
import type { Values } from '../../../src-main/studies/parameters'
import { read } from '../../formats/support'
import { gridscope, scratch } from '../../support/cli'
import { answerOf, box, polygons, refusalOf } from '../../support/tables'
import { run } from '../power/run'

/** Four synthetic towns in a row, in winds of 20, 40, 50 and 80 m/s. */
const TOWNS = [
  ['a', -93, 1, 1000],
  ['b', -92.9, 2, 200],
  ['c', -92.8, 4, 400],
  ['d', -92.7, 1, 100],
] as const
const NODES = `id,lon,lat,voltage_kv,is_source,load_mw,customers\n${TOWNS.map(([id, lon, mw, customers]) => [id, lon, 27, 110, Number(id === 'a'), mw, customers]).join('\n')}\n`
const CURVES = 'asset,median,beta,span_km,repair_h,spread,hours\n'

const folder = scratch({
  'row/nodes.csv': NODES,
  'row/lines.csv': 'from,to\na,b\nb,c\nc,d\n',
  'ring/nodes.csv': NODES,
  'ring/lines.csv': 'from,to\na,b\nb,c\nc,d\nd,a\n',
  'megawatts/nodes.csv': NODES.replace(/,\w+$/gm, ''),
  'megawatts/lines.csv': 'from,to\na,b\nb,c\nc,d\n',
  'places.csv': `id,lon,lat,customers\n${TOWNS.map(([id, lon, , customers]) => [id, lon, 27, customers]).join('\n')}\n`,
  'wind.asc': 'ncols 4\nnrows 1\nxllcorner -93.05\nyllcorner 26.95\ncellsize 0.1\n20 40 50 80\n',
  'regions.geojson': polygons(
    [{ name: 'West' }, box(-93.05, 26, -92.85, 28)],
    [{ name: 'Middle' }, box(-92.85, 26, -92.75, 28)],
    [{ name: 'East' }, box(-92.75, 26, -92.65, 28)],
  ),
  // A hundredth of the feeders is lost for each m/s, for ten hours.
  'straight.csv': 'asset,intensity,probability,repair_h\nfeeder,0,0,10\nfeeder,100,1,10\n',
  'last-line.csv':
    'asset,intensity,probability,span_km,repair_h\nfeeder,0,0,,10\nfeeder,100,1,,10\nline,60,0,1,10\nline,61,1,1,10\n',
  'fitted.csv': `${CURVES}line,90,0.4,2,10,,\nfeeder,45,0.4,,,0.25,100\n`,
})
const at = (name: string) => `${folder}/${name}`
const REGIONS = ['--regions', at('regions.geojson')]
const BURY_ALL = ['--feeder-work', 'bury', '--feeder-share', '1']

function args(study: string, grid: string, curves: string, ...flags: string[]) {
  const event = ['--event', at('wind.asc'), '--holds', 'wind', '--threads', '1']
  const fragility = curves.endsWith('.csv') ? at(curves) : curves
  return [study, at(grid), ...event, '--fragility', fragility, '--no-curve-range', ...flags]
}
const plan = (grid: string, curves: string, ...flags: string[]) =>
  answerOf(...args('reinforce', grid, curves, ...flags))
const hazard = (grid: string, curves: string, ...flags: string[]) =>
  answerOf(...args('hazard', grid, curves, ...flags))
const near = (value: number) => expect.closeTo(value, 6)

function changes(...rows: string[]) {
  const path = `${scratch()}/changes.csv`
  writeFileSync(path, `change,node,region,share,factor,line\n${rows.join('\n')}\n`)
  return path
}

test('a node loses the mix of its plain, strengthened and buried feeders, and only wind tells them apart', () => {
  const work = ['--changes', changes('strengthen,c,,0.5,2', 'bury,c,,0.25', 'bury,d,,1')]
  // At c, a quarter is plain and loses 0.5, and a half is strengthened and loses 0.25.
  const lost = (answer: { rows: Record<string, number>[] }) => answer.rows.map((row) => row.p_unserved)
  expect(lost(hazard('row', 'straight.csv', ...work))).toEqual([0.2, 0.4, 0.25, 0].map(near))
  const flood = args('hazard', 'row', 'straight.csv', ...work).map((word) =>
    word === 'wind' ? 'depth' : word,
  )
  expect(lost(answerOf(...flood))).toEqual([0.2, 0.4, 0.5, 0.8].map(near))
})

test('strengthening all feeders moves the curve’s median, and its range and hours follow', () => {
  const moved = `${scratch({ 'moved.csv': `${CURVES}line,90,0.4,2,10,,\nfeeder,54,0.4,,,0.25,100\n` })}/moved.csv`
  const byWork = hazard('row', 'fitted.csv', '--crews', '2', '--changes', changes('strengthen,,,1,1.2'))
  const byCurve = hazard('row', 'fitted.csv', '--crews', '2', '--fragility', moved)
  for (const key of ['customersOut', 'customerHours'])
    expect(byWork.expected[key]).toEqual(near(byCurve.expected[key]))
  for (const end of ['low', 'high'])
    expect(byWork.range[end].customersOut).toEqual(near(byCurve.range[end].customersOut))
})

test('rows that name the nodes of one region are one change, and survive their table', async () => {
  const grid = await read({ 'nodes.csv': NODES, 'lines.csv': 'from,to\na,b\nb,c\nc,d\n' })
  const rows = ['bury,a,West,0.5', 'bury,b,West,0.5', 'bury,b,West,0.5', 'strengthen,c,,1,1.25', 'bury,,,0.1']
  const given = await readChanges(changes(...rows), grid)
  expect(given.map((change) => changeInWords(grid, change))).toEqual([
    'Bury 50% of the feeders in West (2 nodes)',
    'Bury 50% of the feeders in West (1 node)',
    'Strengthen all the feeders behind node c, to withstand 1.25 times the wind',
    'Bury 10% of the feeders',
  ])
  const path = `${scratch()}/again.csv`
  await writeTable(path, changeTable(given), undefined)
  expect(await readChanges(path, grid)).toEqual(given)
})

test.each([
  ['bury,a,,50', /row 2.*no share above 0 and up to 1/],
  ['bury,a', /no share/],
  ['strengthen,a,,0.5,0.8', /no factor of 1 or more/],
  ['bury,z,,1', /row 2.*“z” is no node/],
  ['bury,,West,1', /row 2.*No node lies in the region “West”.*list its nodes/],
  ['bury,,,1,,2', /For a line of the grid, write “harden”/],
])('the row %s is refused', (row, message) => {
  expect(refusalOf('info', at('row'), '--changes', changes(row))).toMatch(message)
})

test('a plan’s gain, cost and benefit are those worked out by hand', () => {
  const prices = ['--cost-per-customer', '10', '--lost-load-value', '100', '--feeder-repair-cost', '2']
  const answer = plan(
    'row',
    'straight.csv',
    '--feeders',
    '2',
    '--feeder-strength',
    '2',
    ...prices,
    ...REGIONS,
  )
  // Half of the feeders lose half as much, which saves a quarter: of 2 MW in Middle, and of 0.2 + 0.8 MW in West.
  expect(answer.measures).toMatchObject([
    {
      region: 'Middle',
      nodes: ['c'],
      gain: near(0.5),
      customersSaved: near(50),
      cost: 2000,
      benefit: near(600),
    },
    {
      region: 'West',
      nodes: ['a', 'b'],
      gain: near(0.25),
      customersSaved: near(70),
      cost: 6000,
      benefit: near(390),
    },
  ])
  expect(answer).toMatchObject({
    gain: { customersOut: near(120), standardError: 0 },
    benefitOverCost: near(990 / 8000),
  })
})

test('the chosen nodes are the best of all pairs, and the plan’s table gives its loss without the regions', () => {
  const ids = TOWNS.map(([id]) => id)
  const pairs = ids.flatMap((one, first) => ids.slice(first + 1).map((other) => [one, other]))
  const losses = pairs.map(
    (pair) =>
      hazard('row', 'fitted.csv', '--changes', changes(...pair.map((id) => `strengthen,${id},,0.5,1.2`)))
        .expected.unservedMw,
  )
  expect(plan('row', 'fitted.csv', '--feeders', '2').after.expected.unservedMw).toEqual(
    near(Math.min(...losses)),
  )

  const out = `${scratch()}/plan.csv`
  const { after } = gridscope(
    ...args(
      'reinforce',
      'row',
      'fitted.csv',
      '--feeders',
      '2',
      '--rebuild',
      '1',
      ...REGIONS,
      '--out',
      out,
      '--json',
    ),
  ).json()
  expect(hazard('row', 'fitted.csv', '--changes', out).expected.customersOut).toEqual(
    near(after.expected.customersOut),
  )
})

test('where the network is sampled, burying all saves the whole feeder loss, and the regions add up to it', () => {
  const { before, after, gain, gainRange, benefit, measures } = plan(
    'ring',
    'fitted.csv',
    '--feeders',
    '3',
    ...BURY_ALL,
    ...REGIONS,
  )
  const sum = (key: string) =>
    measures.reduce((sum: number, measure: Record<string, number>) => sum + measure[key], 0)
  expect(gain.standardError).toBeGreaterThan(0)
  expect(gain.customersOut).toEqual(near(before.expected.feeder.customersOut))
  expect(after.expected.unservedMw).toEqual(near(before.expected.network.unservedMw))
  expect([sum('gain'), sum('customersSaved'), sum('benefit')]).toEqual(
    [gain.unservedMw, gain.customersOut, benefit].map(near),
  )
  expect(gainRange.low.customersOut).toBeLessThan(gain.customersOut)
  expect(gainRange.high.customersOut).toBeGreaterThan(gain.customersOut)
})

test('a budget goes where it gains most, in the feeders or the network, and its rest buys a smaller share', () => {
  const spent = (budget: number, perKm: number) =>
    plan(
      'row',
      'last-line.csv',
      '--budget',
      `${budget}`,
      '--cost-per-customer',
      '1',
      '--rebuild-cost-per-km',
      `${perKm}`,
      ...BURY_ALL,
    ).measures.map(({ kind, nodes, share }: { kind: string; nodes: string[]; share?: number }) =>
      [kind, ...nodes, share].join(' ').trim(),
    )
  // The last line, of 9.91 km, saves 0.2 MW. Each unit of money saves 0.005 MW at c, 0.004 at b, and at d 0.008 once it is served.
  expect(spent(500, 10)).toEqual(['feeders c 1', 'feeders b 0.5'])
  expect(spent(500, 1)).toEqual(['feeders d 1', 'feeders c 0.975', 'rebuild'])
  expect(plan('row', 'straight.csv', '--budget', '1000').measures).toMatchObject([
    { kind: 'feeders', nodes: ['d'], share: 0.01 },
  ])
})

test('feeders that a scenario has buried are not paid for again', () => {
  const answer = plan(
    'row',
    'straight.csv',
    '--feeders',
    '4',
    ...BURY_ALL,
    '--changes',
    changes('bury,,,0.75', 'bury,a,,1'),
  )
  expect(answer).toMatchObject({ cost: near(5000 * 0.25 * 700), after: { expected: { unservedMw: 0 } } })
})

test('places without a grid and a grid without customers are priced by the kW a customer', () => {
  const prices = ['--feeders', '1', ...BURY_ALL, '--kw-per-customer', '2', '--feeder-repair-cost', '0']
  // 200 customers of 2 kW for ten hours are 4 MWh; 4 MW are 2,000 customers.
  expect(plan('places.csv', 'straight.csv', ...prices)).toMatchObject({
    gain: { customersOut: near(200) },
    benefit: near(40_000),
  })
  expect(plan('megawatts', 'straight.csv', ...prices).measures).toMatchObject([
    { nodes: ['c'], cost: near(1e7), customersSaved: null },
  ])
  expect(refusalOf(...args('reinforce', 'places.csv', 'straight.csv', '--rebuild', '1'))).toMatch(
    /no sites or lines.*--feeders/,
  )
  expect(refusalOf('reinforce', at('places.csv'), '--nodes', '1')).toMatch(/no line in service.*--feeders/)
})

test('a plan says when it leaves out the feeders, or cannot treat them', () => {
  const { stderr } = gridscope(
    ...args('reinforce', 'row', 'last-line.csv', '--rebuild', '1', '--feeder-share', '1'),
  )
  expect(stderr).toMatch(/--feeder-share has no effect/)
  expect(stderr).toMatch(/Most of the loss is in the feeders.*--feeders/)
  const flood = args('reinforce', 'row', 'straight.csv', '--feeders', '1').map((word) =>
    word === 'wind' ? 'depth' : word,
  )
  expect(refusalOf(...flood)).toMatch(/only from wind/)
})

test('by each other set of curves, a plan gains what the hazard study says that it does', () => {
  const out = `${scratch()}/plan.csv`
  const ranged = args('reinforce', 'row', 'observed-us', '--feeders', '1', '--rebuild', '3').filter(
    (word) => word !== '--no-curve-range',
  )
  const { curveRange, gain } = gridscope(...ranged, '--out', out, '--json').json()
  expect(curveRange[0].gain).toEqual(gain)
  for (const [title, name, ...flags] of [
    ['LANL', 'lanl'],
    ['Quanta 2009, gusts × 1.3', 'quanta', '--gust-factor', '1.3'],
  ]) {
    const [before, after] = [[], ['--changes', out]].map(
      (scenario) => hazard('row', name, ...flags, ...scenario).expected.unservedMw,
    )
    expect(curveRange.find(({ curves }: { curves: string }) => curves === title).gain.unservedMw).toEqual(
      near(before - after),
    )
  }
  expect(plan('row', 'observed-us', '--feeders', '1').curveRange).toBeUndefined()
})

async function resultOf(values: Values) {
  return run('reinforce', await readGrid([at('row')]), { event: [at('wind.asc')], holds: 'wind', ...values })
}

test('the advice names the regions, the map shows them, and each is one change', async () => {
  const values = {
    fragility: at('straight.csv'),
    regions: at('regions.geojson'),
    feeders: 2,
    costPerCustomer: 1,
  }
  const { headline, advice, notes, layers, findings } = await resultOf(values)
  expect(headline).toMatch(/^Strengthening 50% of the feeders in 2 regions would keep 40 customers/)
  expect(advice).toEqual([
    expect.stringMatching(
      /^Strengthen 50% of the feeders in Middle and West, for 800: it is assumed to keep 40 customers/,
    ),
  ])
  expect(notes!.join()).toMatch(/an assumed 50% of the feeders.*an assumed 1.2 times the wind/)
  expect(layers[0].areas).toMatchObject({
    values: [0, 0, NaN],
    shapes: [{ name: 'West' }, { name: 'Middle' }, {}],
  })
  expect(findings!.measures).toMatchObject([{ region: 'Middle' }, { region: 'West', nodes: ['a', 'b'] }])
})

test('a plan that pays by only some curves says so', async () => {
  const calm = `${scratch({ 'calm.asc': 'ncols 1\nnrows 1\nxllcorner -93.1\nyllcorner 26.8\ncellsize 0.5\n30\n' })}/calm.asc`
  // At 30 m/s open-gira breaks no line, and with gusts it breaks all.
  const { notes, advice, charts } = await resultOf({ event: [calm], rebuild: 3, rebuildCostPerKm: 10_000 })
  expect(notes![1]).toMatch(/pays [\d.]+ times over by “[^”]+”, and does not pay at all by “/)
  expect(advice).toEqual([])
  expect(notes![2]).toMatch(/repays its cost in one such event by only \d of the 7 sets/)
  const { x, series } = charts.find(({ id }) => id === 'curves')!
  const ratioBy = (title: string) => series[0].y[x.categories!.indexOf(title)]
  expect(ratioBy('open-gira')).toBe(0)
  expect(ratioBy('open-gira, gusts × 1.3')).toBeGreaterThan(1)
})

test('the same feeders need repair whether or not the network stands', () => {
  const benefitAt = (price: string) =>
    plan('row', 'last-line.csv', '--rebuild', '1', '--feeder-repair-cost', price).benefit
  expect(benefitAt('1000')).toEqual(near(benefitAt('0')))
  const costAt = (price: string) =>
    hazard('row', 'last-line.csv', '--crews', '1', '--feeder-repair-cost', price).expected.cost
  expect(costAt('1') - costAt('0')).toEqual(near(1000 * 0.2 + 200 * 0.4 + 400 * 0.5 + 100 * 0.8))
})

test('work that names no place is for all feeders, with a warning, and buried ones are not called left out', () => {
  const table = `${scratch({ 'county.csv': 'change,county,share\nbury,West,1\n' })}/county.csv`
  const { stdout, stderr } = gridscope(...args('hazard', 'row', 'last-line.csv', '--changes', table))
  expect(stderr).toMatch(/row 2: The row names no place/)
  expect(stdout).not.toContain('leaves out the local feeders')
})

test('work on feeders is not passed over in silence, and places are planned for by any column of theirs', () => {
  const unsaid = args('hazard', 'row', 'straight.csv', '--changes', changes('bury,c,,1')).filter(
    (word) => !/^(--holds|wind)$/.test(word),
  )
  expect(gridscope(...unsaid).stderr).toMatch(/only against wind.*--holds wind/)
  writeFileSync(at('meters.csv'), 'id,lon,lat,meters\na,-93,27,1000\nb,-92.9,27,200\n')
  const { before, after } = plan(
    'meters.csv',
    'straight.csv',
    '--population',
    'meters',
    '--feeders',
    '1',
    ...BURY_ALL,
  )
  expect([before.expected.customersOut, after.expected.customersOut]).toEqual([280, 80].map(near))
})
