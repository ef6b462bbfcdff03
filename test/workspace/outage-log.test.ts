import { spawnSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { readGrid } from '../../src-main/formats/import/read-grid'
import type { OutageLog } from '../../src-main/grid/grid'
import { gridOfSection } from '../../src-main/project/sections'
import { sortDroppedFiles } from '../../src-main/workspace/files/dropped-files'
import type { NamedTown, ResultInfo, StudyRequest } from '../../src-main/workspace/protocol'
import { CLI, gridscope, scratch } from '../support/cli'
import { openWorkspace } from '../support/routes'
import { MIDDLE_CELL, TOWN_CAUSES, townLog } from '../support/town-log'

const { rows, csv } = townLog()
const SHORT_LOG = 'start,minutes,customers\n2021-05-01T10:00,60,5\n2021-05-02T10:00,90,7\n'
const GRID = {
  'nodes.csv': 'id,lon,lat\na,-84.6,38\nb,-84.5,38.1\nc,-84.4,38\n',
  'lines.csv': 'from,to\na,b\nb,c\n',
}

/** What the command that the window shows gives in a shell, in the folder of its files. */
function reproduced({ command }: ResultInfo, cwd: string) {
  const script = `${command.replace('gridscope', `"${process.execPath}" "${CLI}"`)} --json`
  const { stdout, stderr } = spawnSync(script, { shell: true, cwd, encoding: 'utf8' })
  expect(stdout, stderr).not.toBe('')
  return JSON.parse(stdout)
}

test('a log alone opens with its study, and tells the form its days and causes', async () => {
  const { post, get, upload, state } = openWorkspace()
  const first = await post<StudyRequest>('open', { handles: await upload({ 'log.csv': csv }) })
  await post('studies', first)
  const { grid, runs, project } = await state()
  expect(grid).toMatchObject({
    isLogAlone: true,
    hasMap: true,
    lacks: { attack: expect.stringContaining('needs a grid') },
  })
  expect(grid.log).toMatchObject({ rows: rows.length, firstDay: '2022-01-01', lastDay: '2023-12-31' })
  expect(Object.fromEntries(grid.log!.causes.map(({ label, rows }) => [label, rows]))).toEqual(
    Object.fromEntries(
      TOWN_CAUSES.map((label) => [label, rows.filter(({ cause }) => cause === label).length]),
    ),
  )
  expect(runs).toMatchObject([{ study: 'outages', observed: true }])
  expect(project.unsaved).toBe(false)
  expect(await get<NamedTown[]>('towns?text=lexington')).toContainEqual(
    expect.objectContaining({ lat: expect.closeTo(38, 0) }),
  )
})

test('a filter holds in a cell’s detail and in the command, also for a cause with a comma', async () => {
  const folder = scratch({ 'log.csv': csv })
  const { open, run, post, get } = openWorkspace()
  await open(`${folder}/log.csv`)
  const id = await run('outages', { causes: ['Trees, limbs', 'Planned'], from: '2023-01-01' })
  const kept = rows.filter(({ cause, start }) => cause !== 'Wildlife' && start >= Date.UTC(2023, 0))
  expect(reproduced(await get(`runs/${id}`), folder).interruptions).toBe(kept.length)
  const detail = await post<ResultInfo>(`results/${id}/tables/cells/drill`, { row: 0 })
  expect(detail.tables).toMatchObject([{ rows: kept.filter(({ cell }) => cell === MIDDLE_CELL).length }])
  expect(await get(`results/${id}/tables/cells/rows/0/position?by=customers&descending=false`)).toBe(60)
})

test('a log joins the open grid, whose scenarios and runs stay, and whose backup gains it', async () => {
  const folder = scratch({ ...GRID, 'log.csv': csv })
  const { workspace, home, open, run, post, get, state } = openWorkspace()
  await open(`${folder}/nodes.csv`, `${folder}/lines.csv`)
  expect((await state()).grid.lacks.outages).toContain('no outage log')
  await post('edits/add', { change: { type: 'switch', asset: { kind: 'node', id: 'c' }, on: false } })
  await run('centrality')
  await workspace.projects.backUp()
  expect(await open(`${folder}/log.csv`)).toMatchObject({ study: 'outages' })
  const expected = {
    grid: { nodes: 3, isLogAlone: false, log: { rows: rows.length }, edits: { nodes: [2] } },
  }
  expect(await state()).toMatchObject({ ...expected, runs: [{ study: 'centrality' }] })
  const result = await get<ResultInfo>(`runs/${await run('outages')}`)
  expect(reproduced(result, folder).interruptions).toBe(rows.length)

  await workspace.close()
  const later = openWorkspace({ home })
  const [backup] = await later.workspace.projects.recent()
  await later.workspace.projects.reopen(backup.id)
  expect(await later.state()).toMatchObject({ ...expected, runs: [{}, { observed: true }] })
})

test.each([
  ['beside the grid’s files', ['grid/nodes.csv', 'grid/lines.csv', 'grid/old.csv'], 'grid'],
  ['in the grid’s folder', ['grid'], '.'],
])('a new log replaces one %s, in the command too', async (_, inputs, cwd) => {
  const inGrid = Object.entries({ ...GRID, 'old.csv': csv }).map(([name, text]) => [`grid/${name}`, text])
  const folder = scratch(Object.fromEntries(inGrid))
  const { open, run, get, state } = openWorkspace()
  await open(...inputs.map((name) => `${folder}/${name}`))
  expect((await state()).grid.log?.rows).toBe(rows.length)
  const added = `${folder}/${cwd === '.' ? '' : 'grid/'}new.csv`
  writeFileSync(added, SHORT_LOG)
  await open(added)
  await open(added)
  const { grid } = await state()
  expect(grid.findings.filter(({ check }) => check === 'log-roles')).toHaveLength(1)
  expect(reproduced(await get(`runs/${await run('outages')}`), `${folder}/${cwd}`).interruptions).toBe(2)
})

test('a log of somewhere else opens alone, and does not join the open grid', async () => {
  const folder = scratch({ ...GRID, 'far/log.csv': 'start,minutes,lon,lat\n2021-05-01T10:00,60,10,50\n' })
  const { open, state } = openWorkspace()
  await open(folder)
  await open(`${folder}/far/log.csv`)
  expect((await state()).grid).toMatchObject({ nodes: 0, log: { rows: 1 } })
})

test('a log with winds or areas, and its project, are not taken for a hazard, though a fire is', async () => {
  const area = '"POLYGON((0 50,1 50,1 51,0 50))"'
  const times = '2021-05-01 10:00,2021-05-01 11:00'
  const folder = scratch({
    'wind.csv': `Time off,Time on,Cause,Lat,Lon,Wind speed\n${times},Wind,50,1,20\n`,
    'areas.csv': `Incident,start,end,customers,geometry\n1,${times},5,${area}\n`,
    'fire.csv': `Incident,start,end,cause,geometry\n1,${times},Lightning,${area}\n`,
    'log.gridscope': 'lat,lon,Dates,Wind\n',
  })
  const { workspace } = openWorkspace()
  const handles = ['wind.csv', 'areas.csv', 'log.gridscope', 'fire.csv'].map((name) =>
    workspace.files.register(`${folder}/${name}`),
  )
  expect((await sortDroppedFiles(workspace, handles)).grid).toEqual(handles.slice(0, 3))
})

test('a log replaces a log that is open alone', async () => {
  const folder = scratch({ 'old.csv': csv, 'new.csv': SHORT_LOG })
  const { open, run, state } = openWorkspace()
  await open(`${folder}/old.csv`)
  await run('outages')
  await open(`${folder}/new.csv`)
  expect(await state()).toMatchObject({ grid: { name: 'new', hasMap: false, log: { rows: 2 } }, runs: [] })
})

test('a project keeps its log and its runs, without the folder of the upload', async () => {
  const folder = scratch({ 'log.csv': csv })
  const path = `${folder}/town.gridscope`
  const { workspace, post, upload, run, open, state, get } = openWorkspace()
  const handles = await upload({ 'log.csv': `${csv}2023-06-01T10:00,,4,Wildlife,38,-84.5\n` })
  await post('open', { handles, options: { timezone: 'America/New_York' } })
  await run('outages', { customers: '5000', event: 1 })
  const [before] = (await state()).results
  const { log } = workspace.grid!
  const replay = await get(`results/${before.id}/layers/replay`)
  await workspace.projects.writeCopy(path)
  expect(readFileSync(path, 'latin1')).not.toContain(workspace.files.pathOf(handles[0]))

  await open(path)
  const [after] = (await state()).results
  expect(workspace.grid!.log).toEqual({
    ...log,
    origin: { ...log!.origin, files: [{ name: 'log.csv', first: 0 }] },
  })
  expect(after).toMatchObject({ observed: true, headline: before.headline, charts: before.charts })
  expect(await get(`results/${after.id}/layers/replay`)).toEqual(replay)
  expect(gridscope('outages', path, '--json').json()).toMatchObject({
    interruptions: rows.length,
    leftOut: { total: 1 },
  })
  expect(gridscope('outages', path, `${folder}/log.csv`, '--json').json().interruptions).toBe(rows.length)
})

test.each<[string, (log: OutageLog) => Partial<OutageLog>]>([
  ['a short column', ({ end }) => ({ end: end.subarray(1) })],
  ['an end before its start', ({ start }) => ({ end: start.map((time) => time - 1) })],
  ['a start that is no time', ({ start }) => ({ start: start.with(3, NaN) })],
  ['a cause without a label', ({ cause }) => ({ cause: { ...cause!, labels: ['Wildlife'] } })],
  ['longitudes without latitudes', () => ({ lat: undefined })],
  ['fewer than no customers', ({ customers }) => ({ customers: customers!.with(0, -1) })],
])('a stored log with %s is refused', async (_, damage) => {
  const grid = await readGrid([scratch({ 'log.csv': csv })])
  expect(gridOfSection(grid).log).toEqual(grid.log)
  expect(() => gridOfSection({ ...grid, log: { ...grid.log, ...damage(grid.log!) } })).toThrow('do not agree')
})
