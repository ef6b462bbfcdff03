import { FEEDER_TERMS } from '../shared/feeders/terms'
import { usualRates } from '../shared/kind-of-grid'
import { lacksLines } from '../shared/needs'
import { ordinaryFaults } from '../shared/record/causes'
import { warnOfIdleChoices } from '../shared/record/matching/parameters'
import { defineStudy } from '../study'
import { analyseReliability } from './analysis'
import { recordFinding, refutesRates } from './beside-record/sentences'
import { recordSummary } from './beside-record/summary'
import { reliabilityParameters } from './parameters'
import { reliabilitySentences } from './sentences'
import { reliabilityFindings, reliabilitySummary } from './summary'
import { reliabilityTables } from './tables'

export default defineStudy({
  name: 'reliability',
  title: 'Reliability',
  question: 'Who loses how many minutes a year, and to which faults?',
  group: 'Failure',
  order: 0.7,
  example: 'feeder --failures-per-km 0.05 --repair-hours 4 --out nodes.csv',
  method:
    'Lasting faults are taken one at a time, each at its yearly rate. A fault trips the nearest breakers or fuses towards the sources, or the next ones if those stick. As soon as the devices round it can be operated, it is cut out, and whoever can reach a source again is fed back, through ties if need be and as far as the ratings allow. The rest wait for the repair. The sums are exact, not sampled. Voltages are not checked, and passing faults, overlapping faults, planned work and storms are left out. If the grid has an outage log, its interruptions are set beside the prediction, feeder by feeder.',
  terms: FEEDER_TERMS,
  parameters: reliabilityParameters,
  needsNoImpedances: true,
  lacks: lacksLines,
  suggested: ({ log }) => (log ? ordinaryFaults(log) : {}),
  report: {
    rank: 5,
    topic: 'Minutes lost in an ordinary year',
    caveat:
      'These are means over many years, at the failure rates that were given. Storms and planned work come on top of them.',
    covers: 'faults',
    usual: usualRates,
    compared: true,
  },
  async run(context, choices) {
    if (choices.faultLine !== undefined || choices.faultNode !== undefined) {
      const { watchFault } = await import('./one-fault/outcome')
      return watchFault(context, choices)
    }
    const analysis = await analyseReliability(context, choices)
    const { log } = analysis.setting.grid
    if (!log) warnOfIdleChoices(context, choices, 'Open one together with the grid.')
    const record =
      log && (await (await import('./beside-record/analysis')).compareWithRecord(context, analysis, log))
    return {
      ...reliabilitySentences(analysis, record),
      summary: { ...reliabilitySummary(analysis), record: record && recordSummary(record) },
      findings: () => ({
        ...reliabilityFindings(analysis),
        // The record is of the grid as it stands, so it is no test of a scenario.
        further: record && context.changes().length === 0 ? [recordFinding(record, choices)] : undefined,
        refutesRates: record && context.changes().length === 0 && refutesRates(record),
      }),
      tables: () => reliabilityTables(analysis, record),
      figures: async () => (await import('./figures')).reliabilityFigures(analysis, record),
    }
  },
})
