import * as z from 'zod'
import { indices, products, total } from '../../engine/arrays'
import { damageOf, type Jobs } from '../../engine/repair/jobs'
import { supplySolver, type Supply } from '../../engine/supply/solver'
import { outagesOf, withoutOutages } from '../../grid/changes/changed-grid'
import type { Grid } from '../../grid/grid'
import { hasSupply } from '../../grid/supply/supply-network'
import type { Json } from '../../results/json'
import type { Layer } from '../../results/layer'
import { percent } from '../../results/sentences/phrases'
import { numberColumn, type Table } from '../../results/tables/table'
import { regionReport } from '../shared/supply/by-region'
import { amountPaint } from '../shared/supply/figures'
import { jobsAsChanges, outagesAsJobs } from '../shared/supply/outages'
import { supplyParameters } from '../shared/supply/parameters'
import { priorityReport } from '../shared/supply/priority-sites'
import { amountInWords, assetsInWords, lossInWords, shareInWords } from '../shared/supply/sentences'
import { supplySetting, withSolver, type Setting } from '../shared/supply/setting'
import { lossFigures, lossJson } from '../shared/supply/summary'
import { demandColumn, lossColumns } from '../shared/supply/tables'
import { SUPPLY_TERMS } from '../shared/supply/terms'
import { lossTitle } from '../shared/supply/units'
import { TERMS } from '../shared/terms'
import { defineStudy, tableSettings, type StudyContext } from '../study'
import { dispatchReport } from './dispatch-report'

function lossLayer(setting: Setting, share: Float64Array, outages: Jobs[]): Layer {
  const out = new Float64Array(setting.grid.lines.count).fill(NaN)
  for (const { line } of outages) for (const item of line) if (item >= 0) out[item] = 0
  return {
    id: 'unserved',
    title: 'Who loses power',
    nodes: amountPaint(lossTitle(setting), products(setting.network.load, share)),
    lines: out.includes(0)
      ? {
          title: 'Lines',
          values: out,
          scale: { kind: 'classes', classes: [{ label: 'Damaged', colour: 'red', weight: 2 }] },
        }
      : undefined,
  }
}

function nodeTable(setting: Setting, share: Float64Array): Table {
  const { load, customers } = setting.network
  const losses = lossColumns(setting, products(load, share), customers && products(customers, share))
  return {
    id: 'nodes',
    title: 'Loss by node',
    rank: { by: losses[0].key, descending: true },
    columns: [
      { key: 'node', title: 'Node', kind: 'node', values: indices(share.length) },
      ...losses,
      numberColumn('share', 'Share lost', share, 'percent'),
      demandColumn(setting, load),
    ],
  }
}

async function damageIn(context: StudyContext, file: string, grid: Grid): Promise<Jobs> {
  const { readDamage } = await import('../../formats/hazard/damage-table')
  return readDamage(file, grid, 0, tableSettings(context))
}

/** `intact` is the very same object as `supply` if nothing is out. */
async function supplyBeforeAndAfter(
  setting: Setting,
  damage?: Jobs,
): Promise<{ supply: Supply; intact: Supply }> {
  const { grid, network } = setting
  const whole = withoutOutages(grid)
  const before = whole === grid && !damage ? undefined : (await supplySolver(setting.networkOf(whole)))()
  const supply = (await supplySolver(network))(damage && damageOf(network, damage))
  return { supply, intact: before ?? supply }
}

function headlineOf(setting: Setting, supply: Supply, assetsOut: string | undefined): string {
  const { grid, network } = setting
  const otherwise = outagesOf(grid) ? 'With these outages' : 'With nothing switched off'
  const when = assetsOut ? `With ${assetsOut} out` : otherwise
  if (supply.unserved > 0)
    return `${when}, supply is lost to ${lossInWords(setting, supply)}, ${shareInWords(setting, supply.unserved)}.`
  const whole = { unserved: total(network.load), customersOut: total(network.customers) }
  return `${when}, supply reaches all ${lossInWords(setting, whole).replace('an estimated ', '')}.`
}

export default defineStudy({
  name: 'supply',
  title: 'Loss of supply',
  question: 'Who has no power while these nodes and lines are out?',
  group: 'Failure',
  order: 0,
  example: 'grid --off-nodes 3,7 --out unserved.csv',
  method:
    'A node that is out loses its load, its capacity and its lines. In the connected model a node is served while its island holds a source. In the balance model an island is served in the share that its capacity covers. In the dispatch model a linear programme finds the least shed that keeps every DC flow within its rating; of equally good answers it takes the one that moves the fewest MW from the case’s own dispatch. Customers are lost in the same share as load. No model knows of voltages, stability or cascades.',
  terms: { ...TERMS.island, ...SUPPLY_TERMS },
  parameters: z.object({
    ...supplyParameters,
    damage: z.string().optional().meta({
      label: 'Damage',
      help: 'A table of nodes and lines that are out, beside those that are switched off.',
      picks: 'file',
    }),
  }),
  report: {
    rank: 6,
    topic: 'Who loses power',
    caveat: 'This is the least loss that these outages allow. Voltage collapse or a cascade would add to it.',
    leavesOut: ['redispatch'],
    usual: (grid) => (hasSupply(grid) && outagesOf(grid) ? {} : undefined),
    compared: true,
  },
  async run(context, choices) {
    const setting = await supplySetting(context, choices)
    const { grid, network, model, unit } = setting
    const damage = choices.damage ? [await damageIn(context, choices.damage, grid)] : []
    const { supply, intact } = await withSolver(() => supplyBeforeAndAfter(setting, damage[0]))
    const { share, unserved } = supply
    const assets = assetsInWords(outagesAsJobs(grid, 0), ...damage)
    const regions = regionReport(setting, share)
    const priority = priorityReport(setting, share, (node) => `${percent(share[node])} lost`)
    const redispatch =
      network.flows && supply.dispatch && dispatchReport(grid, network.flows, supply.dispatch)

    return {
      headline: headlineOf(setting, supply, assets),
      notes: [
        ...(intact !== supply && intact.unserved > 0
          ? [
              `The intact grid already leaves ${amountInWords(setting, intact.unserved)} unserved, which is included.`,
            ]
          : []),
        ...priority.notes,
        ...(regions?.note ? [regions.note] : []),
        ...(redispatch?.notes ?? []),
        ...setting.notes,
      ],
      summary: {
        model,
        ...lossJson(setting, supply),
        loadMw: unit === 'MW' ? total(network.load) : null,
        customers: network.customers ? total(network.customers) : null,
        customersEstimated: setting.isEstimate,
        intact: lossJson(setting, intact),
        ...redispatch?.summary,
        regions: regions?.summary,
        prioritySites: priority.summary,
      },
      findings: () => ({
        figures: lossFigures(setting, supply),
        nothingFound: unserved === 0,
        evidence: regions ? { layer: 'regions', table: 'regions' } : undefined,
        regions: regions?.findings,
        failure: damage[0] && { name: 'Damage', changes: jobsAsChanges(grid, damage[0]) },
      }),
      tables: () => [
        nodeTable(setting, share),
        ...(regions ? [regions.table()] : []),
        ...priority.tables,
        ...(redispatch?.tables() ?? []),
      ],
      figures: () => ({
        charts: [],
        layers: [
          lossLayer(setting, share, damage),
          ...(regions?.layers() ?? []),
          ...(redispatch ? [redispatch.layer()] : []),
        ],
        actions: assets
          ? [
              {
                label: 'Plan the repairs',
                study: 'restore',
                parameters: { ...choices, repairHours: 24 } as Record<string, Json>,
              },
            ]
          : [],
      }),
    }
  },
})
