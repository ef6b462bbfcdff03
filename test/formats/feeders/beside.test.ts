// The tables that go with a feeder: its rates, and what is added to an OpenDSS script.
import { expect, test } from 'vitest'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { readFailures } from '../../../src-main/formats/side-tables/failure-table'
import { gridscope, scratch } from '../../support/cli'
import { column } from '../exchange/answers'
import { finding, read } from '../support'
import { RING } from './support'

async function failures(text: string) {
  const warnings: unknown[] = []
  const path = `${scratch({ 'rates.csv': text })}/rates.csv`
  const rows = await readFailures(path, await read(RING), { warn: (message) => warnings.push(message) })
  return { rates: rows.map(({ perYear, repairHours }) => [perYear, repairHours]), warnings }
}

test('a table of failures is read in the units of its headers', async () => {
  const byLength = await failures('line_id,Failure rate (f/km/yr),Repair time (min)\nmain,0.25,90\nhead,0,')
  expect(byLength).toEqual({
    rates: [
      [0.5, 1.5],
      [0, undefined],
    ],
    warnings: [],
  })
  const assumed = await failures('node,failures_per_year,MTTR\na,0.25,8')
  expect(assumed).toEqual({ rates: [[0.25, 8]], warnings: [expect.stringMatching(/“MTTR”.*as hours/)] })
  await expect(failures('node,failures_per_km\na,0.25')).rejects.toThrow(/row 2.*this node has no length/)
})

const SCRIPT =
  'New Circuit.c bus1=a basekv=11\nNew Line.A a b r1=0.2 x1=0.3 normamps=100\nNew Load.L bus1=b kv=11 kw=500'

function withTable(name: string, text: string) {
  const folder = scratch({ 'c.dss': SCRIPT, [name]: text })
  return readGrid([`${folder}/c.dss`, `${folder}/${name}`])
}

test('tables add lines and sources to an OpenDSS feeder, at the cost of its case', async () => {
  const longer = await withTable('lines.csv', 'from,to\nb,new')
  expect([longer.nodes.count, longer.electrical, longer.estimated]).toEqual([3, undefined, undefined])
  expect(column(longer.lines, 'rating_mw')).toEqual([expect.closeTo(Math.sqrt(3) * 1.1), NaN])
  expect(finding(longer, 'phases')?.message).toMatch(/lines\.csv.*without its impedances/)
  const backed = await withTable('generators.csv', 'bus,capacity_mw\nb,2')
  expect([...backed.sources!.capacityMw]).toEqual([2, Infinity])
})

test('a table of customers leaves an OpenDSS feeder its case', async () => {
  const grid = await withTable('customers.csv', 'bus,customers\nb,40')
  expect([grid.electrical !== undefined, grid.demand!.customers![0]]).toEqual([true, 40])
})

test('supply and cascades use an OpenDSS feeder’s balanced case only when asked', () => {
  const folder = scratch({ 'c.dss': SCRIPT })
  const modelOf = (...command: string[]) => gridscope(...command, folder, '--json').json().model
  expect([modelOf('supply'), modelOf('cascade')]).toEqual(['connected', 'betweenness'])
  expect(modelOf('supply', '--model', 'dispatch')).toBe('dispatch')
})
