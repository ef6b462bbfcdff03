<script lang="ts">
  import type { Remote } from 'comlink'
  import * as L from 'leaflet'
  import { onMount } from 'svelte'
  import { ATLAS_CREDIT } from '../../src-main/grid/atlas'
  import type { Geometry } from '../../src-main/results/map/geometry'
  import type { MapElement } from '../../src-main/results/map/spatial-index'
  import { SURFACES } from '../../src-main/results/palette'
  import type { ElementDetails, ResultInfo } from '../../src-main/workspace/protocol'
  import { get } from '../api'
  import { exactFor } from '../inspector/exact-values'
  import { only, selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { theme } from '../state/theme.svelte'
  import { leafletBounds, GridCanvas, UNCLAMPED_MERCATOR, viewportOf, worldPoint } from './grid-canvas'
  import { startLasso } from './lasso'
  import { mapState, runQuery } from './map-state.svelte'
  import type { Drawer, LayerInfo, Picture, PointedArea } from './map-worker'
  import MapLegend from './MapLegend.svelte'
  import { startSketch } from './sketch'

  interface Props {
    drawer: Remote<Drawer>
    frame: Pick<Geometry, 'box' | 'schematic' | 'isOwnDrawing'>
    layer: string
    step: number
    /** Called with the map when it is made, and returns what to do when it goes. */
    onmap(map: L.Map): () => void
    ondescribed?(info: LayerInfo): void
  }

  let { drawer, frame, layer, step, onmap, ondescribed }: Props = $props()

  const REACH_PIXELS = 8
  const HOVER_MS = 180

  let container: HTMLElement
  let parts: { map: L.Map; canvas: GridCanvas } | undefined = $state.raw()
  let described: (LayerInfo & { layer: string }) | undefined = $state.raw()
  let crowded: string[] = $state.raw([])
  let tip: { x: number; y: number; lines: string[] } | undefined = $state.raw()
  let hovering: ReturnType<typeof setTimeout> | undefined

  const credits = $derived.by(() => {
    const { background } = mapState
    const all = [session.grid?.credit, background?.credit, background?.tiles?.credit, ATLAS_CREDIT]
    return [...new Set(all)].filter(Boolean).join(' · ')
  })

  const picture: Picture = $derived({
    layer,
    step,
    theme: theme.current,
    selected: selection.selected,
    chosenPlace: selection.place,
    style: mapState.style,
  })

  /** An area that can be pointed at lies over the grid, and so comes before it, unless a form waits for a node or line. */
  async function areaAt(map: L.Map, place: L.LatLng): Promise<PointedArea | undefined> {
    if (selection.picker) return undefined
    return drawer.areaAt(picture, ...worldPoint(place), viewportOf(map).scale)
  }

  /** Chooses the area's row, and opens its detail. */
  async function chooseArea({ table, row, place }: PointedArea, result: ResultInfo): Promise<void> {
    if (!table) return
    selection.clear()
    selection.row = { result: result.id, table, row }
    selection.place = place
    await session.drill(result, table, row)
  }

  function elementAt(map: L.Map, place: L.LatLng): Promise<MapElement | undefined> {
    const takes = selection.picker?.takes
    const kind = takes === 'node' || takes === 'line' ? takes : undefined
    return drawer.elementAt(...worldPoint(place), REACH_PIXELS / viewportOf(map).scale, kind)
  }

  async function click(map: L.Map, place: L.LatLng): Promise<void> {
    if (selection.picker?.takes === 'area' || selection.picker?.sketch) return
    const area = await areaAt(map, place)
    if (area?.table && session.result && session.mapped === session.result)
      return chooseArea(area, session.result)
    const element = await elementAt(map, place)
    selection.selected = element ? only(element) : { nodes: [], lines: [] }
    if (element && selection.picker) selection.handTo(selection.picker)
  }

  /** The tooltip's lines: the name of the element or area at this place, and its value on the layer. */
  async function tipLinesAt(map: L.Map, place: L.LatLng): Promise<string[] | undefined> {
    const area = await areaAt(map, place)
    if (area) return [area.name, area.fact.join(': ')]
    const element = await elementAt(map, place)
    if (!element) return undefined
    const route = `elements/${element.kind}/${element.index}?${runQuery()}`
    const details = await get<ElementDetails>(route).catch(() => undefined)
    if (!details) return undefined
    const painted = await drawer.valueAt(layer, element)
    if (!painted) return [details.label]
    const fact = exactFor(painted, details) ?? painted
    return [details.label, fact.join(': ')]
  }

  function hideTip(): void {
    clearTimeout(hovering)
    hovering = undefined
    tip = undefined
  }

  function hover(map: L.Map, event: L.LeafletMouseEvent): void {
    hideTip()
    if (event.originalEvent.buttons) return
    const timer = setTimeout(async () => {
      const lines = await tipLinesAt(map, event.latlng)
      if (lines && timer === hovering) tip = { ...event.containerPoint, lines }
    }, HOVER_MS)
    hovering = timer
  }

  onMount(() => {
    const map = L.map(container, {
      crs: UNCLAMPED_MERCATOR,
      zoomSnap: 0,
      minZoom: 1,
      maxZoom: frame.schematic ? 24 : 19,
      attributionControl: false,
      wheelPxPerZoomLevel: 40,
    })
    map.fitBounds(leafletBounds(frame.box), { padding: [14, 14], maxZoom: 16 })
    if (!frame.schematic) L.control.scale({ imperial: false }).addTo(map)
    map.on('click', ({ latlng }) => click(map, latlng))
    map.on('mousemove', (event) => hover(map, event))
    map.on('mouseout movestart', hideTip)
    const leave = onmap(map)
    const canvas = new GridCanvas(map, drawer, (labels) => {
      crowded = labels
    })
    parts = { map, canvas }
    return () => {
      leave()
      hideTip()
      map.remove()
    }
  })

  $effect(() => {
    let wanted = true
    const route = layer
    // `frame` is new whenever the grid has changed, whose devices and dashed lines are in the legend.
    if (frame)
      void drawer.describe(route, theme.current, mapState.style).then((info) => {
        if (!wanted) return
        if (described?.layer !== route) ondescribed?.(info)
        described = { ...info, layer: route }
      })
    return () => {
      wanted = false
    }
  })

  $effect(() => {
    // `frame` is new whenever the grid's lines have changed.
    if (frame && described?.layer === layer) parts?.canvas.show(picture)
  })

  $effect(() => {
    const { tiles, version } = mapState.background ?? {}
    if (!parts || !tiles) return
    const options = {
      minZoom: Math.max(0, tiles.minZoom - 2),
      minNativeZoom: tiles.minZoom,
      maxNativeZoom: tiles.maxZoom,
      maxZoom: 24,
      className: 'tiles',
    }
    const shown = L.tileLayer(`/api/map/tiles/{z}/{x}/{y}?version=${version}`, options).addTo(parts.map)
    return () => void shown.remove()
  })

  $effect(() => {
    const picker = selection.picker
    if (parts && picker?.sketch) return startSketch(parts.map, picker.sketch)
    if (!parts || picker?.takes !== 'area') return
    return startLasso(parts.map, async (polygon) => {
      selection.selected = { nodes: await drawer.nodesInside(polygon), lines: [] }
      selection.handTo(picker)
    })
  })
</script>

<div
  class="view"
  aria-busy={described?.layer !== layer}
  class:picking={selection.picker}
  style:--ground={SURFACES[theme.current][frame.schematic ? 'land' : 'sea']}
>
  <div
    class="map"
    role="application"
    aria-label="Map: arrow keys pan, plus and minus zoom"
    bind:this={container}
  ></div>
  {#if described?.legends.length}<MapLegend legends={described.legends} {crowded} />{/if}
  {#if frame.schematic}
    <p class="badge schematic">
      Schematic {frame.isOwnDrawing ? 'from the file' : 'layout'}: positions are not places
    </p>
  {:else}
    <p class="credit muted clipped">{credits}</p>
  {/if}
  {#if tip}
    <p class="card tip" role="tooltip" style:left="{tip.x + 12}px" style:top="{tip.y + 14}px">
      <strong>{tip.lines[0]}</strong><br />{tip.lines[1]}
    </p>
  {/if}
</div>

<style>
  .view {
    position: relative;
    flex: 1;
    min-width: 0;
    overflow: hidden;
  }
  .map {
    position: absolute;
    inset: 0;
    z-index: 0;
    background: var(--ground);
    font: inherit;
  }
  .view :global(.tiles) {
    opacity: 0.7;
  }
  .picking .map {
    cursor: crosshair;
  }
  p {
    position: absolute;
    z-index: 1;
    pointer-events: none;
  }
  .credit {
    right: 0;
    bottom: 0;
    padding: 0 5px;
    max-width: calc(100% - 120px);
    border-top-left-radius: 4px;
    background: var(--paper);
    font-size: 10px;
  }
  .schematic {
    left: 8px;
    bottom: 8px;
  }
  .tip {
    max-width: 260px;
    padding: 3px 8px;
    font-size: 12px;
  }
  .view :global(.leaflet-bar) {
    border: 1px solid var(--rule);
  }
  .view :global(.leaflet-bar a),
  .view :global(.leaflet-control-scale-line) {
    border-color: var(--rule);
    background: var(--paper);
    color: var(--text);
    text-shadow: none;
  }
  .view :global(.leaflet-control-scale-line) {
    border-color: var(--muted);
    font-size: 10px;
  }
</style>
