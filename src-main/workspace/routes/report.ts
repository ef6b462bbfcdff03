import type { Hono } from 'hono'
import * as z from 'zod'
import { sameChanges } from '../../grid/changes'
import { REPORT_FORMATS, reportOptions } from '../../report/options'
import { parseParameters } from '../../studies/parameters'
import { DEFAULT_SEED } from '../../studies/run-study'
import { describeRun } from '../describe'
import { nameOfHandle } from '../file-store'
import type { Workspace } from '../workspace'
import { bodyOf, download, values } from './replies'

export function addReportRoutes(api: Hono, workspace: Workspace): void {
  // Without `runs`, it takes each study's latest run in the active scenario.
  api.post('/report', async (context) => {
    const body = await bodyOf(context, {
      format: z.enum(REPORT_FORMATS),
      options: values,
      runs: z.array(z.int()).optional(),
    })
    const { open, files, runs } = workspace
    const { changes } = workspace.scenario
    const { logo, compare, ...options } = parseParameters(reportOptions, body.options)
    const chosen =
      body.runs?.map((id) => workspace.findRun(id)) ??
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
    const path = files.scratchPath(`report.${body.format}`)
    const job = {
      ...{ path, seed, sections },
      grid: open && files.gridWithoutPrivatePaths(open.grid),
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
