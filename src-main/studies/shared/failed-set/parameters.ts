import * as z from 'zod'
import { flagParameter, withMeta } from '../../parameters'
import { aim, effort } from '../attack/parameters'
import { STRATEGY_NAMES } from '../attack/strategies'
import { recordParameters } from '../record/matching/parameters'

const IN_PLACE_OF_ATTACK = ['failed', 'recorded']

export const failedParameters = {
  ...withMeta(
    { recorded: flagParameter('Recorded failures', 'Study the outage log that was opened with the grid.') },
    { filtersLog: true, excludes: 'failed' },
  ),
  failed: z.string().optional().meta({
    label: 'Node list or log',
    help: 'An outage log, or a table whose “node” column lists outages, alarms or a study’s result. Without either, an attack is run.',
    picks: 'file',
  }),
  ...withMeta(
    { countOnce: flagParameter('Count each node once', 'However often it is listed, or has failed.', true) },
    { onlyWith: IN_PLACE_OF_ATTACK },
  ),
  scenario: z.enum(STRATEGY_NAMES).default('cascading').meta({
    label: 'Strategy',
    help: 'The strategy of the attack whose nodes are studied.',
    unusedWith: IN_PLACE_OF_ATTACK,
    renamedTo: 'strategy',
  }),
  aim: aim.meta({ ...aim.meta(), unusedWith: IN_PLACE_OF_ATTACK, advanced: true }),
  level: z.number().gt(0).max(1).default(0.9).meta({
    label: 'Up to loss',
    help: 'The share of connections or of load cut at which that attack stops.',
    unusedWith: IN_PLACE_OF_ATTACK,
  }),
  effort: effort.meta({ ...effort.meta(), unusedWith: IN_PLACE_OF_ATTACK }),
  ...withMeta(recordParameters, { onlyWith: IN_PLACE_OF_ATTACK, advanced: true }),
}

export type FailedChoices = z.output<z.ZodObject<typeof failedParameters>>
