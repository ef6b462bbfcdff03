// What a grid lacks before an event changes nothing that the event is blamed for.
import { expect, test } from 'vitest'
import type { Values } from '../../../src-main/studies/parameters'
import { scratch } from '../../support/cli'
import { run } from '../power/run'

const HEADER = 'id,lon,lat,kv,capacity_mw,load_mw,customers\nA,-95,29.5,138,100,0,0\n'
const LOADS = 'B,-94.9,29.5,138,0,10,1000\nC,-94.8,29.5,12,0,10,1000\n'
const CURVES = 'asset,min_kv,max_kv,median,beta,repair_h,spread,hours\n'
const folder = scratch({
  'whole.csv': HEADER + LOADS,
  'short.csv': `${HEADER}${LOADS}D,-94.7,29.5,138,0,10,1000\n`,
  'no-load.csv': `${HEADER}B,-94.9,29.5,138,0,0,1000\nC,-80,45,138,0,10,10\n`,
  'lines.csv': 'from,to,underground\nA,B,yes\nB,C,yes\n',
  'wind.asc': 'ncols 4\nnrows 1\nxllcorner -95.05\nyllcorner 29.45\ncellsize 0.1\n32.1 32.1 32.1 32.1\n',
  'node.csv': `${CURVES}node,,100,20,0,100,,\n`,
  'both.csv': `${CURVES}feeder,,,32.1,0.36,,0.25,100\nnode,,100,20,0,1000,,\n`,
  'mixed.csv': `${CURVES}feeder,500,,32,0.36,,0.25,100\nfeeder,,,32,0.36,48,,\n`,
})
const at = (name: string) => `${folder}/${name}`
const hazard = (nodes: string, values: Values) =>
  run('hazard', [at(nodes), at('lines.csv')], { event: [at('wind.asc')], holds: 'wind', ...values })

test.each([
  [{}, '1.5 to 5.9 days on average.'],
  [{ crews: 1 }, '1.5 to 5.9 days on average.'],
  [{ fragility: at('node.csv'), crews: 1, bypassHours: 80 }, '80 hours on average, given your bypass time.'],
  // Half of B's customers are out for 100 × ½ hours. C's wait for a repair, which has no time without crews.
  [{ fragility: at('both.csv') }, '1 to 4.2 days on average in the feeders.'],
])('a node that was never served adds no hours, with %j', async (values, lasting) => {
  const [whole, short] = [await hazard('whole.csv', values), await hazard('short.csv', values)]
  expect(whole.headline).toContain(` for ${lasting}`)
  expect(short.headline).toContain(` for ${lasting}`)
  const otherCurves = ({ notes }: typeof whole) => notes!.find((note) => note.startsWith('Other published'))
  expect(otherCurves(short)).toBe(otherCurves(whole))
})

test('customers without a load are still cut off', async () => {
  const { headline, findings } = await hazard('no-load.csv', {})
  expect(headline).toContain('240 to 760 customers')
  expect(findings!.context![0]).toContain('The middle estimate is 500 customers')
  expect(findings!.nothingFound).toBe(false)
})

test('feeder curves are all fitted, or none', async () => {
  await expect(hazard('whole.csv', { fragility: at('mixed.csv') })).rejects.toThrow(/row 3.*every feeder row/)
})
