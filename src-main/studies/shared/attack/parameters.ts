import * as z from 'zod'
import { AIMS } from './target'

export const aim = z.enum(AIMS).default('connections').meta({
  label: 'Aim',
  help: 'What the attack tries to cut: connections between nodes, or the load that is served.',
})

export const effort = z.number().min(0.01).max(1000).default(1).meta({
  label: 'Search effort',
  help: 'The optimised attack’s work, as a multiple of the usual.',
  advanced: true,
})

export const OPTIMISED_TERM = {
  'Optimised attack':
    'A search for the smallest set whose loss does a given harm. What it finds is an upper bound, since a smaller set may exist.',
}
