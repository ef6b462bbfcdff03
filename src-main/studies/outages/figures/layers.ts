import { extent, gather } from '../../../engine/arrays'
import { hasCustomerMinutes } from '../../../engine/record/log'
import type { Layer, Scale, Shape } from '../../../results/layer'
import { cellShapes } from '../../shared/cell-shapes'
import { amountPaint, regionAreas } from '../../shared/supply/figures'
import type { RecordAnalysis } from '../analysis/analysis'
import { lossIn } from '../analysis/groups'
import { isTooSmallToShow } from '../analysis/privacy'
import { lossNoun } from '../sentences/names'
import { withheldRows } from '../tables/columns'

/** So many hotspots frame the close view. */
const NEAREST_VIEW = 10

/** Counts that span orders of magnitude get a logarithmic scale. It covers the top three, so that the worst stand out. */
export function countScale(values: ArrayLike<number>): Scale {
  const [least, max] = extent(values)
  const min = Math.max(1, least, Number((max / 1000).toPrecision(1)))
  return max > 30 * min
    ? { kind: 'sequential', min, max, log: true }
    : { kind: 'sequential', min: 0, max: Math.max(1, max) }
}

export function cellLayers({ log, cells, hotspots, mask }: RecordAnalysis): Layer[] {
  if (!cells) return []
  const { groups, tallies, ranking } = cells
  // The map has no room for a bearing, or for one name twice.
  const names = hotspots.map(({ feeder, town }) => feeder ?? town)
  const labels = names.map((name, rank) =>
    names.indexOf(name) === rank ? `${rank + 1}. ${name}` : `${rank + 1}`,
  )
  const ids = Array.from(ranking, (cell) => groups.names[cell])
  const shapes = cellShapes(ids).map((shape, rank): Shape => ({ ...shape, name: labels.at(rank) }))
  const withheld = withheldRows(ranking, (cell) => isTooSmallToShow(tallies, cell, mask))
  const layer = (id: string, title: string, legend: string, sums: Float64Array): Layer => {
    const values = gather(sums, ranking)
    const scale = countScale(values)
    return {
      id,
      title,
      areas: { title: legend, values, scale, shapes, withheld, table: 'cells', observed: true },
    }
  }
  const hours = tallies.customerMinutes.map((minutes) => minutes / 60)
  const whole = layer(
    'hotspots',
    'Hotspots',
    log.customers ? 'Customers cut off' : 'Outages',
    tallies.customers,
  )
  return [
    whole,
    {
      id: 'worst',
      title: 'The worst places',
      areas: whole.areas && { ...whole.areas, framed: NEAREST_VIEW },
    },
    layer('hours', 'Time without power', hasCustomerMinutes(log) ? 'Customer-hours' : 'Hours out', hours),
    ...(log.customers ? [layer('outages', 'Number of outages', 'Outages', tallies.interruptions)] : []),
  ]
}

export function regionLayerOfLog({
  log,
  regions,
  logRegions,
  yearsCovered,
}: RecordAnalysis): Layer | undefined {
  if (!regions || !logRegions?.outlines) return undefined
  const { outlines, names, customers } = logRegions
  const isPerCustomer = customers && hasCustomerMinutes(log)
  const values = isPerCustomer
    ? customers.map((count, region) => regions.tallies.customerMinutes[region] / count / yearsCovered || 0)
    : regions.share.map((share) => 100 * share)
  const legend = isPerCustomer
    ? `Minutes a customer${yearsCovered > 1 ? ' a year' : ''}`
    : `Share of the ${lossNoun(log)} (%)`
  const paint = { ...amountPaint(legend, values), observed: true }
  const importance = isPerCustomer ? values : lossIn(log, regions.tallies)
  return { id: 'regions', title: 'Regions', areas: regionAreas(outlines, names, paint, importance) }
}
