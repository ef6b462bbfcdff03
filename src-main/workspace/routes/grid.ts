import type { Hono } from 'hono'
import * as z from 'zod'
import { loadTowns } from '../../formats/gis/atlas'
import { nodeId } from '../../grid/lookup'
import type { MapElement } from '../../results/map/spatial-index'
import { LARGEST_UPLOAD, uploadTooLarge } from '../files/file-store'
import { inspect, linkTo } from '../inspect'
import { search, searchTowns } from '../search'
import type { Workspace } from '../workspace'
import { bodyOf, checked, element, existingIn, packed, readOptionsIn, values } from './replies'

export function addGridRoutes(api: Hono, workspace: Workspace): void {
  const existing = (picked: MapElement): MapElement => existingIn(workspace.needGrid().edited, picked)

  api.post('/batches', () => packed(workspace.files.newBatch()))
  api.put('/batches/:batch', async ({ req }) => {
    const name = req.query('name') ?? ''
    const offset = checked(z.coerce.number().int().min(0).max(LARGEST_UPLOAD), req.query('offset') ?? 0)
    if (Number(req.query('size') ?? req.header('Content-Length')) > LARGEST_UPLOAD) throw uploadTooLarge(name)
    return packed(await workspace.files.receive(req.param('batch'), name, req.raw.body ?? [], offset))
  })

  api.post('/open', async (context) => {
    const { handles, options } = await bodyOf(context, {
      handles: z.array(z.string()).min(1),
      options: values,
    })
    return packed(await workspace.openFiles(handles, readOptionsIn(options, workspace.files)))
  })
  api.post('/samples/:name', async ({ req }) => packed(await workspace.openSample(req.param('name'))))
  api.post('/close', async ({ req }) =>
    packed(await workspace.close(req.query('unsaved') === 'discard' ? 'discard' : 'keep')),
  )

  api.get('/geometry', () =>
    packed(workspace.needGrid().scenarioGrids.geometryWith(workspace.scenario.changes)),
  )
  api.get('/grid-layer', () =>
    packed(workspace.needGrid().scenarioGrids.layerWith(workspace.scenario.changes)),
  )
  api.get('/elements/:kind/:index', ({ req }) =>
    packed(
      inspect(
        workspace.needGrid().edited,
        workspace.scenario.changes,
        existing(checked(z.object(element), req.param())),
        workspace.resultOnTheMap(Number(req.query('run'))),
      ),
    ),
  )
  api.post('/node-ids', async (context) => {
    const { nodes } = await bodyOf(context, { nodes: z.array(element.index) })
    return packed(
      nodes.map((index) => nodeId(workspace.needGrid().grid, existing({ kind: 'node', index }).index)),
    )
  })
  api.get('/towns', ({ req }) =>
    packed(searchTowns(loadTowns(), workspace.needGrid().grid, req.query('text') ?? '')),
  )
  api.get('/search', ({ req }) => {
    const grid = workspace.needGrid().edited
    return packed(search(grid, req.query('text') ?? '').map((found) => linkTo(grid, found)))
  })
}
