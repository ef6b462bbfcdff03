import * as z from 'zod'
import { ISLAND_METHODS } from '../../engine/graph/islands'
import { flagParameter } from '../parameters'
import { limitParameters, modelParameters } from '../shared/power/parameters'

/** The kinds of element as the user names them, and as an `Outage` does. */
export const LOSABLE_KINDS = {
  branches: 'branches',
  generators: 'generators',
  buses: 'buses',
  'dc-lines': 'dcLines',
} as const

export const contingencyParameters = z.object({
  elements: z
    .array(z.enum(Object.keys(LOSABLE_KINDS) as (keyof typeof LOSABLE_KINDS)[]))
    .default(['branches'])
    .meta({
      label: 'Lose in turn',
      help: 'Every one of these that is in service, unless outages are listed.',
    }),
  pairs: flagParameter('Double outages (N-2)', 'Also screen every pair of branches, and solve the worst.'),
  redispatch: flagParameter(
    'Try redispatch',
    'For each outage that overloads a branch, find whether generation can be moved so that no load need be shed.',
  ),
  ...modelParameters,
  ...limitParameters,
  confirm: z.int().min(1).max(100_000).default(500).meta({
    label: 'Pairs to solve',
    help: 'How many of the pairs that overload, and of those that split the grid.',
    advanced: true,
  }),
  outages: z.array(z.string()).optional().meta({
    label: 'Only these outages',
    help: 'Such as “12”, “4-9:1”, “bus 7” or “generator 3”. A + joins what fails together.',
    picks: 'elements',
    excludes: 'outageFile',
  }),
  islands: z.enum(ISLAND_METHODS).default('union-find').meta({
    label: 'Island method',
    help: 'How the islands are found when an outage splits the grid. All give the same answer.',
    advanced: true,
  }),
  outageFile: z.string().optional().meta({
    label: 'Outage list',
    help: 'A PSS/E .con file, or a table with columns such as “branch”, “node” and “contingency”.',
    picks: 'file',
  }),
})

export type ContingencyChoices = z.output<typeof contingencyParameters>
