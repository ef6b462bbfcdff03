// The failures whose places `hotspots` and `spatial` study: an attack's nodes, a list of nodes, or an outage log.
import { gather, nonZeroPositions, total } from '../../../engine/arrays'
import { InputError } from '../../../errors'
import { readNodeRows } from '../../../formats/side-tables/read-table'
import type { Grid, OutageLog } from '../../../grid/grid'
import { nodeFlags, nodeId } from '../../../grid/lookup'
import { locatedNodes } from '../../../grid/topology'
import { option, optionCalled, phrase } from '../../../messages'
import { counted, listed, percent } from '../../../results/sentences/phrases'
import { tableSettings, type StudyContext } from '../../study'
import { attacksOn } from '../attack/all-attacks'
import { optimisedAttack } from '../attack/optimised'
import { STRATEGIES } from '../attack/strategies'
import { targetOn } from '../attack/target'
import { lacksLines } from '../needs'
import { recordChoicesGiven, warnOfIdleChoices } from '../record/matching/parameters'
import type { UnusualRows } from '../record/matching/unusual-rows'
import type { NodeExposure } from './node-failures'
import type { FailedChoices } from './parameters'

interface Failures {
  /** The set, and for the optimised attack all those that are nearly as good. */
  sets: Int32Array[]
  /** What the nodes are called. Nobody saw an attack's nodes fail, and a list may hold anything. */
  adjective: 'attacked' | 'listed' | 'failed'
  /** Set where a node may count more than once: how often each does, and what is exposed to failure there. */
  repeats?: { byNode: Float64Array; exposure: NodeExposure }
  /** Set if the failures come from an outage log. */
  unusual?: UnusualRows
}

export interface FailedSet extends Failures {
  /** The nodes that have a place and are not off. */
  located: Int32Array
  /** 1 for each located node of the set. */
  isFailed: Uint8Array
  /** How many nodes that is or, with repeats, how many failures they have. */
  count: number
  /** Where the set came from, as a sentence. */
  note: string
}

/** `noteFor` is given the number of nodes that are kept. */
type Source = Failures & { noteFor(nodes: number): string }

async function ofAttack(context: StudyContext, choices: FailedChoices): Promise<Source> {
  const { scenario, aim, level } = choices
  // The other strategies rank nodes by their connections alone.
  const strategy = aim === 'load' && scenario !== 'random' ? 'optimised' : scenario
  return {
    sets: await attackSets(context, { ...choices, scenario: strategy }),
    adjective: 'attacked',
    noteFor: (nodes) =>
      `The attack is simulated: ${counted(nodes, 'node')} chosen ${STRATEGIES[strategy].chosen}, up to ${percent(level)} loss of ${aim}.`,
  }
}

/** The nodes that the attack takes, and after them any other near-best sets. */
async function attackSets(
  context: StudyContext,
  { scenario: strategy, aim, level, effort }: FailedChoices,
): Promise<Int32Array[]> {
  const grid = await context.grid()
  if (lacksLines(grid))
    throw new InputError(
      'This grid has no lines to attack.',
      phrase`Add its line table, or give ${optionCalled('a list of nodes', 'failed')}.`,
    )
  const target = targetOn(grid, { aim })
  if (strategy !== 'optimised')
    return (await attacksOn(target, [strategy], { ...context, stopAt: level })).map(
      ({ removals }) => removals,
    )
  const { removals, sets } = await optimisedAttack(target, [level], { ...context, effort })
  return [removals, ...(sets?.at(0)?.nearBest.slice(1) ?? [])]
}

async function ofList(context: StudyContext, grid: Grid, path: string, countOnce: boolean): Promise<Source> {
  const rows = await readNodeRows(path, grid, tableSettings(context))
  const nodes = Int32Array.from(new Set(rows))
  const byNode = new Float64Array(grid.nodes.count)
  for (const node of rows) byNode[node]++
  const isRepeated = rows.length > nodes.length && !countOnce
  const inRows = isRepeated ? ` in ${counted(rows.length, 'row')}, and each row counts` : ''
  return {
    sets: [nodes],
    adjective: 'listed',
    repeats: isRepeated ? { byNode, exposure: { unit: 'nodes' } } : undefined,
    noteFor: (kept) =>
      `The list has ${counted(kept, 'node')}${inRows}. It takes the place of an attack, whose settings play no part.`,
  }
}

async function ofLog(
  context: StudyContext,
  log: OutageLog,
  located: Int32Array,
  choices: FailedChoices,
): Promise<Source> {
  const { nodeFailuresIn } = await import('./node-failures')
  const { byNode, exposure, unusual, note } = nodeFailuresIn(
    context,
    await context.grid(),
    log,
    located,
    choices,
  )
  return {
    sets: [nonZeroPositions(byNode)],
    adjective: 'failed',
    repeats: choices.countOnce ? undefined : { byNode, exposure },
    unusual,
    noteFor: () => (choices.countOnce ? `${note} Each node counts once, however often it failed.` : note),
  }
}

/** It comes before any other use of the grid, since `--columns` may name columns that only the log has. */
async function logChosen(context: StudyContext, choices: FailedChoices): Promise<OutageLog | undefined> {
  const { failed, recorded } = choices
  if (failed && recorded)
    throw new InputError(phrase`${option('failed')} and ${option('recorded')} are both given.`, 'Choose one.')
  if (failed) {
    const { readLogFile } = await import('../../../formats/side-tables/log-file')
    const file = await readLogFile(failed, tableSettings(context), recordChoicesGiven(choices).length > 0)
    await context.grid({ columnsUsedElsewhere: file?.columns })
    return file?.log
  }
  if (!recorded) return undefined
  const { log } = await context.grid()
  if (log) return log
  throw new InputError(
    'This grid has no outage log.',
    phrase`Open one together with the grid, or give it with ${option('failed')}.`,
  )
}

async function sourceOf(
  context: StudyContext,
  log: OutageLog | undefined,
  located: Int32Array,
  choices: FailedChoices,
): Promise<Source> {
  if (log) return ofLog(context, log, located, choices)
  const grid = await context.grid()
  const remedy = grid.log
    ? phrase`For the grid’s own, set ${option('recorded')}.`
    : phrase`Give one with ${option('failed')}.`
  warnOfIdleChoices(context, choices, remedy)
  return choices.failed
    ? ofList(context, grid, choices.failed, choices.countOnce)
    : ofAttack(context, choices)
}

export async function failedSet(context: StudyContext, choices: FailedChoices): Promise<FailedSet> {
  const log = await logChosen(context, choices)
  const grid = await context.grid()
  const { lon, off } = grid.nodes
  const located = off ? locatedNodes(grid).filter((node) => !off[node]) : locatedNodes(grid)
  const { sets, noteFor, ...failures } = await sourceOf(context, log, located, choices)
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
    ...failures,
    located,
    isFailed: nodeFlags(grid, nodes),
    count: failures.repeats ? total(gather(failures.repeats.byNode, nodes)) : nodes.length,
    sets: [nodes, ...sets.slice(1)],
    note: noteFor(nodes.length),
  }
}

export const isObserved = ({ unusual }: FailedSet): boolean => unusual !== undefined
