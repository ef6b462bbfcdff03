// What `supply`, `restore` and `hazard` share: the model, the sources, the demand and the regions.
import * as z from 'zod'
import { total } from '../../../engine/arrays'
import {
  SOLVER_FAILURE,
  SUPPLY_MODELS,
  type SupplyModel,
  type SupplyNetwork,
} from '../../../engine/supply/network'
import { InputError } from '../../../errors'
import type { RegionRows } from '../../../formats/regions/regions'
import { plainName } from '../../../formats/table/column-names'
import { textAt } from '../../../grid/columns/text-column'
import type { Grid } from '../../../grid/grid'
import { nodeId, nodesById } from '../../../grid/lookup'
import { lacksElectrical } from '../../../grid/supply/electrical-model'
import {
  fullestModel,
  hasSources,
  nodeSupply,
  supplyNetwork,
  type DemandUnit,
} from '../../../grid/supply/supply-network'
import { option, phrase } from '../../../messages'
import { counted, formatNumber, listed } from '../../../results/sentences/phrases'
import { tableSettings, type StudyContext } from '../../study'
import { regionsOf, spreadOverNodes, type Regions } from './regions'

export const supplyParameters = {
  model: z.enum(SUPPLY_MODELS).optional().meta({
    label: 'Supply model',
    help: '“connected” needs a source, “balance” its capacity, and “dispatch” the ratings too.',
  }),
  sources: z.array(z.string()).optional().meta({
    label: 'Sources',
    help: 'Unlimited ones, beside the grid’s own.',
    picks: 'nodes',
  }),
  priority: z.array(z.string()).optional().meta({
    label: 'Priority sites',
    help: 'Hospitals and the like, beside a node column “priority”.',
    picks: 'nodes',
  }),
  regions: z.string().optional().meta({
    label: 'Regions',
    help: 'Named polygons in any GIS format. By default, the nodes’ region column.',
    picks: 'file',
  }),
  population: z.string().optional().meta({
    label: 'Column of people or customers',
    help: 'A column of the regions’ file, whose counts are spread over each region’s nodes as an estimate.',
    advanced: true,
  }),
}

export type SupplyChoices = z.output<z.ZodObject<typeof supplyParameters>>

export const SUPPLY_TERMS = {
  Source: 'A node with generating capacity, or one where the grid is fed from outside.',
  Shed: 'Load that is not served.',
  Redispatch: 'Changing what the generators give, so that no line is beyond its rating.',
}

const MODEL_NOTES: Record<SupplyModel, string> = {
  connected:
    'The model is “connected”: a node is served while its island holds a source, whatever the capacities and ratings.',
  balance:
    'The model is “balance”: each island is served as far as its capacity goes. It checks no rating, so its loss is a lower bound.',
  dispatch:
    'The model is “dispatch”: the best redispatch within the ratings. It is optimistic, since every plant can give its full capacity, nothing cascades, and every island survives.',
}

export interface Setting {
  grid: Grid
  model: SupplyModel
  network: SupplyNetwork
  unit: DemandUnit
  /** What `network.customers` counts, and whether it was spread from regions. */
  people: 'customers' | 'people'
  isEstimate: boolean
  regions?: Regions
  priority: Int32Array
  /** What the result must say of its model and data. */
  notes: string[]
  /** The same model, sources and customers on this grid after other changes. */
  networkOf(grid: Grid): SupplyNetwork
}

function modelFor(grid: Grid, asked: SupplyModel | undefined): SupplyModel {
  if (!asked || asked === 'connected') return asked ?? fullestModel(grid)
  const lacking =
    nodeSupply(grid).unit === 'MW'
      ? asked === 'dispatch' && lacksElectrical(grid)
      : 'This grid has no load in MW. Add a load_mw column, or a table of loads.'
  if (!lacking) return asked
  throw new InputError(lacking, phrase`Or choose ${option('model', fullestModel(grid))}.`, {
    inOption: 'model',
  })
}

/** These nodes, and those that a column marks. */
export function prioritySites(grid: Grid, ids: string[] = []): Int32Array {
  const sites = new Set(nodesById(grid, ids, 'priority'))
  const marks = grid.nodes.attributes.find(({ name }) =>
    /^(is)?priority(site)?$/.test(plainName(name)),
  )?.values
  for (let node = 0; marks && node < grid.nodes.count; node++)
    if ('offsets' in marks ? !/^(|0|no?|false|none)$/i.test(textAt(marks, node).trim()) : marks[node] > 0)
      sites.add(node)
  return Int32Array.from(sites)
}

async function regionRows(
  context: StudyContext,
  { regions, population }: SupplyChoices,
): Promise<RegionRows | undefined> {
  if (regions)
    return (await import('../../../formats/regions/regions')).readRegions(
      regions,
      population,
      tableSettings(context),
    )
  if (!population) return undefined
  throw new InputError(
    phrase`${option('population')} names a column of the regions’ file.`,
    phrase`Give that file with ${option('regions')}.`,
  )
}

export async function supplySetting(context: StudyContext, choices: SupplyChoices): Promise<Setting> {
  const grid = await context.grid()
  const sources = nodesById(grid, choices.sources ?? [], 'sources')
  if (sources.length === 0 && !hasSources(grid) && !grid.sources?.capacityMw.some((mw) => mw > 0))
    throw new InputError(
      'This grid has no source of power.',
      phrase`Name its sources with ${option('sources')}, add a capacity_mw or is_source column to its nodes, or add a table of generators.`,
    )
  const model = modelFor(grid, choices.model)
  const { unit: ownUnit, loadMw, negativeLoads, customers: own } = nodeSupply(grid)
  const notes = [MODEL_NOTES[model]]
  if (negativeLoads.length > 0) {
    const ids = negativeLoads.slice(0, 3).map((node) => nodeId(grid, node))
    const rule = `The load is negative at ${counted(negativeLoads.length, 'node')}, and counts as capacity there`
    if (grid.electrical) notes.push(`${rule}.`)
    else context.warn(`${rule}: ${listed(ids, 3, negativeLoads.length)}.`)
  }

  const rows = await regionRows(context, choices)
  const regions = regionsOf(grid, rows, context.warn)
  const spread = regions && rows?.counts && spreadOverNodes(regions, rows, loadMw)
  const people =
    spread && /pop|people|inhab|einw|habit/i.test(choices.population ?? '') ? 'people' : 'customers'
  if (spread) {
    if (total(spread.customers) === 0)
      throw new InputError(
        `“${choices.population}” counts nobody in a region that has a node.`,
        'Check the column, and the regions’ names.',
        { file: rows.file },
      )
    const unplaced =
      spread.unplaced > 0
        ? ` Another ${formatNumber(spread.unplaced, 0)} are in regions without a node, and are left out.`
        : ''
    notes.push(
      `The counts of ${people} are an estimate: each region’s “${choices.population}” is spread over its nodes by their load.${unplaced}`,
    )
  } else if (!own) {
    const likely = rows?.header.find((title) => /customer|popul/i.test(title))
    if (likely)
      context.warn(
        phrase`To count people too, spread the regions’ own figures with ${option('population', likely)}.`,
      )
  }
  const unit = spread && ownUnit === 'nodes' ? 'customers' : ownUnit
  if (unit === 'nodes') {
    const note =
      'This grid has no demand, so nodes are counted. Add load_mw or customers to its nodes, or a table of loads.'
    notes.push(note)
    context.warn(note)
  }

  function networkOf(changed: Grid): SupplyNetwork {
    const network = supplyNetwork(changed, model, sources)
    if (!spread) return network
    return { ...network, customers: spread.customers, load: unit === 'MW' ? network.load : spread.customers }
  }
  const priority = prioritySites(grid, choices.priority)
  return {
    grid,
    model,
    network: networkOf(grid),
    unit,
    people,
    isEstimate: !!spread,
    regions,
    priority,
    notes,
    networkOf,
  }
}

/** Runs work that may need the solver, and words its failure. */
export async function withSolver<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work()
  } catch (error) {
    if (!(error instanceof Error) || error.message !== SOLVER_FAILURE) throw error
    throw new InputError(
      'The solver found no dispatch, so the loss is unknown. Reactances that cancel each other, or that lie many powers of ten apart, can cause this.',
      phrase`Check the branches’ x, or choose ${option('model', 'balance')} for a lower bound.`,
      { code: 'cannot-run' },
    )
  }
}
