// Between a plan as changes to the grid, and as the positions that the search works with.
import type { PlanStep } from '../../../engine/planning/attack/plan'
import { InputError } from '../../../errors'
import { readChanges } from '../../../formats/side-tables/change-table'
import type { TableSettings } from '../../../formats/side-tables/read-table'
import { assetAt, findAsset } from '../../../grid/changes/assets'
import type { Change } from '../../../grid/changes/changes'
import { unusedLineId } from '../../../grid/changes/new-lines'
import type { Grid } from '../../../grid/grid'
import { findNode, nodeId } from '../../../grid/lookup'
import { option, phrase } from '../../../messages'
import { MOST_MEASURES } from './parameters'

/** Undefined for a change that is neither a new line nor a hardened node. */
function stepOf(grid: Grid, change: Change): PlanStep | undefined {
  if (change.type === 'harden' && change.asset.kind === 'node') return [findAsset(grid, change.asset)]
  if (change.type !== 'add-line') return undefined
  const ends = [findNode(grid, change.from), findNode(grid, change.to)]
  return [Math.min(...ends), Math.max(...ends)]
}

export const stepsOf = (grid: Grid, changes: Change[]): PlanStep[] =>
  changes.map((change) => stepOf(grid, change)).filter((step) => step !== undefined)

export function changesOfPlan(grid: Grid, plan: PlanStep[]): Change[] {
  const taken: string[] = []
  return plan.map((step): Change => {
    if (step.length === 1) return { type: 'harden', asset: assetAt(grid, 'node', step[0]) }
    const id = unusedLineId(grid, taken)
    taken.push(id)
    return { type: 'add-line', id, from: nodeId(grid, step[0]), to: nodeId(grid, step[1]) }
  })
}

export async function readPlan(file: string, grid: Grid, settings: TableSettings): Promise<Change[]> {
  const changes = await readChanges(file, grid, { ...settings, asPlan: true })
  const remedy = phrase`Give it as ${option('changes')} instead.`
  if (changes.length > MOST_MEASURES)
    throw new InputError(`The plan has more than ${MOST_MEASURES} measures.`, remedy, {
      file,
      code: 'past-limit',
    })
  if (stepsOf(grid, changes).length < changes.length)
    throw new InputError('The plan holds a change that is neither a new line nor a hardened node.', remedy, {
      file,
    })
  return changes
}
