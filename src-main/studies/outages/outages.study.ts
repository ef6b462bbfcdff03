import { FEEDER_TERMS } from '../shared/feeders/terms'
import { defineStudy, type Outcome } from '../study'
import { analyseRecord } from './analysis/analysis'
import { recordSetting } from './analysis/setting'
import { checkLog } from './checks/checks'
import { outagesParameters, suggestedCells } from './parameters'
import { withPart } from './part'
import { outagesSentences } from './sentences/sentences'
import { outagesFindings, outagesSummary } from './summary'

const { SAIDI, SAIFI, CAIDI } = FEEDER_TERMS

export default defineStudy({
  name: 'outages',
  title: 'Outage record',
  question: 'Where, when and why did the grid really fail?',
  group: 'Failure',
  order: 0.1,
  example: 'log.csv --customers 41000 --timezone Europe/London --out years.csv',
  method:
    'Nothing is simulated: the rows of the log are added up. An outage of five minutes or less is counted apart, and any other belongs to the day on which it began. The indices and major event days follow IEEE 1366. Outages that overlap in time make an event, where none counts as lasting over three hours. The map ranks hexagonal cells by the customers who were cut off there, without smoothing, and is tested by ranking them before the last year and seeing what the worst tenth lost in it. Much of such a map only shows where people live.',
  terms: {
    SAIFI,
    SAIDI,
    CAIDI,
    'Major event day':
      'A day, usually of storm, whose SAIDI lies far above that of the ordinary days of the five years before.',
    'Customer-minutes': 'The minutes without supply, summed over all who were cut off.',
  },
  parameters: outagesParameters,
  takesLogAlone: true,
  needsNoImpedances: true,
  lacks: ({ log }) =>
    log
      ? undefined
      : 'There is no outage log. Open one, alone or with this grid: a table with a start and an end for each outage. If you gave one, name those two among its column roles.',
  suggested: suggestedCells,
  report: {
    rank: 1,
    topic: 'What the record shows',
    leavesOut: ['cells', 'days', 'months', 'checks', 'interruptions'],
    most: { charts: 7, tables: 8 },
    usual: () => ({}),
  },
  async run(context, choices) {
    const setting = await recordSetting(context, choices)
    if (choices.event) return (await import('./one-part/event')).replayEvent(setting, choices.event)
    if (choices.cell ?? choices.feeder ?? choices.substation)
      return (await import('./one-part/listing')).listInterruptions(setting)
    const analysis = analyseRecord(setting)
    const checks = checkLog(analysis)
    const outcome: Outcome = {
      ...outagesSentences(analysis, checks),
      observed: true,
      summary: outagesSummary(analysis, checks),
      findings: () => outagesFindings(analysis, checks),
      tables: async () => (await import('./tables/tables')).outagesTables(analysis, checks),
      figures: async () => (await import('./figures/figures')).outagesFigures(analysis),
    }
    const rates =
      setting.grid.lines.count > 0
        ? (await import('./on-grid/outcome')).ratesOnGrid(context, setting)
        : undefined
    const clustering = choices.clustering
      ? await (await import('./clustering/outcome')).clusteringOfLog(context, setting)
      : undefined
    return withPart(withPart(outcome, rates), clustering, true)
  },
})
