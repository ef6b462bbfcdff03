import type { Hono } from 'hono'
import * as z from 'zod'
import { InputError } from '../../errors'
import type { Outlines } from '../../grid/atlas'
import type { MapColumn } from '../../results/map/style'
import type { Result } from '../../results/result'
import { offeredColumns, type OfferedColumn } from '../map/columns'
import { siteOf } from '../map/site'
import { imageType, isTileFile, tilesInFile, tilesOnServer, type Tiles } from '../map/tiles'
import type { Background } from '../protocol'
import type { Workspace } from '../workspace'
import { packedReply } from './replies'
import { bodyOf, parseRequest, elementFields, requireElement } from './requests'

const tilePlace = z.object({
  z: z.coerce.number().int().min(0).max(26),
  x: elementFields.index,
  y: elementFields.index,
})

/** The server's tiles if one is named, or else those of the last tile file. */
async function openTiles(server: string, paths: string[]): Promise<Tiles | undefined> {
  if (server) return tilesOnServer(server)
  const file = paths.findLast(isTileFile)
  return file ? tilesInFile(file) : undefined
}

export function addMapRoutes(api: Hono, workspace: Workspace): void {
  let shapes: { key: string; layers: Outlines[] } = { key: '[]', layers: [] }

  const resultIn = (run?: string): Result | undefined => workspace.resultOnTheMap(Number(run))
  const columnsIn = (run?: string): OfferedColumn[] =>
    offeredColumns(workspace.needGrid().edited, resultIn(run))

  api.get('/map/columns', ({ req }) =>
    packedReply(
      columnsIn(req.query('run')).map(({ id, kind, title, numeric }) => ({ id, kind, title, numeric })),
    ),
  )
  api.get('/map/column', ({ req }) => {
    const offered = columnsIn(req.query('run')).find(({ id }) => id === req.query('id'))
    if (!offered) return packedReply(null)
    const { id, kind, title, load } = offered
    const content = load()
    if (!content)
      throw new InputError(`“${title}” has too many different values to be shown.`, 'Choose another column.')
    const values = req.query('outline') ? new Float64Array(0) : content.values
    return packedReply({ id, kind, title, ...content, values } satisfies MapColumn)
  })
  api.get('/map/names', () => {
    const { name, id } = workspace.needGrid().grid.nodes
    return packedReply(name ?? id)
  })
  api.get('/map/sites/:index', ({ req }) => {
    const { edited } = workspace.needGrid()
    const { index } = requireElement(edited, {
      kind: 'node',
      index: parseRequest(elementFields.index, req.param('index')),
    })
    return packedReply(siteOf(edited, index, resultIn(req.query('run'))))
  })

  // A tile server is never saved with the project, so that opening a project never contacts one.
  api.post('/map/background', async (context) => {
    const { handles, server } = await bodyOf(context, {
      handles: z.array(z.string()),
      server: z.string().trim().default(''),
    })
    const paths = handles.map((handle) => workspace.files.pathOf(handle))
    const shapeFiles = paths.filter((path) => !isTileFile(path))
    const key = JSON.stringify(shapeFiles)
    if (key !== shapes.key) {
      const layers = shapeFiles.length
        ? await workspace.runner.run('background', { paths: shapeFiles }, workspace.open?.edited)
        : []
      shapes = { key, layers }
    }
    const opened = await openTiles(server, paths)
    workspace.useTiles(opened)
    const credit = shapes.layers.find((layer) => layer.credit)?.credit
    return packedReply({
      hasShapes: shapes.layers.length > 0,
      credit,
      tiles: opened?.info,
    } satisfies Background)
  })
  api.get('/map/shapes', () => packedReply(shapes.layers))
  api.get('/map/tiles/:z/:x/:y', async ({ req }) => {
    const { z: zoom, x, y } = parseRequest(tilePlace, req.param())
    const bytes = await workspace.tiles?.tileAt(zoom, x, y).catch(() => undefined)
    const type = bytes && imageType(bytes)
    return type
      ? new Response(new Uint8Array(bytes), { headers: { 'Content-Type': type } })
      : new Response(null, { status: 204 })
  })
}
