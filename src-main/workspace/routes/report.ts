import type { Hono } from 'hono'
import * as z from 'zod'
import { REPORT_FORMATS, reportOptions } from '../../report/options'
import { parseParameters } from '../../studies/parameters'
import { DEFAULT_SEED } from '../../studies/run-study'
import { nameOfHandle } from '../file-store'
import type { Workspace } from '../workspace'
import { bodyOf, download, values } from './replies'

export function addReportRoutes(api: Hono, workspace: Workspace): void {
  api.post('/report', async (context) => {
    const body = await bodyOf(context, { format: z.enum(REPORT_FORMATS), options: values })
    const { open, files } = workspace
    const { logo, compare, ...options } = parseParameters(reportOptions, body.options)
    const sections = [...workspace.results.values()]
      .filter((stored) => !workspace.isStale(stored) && (options.sections?.includes(stored.study) ?? true))
      .map((stored) => ({
        ...stored,
        warnings: stored.warnings.map((message) => files.withoutPrivatePaths(message)),
      }))
    const seed = sections.at(0)?.seed ?? DEFAULT_SEED
    const path = files.scratchPath(`report.${body.format}`)
    const job = {
      ...{ path, seed, sections },
      options: { ...options, logo: logo && files.pathOf(logo) },
      inputs: open?.inputs ?? [],
      second: compare && {
        paths: compare.map((handle) => files.pathOf(handle)),
        names: compare.map(nameOfHandle),
        flags: { seed },
      },
    }
    await workspace.runner.run('report', job, open?.edited)
    return download(path)
  })
}
