import * as z from 'zod'
import { total } from '../../engine/arrays'
import { removedFor } from '../../engine/attack/loss-curve'
import { MOST_CHANGES } from '../../formats/side-tables/change-table'
import { readNodeList } from '../../formats/side-tables/read-table'
import { assetAt } from '../../grid/changes/assets'
import { switchOff } from '../../grid/changes/changes'
import { hasSupply, nodeSupply } from '../../grid/supply/supply-network'
import type { Findings } from '../../results/findings'
import type { Action } from '../../results/result'
import { counted } from '../../results/sentences/phrases'
import { attacksOn } from '../shared/attack/all-attacks'
import { cascadesQuickly, optimisedAttack } from '../shared/attack/optimised'
import { aim, effort, OPTIMISED_TERM } from '../shared/attack/parameters'
import { PUBLISHED_SCENARIOS, SCENARIO_NAMES, SCENARIOS, type Attack } from '../shared/attack/strategies'
import { lostAt, supplyAlong, supplyFigures } from '../shared/attack/supply-loss'
import {
  removedAssets,
  isPlain,
  nodesAmong,
  TARGET_KINDS,
  targetOn,
  toCut,
  type GridTarget,
} from '../shared/attack/target'
import { lacksLines, lacksPlaces } from '../shared/needs'
import { TERMS } from '../shared/terms'
import { defineStudy, tableSettings } from '../study'
import {
  attackCharts,
  decisiveRemovals,
  firstStrike,
  levelFigures,
  replayLayers,
  seriesName,
} from './figures'
import { attackSentences, type AttackOutcome } from './sentences'
import { curveTable, levelTable, setTable, targetTable } from './tables'

/** Up to this many nodes, a hundred random runs take well under a second. */
const MOST_NODES_FOR_MANY_RUNS = 20_000

/** The optimised attack comes first; then the one that reaches the first level soonest, or else gets furthest. */
function bySeverity({ levels }: GridTarget, attacks: Attack[]): Attack[] {
  const needed = ({ loss, sets }: Attack): number =>
    sets ? 0 : (removedFor(loss, levels[0]) ?? Number.MAX_SAFE_INTEGER)
  const reached = ({ loss }: Attack): number => loss[loss.length - 1]
  return attacks.toReversed().sort((a, b) => needed(a) - needed(b) || reached(b) - reached(a))
}

function findingsOf({ target, ranked: [lead], lost }: AttackOutcome): Findings {
  const { grid, noun } = target
  const { title, chosen } = SCENARIOS[lead.scenario]
  const decisive = decisiveRemovals(target, lead)
  const reached = Math.min(Math.max(...target.levels), (lead.orderLoss ?? lead.loss)[decisive.length])
  const which = `${{ nodes: '', sites: 'those of ', lines: 'the ends of ' }[target.targets]}one set of ${counted(decisive.length, noun)}`
  const strike = firstStrike(target, lead).removals
  const { kind, positions } = removedAssets(target, strike)
  return {
    figures: [...supplyFigures(lost ?? {}), ...levelFigures(target, lead.loss)],
    evidence: { layer: lead.scenario, chart: 'loss', table: 'levels' },
    critical: {
      nodes: nodesAmong(grid, removedAssets(target, decisive)),
      meaning: `Critical nodes are ${which}, chosen ${chosen}, whose loss ${toCut(target, reached, 'cuts')}. Other sets do as much.`,
    },
    failure:
      positions.length > MOST_CHANGES
        ? undefined
        : {
            name: `${title} on ${counted(strike.length, noun)}`,
            changes: Array.from(positions, (position) => switchOff(assetAt(grid, kind, position))),
          },
    curve: { chart: 'loss', series: seriesName(lead) },
  }
}

/** Given the attack's name, they can use all its near-best sets. What they cannot repeat, they get as a table. */
function followUps(target: GridTarget, lead: Attack, canRepeat: boolean, effort: number): Action[] {
  if (lacksPlaces(target.grid) || target.targets === 'lines') return []
  const input =
    canRepeat && isPlain(target) && target.measure === 'pairs'
      ? {
          parameters: {
            scenario: lead.scenario,
            level: lead.sets?.at(-1)?.level ?? Math.max(...target.levels),
            effort,
          },
        }
      : { tables: { failed: 'targets' } }
  return [
    { label: 'Find hotspots', study: 'hotspots', ...input },
    { label: 'Spatial correlation', study: 'spatial', ...input },
  ]
}

export default defineStudy({
  name: 'attack',
  title: 'Attack',
  question: 'How few losses break the grid apart?',
  group: 'Failure',
  order: 1,
  example: 'grid --scenario optimised --table sets --out sets.csv',
  method:
    'The optimised attack searches for the smallest set of nodes, sites or lines whose loss does a given harm, by cutting the grid at its narrowest places and rearranging the cuts. Its counts are upper bounds. The other attacks remove nodes one at a time: at random, by degree, by betweenness in the intact grid, or by betweenness in what is left. Harm is counted in pairs of nodes that are no longer connected, or in load that an island’s own sources cannot cover. Line ratings, stability and protection play no part, so this is not a forecast of a blackout.',
  terms: {
    ...TERMS.connections,
    ...OPTIMISED_TERM,
    ...TERMS.degree,
    ...TERMS.betweenness,
    ...TERMS.cascadingAttack,
    ...TERMS.island,
  },
  parameters: z.object({
    scenario: z
      .array(z.enum(SCENARIO_NAMES))
      .default([...PUBLISHED_SCENARIOS])
      .meta({ label: 'Scenarios', help: 'How the nodes that fail are chosen.' }),
    targets: z.enum(TARGET_KINDS).default('nodes').meta({
      label: 'Targets',
      help: 'What fails: nodes, whole sites (the nodes at one place) or lines.',
    }),
    aim,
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
    effort,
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
  suggested: ({ nodes }) => ({
    scenario: [...SCENARIO_NAMES],
    runs: nodes.count <= MOST_NODES_FOR_MANY_RUNS ? 100 : 20,
  }),
  report: {
    rank: 10,
    topic: 'Where the grid breaks most easily',
    caveat:
      'The attack shows what could be done, and not what is likely. It leaves out overloads and protection.',
    adviceRank: 40,
    adviceIsStopgap: true,
    usual: (grid) => ({
      stopAt: 0.95,
      scenario: SCENARIO_NAMES.filter((name) => name !== 'cascading' || cascadesQuickly(grid)),
    }),
    compared: true,
  },
  async run(context, { scenario, harden: file, targets, aim, measure, ...given }) {
    const grid = await context.grid()
    const harden = file ? await readNodeList(file, grid, tableSettings(context)) : undefined
    const target = targetOn(grid, { targets, aim, measure, harden })
    if (file && targets === 'lines') context.warn('Hardened nodes play no part in an attack on lines.')
    const settings = { ...context, ...given }
    const attacks = await attacksOn(target, scenario, settings)
    const ranked = bySeverity(target, attacks)
    const [lead] = ranked
    const outcome: AttackOutcome = { target, ranked }
    if (hasSupply(grid)) {
      const curves = supplyAlong(grid, removedAssets(target, firstStrike(target, lead).removals))
      outcome.lost = lostAt(grid, curves, Infinity)
      outcome.lostAlready = lostAt(grid, curves, 0)
      if (lead.sets && aim !== 'load') {
        const onLoad = targetOn(grid, { targets, aim: 'load', harden })
        outcome.onLoad = {
          target: onLoad,
          attack: await optimisedAttack(onLoad, onLoad.levels.slice(0, 1), settings),
        }
      }
    }
    return {
      ...attackSentences(outcome),
      summary: {
        nodes: grid.nodes.count,
        measure,
        targets,
        aim,
        scenarios: Object.fromEntries(
          attacks.map(({ scenario, loss, band }) => [
            scenario,
            {
              removedFor: Object.fromEntries(target.levels.map((level) => [level, removedFor(loss, level)])),
              runs: band?.runs,
            },
          ]),
        ),
        loadMw: outcome.lost?.unservedMw === undefined ? undefined : total(nodeSupply(grid).loadMw),
        ...outcome.lost,
      },
      findings: () => findingsOf(outcome),
      tables: () => [
        curveTable(target, attacks),
        levelTable(target, attacks),
        ...(lead.sets ? [setTable(target, lead.sets)] : []),
        targetTable(target, lead),
      ],
      figures: () => ({
        charts: attackCharts(target, attacks),
        layers: ranked.flatMap((attack) => replayLayers(target, attack)),
        actions: followUps(target, lead, !file, given.effort),
      }),
    }
  },
})
