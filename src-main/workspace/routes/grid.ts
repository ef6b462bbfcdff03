import type { Hono } from 'hono'
import * as z from 'zod'
import { InputError } from '../../errors'
import { nodeId } from '../../grid/lookup'
import type { Element } from '../../results/map/spatial-index'
import { LARGEST_UPLOAD, tooLarge } from '../file-store'
import { inspect, linkTo } from '../inspect'
import { search } from '../search'
import type { Workspace } from '../workspace'
import { bodyOf, checked, element, packed, readOptionsIn, values } from './replies'

export function addGridRoutes(api: Hono, workspace: Workspace): void {
  const existing = ({ kind, index }: Element): Element => {
    if (index < workspace.needGrid().grid[`${kind}s`].count) return { kind, index }
    throw new InputError(`The grid has no such ${kind}.`, '')
  }

  api.post('/batches', () => packed(workspace.files.newBatch()))
  api.put('/batches/:batch', async ({ req }) => {
    const name = req.query('name') ?? ''
    if (Number(req.header('Content-Length')) > LARGEST_UPLOAD) throw tooLarge(name)
    return packed(await workspace.files.receive(req.param('batch'), name, req.raw.body ?? []))
  })

  api.post('/open', async (context) => {
    const { handles, options } = await bodyOf(context, {
      handles: z.array(z.string()).min(1),
      options: values,
    })
    return packed(await workspace.openFiles(handles, readOptionsIn(options, workspace.files)))
  })
  api.post('/samples/:name', async ({ req }) => packed(await workspace.openSample(req.param('name'))))
  api.post('/close', async () => packed(await workspace.close()))

  api.get('/geometry', () => {
    const { geometry, edited } = workspace.needGrid()
    return packed({ ...geometry, inService: edited.lines.inService })
  })
  api.get('/grid-layer', () => packed(workspace.needGrid().layer))
  api.get('/elements/:kind/:index', ({ req }) =>
    packed(
      inspect(
        workspace.needGrid().edited,
        workspace.edits,
        existing(checked(z.object(element), req.param())),
      ),
    ),
  )
  api.post('/node-ids', async (context) => {
    const { nodes } = await bodyOf(context, { nodes: z.array(element.index) })
    return packed(
      nodes.map((index) => nodeId(workspace.needGrid().grid, existing({ kind: 'node', index }).index)),
    )
  })
  api.get('/search', ({ req }) => {
    const { grid } = workspace.needGrid()
    return packed(search(grid, req.query('text') ?? '').map((found) => linkTo(grid, found)))
  })

  api.post('/edits/toggle', async (context) => {
    const { kind, index } = existing(await bodyOf(context, element))
    return packed(workspace.toggle(`${kind}s`, index))
  })
  api.post('/edits/undo', () => packed(workspace.undo()))
}
