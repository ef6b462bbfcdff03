import * as z from 'zod'
import { aim, effort } from '../shared/attack/parameters'
import { PUBLISHED_STRATEGIES, STRATEGY_NAMES } from '../shared/attack/strategies'
import { TARGET_KINDS } from '../shared/attack/target'

export const attackParameters = z.object({
  scenario: z
    .array(z.enum(STRATEGY_NAMES))
    .default([...PUBLISHED_STRATEGIES])
    .meta({ label: 'Strategies', help: 'How the nodes that fail are chosen.', renamedTo: 'strategy' }),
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
})

export type AttackChoices = z.output<typeof attackParameters>
