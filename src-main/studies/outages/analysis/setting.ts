import { inOrderOfStart } from '../../../engine/record/events'
import { hasCustomerMinutes } from '../../../engine/record/log'
import { InputError } from '../../../errors'
import type { Grid, OutageLog } from '../../../grid/grid'
import { option, phrase } from '../../../messages'
import { selectInterruptions, type LogSelection } from '../../shared/record/selection'
import type { StudyContext } from '../../study'
import type { OutagesChoices } from '../parameters'
import { logRegionsOf, type LogRegions } from './regions'
import { servedOf, type Served } from './served'

/** The interruptions that count, and whom and where they are measured against. */
export interface RecordSetting extends LogSelection {
  grid: Grid
  choices: OutagesChoices
  /** `rows` in the order of their starts. */
  ordered: Int32Array
  served?: Served
  logRegions?: LogRegions
}

export async function recordSetting(context: StudyContext, choices: OutagesChoices): Promise<RecordSetting> {
  const grid = await context.grid()
  const log = grid.log as OutageLog
  const logRegions = await logRegionsOf(context, grid, log, choices)
  if (choices.eventsByRegion && !logRegions)
    throw new InputError('The log names no regions.', phrase`Give them with ${option('regions')}.`, {
      inOption: 'eventsByRegion',
    })
  const served = hasCustomerMinutes(log)
    ? await servedOf(context, choices.customers, log, logRegions)
    : undefined
  if (choices.customers && !served)
    context.warn(
      'The log does not say how many customers each outage cut off, so there is no SAIDI or SAIFI.',
    )
  const selection = selectInterruptions(log, choices, served?.inYear)
  return { ...selection, grid, choices, ordered: inOrderOfStart(log, selection.rows), served, logRegions }
}
