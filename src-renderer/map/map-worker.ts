// Holds the grid's columns and draws them, so that the window's own thread never touches a million nodes.
import { expose, transfer } from 'comlink'
import { placeByTown, type Basemap, type Outlines, type Towns } from '../../src-main/grid/atlas'
import type { Layer, Paint, Replay } from '../../src-main/results/layer'
import { layerLegends, type Legend } from '../../src-main/results/legend'
import { areaAt, type Place } from '../../src-main/results/map/area-marks'
import type { Atlas } from '../../src-main/results/map/basemap-marks'
import { boxOfAreas, boxOfLayer } from '../../src-main/results/map/framing'
import { boxOfPath, pathOfLine, type Geometry } from '../../src-main/results/map/geometry'
import { mapSvg } from '../../src-main/results/map/map-svg'
import type { Box, Viewport } from '../../src-main/results/map/mercator'
import { layerAtStep, replayPaints } from '../../src-main/results/map/replay'
import { sceneOf, type Selected } from '../../src-main/results/map/scene'
import { elementAt, nodesInside, type MapElement } from '../../src-main/results/map/spatial-index'
import {
  styledLayer,
  type MapColumn,
  type MapStyle,
  type StyledLayer,
} from '../../src-main/results/map/style'
import { swatchIndices } from '../../src-main/results/map/swatches'
import type { Theme } from '../../src-main/results/palette'
import { formatNumber } from '../../src-main/results/sentences/phrases'
import { get } from '../api'
import { paintScene } from './paint-scene'

/** The user's style, with a route in place of each column. */
export interface StyleRequest extends MapStyle<string> {
  labels?: boolean
  /** The route of the user's own GIS layers. */
  shapes?: string
  overTiles?: boolean
}

export interface Picture {
  /** The route that serves the layer. */
  layer: string
  step: number
  theme: Theme
  selected: Selected
  chosenPlace?: Place
  style: StyleRequest
}

export interface LayerInfo {
  legends: Legend[]
  focus?: Box
  /** The map goes to the focus, wherever the user has moved it. */
  isFramed: boolean
  replay?: Omit<Replay, 'nodeStep' | 'lineStep' | 'recovery' | 'operations' | 'areaValues'> & {
    /** Each step has a caption that takes time to read, and is more than the hour. */
    tellsStory: boolean
  }
}

export interface PointedArea {
  name: string
  fact: [name: string, value: string]
  place: Place
  /** The table whose `row` describes it, if there is one. */
  table?: string
  row: number
}

const ROUTES_KEPT = 8

const atlas: Promise<Atlas> = Promise.all([get<Basemap>('atlas/basemap'), get<Towns>('atlas/towns')]).then(
  ([basemap, towns]) => ({ ...basemap, towns }),
)
const fetched = new Map<string, Promise<unknown>>()
let geometry: Geometry
let latest: { key: string; layer: StyledLayer } | undefined

/**
 * Fetches a route's data, or gives the cached copy. If its result was dropped meanwhile, `otherwise` stands in until
 * the next request.
 */
function load<T>(route: string, otherwise: T): Promise<T> {
  const data =
    fetched.get(route) ??
    get<T | null>(route).then(
      (found) => found ?? otherwise,
      () => otherwise,
    )
  fetched.delete(route)
  fetched.set(route, data)
  if (fetched.size > ROUTES_KEPT) fetched.delete([...fetched.keys()][0])
  return data as Promise<T>
}

const loadLayer = (route: string): Promise<Layer> => load(route, { id: '', title: '' })

async function withStyle(
  layer: Layer,
  { colourBy, sizeBy, filter, off, labels, hidesEquipment }: StyleRequest,
): Promise<StyledLayer> {
  const column = async (route?: string): Promise<MapColumn | undefined> =>
    route ? load(route, undefined) : undefined
  const by = await column(filter?.by)
  const style = {
    colourBy: await column(colourBy),
    sizeBy: await column(sizeBy),
    filter: by && { ...filter, by },
    off,
    hidesEquipment,
  }
  return {
    ...styledLayer(geometry, layer, style),
    nodeLabels: labels ? await load('map/names', undefined) : undefined,
  }
}

async function layerOf({ layer: route, step, style }: Picture): Promise<StyledLayer> {
  const layer = await loadLayer(route)
  const key = JSON.stringify([route, layer.replay && step, style])
  if (latest?.key === key) return latest.layer
  latest = { key, layer: await withStyle(layerAtStep(geometry, layer, step), style) }
  return latest.layer
}

const contextOf = async ({ shapes }: StyleRequest): Promise<Outlines[]> => (shapes ? load(shapes, []) : [])

function factOf({ title, scale, values }: Paint, item: number): [string, string] {
  const isNamedClass = scale.kind === 'classes' && !scale.limits
  return [title, isNamedClass ? scale.classes[values[item]].label : formatNumber(values[item])]
}

/** What a result's layer is about, unless that is the whole grid. */
function focusOf(layer: Layer): Box | undefined {
  const { areas, focus, replay } = layer
  if (areas?.framed && !focus) return boxOfAreas(geometry, areas)
  if (focus && replay?.captions) return drawer.boxOf({ nodes: [...focus], lines: [] })
  const box = boxOfLayer(geometry, layer)
  return box.every((edge, at) => edge === geometry.box[at]) ? undefined : box
}

const drawer = {
  async loadGrid(): Promise<Pick<Geometry, 'box' | 'schematic' | 'isOwnDrawing' | 'meridian'>> {
    geometry = await get('geometry')
    latest = undefined
    const { box, schematic, isOwnDrawing, meridian } = geometry
    return { box, schematic, isOwnDrawing, meridian }
  },

  async describe(route: string, theme: Theme, style: StyleRequest): Promise<LayerInfo> {
    const layer = await loadLayer(route)
    const legends = layerLegends(await withStyle(replayPaints(layer), style), theme, geometry)
    const focus = focusOf(layer)
    const isFramed = Boolean(layer.areas?.framed)
    if (!layer.replay) return { legends, focus, isFramed }
    const { stepName, lastStep, initialStep, chart, chartX, captions, readout, areaValues } = layer.replay
    // A copy, since posting a view would send the whole layer's buffer.
    return {
      legends,
      focus,
      isFramed,
      replay: {
        stepName,
        lastStep,
        initialStep,
        chart,
        chartX,
        captions,
        tellsStory: !!captions && !areaValues,
        readout: readout && { ...readout, values: Float64Array.from(readout.values) },
      },
    }
  },

  async draw(
    picture: Picture,
    view: Viewport,
    ratio: number,
  ): Promise<{ bitmap: ImageBitmap; crowded: string[] }> {
    const scene = sceneOf(geometry, await layerOf(picture), {
      ...picture,
      view,
      grain: 1,
      atlas: await atlas,
      context: await contextOf(picture.style),
      overTiles: picture.style.overTiles,
    })
    const bitmap = paintScene(scene, view.width, view.height, ratio)
    return transfer({ bitmap, crowded: scene.crowded }, [bitmap])
  },

  async svg(picture: Picture, view: Viewport): Promise<string> {
    return mapSvg(geometry, await layerOf(picture), {
      view,
      theme: 'light',
      grain: 1.5,
      atlas: await atlas,
      context: await contextOf(picture.style),
    })
  },

  elementAt: (x: number, y: number, reach: number, only?: MapElement['kind']): MapElement | undefined =>
    elementAt(geometry, x, y, reach, only, {
      nodes: latest?.layer.emphasis?.nodes?.hidden,
      lines: latest?.layer.emphasis?.lines?.hidden,
    }),

  /** The area at a point of a view with this scale. Only areas with rows, and a replay's, can be pointed at. */
  async areaAt(picture: Picture, x: number, y: number, scale: number): Promise<PointedArea | undefined> {
    const { areas, replay } = await layerOf(picture)
    if (!areas || geometry.schematic || !(areas.table || replay?.areaValues)) return undefined
    const row = areaAt(geometry, areas, x, y, scale)
    if (row < 0) return undefined
    // Only the leading areas carry a name.
    const { lon, lat, name = placeByTown((await atlas).towns, lon, lat).place } = areas.shapes[row]
    return { name, fact: factOf(areas, row), place: { lon, lat }, table: areas.table, row }
  },

  nodesInside: (polygon: number[]): number[] => nodesInside(geometry, polygon),

  boxOf: ({ nodes, lines }: Selected): Box =>
    boxOfPath([
      ...nodes.flatMap((node) => [geometry.x[node], geometry.y[node]]),
      ...lines.flatMap((line) => pathOfLine(geometry, line)),
    ]),

  /** What the layer says of a node or line, as a name and a value. */
  async valueAt(route: string, { kind, index }: MapElement): Promise<[string, string] | undefined> {
    const { replay, [`${kind}s` as const]: paint } = await loadLayer(route)
    const step = replay?.[`${kind}Step`]?.[index] ?? -1
    if (replay && !replay.captions && step >= 0) {
      const when = `${replay.stepName.toLowerCase()} ${formatNumber(step)}`
      const back = replay.recovery?.[`${kind}Back`][index] ?? -1
      return back < 0 ? ['Fails at', when] : ['Out of service', `${when} to ${formatNumber(back)}`]
    }
    if (!paint || swatchIndices(paint).swatchOf[index] < 0) return undefined
    return factOf(paint, index)
  },
}

export type Drawer = typeof drawer

expose(drawer)
