import * as z from 'zod'
import { LOSS_LEVELS, removedFor } from '../../engine/attack/loss-curve'
import { readNodeList } from '../../formats/read-table'
import { nodeFlags } from '../../grid/lookup'
import { graphOf } from '../../grid/topology'
import { nodeInWords } from '../../results/naming'
import { counted, formatNumber, listed, percent } from '../../results/wording'
import { lacksLines } from '../needs'
import { defineStudy, tableSettings, type Outcome } from '../study'
import { TERMS } from '../terms'
import {
  attackChart,
  attackFindings,
  curveTable,
  levelTable,
  replayLayer,
  targetTable,
} from './attack-figures'
import { runAttacks, SCENARIO_NAMES, SCENARIOS, type Attack } from './scenarios'
import { withUnservedLoad } from './unserved-load'

const [FIRST_LEVEL] = LOSS_LEVELS

export const removedForLevels = (loss: Float64Array): Record<string, number | null> =>
  Object.fromEntries(LOSS_LEVELS.map((level) => [level, removedFor(loss, level)]))

/** The attack that reaches the first level soonest, or else gets furthest, comes first. */
function bySeverity(attacks: Attack[]): Attack[] {
  const needed = ({ loss }: Attack): number => removedFor(loss, FIRST_LEVEL) ?? Number.MAX_SAFE_INTEGER
  const reached = ({ loss }: Attack): number => loss[loss.length - 1]
  return attacks.toReversed().sort((a, b) => needed(a) - needed(b) || reached(b) - reached(a))
}

function sentences([worst, ...others]: Attack[], nodeCount: number): { headline: string; notes: string[] } {
  const needed = removedFor(worst.loss, FIRST_LEVEL)
  const count = needed ?? worst.removals.length
  const cut = percent(needed === null ? worst.loss[count] : FIRST_LEVEL)
  const compared = others.flatMap(({ scenario, loss }) => {
    const removals = removedFor(loss, FIRST_LEVEL)
    return removals === null || scenario === 'random'
      ? []
      : [`${formatNumber(removals)} chosen ${SCENARIOS[scenario].chosen}`]
  })
  const random = others.find(({ scenario }) => scenario === 'random')
  const byChance = random && removedFor(random.loss, FIRST_LEVEL)
  return {
    headline: `Losing ${formatNumber(count)} of ${counted(nodeCount, 'node')} cuts ${cut} of connections.`,
    notes: [
      `That is ${percent(count / nodeCount)} of the nodes, ${worst.scenario === 'random' ? 'lost at random' : 'if key nodes go first'}.` +
        (byChance ? ` Lost at random, it takes ${formatNumber(byChance)}.` : ''),
      `The nodes that break the grid soonest are those chosen ${SCENARIOS[worst.scenario].chosen}.${compared.length ? ` The same loss takes ${listed(compared)}.` : ''}`,
    ],
  }
}

export default defineStudy({
  name: 'attack',
  title: 'Attack',
  question: 'How few losses break the grid apart?',
  group: 'Failure',
  order: 1,
  example: 'grid --scenario cascading --stop-at 0.9 --out removals.csv',
  method:
    'Nodes are removed one at a time: at random, by degree, by betweenness in the intact grid, or by betweenness in what is left. After each removal the pairs of nodes that are still connected are counted. This tests the layout of the grid alone. It knows nothing of generation, load or protection, and is not a forecast of a blackout.',
  terms: {
    ...TERMS.connections,
    ...TERMS.degree,
    ...TERMS.betweenness,
    ...TERMS.cascadingAttack,
    ...TERMS.island,
  },
  parameters: z.object({
    scenario: z
      .array(z.enum(SCENARIO_NAMES))
      .default([...SCENARIO_NAMES])
      .meta({ label: 'Scenarios', help: 'How the next node to fail is chosen.' }),
    runs: z
      .int()
      .min(1)
      .max(10_000)
      .default(1)
      .meta({ label: 'Random runs', help: 'More than one gives a mean curve and a band.' }),
    stopAt: z
      .number()
      .gt(0)
      .max(1)
      .optional()
      .meta({ label: 'Stop at loss', help: 'A share, such as 0.9. Without it, every node is removed.' }),
    harden: z.string().optional().meta({
      label: 'Hardened nodes',
      help: 'A table whose “node” column lists nodes that never fail.',
      picks: 'file',
      advanced: true,
    }),
    measure: z.enum(['pairs', 'squared']).default('pairs').meta({
      label: 'Connectivity',
      help: 'Summed over islands of n nodes: “pairs” is n(n − 1), and “squared” is n².',
      advanced: true,
    }),
  }),
  lacks: lacksLines,
  parallel: true,
  report: {
    rank: 10,
    adviceRank: 40,
    adviceIsStopgap: true,
    usual: () => ({ stopAt: 0.95 }),
    compared: true,
  },
  async run(context, { scenario, harden, ...settings }) {
    const grid = await context.grid()
    const graph = graphOf(grid)
    const hardened = harden
      ? nodeFlags(grid, await readNodeList(harden, grid, tableSettings(context)))
      : undefined
    const attacks = await runAttacks({ graph, hardened }, scenario, { ...context, ...settings })
    const ranked = bySeverity(attacks)
    const firstTargets = Array.from(ranked[0].removals.subarray(0, 3), (node) => nodeInWords(grid, node))
    const outcome: Outcome = {
      ...sentences(ranked, graph.nodeCount),
      advice:
        ranked[0].scenario === 'random'
          ? undefined
          : [`Review the protection of the first nodes that the attack takes: ${listed(firstTargets)}.`],
      summary: {
        nodes: graph.nodeCount,
        measure: settings.measure,
        scenarios: Object.fromEntries(
          attacks.map(({ scenario, loss, band }) => [
            scenario,
            { removedFor: removedForLevels(loss), runs: band?.runs },
          ]),
        ),
      },
      findings: () => attackFindings(ranked[0]),
      tables: () => [curveTable(attacks), levelTable(attacks), targetTable(ranked[0])],
      figures: () => ({
        charts: [attackChart(attacks)],
        layers: ranked.map((attack) => replayLayer(attack, graph.nodeCount)),
        actions: [
          { label: 'Find hotspots', study: 'hotspots', tables: { failed: 'targets' } },
          { label: 'Spatial correlation', study: 'spatial', tables: { failed: 'targets' } },
        ],
      }),
    }
    return withUnservedLoad(outcome, grid, attacks, ranked[0])
  },
})
