import * as z from 'zod'
import { InputError } from '../../../errors'
import { readNodeList } from '../../../formats/side-tables/read-table'
import { nodeFlags, nodeId } from '../../../grid/lookup'
import { locatedNodes } from '../../../grid/topology'
import { optionCalled, phrase } from '../../../messages'
import type { Paint } from '../../../results/layer'
import { counted, listed, percent } from '../../../results/sentences/phrases'
import { tableSettings, type StudyContext } from '../../study'
import { lacksLines } from '../needs'
import { attacksOn } from './all-attacks'
import { optimisedAttack } from './optimised'
import { effort } from './parameters'
import { STRATEGIES, STRATEGY_NAMES } from './strategies'
import { targetOn } from './target'

export const failedParameters = {
  failed: z.string().optional().meta({
    label: 'Node list',
    help: 'A table whose “node” column lists outages, alarms or a study’s result. Without it, an attack is run.',
    picks: 'file',
  }),
  scenario: z.enum(STRATEGY_NAMES).default('cascading').meta({
    label: 'Strategy',
    help: 'The strategy of the attack whose nodes are studied.',
    unusedWith: 'failed',
    renamedTo: 'strategy',
  }),
  level: z.number().gt(0).max(1).default(0.9).meta({
    label: 'Up to loss',
    help: 'The share of connections cut at which that attack stops.',
    unusedWith: 'failed',
  }),
  effort: effort.meta({ ...effort.meta(), unusedWith: 'failed' }),
}

type FailedChoices = z.output<z.ZodObject<typeof failedParameters>>

export interface FailedSet {
  /** The nodes that have a place and are not off. */
  located: Int32Array
  /** 1 for each located node of the set. */
  isFailed: Uint8Array
  /** How many nodes that is. */
  count: number
  /** The set, and for the optimised attack all those that are nearly as good. */
  sets: Int32Array[]
  /** What the nodes are called. Nobody saw an attack's nodes fail, and a list may hold anything. */
  adjective: 'attacked' | 'listed'
  /** Where the set came from, as a sentence. */
  note: string
}

/** The nodes that the attack takes, and after them any other near-best sets. */
async function attackSets(
  context: StudyContext,
  { scenario: strategy, level, effort }: FailedChoices,
): Promise<Int32Array[]> {
  const grid = await context.grid()
  if (lacksLines(grid))
    throw new InputError(
      'This grid has no lines to attack.',
      phrase`Add its line table, or give ${optionCalled('a list of nodes', 'failed')}.`,
    )
  const target = targetOn(grid)
  if (strategy !== 'optimised')
    return (await attacksOn(target, [strategy], { ...context, stopAt: level })).map(
      ({ removals }) => removals,
    )
  const { removals, sets } = await optimisedAttack(target, [level], { ...context, effort })
  return [removals, ...(sets?.at(0)?.nearBest.slice(1) ?? [])]
}

export async function failedSet(context: StudyContext, choices: FailedChoices): Promise<FailedSet> {
  const { failed, scenario: strategy, level } = choices
  const grid = await context.grid()
  const { lon, off } = grid.nodes
  const sets = failed
    ? [await readNodeList(failed, grid, tableSettings(context))]
    : await attackSets(context, choices)
  const warnOfLeftOut = (nodes: Int32Array, why: string): void => {
    const ids = Array.from(nodes.subarray(0, 5), (node) => nodeId(grid, node))
    if (ids.length > 0) context.warn(`Nodes ${why} are left out: ${listed(ids, 5, nodes.length)}.`)
  }
  warnOfLeftOut(
    sets[0].filter((node) => Number.isNaN(lon[node])),
    'without a place',
  )
  warnOfLeftOut(
    sets[0].filter((node) => off?.[node]),
    'that are switched off',
  )
  const nodes = sets[0].filter((node) => !Number.isNaN(lon[node]) && !off?.[node])
  return {
    located: off ? locatedNodes(grid).filter((node) => !off[node]) : locatedNodes(grid),
    isFailed: nodeFlags(grid, nodes),
    count: nodes.length,
    sets: [nodes, ...sets.slice(1)],
    adjective: failed ? 'listed' : 'attacked',
    note: failed
      ? `The list has ${counted(nodes.length, 'node')}. It takes the place of an attack, whose settings play no part.`
      : `The attack is simulated: ${counted(nodes.length, 'node')} chosen ${STRATEGIES[strategy].chosen}, up to ${percent(level)} loss of connections.`,
  }
}

export function failedPaint({ isFailed, adjective }: FailedSet): Paint {
  return {
    title: 'Nodes',
    values: Float32Array.from(isFailed, (failed) => (failed ? 0 : NaN)),
    scale: {
      kind: 'classes',
      classes: [{ label: adjective === 'listed' ? 'Listed' : 'Attacked', colour: 'red', weight: 1.55 }],
    },
  }
}
