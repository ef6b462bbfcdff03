import * as z from 'zod'
import { InputError } from '../../errors'
import { readNodeList } from '../../formats/read-table'
import { nodeFlags, nodeId } from '../../grid/lookup'
import { graphOf, locatedNodes } from '../../grid/topology'
import { optionCalled, phrase } from '../../messages'
import type { Paint } from '../../results/layer'
import { counted, listed, percent } from '../../results/wording'
import { runAttacks, SCENARIO_NAMES, SCENARIOS, type Scenario } from '../attack/scenarios'
import { lacksLines } from '../needs'
import { tableSettings, type StudyContext } from '../study'

export const failedParameters = {
  failed: z.string().optional().meta({
    label: 'Observed outages',
    help: 'A table whose “node” column lists the failed nodes. Without it, an attack is run.',
    picks: 'file',
  }),
  scenario: z
    .enum(SCENARIO_NAMES)
    .default('cascading')
    .meta({ label: 'Attack', help: 'The attack whose removals are the failures.' }),
  level: z
    .number()
    .gt(0)
    .max(1)
    .default(0.9)
    .meta({ label: 'Up to loss', help: 'The share of connections cut at which that attack stops.' }),
}

export interface FailedSet {
  located: Int32Array
  /** By node. */
  isFailed: Uint8Array
  /** Of the located nodes. */
  count: number
  /** Where the set came from, as a sentence. */
  note: string
}

export async function failedSet(
  context: StudyContext,
  { failed, scenario, level }: { failed?: string; scenario: Scenario; level: number },
): Promise<FailedSet> {
  const grid = await context.grid()
  if (!failed && lacksLines(grid))
    throw new InputError(
      'This grid has no lines to attack.',
      phrase`Add its line table, or give ${optionCalled('observed outages', 'failed')}.`,
    )
  const nodes = failed
    ? await readNodeList(failed, grid, tableSettings(context))
    : (await runAttacks({ graph: graphOf(grid) }, [scenario], { ...context, stopAt: level }))[0].removals
  const placeless = nodes.filter((node) => Number.isNaN(grid.nodes.lon[node]))
  if (placeless.length > 0) {
    const ids = Array.from(placeless.subarray(0, 5), (node) => nodeId(grid, node))
    context.warn(`Failed nodes without a place are left out: ${listed(ids, 5, placeless.length)}.`)
  }
  const count = nodes.length - placeless.length
  const source = failed
    ? 'in the given list'
    : `chosen ${SCENARIOS[scenario].chosen}, up to ${percent(level)} loss`
  return {
    located: locatedNodes(grid),
    isFailed: nodeFlags(grid, nodes),
    count,
    note: `The failures are the ${counted(count, 'node')} ${source}.`,
  }
}

export function failedPaint({ isFailed }: FailedSet): Paint {
  return {
    title: 'Nodes',
    values: Float32Array.from(isFailed, (failed) => (failed ? 0 : NaN)),
    scale: { kind: 'classes', classes: [{ label: 'Failed', colour: 'blue', weight: 1.55 }] },
  }
}
