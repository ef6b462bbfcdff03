import * as z from 'zod'
import { SUPPLY_MODELS } from '../../../engine/supply/network'
import { currencyParameters } from '../currency'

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
    help: 'A column of the regions’ file, whose counts are spread over each region’s nodes as an estimate; or of places without a grid.',
    lists: 'region columns',
    advanced: true,
  }),
}

export type SupplyChoices = z.output<z.ZodObject<typeof supplyParameters>>

export const priceParameters = {
  lostLoadValue: z.number().min(0).optional().meta({
    label: 'Value of lost load',
    fold: 'Prices',
    unit: 'per MWh',
    help: 'What a MWh that is not served costs, in your currency. By default 10,000, which is an assumption.',
    advanced: true,
  }),
  crewCost: z.number().min(0).optional().meta({
    label: 'Cost of repair',
    fold: 'Prices',
    unit: 'per crew hour',
    help: 'What an hour of one crew’s work costs, with its materials. By default 500, which is an assumption.',
    advanced: true,
  }),
  ...currencyParameters,
}
