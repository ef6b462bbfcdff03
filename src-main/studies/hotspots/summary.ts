import { edgeKm } from '../../engine/spatial/hotspots'
import type { Findings } from '../../results/findings'
import { keyFigure } from '../../results/key-figures'
import type { Answer } from '../../results/result'
import { areaShapes } from '../shared/cell-shapes'
import type { HotspotAnalysis } from './analysis'

export function hotspotsSummary({
  failed,
  resolution,
  hotspots,
  hasCorridors,
  areas,
}: HotspotAnalysis): Answer['summary'] {
  return {
    failed: failed.count,
    failedNodes: failed.sets[0].length,
    exposure: failed.repeats?.exposure.unit ?? 'nodes',
    resolution,
    cellEdgeKm: edgeKm(resolution),
    hotspots: hotspots.map(
      ({ name, lon, lat, giStar, pValue, failed, nodes, exposure, expected, cells }) => ({
        name,
        lon,
        lat,
        giStar,
        pValue,
        failed,
        nodes,
        exposure,
        expected,
        cells: cells.length,
      }),
    ),
    sets: failed.sets.length,
    [hasCorridors ? 'corridors' : 'concentrations']: areas.map(
      ({ name, lon, lat, share, meanCount, significant }) => ({
        name,
        lon,
        lat,
        ...(hasCorridors ? { share, meanNodes: meanCount } : { failed: meanCount }),
        significant,
      }),
    ),
  }
}

/** A report shows the corridors if there are any, else the hotspots, else the concentrations. */
export function hotspotsFindings({ hotspots, hasCorridors, areas }: HotspotAnalysis): Findings {
  const figures = [keyFigure('Significant hotspots', hotspots.length)]
  if (hasCorridors)
    return {
      nothingFound: false,
      evidence: { layer: 'corridors', table: 'corridors' },
      figures,
      hotspots: areaShapes(areas),
      hotspotLabel: 'Corridor',
    }
  if (hotspots.length > 0)
    return {
      nothingFound: false,
      evidence: { table: 'hotspots' },
      figures,
      hotspots: areaShapes(hotspots),
      hotspotLabel: 'Hotspot',
    }
  return {
    nothingFound: true,
    evidence: { table: 'concentrations' },
    figures,
    hotspots: areaShapes(areas),
    hotspotLabel: 'Concentration, not significant',
  }
}
