import type { Hono } from 'hono'
import * as z from 'zod'
import type { Preview } from '../../formats/import/preview'
import { readOptions, type ReadOptions } from '../../formats/import/read-options'
import { sameChanges } from '../../grid/changes/changes'
import { flagsFor } from '../../studies/command-line'
import { withoutFlags } from '../../studies/option-labels'
import { sortDroppedFiles } from '../files/dropped-files'
import { CHOICES } from '../files/native-dialogs'
import type { Workspace } from '../workspace'
import { downloadReply, packedReply } from './replies'
import { bodyOf, readOptionsIn, valuesSchema } from './requests'

export interface ImportPreview extends Preview {
  handles: string[]
  options: ReadOptions
  /** The same choices, for the command line. */
  flags: string
}

/** Choosing, importing and exporting files. */
export function addFileRoutes(api: Hono, workspace: Workspace): void {
  const { projects, files, runner } = workspace

  api.post('/dialogs/open', async (context) => {
    const { what } = await bodyOf(context, { what: z.enum(CHOICES) })
    const paths = (await workspace.dialogs?.chooseToOpen(what)) ?? []
    return packedReply(paths.map((path) => files.register(path)))
  })

  api.post('/dropped', async (context) => {
    const { handles, study } = await bodyOf(context, {
      handles: z.array(z.string()),
      study: z.string().optional(),
    })
    return packedReply(await sortDroppedFiles(workspace, handles, study))
  })

  api.post('/file-facts', async (context) => {
    const { handle } = await bodyOf(context, { handle: z.string() })
    if (!files.has(handle)) return packedReply({})
    return packedReply(await runner.run('file-facts', files.pathOf(handle), workspace.open?.edited))
  })

  // Without handles, the open grid's own files are previewed again.
  api.post('/preview', async (context) => {
    const body = await bodyOf(context, {
      handles: z.array(z.string()).min(1).optional(),
      options: valuesSchema,
    })
    const handles = body.handles ?? workspace.needGrid().inputs.map((path) => files.register(path))
    const options = body.handles
      ? readOptionsIn(body.options, workspace.files)
      : workspace.needGrid().readOptions
    const preview = await runner.run('preview', {
      inputs: handles.map((handle) => files.pathOf(handle)),
      readOptions: options,
    })
    return packedReply({
      ...preview,
      problem: preview.problem && withoutFlags(files.withoutPrivatePaths(preview.problem)),
      findings: preview.findings.map((finding) => ({
        ...finding,
        message: withoutFlags(files.withoutPrivatePaths(finding.message)),
      })),
      handles,
      options,
      flags: flagsFor(readOptions, options).join(' '),
    } satisfies ImportPreview)
  })

  api.post('/export', async (context) => {
    const { format } = await bodyOf(context, {
      format: z.enum(['zip', 'geojson', 'gpkg', 'graphml', 'xlsx', 'm', 'json']),
    })
    const { changes } = workspace.scenario
    const results = workspace.runs
      .latestOfEachStudy(changes)
      .filter(({ scenario }) => sameChanges(scenario.changes, changes))
      .map(({ study, stored }) => ({ study, ...stored.peek() }))
      .filter(({ ownGrid }) => !ownGrid)
      .map(({ study, result }) => ({ study, tables: result.tables }))
    const path = files.scratchPath(`${projects.stem}.${format}`)
    await runner.run('export', { path, results }, workspace.needGrid().edited)
    return downloadReply(path)
  })
}
