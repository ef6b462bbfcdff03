import * as z from 'zod'
import { flagParameter } from '../../parameters'
import { aim } from '../../shared/attack/parameters'
import type { Currency } from '../../shared/currency'

export const MOST_MEASURES = 100

const count = z.int().min(0).max(MOST_MEASURES).optional()
const price = z.number().positive().optional()

export const attackPlanParameters = {
  lines: count.meta({ label: 'New lines', help: 'The most new lines to add.' }),
  maxKm: z.number().positive().optional().meta({
    label: 'Longest line',
    unit: 'km',
    help: 'Measured straight. By default, the length that 95% of the grid’s own lines keep within, 100 km against an event, or 1 km for a tie.',
  }),
  nodes: count.meta({
    label: 'Nodes to harden',
    help: 'The most nodes to protect so that they cannot fail.',
  }),
  aim,
  time: z.number().min(1).max(86_400).optional().meta({
    label: 'Search time',
    unit: 's',
    help: 'Sets the work: about this long on two idle cores. By default from 15 to 60, by the size of the grid.',
  }),
  budget: price.meta({
    label: 'Budget',
    help: 'Choose the best mix that costs no more than this.',
    advanced: true,
  }),
  costPerKm: price.meta({
    label: 'Cost per km',
    fold: 'Prices',
    help: 'Of a new line or tie.',
    advanced: true,
  }),
  costPerNode: price.meta({
    label: 'Cost per node',
    fold: 'Prices',
    help: 'Of hardening one.',
    advanced: true,
  }),
  plan: z.string().optional().meta({
    label: 'Own measures',
    help: 'A table with from and to, or node, to judge and to build on.',
    picks: 'file',
    advanced: true,
  }),
  cascading: z.boolean().default(true).meta({
    label: 'Cascading attack too',
    help: 'Also judge each measure by the cascading attack, which is slow on a large mesh.',
    advanced: true,
  }),
  simplePlans: flagParameter(
    'Compare with simple plans',
    'Also judge plans chosen at random, by degree and by betweenness.',
    true,
  ),
}

export type AttackPlanChoices = z.output<z.ZodObject<typeof attackPlanParameters>> & Currency
