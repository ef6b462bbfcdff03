import type { Hono } from 'hono'
import * as z from 'zod'
import type { Preview } from '../../formats/preview'
import { readOptions, type ReadOptions } from '../../formats/read-options'
import { flagsFor } from '../../studies/parameters'
import { withoutFlags } from '../../studies/wording'
import type { Workspace } from '../workspace'
import { bodyOf, download, packed, readOptionsIn, values } from './replies'

export interface ImportPreview extends Preview {
  handles: string[]
  options: ReadOptions
  /** The same choices, for the command line. */
  flags: string
}

/** Importing, exporting, and projects. To be added first, since it follows every other request. */
export function addFileRoutes(api: Hono, workspace: Workspace): void {
  const { projects, files, runner } = workspace
  const fileNamed = (extension: string): string =>
    files.scratchPath(`${projects.name.replace(/[^\p{L}\p{N} _-]/gu, '_').slice(0, 80)}.${extension}`)

  api.post('*', async (_, next) => {
    await next()
    projects.changed()
  })

  // Without handles, it is the open grid's files that are looked at again.
  api.post('/preview', async (context) => {
    const body = await bodyOf(context, { handles: z.array(z.string()).min(1).optional(), options: values })
    const handles = body.handles ?? workspace.needGrid().inputs.map((path) => files.register(path))
    const options = body.handles
      ? readOptionsIn(body.options, workspace.files)
      : workspace.needGrid().readOptions
    const preview = await runner.run('preview', {
      inputs: handles.map((handle) => files.pathOf(handle)),
      readOptions: options,
    })
    return packed({
      ...preview,
      problem: preview.problem && withoutFlags(files.withoutPrivatePaths(preview.problem)),
      findings: preview.findings.map((finding) => ({
        ...finding,
        message: withoutFlags(files.withoutPrivatePaths(finding.message)),
      })),
      ...{ handles, options, flags: flagsFor(readOptions, options).join(' ') },
    } satisfies ImportPreview)
  })

  api.post('/export', async (context) => {
    const { format } = await bodyOf(context, { format: z.enum(['zip', 'geojson', 'graphml', 'xlsx', 'm']) })
    const results = [...workspace.results.values()]
      .filter((stored) => !workspace.isStale(stored) && !stored.ownGrid)
      .map(({ study, result }) => ({ study, tables: result.tables }))
    const path = fileNamed(format)
    await runner.run('export', { path, results }, workspace.needGrid().edited)
    return download(path)
  })

  api.post('/project/desk', async (context) => {
    const { id, ...desk } = await bodyOf(context, {
      id: z.string(),
      settings: z.record(z.string(), values),
      view: values,
    })
    return packed(projects.setDesk(id, desk))
  })
  api.post('/project/save', async () => packed(await projects.save()))
  api.post('/project/copy', async () => {
    const path = fileNamed('gridscope')
    await projects.save(path)
    return download(path)
  })
  api.get('/recent', async () => packed(await projects.recent()))
  api.post('/recent/:id/open', async ({ req }) => packed(await projects.reopen(req.param('id'))))
  api.post('/recent/:id/forget', async ({ req }) => packed(await projects.forget(req.param('id'))))
}
