import { cellArea } from 'h3-js'
import { extent } from '../../engine/arrays'
import { setsAmong } from '../../engine/spatial/concentrations'
import type { Layer } from '../../results/layer'
import { capitalised } from '../../results/sentences/phrases'
import { areaShapes, cellShapes } from '../shared/cell-shapes'
import { isObserved } from '../shared/failed-set/failed-set'
import { failedPaint } from '../shared/failed-set/figures'
import { failuresNoun } from '../shared/failed-set/sentences'
import { shareOfSets, type HotspotAnalysis } from './analysis'
import type { NamedArea } from './areas'

function densityLayer({ tallies, failed }: HotspotAnalysis): Layer {
  const cells = Object.keys(tallies).filter((cell) => tallies[cell].failed > 0)
  const values = cells.map((cell) => (100 * tallies[cell].failed) / cellArea(cell, 'km2'))
  const [min, max] = values.length ? extent(values) : [0, 0]
  return {
    id: 'density',
    title: 'Density',
    areas: {
      title: `${capitalised(failuresNoun(failed))} per 100 km²`,
      observed: isObserved(failed) || undefined,
      values,
      scale:
        max > 30 * min ? { kind: 'sequential', min, max, log: true } : { kind: 'sequential', min: 0, max },
      shapes: cellShapes(cells),
    },
  }
}

function areaPaint(areas: NamedArea[], noun: string): Layer['areas'] {
  if (areas.length === 0) return undefined
  const classes = [
    { label: `${noun}, not significant`, colour: 'orange' },
    { label: `${noun} and hotspot`, colour: 'purple' },
  ] as const
  return {
    title: 'Areas',
    shapes: areaShapes(areas),
    values: areas.map(({ significant }) => Number(significant)),
    scale: {
      kind: 'classes',
      classes: classes.slice(0, areas.some(({ significant }) => significant) ? 2 : 1),
    },
  }
}

function corridorLayers({ failed, visits, areas }: HotspotAnalysis): Layer[] {
  const limits = [0.25, 0.75]
  const classes = [
    { label: 'Small: under 25%', colour: 'red', weight: 0.8 },
    { label: 'Middle: 25 to 75%', colour: 'red', weight: 1.5 },
    { label: 'Large: over 75% of sets', colour: 'red', weight: 2.3 },
  ] as const
  return [
    {
      id: 'corridors',
      title: 'Corridors',
      areas: areaPaint(areas, 'Corridor'),
      nodes: {
        title: 'Nodes attacked',
        values: shareOfSets(failed).map((share) => share || NaN),
        scale: { kind: 'classes', classes: [...classes], limits },
      },
    },
    {
      id: 'cells',
      title: 'How often each cell is attacked',
      areas: {
        title: 'Share of sets (%)',
        values: Array.from(visits.values(), (inside) => (100 * setsAmong(inside)) / failed.sets.length),
        scale: { kind: 'sequential', min: 0, max: 100 },
        shapes: cellShapes([...visits.keys()]),
      },
    },
  ]
}

/** Shows the hotspots or, where there are none, the concentrations. */
function hotspotLayer({ failed, hotspots, areas }: HotspotAnalysis): Layer {
  const layer = { id: 'hotspots', nodes: failedPaint(failed) }
  if (hotspots.length === 0)
    return { ...layer, title: 'Concentrations', areas: areaPaint(areas, 'Concentration') }
  return {
    ...layer,
    title: 'Hotspots',
    areas: {
      title: 'Hotspot strength (Gi*)',
      observed: isObserved(failed) || undefined,
      values: hotspots.map(({ giStar }) => giStar),
      scale: { kind: 'sequential', min: 0, max: hotspots[0].giStar },
      shapes: areaShapes(hotspots),
    },
  }
}

export function hotspotsLayers(analysis: HotspotAnalysis): Layer[] {
  const { hasCorridors, hotspots } = analysis
  const layers = hasCorridors ? corridorLayers(analysis) : []
  if (!hasCorridors || hotspots.length > 0) layers.push(hotspotLayer(analysis), densityLayer(analysis))
  return layers
}
