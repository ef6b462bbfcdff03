import type { Hono } from 'hono'
import * as z from 'zod'
import { sameChanges } from '../../grid/changes/changes'
import { REPORT_FORMATS, reportOptions } from '../../report/options'
import { parseParameters } from '../../studies/parameters'
import { DEFAULT_SEED } from '../../studies/run-study'
import { describeRun } from '../describe'
import { nameOfHandle } from '../files/file-store'
import type { ReportJob } from '../jobs/report'
import type { Workspace } from '../workspace'
import { bodyOf, downloadReply, packed, values } from './replies'

const REQUEST = { options: values, runs: z.array(z.int()).optional() }

export function addReportRoutes(api: Hono, workspace: Workspace): void {
  /** Without `runs`, each study's latest run in the active scenario. */
  function reportJob({
    runs: ids,
    options: given,
  }: z.output<z.ZodObject<typeof REQUEST>>): Omit<ReportJob, 'path'> {
    const { open, files, runs } = workspace
    const { changes } = workspace.scenario
    const { logo, font, compare, ...options } = parseParameters(reportOptions, given)
    const chosen =
      ids?.map((id) => workspace.findRun(id)) ??
      runs
        .latestOfEachStudy(changes)
        .filter(
          ({ study, scenario }) =>
            sameChanges(scenario.changes, changes) && (options.sections?.includes(study) ?? true),
        )
    const sections = chosen.map((run) => {
      const { study, values, command, number, name } = run
      const { scenario, outdated } = describeRun(workspace, run)
      return {
        ...run.stored.peek(),
        ...{ study, values, command },
        kept: { number, name, outdated, scenario: { name: scenario.name, changes: run.scenario.changes } },
      }
    })
    const seed = chosen.at(0)?.seed ?? DEFAULT_SEED
    return {
      ...{ seed, sections },
      grid: open && files.gridWithoutPrivatePaths(open.grid),
      options: { ...options, logo: logo && files.pathOf(logo), font: font && files.pathOf(font) },
      inputs: open?.inputs ?? [],
      second: compare && {
        paths: compare.map((handle) => files.pathOf(handle)),
        names: compare.map(nameOfHandle),
        flags: { seed },
      },
    }
  }

  api.post('/report', async (context) => {
    const { format, ...request } = await bodyOf(context, { ...REQUEST, format: z.enum(REPORT_FORMATS) })
    const path = workspace.files.scratchPath(`report.${format}`)
    await workspace.runner.run('report', { ...reportJob(request), path }, workspace.open?.edited)
    return downloadReply(path)
  })
  api.post('/report/findings', async (context) =>
    packed(
      await workspace.runner.run(
        'findings',
        reportJob(await bodyOf(context, REQUEST)),
        workspace.open?.edited,
      ),
    ),
  )
}
