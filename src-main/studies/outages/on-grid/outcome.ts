// What an outage log says about the lines of its grid.
import type { StudyContext } from '../../study'
import type { RecordSetting } from '../analysis/setting'
import type { OutagesPart } from '../part'
import { analyseRates } from './analysis'
import { ratesActions, ratesLayers } from './figures'
import { ratesNotes } from './sentences'
import { ratesSummary } from './summary'
import { ratesTable } from './tables'

/** Undefined if no interruption can be matched to a line, which a warning then says. */
export function ratesOnGrid(context: StudyContext, setting: RecordSetting): OutagesPart | undefined {
  const rates = analyseRates(context, setting)
  if (!rates) return undefined
  return {
    notes: ratesNotes(rates),
    summary: { rates: ratesSummary(rates) },
    tables: () => [ratesTable(rates)],
    figures: () => ({ charts: [], layers: ratesLayers(rates), actions: ratesActions(rates) }),
  }
}
