import type { Hono } from 'hono'
import * as z from 'zod'
import { loadTowns } from '../../formats/gis/atlas'
import { nodeId } from '../../grid/lookup'
import type { MapElement } from '../../results/map/spatial-index'
import { LARGEST_UPLOAD, uploadTooLarge } from '../files/file-store'
import { inspect, namedElement } from '../inspect'
import { search, searchRegions, searchTowns } from '../search'
import type { Workspace } from '../workspace'
import { packedReply } from './replies'
import { bodyOf, elementFields, parseRequest, readOptionsIn, requireElement, valuesSchema } from './requests'

export function addGridRoutes(api: Hono, workspace: Workspace): void {
  const existing = (picked: MapElement): MapElement => requireElement(workspace.needGrid().edited, picked)

  api.post('/batches', () => packedReply(workspace.files.newBatch()))
  api.put('/batches/:batch', async ({ req }) => {
    const name = req.query('name') ?? ''
    const offset = parseRequest(z.coerce.number().int().min(0).max(LARGEST_UPLOAD), req.query('offset') ?? 0)
    if (Number(req.query('size') ?? req.header('Content-Length')) > LARGEST_UPLOAD) throw uploadTooLarge(name)
    return packedReply(await workspace.files.receive(req.param('batch'), name, req.raw.body ?? [], offset))
  })

  api.post('/open', async (context) => {
    const { handles, options } = await bodyOf(context, {
      handles: z.array(z.string()).min(1),
      options: valuesSchema,
    })
    return packedReply(await workspace.openFiles(handles, readOptionsIn(options, workspace.files)))
  })
  api.post('/samples/:name', async ({ req }) => packedReply(await workspace.openSample(req.param('name'))))
  api.post('/close', async ({ req }) =>
    packedReply(await workspace.close(req.query('unsaved') === 'discard' ? 'discard' : 'keep')),
  )

  api.get('/geometry', () =>
    packedReply(workspace.needGrid().scenarioGrids.geometryWith(workspace.scenario.changes)),
  )
  api.get('/grid-layer', () =>
    packedReply(workspace.needGrid().scenarioGrids.layerWith(workspace.scenario.changes)),
  )
  api.get('/elements/:kind/:index', ({ req }) => {
    const { edited } = workspace.needGrid()
    const picked = existing(parseRequest(z.object(elementFields), req.param()))
    const result = workspace.resultOnTheMap(Number(req.query('run')))
    return packedReply(inspect(edited, workspace.scenario.changes, picked, result))
  })
  api.post('/node-ids', async (context) => {
    const { nodes } = await bodyOf(context, { nodes: z.array(elementFields.index) })
    const picked = nodes.map((index) => existing({ kind: 'node', index }))
    return packedReply(picked.map(({ index }) => nodeId(workspace.needGrid().grid, index)))
  })
  api.get('/towns', ({ req }) =>
    packedReply(searchTowns(loadTowns(), workspace.needGrid().grid, req.query('text') ?? '')),
  )
  api.get('/regions', ({ req }) =>
    packedReply(searchRegions(workspace.needGrid().grid, req.query('text') ?? '')),
  )
  api.get('/search', ({ req }) => {
    const grid = workspace.needGrid().edited
    return packedReply(search(grid, req.query('text') ?? '').map((found) => namedElement(grid, found)))
  })
}
