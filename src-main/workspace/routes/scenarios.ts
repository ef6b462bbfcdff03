import type { Hono } from 'hono'
import * as z from 'zod'
import { InputError } from '../../errors'
import { stemOf } from '../../formats/bytes/source'
import { changeTable } from '../../formats/side-tables/change-table'
import { writeTable } from '../../formats/side-tables/write-table'
import type { Change } from '../../grid/changes/changes'
import { withFreshLineIds } from '../../grid/changes/edit-changes'
import {
  AS_READ,
  findScenario,
  withActive,
  withName,
  withNewScenario,
  withoutScenario,
  type KeptScenario,
} from '../../project/scenarios'
import { changesFileName } from '../../studies/scenario-flags'
import { nameOfHandle } from '../files/file-store'
import type { Workspace } from '../workspace'
import { downloadReply, packedReply } from './replies'
import { bodyOf, nameSchema } from './requests'

export function addScenarioRoutes(api: Hono, workspace: Workspace): void {
  function scenarioAt(id: string): KeptScenario {
    const scenario = findScenario(workspace.history, Number(id))
    if (scenario) return scenario
    throw new InputError('That scenario is no longer there.', 'Choose another.')
  }

  function editableAt(id: string): number {
    if (scenarioAt(id).id !== AS_READ.id) return Number(id)
    throw new InputError('The grid as read cannot be renamed or deleted.', 'Choose a scenario.')
  }

  function startScenario(changes: Change[], name?: string): Response {
    workspace.setHistory(withNewScenario(workspace.history, changes, name))
    return packedReply(workspace.scenario.id)
  }

  api.post('/scenarios', async (context) => {
    const { name, copy } = await bodyOf(context, {
      name: nameSchema.optional(),
      copy: z.boolean().default(false),
    })
    return copy
      ? startScenario(workspace.scenario.changes, name ?? workspace.scenario.name)
      : startScenario([], name)
  })
  api.post('/scenarios/import', async (context) => {
    const { handle } = await bodyOf(context, { handle: z.string() })
    const { grid, edited } = workspace.needGrid()
    const changes = await workspace.runner.run(
      'changes',
      { path: workspace.files.pathOf(handle), grid },
      edited,
    )
    return startScenario(changes, stemOf(nameOfHandle(handle)))
  })
  api.post('/scenarios/:id/activate', ({ req }) =>
    packedReply(workspace.setHistory(withActive(workspace.history, scenarioAt(req.param('id')).id))),
  )
  api.post('/scenarios/:id/rename', async (context) => {
    const { name } = await bodyOf(context, { name: nameSchema.min(1) })
    return packedReply(
      workspace.setHistory(withName(workspace.history, editableAt(context.req.param('id')), name)),
    )
  })
  api.post('/scenarios/:id/delete', ({ req }) =>
    packedReply(workspace.setHistory(withoutScenario(workspace.history, editableAt(req.param('id'))))),
  )
  api.post('/scenarios/:id/export', async ({ req }) => {
    const scenario = scenarioAt(req.param('id'))
    const path = workspace.files.scratchPath(changesFileName(scenario))
    await writeTable(path, changeTable(scenario.changes), undefined)
    return downloadReply(path)
  })

  // Makes a scenario of what a result proposes or found, on top of the scenario that it ran in.
  api.post('/results/:id/scenario', async (context) => {
    const { from } = await bodyOf(context, { from: z.enum(['measures', 'failure', 'switching']) })
    const run = workspace.findRun(Number(context.req.param('id')))
    const { measures, failure, switching } = workspace.runs.outputOf(run).result.findings ?? {}
    const found = {
      measures: { changes: measures, name: run.name ?? `Plan ${run.number}` },
      failure,
      switching: { changes: switching, name: 'After switching' },
    }[from]
    const grid = workspace.gridWith(run.scenario.changes)
    if (!found?.changes || !grid) throw new InputError('This result holds no changes.', '')
    return startScenario([...run.scenario.changes, ...withFreshLineIds(grid, found.changes)], found.name)
  })
}
