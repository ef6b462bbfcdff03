import { readFile } from 'node:fs/promises'
import { Hono } from 'hono'
import { bodyLimit } from 'hono/body-limit'
import { getMimeType } from 'hono/utils/mime'
import { InputError, toFailure } from '../errors'
import { atlasFile } from '../formats/gis/atlas'
import { packagePath } from '../package-root'
import { describeCatalogue, describeState } from './describe'
import { addComputeRoutes } from './routes/compute'
import { addEditRoutes } from './routes/edits'
import { addFileRoutes } from './routes/files'
import { addGridRoutes } from './routes/grid'
import { addMapRoutes } from './routes/map'
import { addProjectRoutes } from './routes/projects'
import { packedReply } from './routes/replies'
import { addReportRoutes } from './routes/report'
import { addResultRoutes } from './routes/results'
import { addRunRoutes } from './routes/runs'
import { addScenarioRoutes } from './routes/scenarios'
import type { Workspace } from './workspace'

export type Handler = (request: Request) => Response | Promise<Response>

const LARGEST_REQUEST = 32 * 2 ** 20

const HEADERS = {
  // Nothing may be loaded from, or sent to, anywhere else. Leaflet and Plot set style attributes.
  'Content-Security-Policy':
    "default-src 'self'; img-src 'self' data: blob:; style-src 'self' 'unsafe-inline'; font-src 'self' data:; " +
    "object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'same-origin',
  'Cache-Control': 'no-store',
}

/** One of the files that the product ships with. */
async function assetReply(path: string): Promise<Response> {
  const content = await readFile(path).catch(() => undefined)
  if (!content) return new Response('Not found', { status: 404 })
  return new Response(content, {
    headers: { 'Content-Type': getMimeType(path) ?? 'application/octet-stream' },
  })
}

/** Everything that the window asks for. Electron mounts it on a custom protocol, the browser host on loopback. */
export function createHandler(workspace: Workspace): Handler {
  const api = new Hono()
  const onError = (): never => {
    throw new InputError('The request is too large.', '')
  }
  api.post('*', bodyLimit({ maxSize: LARGEST_REQUEST, onError }))
  api.post('*', async (_, next) => {
    await next()
    workspace.projects.changed()
  })
  addFileRoutes(api, workspace)
  addProjectRoutes(api, workspace)
  api.get('/catalogue', async () => packedReply(await describeCatalogue(workspace)))
  api.get('/state', async () => packedReply(await describeState(workspace)))
  api.get('/progress', () => packedReply(workspace.runner.progress))
  api.post('/cancel', () => packedReply(workspace.runner.cancel()))
  api.get('/atlas/towns', () => assetReply(atlasFile('towns')))
  api.get('/atlas/basemap', () => assetReply(atlasFile('basemap')))
  addGridRoutes(api, workspace)
  addMapRoutes(api, workspace)
  addEditRoutes(api, workspace)
  addScenarioRoutes(api, workspace)
  addResultRoutes(api, workspace)
  addRunRoutes(api, workspace)
  addReportRoutes(api, workspace)
  addComputeRoutes(api, workspace)

  const app = new Hono()
  app.use(async (context, next) => {
    await next()
    for (const [name, value] of Object.entries(HEADERS)) context.res.headers.set(name, value)
  })
  app.route('/api', api)
  app.get('/', () => assetReply(packagePath('out/renderer/index.html')))
  app.get('/assets/:file{\\w[\\w.-]*}', ({ req }) =>
    assetReply(packagePath('out/renderer/assets', req.param('file'))),
  )
  app.onError((error, context) => {
    const failure = workspace.files.failureWithoutPrivatePaths(toFailure(error))
    // To the window a refusal is an answer, and a status of 400 would fill its console with errors.
    if (context.req.header('Gridscope-Window')) return context.json(failure, 200)
    return context.json(failure, failure.kind === 'fault' ? 500 : 400)
  })
  return (request) => app.fetch(request)
}
