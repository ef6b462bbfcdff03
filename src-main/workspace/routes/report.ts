import { existsSync } from 'node:fs'
import type { Hono } from 'hono'
import * as z from 'zod'
import { sameChanges } from '../../grid/changes/changes'
import { REPORT_FORMATS, reportOptions } from '../../report/options'
import { parseParameters } from '../../studies/parameters'
import { DEFAULT_SEED } from '../../studies/run-study'
import { describeRun } from '../describe'
import { nameOfHandle } from '../files/file-store'
import type { ReportJob } from '../jobs/report'
import type { KeptRun } from '../runs/kept-runs'
import type { Workspace } from '../workspace'
import { downloadReply, packedReply } from './replies'
import { bodyOf, valuesSchema } from './requests'

const REQUEST = { options: valuesSchema, runs: z.array(z.int()).optional() }

export function addReportRoutes(api: Hono, workspace: Workspace): void {
  /** The runs with these ids, or else the latest in the active scenario of each study that `studies` allows. */
  function chosenRuns(ids?: number[], studies?: string[]): KeptRun[] {
    if (ids) return ids.map((id) => workspace.findRun(id))
    const { changes } = workspace.scenario
    return workspace.runs
      .latestOfEachStudy(changes)
      .filter(
        ({ study, scenario }) => sameChanges(scenario.changes, changes) && (studies?.includes(study) ?? true),
      )
  }

  function sectionOf(run: KeptRun): ReportJob['sections'][number] {
    const { study, values, command, number, name } = run
    const { scenario, outdated } = describeRun(workspace, run)
    const kept = { number, name, outdated, scenario: { name: scenario.name, changes: run.scenario.changes } }
    return { ...run.stored.peek(), study, values, command, kept }
  }

  function reportJob(request: z.output<z.ZodObject<typeof REQUEST>>): Omit<ReportJob, 'path'> {
    const { open, files } = workspace
    const { logo, font, compare, ...options } = parseParameters(reportOptions, request.options)
    const chosen = chosenRuns(request.runs, options.sections)
    const seed = chosen.at(0)?.seed ?? DEFAULT_SEED
    const handles = chosen
      .flatMap(({ values }) => Object.values(values).flat().map(String))
      .filter((value) => files.has(value))
    return {
      seed,
      sections: chosen.map(sectionOf),
      grid: open && files.gridWithoutPrivatePaths(open.grid),
      options: { ...options, logo: logo && files.pathOf(logo), font: font && files.pathOf(font) },
      inputs: open?.inputs ?? [],
      sideFiles: handles.map((handle) => files.pathOf(handle)).filter((path) => existsSync(path)),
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
  api.post('/report/findings', async (context) => {
    const job = reportJob(await bodyOf(context, REQUEST))
    return packedReply(await workspace.runner.run('findings', job, workspace.open?.edited))
  })
}
