import type { Hono } from 'hono'
import * as z from 'zod'
import { DEVICE_KINDS, isTie } from '../../engine/feeders/devices'
import { assetAt } from '../../grid/changes/assets'
import type { Change } from '../../grid/changes/changes'
import { withToggled, withoutChange } from '../../grid/changes/edit-changes'
import { unusedLineId } from '../../grid/changes/new-lines'
import { withRole } from '../../grid/changes/source-roles'
import { withUndoOrRedo, withChanges } from '../../project/scenarios'
import { asset, change } from '../../project/schema'
import { withLineDevices, withTieClosed } from '../line-devices'
import type { Workspace } from '../workspace'
import { packedReply } from './replies'
import { bodyOf, parseRequest, elementFields, requireElement } from './requests'

const endDevice = z.object({ device: z.enum(DEVICE_KINDS), isOpen: z.boolean() })

/** Edits to the active scenario's list of changes. */
export function addEditRoutes(api: Hono, workspace: Workspace): void {
  const setChanges = (changes: Change[]): Response =>
    packedReply(workspace.setHistory(withChanges(workspace.history, changes)))

  api.post('/edits/toggle', async (context) => {
    const { what, ...picked } = await bodyOf(context, {
      ...elementFields,
      what: z.enum(['switch', 'harden']).default('switch'),
    })
    const { edited, grid } = workspace.needGrid()
    const { kind, index } = requireElement(edited, picked)
    const { changes } = workspace.scenario
    if (what === 'switch' && kind === 'line' && edited.devices && isTie(edited.devices, index))
      return setChanges(withTieClosed(grid, edited, changes, index))
    return setChanges(withToggled(grid, changes, what, assetAt(edited, kind, index)))
  })
  api.post('/edits/devices', async (context) => {
    const { line, ...wanted } = await bodyOf(context, {
      line: elementFields.index,
      ends: z.tuple([endDevice, endDevice]),
      switchHours: z.number().min(0).optional(),
    })
    const { edited, grid } = workspace.needGrid()
    const { index } = requireElement(edited, { kind: 'line', index: line })
    return setChanges(withLineDevices(grid, workspace.scenario.changes, index, wanted))
  })
  api.post('/edits/switch', async (context) => {
    const body = await bodyOf(context, { asset })
    return setChanges(
      withToggled(workspace.needGrid().grid, workspace.scenario.changes, 'switch', body.asset),
    )
  })
  api.post('/edits/forming', async (context) => {
    const role = await bodyOf(context, { forms: z.boolean(), source: z.string().optional() })
    return setChanges(
      withRole(workspace.needGrid().grid, workspace.scenario.changes, { type: 'set-forming', ...role }),
    )
  })
  api.post('/edits/add', async (context) => {
    const body = await bodyOf(context, { change: z.record(z.string(), z.json()) })
    const added = parseRequest(change, { id: unusedLineId(workspace.needGrid().edited), ...body.change })
    return setChanges([...workspace.scenario.changes, added])
  })
  api.post('/edits/remove', async (context) => {
    const { changes } = workspace.scenario
    const { position } = await bodyOf(context, { position: z.int().min(0).lt(changes.length) })
    return setChanges(withoutChange(changes, position, workspace.needGrid().grid))
  })
  api.post('/edits/undo', () => packedReply(workspace.setHistory(withUndoOrRedo(workspace.history, -1))))
  api.post('/edits/redo', () => packedReply(workspace.setHistory(withUndoOrRedo(workspace.history, 1))))
}
