import type { Outlines } from '../../grid/atlas'
import type { Layer } from '../layer'
import { colourOf, SURFACES } from '../palette'
import { areaMarks, chosenPlaceMark, type Place } from './area-marks'
import { basemapMarks, contextMarks, labelTowns, type Atlas } from './basemap-marks'
import { paintedDeviceMarks } from './feeders/device-marks'
import { equipmentMarks } from './feeders/equipment-marks'
import { faultMarks } from './feeders/fault-replay'
import { pathOfLine, projectedPoints, xNear, type Geometry } from './geometry'
import { lineMarks, pointMarks } from './grid-marks'
import { addPath, LabelPlacer, onTop, type Drawing, type Mark, type Scene } from './marks'
import { boxOf, yOfLat } from './mercator'
import { countableSpots, labelCallouts, labelNodes, overlapCounts } from './node-labels'
import { itemsIn } from './spatial-index'
import type { StyledLayer } from './style'

export interface Selected {
  nodes: number[]
  lines: number[]
}

export interface SceneOptions extends Drawing {
  atlas: Atlas
  selected?: Selected
  /** The place of the area or the table's row that the user has chosen. */
  chosenPlace?: Place
  /** The user's own GIS layers. */
  context?: Outlines[]
  /** Tiles show through, in place of land, sea and towns. */
  overTiles?: boolean
}

/** Up to this many links are a plan, and are drawn as findings. More are a grid of their own. */
const FEW_LINKS = 200

function trackMark(
  { lon, lat }: NonNullable<Layer['track']>,
  meridian: number,
  { view, theme, grain }: Drawing,
): Mark {
  const mark: Mark = { kind: 'stroke', colour: SURFACES[theme].text, size: 1.5, dashed: true, points: [] }
  const path = Array.from(lon).flatMap((east, point) => [xNear(east, meridian), yOfLat(lat[point])])
  addPath(mark.points, path, view, grain)
  return mark
}

/** A halo, to be drawn under the selected nodes and lines. */
function selectionMarks(
  geometry: Geometry,
  { nodes, lines }: Selected,
  { view, theme, grain }: Drawing,
): Mark[] {
  const colour = colourOf('ink', theme)
  const stroke: Mark = { kind: 'stroke', colour, size: 9, opacity: 0.35, points: [] }
  for (const line of lines) addPath(stroke.points, pathOfLine(geometry, line), view, grain)
  const points = nodes.flatMap((node) => [
    (geometry.x[node] - view.left) * view.scale,
    (geometry.y[node] - view.top) * view.scale,
  ])
  // A transformer has no length, and would not show without a dot.
  const start: Mark = {
    ...stroke,
    kind: 'dots',
    size: 15,
    points: lines.length === 1 ? stroke.points.slice(0, 2) : [],
  }
  if (nodes.length > 20) return [stroke, { kind: 'dots', colour, size: 9, opacity: 0.4, points }]
  return [stroke, start, { kind: 'rings', colour, size: 20, points }]
}

function linkMarks({ x, y }: Geometry, { links, emphasis }: StyledLayer, drawing: Drawing): Mark[] {
  if (!links) return []
  const { from, to } = links
  const isPlan = from.length <= FEW_LINKS
  const marks = lineMarks({ x, y, from, to }, links, drawing, { ...emphasis?.links, ringsAllShort: isPlan })
  return isPlan ? onTop(marks) : marks
}

/** The land and borders, and over them the user's own GIS layers. */
function groundMarks({ atlas, view, theme, grain, context = [], overTiles }: SceneOptions): Mark[] {
  return [...basemapMarks(atlas, view, theme, grain, overTiles), ...contextMarks(context, view, theme, grain)]
}

/** The map of one layer, with as much detail as the view can show. */
export function sceneOf(geometry: Geometry, layer: StyledLayer, options: SceneOptions): Scene {
  const { view, theme, atlas, selected, chosenPlace, overTiles } = options
  const { schematic, meridian } = geometry
  const { nodes, lines, areas, sites, track, emphasis = {}, nodeLabels } = layer
  const inView = itemsIn(geometry, boxOf(view))
  const findings = countableSpots(geometry, nodes, options, inView.nodes, emphasis.nodes?.hidden)
  const hasShadedNodes = nodes !== undefined && nodes.scale.kind !== 'classes'
  const placer = new LabelPlacer(view, [...findings])
  const [fadedNodes, ...paintedNodes] = pointMarks(geometry, nodes, options, {
    ...emphasis.nodes,
    items: inView.nodes,
  })
  labelCallouts(geometry, layer.callouts ?? [], options, placer)
  const fault = faultMarks(geometry, layer, options, placer)
  const paintedDevices = paintedDeviceMarks(geometry, layer, options, placer)
  const equipment = equipmentMarks(geometry, layer, options)
  const links = linkMarks(geometry, layer, options)
  const areaLayer =
    areas && !schematic ? areaMarks(geometry, areas, options, placer, emphasis.areas?.hidden) : []
  // Of an amount, only the greatest are findings, and a count of those would mislead.
  for (const count of hasShadedNodes ? [] : overlapCounts(findings, options)) placer.offer(count, 0)
  // In the order of drawing, from the bottom up.
  const marks = [
    ...(schematic ? [] : groundMarks(options)),
    ...(areas?.under ? areaLayer : []),
    fadedNodes,
    ...lineMarks(geometry, lines, options, { ...emphasis.lines, items: inView.lines }),
    ...(areas?.under ? [] : areaLayer),
    ...(track && !schematic ? [trackMark(track, meridian, options)] : []),
    ...(hasShadedNodes ? [] : links),
    ...(selected ? onTop(selectionMarks(geometry, selected, options)) : []),
    ...paintedNodes,
    ...equipment.sources,
    // A short link would be lost among the many dots of an amount.
    ...(hasShadedNodes ? links : []),
    ...(sites && !schematic
      ? pointMarks(projectedPoints(sites, meridian), sites, options, { ...emphasis.sites, boost: 1.2 })
      : []),
    ...equipment.devices,
    ...fault,
    ...paintedDevices,
    ...(chosenPlace && !schematic ? [chosenPlaceMark(geometry, chosenPlace, options, areas)] : []),
  ]
  if (nodeLabels)
    labelNodes(geometry, nodeLabels, findings, options, placer, inView.nodes, emphasis.nodes?.hidden)
  if (!schematic && !overTiles) labelTowns(atlas.towns, view, theme, placer)
  const { land, sea } = SURFACES[theme]
  const ground = schematic ? land : sea
  return {
    background: overTiles ? 'transparent' : ground,
    halo: land,
    marks: marks.filter(({ points }) => points.length > 0),
    labels: placer.labels,
    crowded: equipment.crowded,
  }
}
