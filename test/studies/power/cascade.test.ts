import { expect, test } from 'vitest'
import { readGrid } from '../../../src-main/formats/import/read-grid'
import { changedGrid } from '../../../src-main/grid/changes/changed-grid'
import { gridOf, triangle, twoBuses } from '../../support/cases'
import { scratch } from '../../support/cli'
import { run } from './run'

const folder = scratch({
  'ring.csv': `from,to\n${[1, 2, 3, 4, 5, 6].map((at) => `bus${at},bus${(at % 6) + 1}`).join('\n')}\n`,
  'trips.csv': 'outage,note\nbranch 3,direct\n',
  'empty.csv': 'branch\n',
})
const ring = await readGrid([`${folder}/ring.csv`])

test('the betweenness model ranks every node’s trip, and replays the worst', async () => {
  // Each node of the ring carries 2 pairs. In the path that a trip leaves, the inner three carry 3, 4 and 3.
  const { headline, column, actions } = await run('cascade', ring)
  expect(headline).toBe('6 of 6 trips start a cascade; the worst, node bus1, takes out 4 of 6 nodes.')
  expect(column('trips', 'failed')).toEqual([4, 4, 4, 4, 4, 4])
  const replay = await run('cascade', ring, actions![0].parameters)
  expect(replay.column('nodes', 'node')).toEqual(['bus1', 'bus3', 'bus4', 'bus5'])
})

test('a trip list adds to the named trips, and what is hardened stays', async () => {
  const grid = changedGrid(gridOf(triangle()), [
    { type: 'harden', asset: { kind: 'line', from: '1', to: '2', circuit: '1' } },
  ])
  const { warnings, column } = await run('cascade', grid, {
    trip: '1,2',
    outageFile: `${folder}/trips.csv`,
    sweep: true,
  })
  expect(warnings).toEqual([
    expect.stringContaining('--outage-file adds 1 trip to --trip'),
    'Of what was to trip, 1 asset is hardened, and stays in service.',
  ])
  expect(column('trips', 'branch')).toEqual([3, 2])
})

test('load that is shed before any trip is counted, unless the base is settled', async () => {
  const rows = twoBuses({ pd: 100 }, { rating: 500 })
  const short = gridOf({ ...rows, generators: [{ bus: 1, pg: 70, pmax: 70 }] })
  const counted = await run('cascade', short, { trip: '1' })
  expect(counted.warnings).toEqual(['30 MW is shed before any trip, and is counted in the result.'])
  expect(counted.summary).toMatchObject({ shedMw: 100, addedShedMw: 70 })
  const settled = await run('cascade', short, { trip: '1', baseOverloads: 'exempt' })
  expect(settled.notes).toContain('30 MW is shed before any trip, and is not counted.')
  expect(settled.summary).toMatchObject({ shedMw: 70, addedShedMw: 70 })
})

test('the DC model without a case, and a list without outages, are refused', async () => {
  await expect(run('cascade', ring, { model: 'dc' })).rejects.toThrow(/no electrical model/)
  await expect(run('cascade', ring, { outageFile: `${folder}/empty.csv` })).rejects.toThrow(
    /table lists no outage/,
  )
})

test('a trip of several nodes is replayed, though their ids start with “bus”', async () => {
  const { actions } = await run('cascade', ring, { trip: 'line 1', sweep: true })
  expect(actions![0].parameters!.trip).toEqual(['bus1+bus2'])
  const replay = await run('cascade', ring, actions![0].parameters)
  expect(replay.column('nodes', 'node')).toEqual(['bus1', 'bus2'])
})
