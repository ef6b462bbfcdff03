import { InputError } from '../../errors'
import type { Grid } from '../../grid/grid'
import { isPlacesAlone } from '../../grid/supply/places'
import { option, phrase } from '../../messages'
import { cascadesQuickly } from '../shared/attack/optimised'
import { OPTIMISED_TERM } from '../shared/attack/parameters'
import { FEEDER_TERMS } from '../shared/feeders/terms'
import { lacksLines, lacksPlaces } from '../shared/needs'
import { HAZARD_TERMS } from '../shared/risk/terms'
import { TERMS } from '../shared/terms'
import { defineStudy } from '../study'
import { planAgainstAttack } from './against-attack/outcome'
import { kindOfPlan, reinforceParameters } from './parameters'
import { usualPlan } from './usual-plan'

/** Places with customers and no lines still have feeders, which can be treated against a storm. */
const hasFeedersAlone = (grid: Grid): boolean =>
  grid.lines.count === 0 && (isPlacesAlone(grid) || !lacksPlaces(grid))

export default defineStudy({
  name: 'reinforce',
  title: 'Reinforcement',
  question: 'What should be strengthened first?',
  group: 'Planning',
  order: 1,
  example: 'grid --lines 3 --max-km 100 --time 5 --out plan.csv',
  method:
    'The planner keeps many sets of nodes that break the grid, and chooses the measures that spoil most of them. Each plan is attacked again, the sets that it overlooked are added, and measures are exchanged. The result is judged by a fresh and longer optimised attack. The plan is good, but not proven best. New lines are taken as straight, with no regard to terrain or consent; on an electrical case they get standard conductors, and are put through power flow and N-1. Against an event, the plan instead takes the sites, links and new lines that cut the expected loss of supply most, one at a time, and against wind the regions whose feeders to strengthen or bury. Its gain is then measured on samples that the search never saw, or exactly on a radial grid, and again by each other set of curves. On feeders, reclosers, switches and ties go where they cut SAIDI most: every plan is tried where there are few, and otherwise measures are added and exchanged. Each trial follows every fault as the reliability study does.',
  terms: {
    Gain: 'How many more nodes an attack must remove, summed over its three levels of loss; or how much of an event’s expected loss is saved.',
    Harden: 'To protect a node, by duplication or otherwise, so that it is taken never to fail.',
    ...TERMS.connections,
    ...OPTIMISED_TERM,
    ...HAZARD_TERMS,
    ...FEEDER_TERMS,
  },
  parameters: reinforceParameters,
  lacks: (grid) => (hasFeedersAlone(grid) ? undefined : lacksLines(grid)),
  parallel: true,
  suggested: (grid) => (cascadesQuickly(grid) ? {} : { cascading: false }),
  report: {
    topic: 'What strengthening would buy',
    caveat:
      'The plan’s gain needs all its measures together, and held against a fresh attack that the planner never saw. Routes, consent and prices are not checked.',
    rank: 40,
    usual: usualPlan,
  },
  async run(context, choices) {
    const kind = kindOfPlan(context, choices)
    const lacking = kind === 'hazard' ? undefined : lacksLines(await context.grid())
    if (lacking)
      throw new InputError(
        lacking,
        phrase`Or plan against a storm, with ${option('event')} and ${option('feeders')}.`,
      )
    if (kind === 'faults')
      return (await import('./against-faults/outcome')).planAgainstFaults(context, choices)
    if (kind === 'hazard')
      return (await import('./against-hazard/outcome')).planAgainstHazard(context, choices)
    return planAgainstAttack(context, choices)
  },
})
