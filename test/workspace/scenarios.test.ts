import { writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import type { Layer } from '../../src-main/results/layer'
import type { MapColumn } from '../../src-main/results/map/style'
import type { ElementDetails, ResultInfo, ShownRow } from '../../src-main/workspace/protocol'
import { gridscope, scratch } from '../support/cli'
import { openWorkspace } from '../support/routes'

const folder = scratch({ 'my grid/lines.csv': 'from,to\n1,2\n2,3\n3,4\n' })
const ring = { change: { type: 'add-line', from: '1', to: '4' } }

async function opened(settings = {}) {
  const window = openWorkspace(settings)
  await window.open(`${folder}/my grid`)
  return window
}

test('an edit starts a scenario and enters the command; undo and redo bring back the runs that fit', async () => {
  const { post, run, state } = await opened()
  await run('info')
  await post('edits/toggle', { kind: 'line', index: 1 })
  expect(await state()).toMatchObject({
    grid: { edits: { nodes: [], lines: [1] } },
    results: [{ stale: true }],
  })
  await run('info')
  expect((await state()).results).toMatchObject([
    { command: "gridscope info 'my grid' --off-lines 2", stale: false },
  ])
  await post('edits/undo')
  expect(await state()).toMatchObject({
    grid: { scenario: 0, canRedo: true },
    results: [{ number: 1, stale: false }],
  })
  await post('edits/redo')
  expect(await state()).toMatchObject({
    grid: { changes: ['Switch off the line 2 – 3'] },
    results: [{ number: 2 }],
  })
})

test('a run keeps its scenario as it was, and is repeated on it as it is', async () => {
  const { post, run, state } = await opened()
  await post('edits/add', ring)
  const first = await run('info', {}, 5)
  await post(`runs/${first}/rename`, { name: 'Closed ring' })
  await post('edits/toggle', { kind: 'node', index: 0 })
  await post('scenarios/0/activate')
  await post(`runs/${first}/repeat`)
  expect((await state()).runs).toMatchObject([
    { name: 'Closed ring', outdated: true, headline: expect.stringContaining('4 links') },
    {
      seed: 5,
      outdated: false,
      scenario: { name: 'Scenario 1' },
      headline: expect.stringContaining('2 links'),
    },
  ])
  await post(`runs/${first}/drop`)
  await post('scenarios/1/delete')
  expect((await state()).runs).toMatchObject([{ number: 2, scenario: { deleted: true } }])
})

test('a change that does not fit changes nothing, and a new line takes its own changes with it', async () => {
  const { post, state } = await opened()
  await expect(post('edits/add', { change: { ...ring.change, to: '9' } })).rejects.toThrow('“9” is no node')
  expect((await state()).grid).toMatchObject({ scenario: 0, canUndo: false })
  await post('edits/add', ring)
  await post('edits/toggle', { kind: 'line', index: 3, what: 'harden' })
  expect((await state()).grid.changes).toEqual(['Add a line from node 1 to node 4', 'Harden the line 1 – 4'])
  await post('edits/remove', { position: 0 })
  expect((await state()).grid.changes).toEqual([])
})

test('a scenario’s table and a run’s command give the same answer on the command line', async () => {
  const { post, run, get, file } = await opened()
  await post('edits/add', ring)
  await post('edits/toggle', { kind: 'line', index: 0 })
  await post('scenarios/1/rename', { name: 'Ring' })
  const { command, summary } = await get<ResultInfo>(`runs/${await run('info')}`)
  expect(command).toBe("gridscope info 'my grid' --changes Ring.csv")
  writeFileSync(`${folder}/Ring.csv`, await (await file('scenarios/1/export')).text())
  expect(gridscope('info', `${folder}/my grid`, '--changes', `${folder}/Ring.csv`, '--json').json()).toEqual(
    summary,
  )
})

test('a scenario’s table is imported again, and a scenario is duplicated', async () => {
  const { post, file, upload, state } = await opened()
  await post('edits/add', { change: { ...ring.change, ratingMva: 250 } })
  const [handle] = await upload({ 'Winter.csv': await (await file('scenarios/1/export')).text() })
  await post('scenarios/import', { handle })
  await post('scenarios', { copy: true, name: 'Spring' })
  const { scenarios, changes } = (await state()).grid
  expect(scenarios.map(({ name }) => name)).toEqual(['As read', 'Scenario 1', 'Winter', 'Spring'])
  expect(changes).toEqual(['Add a line from node 1 to node 4, rated 250 MVA'])
})

test('a request for what is not there is refused in plain words', async () => {
  const { post, get, upload } = await opened()
  await expect(post('scenarios/7/activate')).rejects.toThrow('That scenario is no longer there.')
  await expect(post('scenarios/0/delete')).rejects.toThrow('cannot be renamed or deleted')
  await expect(post('edits/toggle', { kind: 'line', index: 3 })).rejects.toThrow('The grid has no such line.')
  await expect(post('edits/toggle', { kind: 'pylon' })).rejects.toThrow('The request is not understood')
  await expect(get('runs/99')).rejects.toThrow('That result is no longer kept.')
  await expect(post('report', { format: 'html' })).rejects.toThrow('There is no result to report.')
  await expect(post('project/save')).rejects.toThrow('The project has no file yet.')
  await expect(post('recent/gone/open')).rejects.toThrow('moved or deleted')
  await post('close')
  await expect(get('geometry')).rejects.toThrow('No grid is open.')
  const handles = await upload({
    'storm.csv': 'time,lon,lat,wind_ms\n2030-09-10T00:00,-84,26.5,62\n2030-09-10T12:00,-82,28,62\n',
  })
  await expect(post('dropped', { handles })).rejects.toThrow('This is a hazard, and no grid is open.')
})

test('a node’s equipment is listed, summed for the map, and switched', async () => {
  const { post, get, upload, state } = openWorkspace()
  const handles = await upload({
    'nodes.csv': 'id,lon,lat,capacity_mw,load_mw\na,8,50,90,0\nb,9,50,0,30\n',
    'lines.csv': 'from,to\na,b\n',
  })
  await post('open', { handles })
  const loads = async () => [
    ...(await get<MapColumn>(`map/column?id=${encodeURIComponent('node/Load (MW)')}`)).values,
  ]
  expect((await loads())[1]).toBe(30)
  const { equipment } = await get<ElementDetails>('elements/node/1')
  expect(equipment).toMatchObject([{ label: 'Load b, 30 MW', inService: true }])
  await post('edits/switch', { asset: equipment[0].asset })
  expect((await state()).grid.changes).toEqual(['Switch off load b'])
  expect((await loads())[1]).toBeNaN()
})

test('two runs are compared in their figures, on one chart and on the map', async () => {
  const { post, run, get } = await opened()
  const first = await run('centrality')
  await post('edits/add', ring)
  const { id, charts, layers, notes } = await post<ResultInfo>(
    `runs/${first}/compare/${await run('centrality')}`,
  )
  expect(notes).toEqual([expect.stringMatching(/^As read: /), expect.stringMatching(/^Scenario 1: /)])
  expect(charts[0].series.map(({ name }) => name)).toEqual(['As read', 'Scenario 1'])
  const { nodes, links } = await get<Layer>(`results/${id}/layers/${layers[0].id}`)
  // On the path the betweenness is 0, 2, 2, 0, and on the ring a half at each node.
  expect(Array.from(nodes!.values)).toEqual([0.5, -1.5, -1.5, 0.5])
  expect([...links!.from, ...links!.to]).toEqual([0, 3])
})

test('a run’s lines are matched to the map of another scenario', async () => {
  const { post, run, get } = await opened()
  await post('edits/add', { change: { type: 'add-line', from: '1', to: '3' } })
  const id = await run('mst')
  await post('scenarios/0/activate')
  const { layers } = await get<ResultInfo>(`runs/${id}`)
  for (const layer of layers)
    expect((await get<Layer>(`results/${id}/layers/${layer.id}`)).lines?.values.length ?? 3).toBe(3)
})

test('runs past the memory budget wait on disk, and come back whole', async () => {
  const { run, get, workspace } = await opened({ outputBudget: 1 })
  const ids = []
  for (let seed = 1; seed <= 5; seed++) ids.push(await run('centrality', {}, seed))
  await workspace.runs.settled()
  const inMemory = () => workspace.runs.all.map(({ stored }) => stored.isInMemory)
  expect(inMemory()).toEqual([false, false, false, true, true])
  const rows = (id: number) => get<ShownRow[]>(`results/${id}/tables/nodes?start=0&count=9`)
  expect(await rows(ids[4])).toEqual(await rows(ids[0]))
  await workspace.runs.settled()
  expect(inMemory()).toEqual([true, false, false, false, true])
})
