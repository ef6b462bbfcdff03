import type { Hono } from 'hono'
import { compareResults, sideNames, type RunLabel } from '../../results/compare/compare'
import type { ComparedRun } from '../../results/compare/side'
import { loadStudy } from '../../studies/catalogue'
import { describeResult, describeRun } from '../describe'
import type { KeptRun } from '../runs/kept-runs'
import type { Workspace } from '../workspace'
import { packedReply } from './replies'
import { bodyOf, nameSchema } from './requests'

export function addRunRoutes(api: Hono, workspace: Workspace): void {
  const runAt = (id: string): KeptRun => workspace.findRun(Number(id))

  async function labelOf(run: KeptRun): Promise<RunLabel> {
    const { number, name, scenario } = describeRun(workspace, run)
    return { number, name, scenario: scenario.name, title: (await loadStudy(run.study)).title }
  }

  function sideOf(run: KeptRun, name: string): ComparedRun {
    const { result, ownGrid } = workspace.runs.outputOf(run)
    const { changes } = run.scenario
    const grid = ownGrid ? undefined : workspace.gridWith(changes)
    return { name, result, scenario: grid && { grid, changes } }
  }

  api.get('/runs/:id', async ({ req }) =>
    packedReply(await describeResult(workspace, runAt(req.param('id')))),
  )
  api.post('/runs/:id/rename', async (context) => {
    const { name } = await bodyOf(context, { name: nameSchema })
    return packedReply(workspace.runs.rename(runAt(context.req.param('id')), name || undefined))
  })
  api.post('/runs/:id/drop', ({ req }) => packedReply(workspace.runs.drop(runAt(req.param('id')))))
  api.post('/runs/:id/repeat', async ({ req }) =>
    packedReply((await workspace.repeat(runAt(req.param('id')))).id),
  )

  api.post('/runs/:first/compare/:second', async ({ req }) => {
    const first = runAt(req.param('first'))
    const second = runAt(req.param('second'))
    const names = sideNames([await labelOf(first), await labelOf(second)])
    const result = compareResults(
      [sideOf(first, names[0]), sideOf(second, names[1])],
      workspace.grid?.lines.count,
    )
    const { seed, scenario } = second
    const command = `${first.command} && ${second.command}`
    const settings = { study: 'comparison', values: {}, seed, scenario, command, seconds: 0 }
    return packedReply(await describeResult(workspace, workspace.show(settings, { result, warnings: [] })))
  })
}
