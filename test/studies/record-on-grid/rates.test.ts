import { expect, test } from 'vitest'
import { total } from '../../../src-main/engine/arrays'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { gridscope, scratch } from '../../support/cli'
import { answerOf } from '../../support/tables'
import { near, run } from '../power/run'
import { gridOf, logOf, times } from './inputs'

test('a rate is E (n + k) / (E + k) over the years, with the fit that SciPy finds', async () => {
  const counts = [0, 3, 0, 1, 9, 0, 2, 14, 0, 1, 0, 6]
  const lengths = [0.4, 1.2, 0.8, 2.5, 3.1, 0.2, 6, 7.5, 4, 1, 2, 0.9]
  const grid = await gridOf({
    'lines.csv': `id,from,to,length_km\n${lengths.map((km, line) => [`L${line}`, line, line + 1, km]).join('\n')}\n`,
    'log.csv': logOf(
      'line',
      counts.flatMap((count, line) => times(count, `L${line}`)),
    ),
  })
  const { column, layers, notes } = await run('outages', grid, { years: 4 })
  const means = lengths.map((km) => 1.4540003 * km ** 0.8757362)
  const wanted = means.map((mean, line) => (mean * (counts[line] + 0.6798128)) / (mean + 0.6798128) / 4)
  expect(column('rates', 'failures_per_year')).toEqual(near(...wanted))
  expect(column('rates', 'repair_h')).toEqual(times(12, 2))
  expect(layers.find(({ id }) => id === 'rates-per-km')?.lines?.observed).toBe(true)
  expect(notes?.join()).toMatch(/spread over 4 years, as given/)
})

test('transformers, switches and lines of unknown length each keep the faults of their own kind', async () => {
  const lines =
    'id,from,to,kind,length_km\nA,1,2,line,2\nB,2,3,line,2\nT,3,4,transformer,\nS,4,5,switch,0\nU,5,6,line,\nV,6,7,line,\n'
  const grid = await gridOf({ 'lines.csv': lines, 'log.csv': logOf('line', ['A', 'B', 'T', 'T', 'T', 'U']) })
  const { column, notes } = await run('outages', grid, { years: 1 })
  expect(column('rates', 'failures_per_year')).toEqual(near(1, 1, 3, 0, 0.5, 0.5))
  expect(notes?.join()).toMatch(/With only 6 faults.*4 in all, are each set beside their own kind/)
})

test('without any length, a line lies between its own count and the mean, over the days that were chosen', async () => {
  const grid = await gridOf({
    'lines.csv': 'from,to\na,b\nb,c\nc,d\n',
    'log.csv': logOf('line', [...times(110, 1), ...times(10, 2)]),
  })
  const { column, summary } = await run('outages', grid, { from: '2021-01-01', to: '2021-12-20' })
  const years = 354 / 365.25
  expect(summary.rates).toMatchObject({ years, matched: 118, failuresPerKm: null, fit: null })
  const faults = column('rates', 'failures_per_year').map((rate) => Number(rate) * years)
  expect(total(faults)).toBeCloseTo(118, 4)
  expect(faults[0]).toBeLessThan(110)
  expect(faults[2]).toBeGreaterThan(0)
})

/** Two feeders of one substation. Each fault cuts off its whole feeder. */
const TWO_FEEDERS = {
  'nodes.csv': 'id,name,capacity_mw,customers\ns,Mill,9,0\na,,,100\nb,,,100\nc,,,50\n',
  'lines.csv':
    'id,name,from,to,device_from,failures_per_year,repair_h\nL1,North,s,a,breaker,20,2\nL2,,a,b,,40,2\nL3,South,s,c,breaker,10,2\n',
}

test('the record is laid beside the prediction by line, node, or the names of feeder and substation', async () => {
  const rows = [
    ...times(30, '200,L2,,,'),
    ...times(20, '200,,b,,'),
    ...times(10, '200,,,Mill,North'),
    ...times(60, '50,,,,south'),
    '9,,,Other,North',
    '9,,,Mill,',
  ]
  const grid = await gridOf({
    ...TWO_FEEDERS,
    'log.csv': logOf('customers,line,node,substation,feeder', rows),
  })
  const { column, summary, warnings, charts, notes } = await run('reliability', grid)
  const years = 365 / 365.25
  expect(column('record', 'predicted_faults')).toEqual([60, 10])
  expect(column('record', 'recorded_faults')).toEqual(near(60 / years, 60 / years))
  expect(column('record', 'recorded_saidi_min')).toEqual(near(7200 / years, 7200 / years))
  expect(column('record', 'within_chance')).toEqual([true, false])
  expect(summary.record).toMatchObject({
    interruptions: 120,
    unmatched: 2,
    saifi: expect.closeTo(60 / years, 9),
    sameDaysAsRates: null,
  })
  expect(warnings.join()).toMatch(/2 of 122 interruptions cannot be matched/)
  expect(charts[0].series.map(({ observed }) => observed)).toEqual([undefined, true])
  expect(notes?.join()).toMatch(/On 1 of 2 feeders/)
})

test('a log without customers is compared by its faults alone, and a filter without a log is warned of', async () => {
  const { summary, charts } = await run(
    'reliability',
    await gridOf({ ...TWO_FEEDERS, 'log.csv': logOf('line', ['L1', 'L3']) }),
  )
  expect(summary.record).toMatchObject({ interruptions: 2, saifi: null, typicalFactor: null })
  expect(charts[0].id).toBe('record-faults')
  const { warnings } = await run('reliability', await gridOf(TWO_FEEDERS), { weather: 'calm' })
  expect(warnings).toEqual([expect.stringMatching(/^--weather plays no part/)])
})

const town = scratch()
gridscope('generate', 'feeder', '--out', town)
const both = [town, `${town}/log`]
const ORDINARY = ['--without-causes', 'Planned work', '--weather', 'calm']

function comparedWith(fitted: string[], judged: string[]) {
  const rates = `${scratch()}/rates.csv`
  gridscope('outages', ...both, ...ORDINARY, ...fitted, '--table', 'rates', '--out', rates)
  return answerOf('reliability', ...both, ...ORDINARY, ...judged, '--failures', rates)
}

test('the sample’s folder is the grid alone, and its log has storms, planned work and rows that are still out', async () => {
  expect((await readGrid([town])).log).toBeUndefined()
  const { summary, notes, actions } = await run('outages', both)
  expect(summary).toMatchObject({ momentary: 48, leftOut: { stillOut: 2 }, rates: { unmatched: 0 } })
  expect(notes?.join()).toMatch(
    /inflated by 120 interruptions for what looks like planned work and \d+ interruptions on major/,
  )
  expect(actions).toContainEqual(
    expect.objectContaining({
      label: 'Fit rates to ordinary faults',
      parameters: expect.objectContaining({ weather: 'calm', withoutCauses: ['Planned work'] }),
    }),
  )
})

test('rates from the sample’s log give back its record, which the grid’s own rates miss', () => {
  const { record, saifi, saidiHours } = comparedWith([], [])
  expect(record.sameDaysAsRates).toBe(true)
  expect(record.feedersWithinChance).toBeGreaterThan(4)
  expect(record.predictedFaultsPerYear).toBeCloseTo(record.faultsPerYear, 4)
  expect(Math.abs(Math.log(saifi / record.saifi))).toBeLessThan(0.2)
  expect(Math.abs(Math.log(saidiHours / record.saidiHours))).toBeLessThan(0.2)
  expect(answerOf('reliability', ...both, ...ORDINARY).saidiHours).toBeLessThan(0.5 * record.saidiHours)
})

test('rates from the early years are judged on the later', () => {
  const { record, saidiHours } = comparedWith(['--to', '2022-12-31'], ['--from', '2023-01-01'])
  expect(record.sameDaysAsRates).toBe(false)
  expect(Math.abs(Math.log(saidiHours / record.saidiHours))).toBeLessThan(0.4)
})
