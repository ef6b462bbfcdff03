// Holds the grid's columns and draws them, so that the window's own thread never touches a million nodes.
import { expose, transfer } from 'comlink'
import type { Basemap, Towns } from '../../src-main/grid/atlas'
import type { Layer, Replay } from '../../src-main/results/layer'
import { layerLegends, type Legend } from '../../src-main/results/legend'
import type { Atlas } from '../../src-main/results/map/basemap-marks'
import { boxOfPath, pathOfLine, type Geometry } from '../../src-main/results/map/geometry'
import { mapSvg } from '../../src-main/results/map/map-svg'
import type { Box, Viewport } from '../../src-main/results/map/mercator'
import { layerAtStep, replayPaints } from '../../src-main/results/map/replay'
import { sceneOf, type Selected } from '../../src-main/results/map/scene'
import { elementAt, nodesInside, type Element } from '../../src-main/results/map/spatial-index'
import { swatchIndices } from '../../src-main/results/map/swatches'
import type { Theme } from '../../src-main/results/palette'
import { formatNumber } from '../../src-main/results/wording'
import { get } from '../api'
import { paintScene } from './paint-scene'

export interface Picture {
  /** The route that serves the layer. */
  layer: string
  step: number
  theme: Theme
  selected: Selected
}

export interface LayerInfo {
  legends: Legend[]
  focus?: Box
  replay?: Omit<Replay, 'nodeStep' | 'lineStep'>
}

const LAYERS_KEPT = 4

const atlas: Promise<Atlas> = Promise.all([get<Basemap>('atlas/basemap'), get<Towns>('atlas/towns')]).then(
  ([basemap, towns]) => ({ ...basemap, towns }),
)
const layers = new Map<string, Promise<Layer>>()
let geometry: Geometry
let replayed: { key: string; layer: Layer } | undefined

function loadLayer(route: string): Promise<Layer> {
  // A result can be replaced while its layer is being fetched; the next request draws the new one.
  const layer = layers.get(route) ?? get<Layer>(route).catch(() => ({ id: '', title: '' }))
  layers.delete(route)
  layers.set(route, layer)
  if (layers.size > LAYERS_KEPT) layers.delete([...layers.keys()][0])
  return layer
}

async function layerOf({ layer: route, step }: Picture): Promise<Layer> {
  const layer = await loadLayer(route)
  if (!layer.replay) return layer
  const key = `${route} ${step}`
  if (replayed?.key !== key) replayed = { key, layer: layerAtStep(geometry, layer, step) }
  return replayed.layer
}

const drawer = {
  async loadGrid(): Promise<Pick<Geometry, 'box' | 'schematic' | 'meridian'>> {
    geometry = await get('geometry')
    replayed = undefined
    const { box, schematic, meridian } = geometry
    return { box, schematic, meridian }
  },

  async describe(route: string, theme: Theme): Promise<LayerInfo> {
    const layer = await loadLayer(route)
    const legends = layerLegends(replayPaints(layer), theme, geometry.inService)
    if (!layer.replay)
      return { legends, focus: layer.focus && drawer.boxOf({ nodes: [...layer.focus], lines: [] }) }
    const { stepName, lastStep, initialStep, chart, readout } = layer.replay
    // A copy, since posting a view would send the whole layer's buffer.
    return {
      legends,
      replay: {
        stepName,
        lastStep,
        initialStep,
        chart,
        readout: readout && { ...readout, values: Float64Array.from(readout.values) },
      },
    }
  },

  async draw(picture: Picture, view: Viewport, ratio: number): Promise<ImageBitmap> {
    const scene = sceneOf(geometry, await layerOf(picture), {
      ...picture,
      view,
      grain: 1,
      atlas: await atlas,
    })
    const bitmap = paintScene(scene, view.width, view.height, ratio)
    return transfer(bitmap, [bitmap])
  },

  async svg(picture: Picture, view: Viewport): Promise<string> {
    return mapSvg(geometry, await layerOf(picture), { view, theme: 'light', grain: 1.5, atlas: await atlas })
  },

  elementAt: (x: number, y: number, reach: number, only?: Element['kind']): Element | undefined =>
    elementAt(geometry, x, y, reach, only),

  nodesInside: (polygon: number[]): number[] => nodesInside(geometry, polygon),

  boxOf: ({ nodes, lines }: Selected): Box =>
    boxOfPath([
      ...nodes.flatMap((node) => [geometry.x[node], geometry.y[node]]),
      ...lines.flatMap((line) => pathOfLine(geometry, line)),
    ]),

  /** What the layer says of a node or line, as a name and a value. */
  async valueAt(route: string, { kind, index }: Element): Promise<[string, string] | undefined> {
    const { replay, [`${kind}s` as const]: paint } = await loadLayer(route)
    const step = replay?.[`${kind}Step`]?.[index] ?? -1
    if (replay && step >= 0) return ['Fails at', `${replay.stepName.toLowerCase()} ${formatNumber(step)}`]
    if (!paint || swatchIndices(paint).of[index] < 0) return undefined
    const { title, scale, values } = paint
    return [
      title,
      scale.kind === 'classes' && !scale.limits
        ? scale.classes[values[index]].label
        : formatNumber(values[index]),
    ]
  },
}

export type Drawer = typeof drawer

expose(drawer)
