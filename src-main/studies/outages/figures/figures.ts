import type { Action, Figures } from '../../../results/result'
import { rareCauses } from '../../shared/record/causes'
import type { RecordAnalysis } from '../analysis/analysis'
import { isLongChain } from '../analysis/events'
import { isSmallRegion } from '../analysis/privacy'
import { plannedCauses } from '../checks/causes'
import { failedAssetsOf } from '../sentences/findings'
import { majorDayNoun } from '../sentences/names'
import { sameChoices } from '../tables/columns'
import { calendarChart, monthsChart, testChart, worstChart, yearsChart } from './charts'
import { eventChart } from './event'
import { cellLayers, regionLayerOfLog } from './layers'

function nextSteps(analysis: RecordAnalysis): Action[] {
  const { log, choices, all, normal } = analysis
  const again = (label: string, changed: Action['parameters']): Action => ({
    label,
    study: 'outages',
    parameters: { ...sameChoices(choices), ...changed },
  })
  const planned = plannedCauses(analysis)
  const hasBothWeathers = normal.interruptions > 0 && normal.interruptions < all.interruptions
  return [
    ...(planned.length > 0 && !choices.causes
      ? [again('Leave out planned work', { withoutCauses: [...(choices.withoutCauses ?? []), ...planned] })]
      : []),
    ...(analysis.logRegions && !choices.eventsByRegion && isLongChain(analysis, analysis.worstEvent)
      ? [again('Events by region', { eventsByRegion: true })]
      : []),
    ...(hasBothWeathers ? [again(`Leave out ${majorDayNoun(log)}s`, { weather: 'calm' })] : []),
    ...(analysis.cells && !choices.clustering ? [again('Measure clustering', { clustering: true })] : []),
  ]
}

export function outagesFigures(analysis: RecordAnalysis): Figures {
  const { log, causes, regions, mask } = analysis
  const rare = new Set(rareCauses(log))
  const assets = failedAssetsOf(analysis)
  const assetChart = assets && worstChart(analysis, 'assets', assets.noun, assets.breakdown, () => true)
  const [years, months] = [yearsChart(analysis), monthsChart(analysis)]
  const trend = years ?? months
  const charts = [
    calendarChart(analysis),
    trend && { ...trend, id: 'trend' },
    worstChart(analysis, 'causes', 'cause', causes, (cause) => rare.has(causes?.groups.names[cause] ?? '')),
    testChart(analysis),
    eventChart(analysis, analysis.worstEvent, 'worst-event', 'The worst event'),
    assetChart,
    worstChart(
      analysis,
      'regions',
      'region',
      regions,
      (region) => !!regions && isSmallRegion(log, regions.tallies, region, mask),
    ),
    years && months,
  ]
  return {
    charts: charts.filter((chart) => chart !== undefined),
    layers: [...cellLayers(analysis), regionLayerOfLog(analysis)].filter((layer) => layer !== undefined),
    actions: nextSteps(analysis),
  }
}
