<script lang="ts">
  import { wrap } from 'comlink'
  import { onDestroy, onMount, tick, untrack } from 'svelte'
  import { xNear } from '../../src-main/results/map/geometry'
  import { yOfLat } from '../../src-main/results/map/mercator'
  import { savePng, saveSvg } from '../api'
  import { activity } from '../state/activity.svelte'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { leafletBounds, viewportOf } from './grid-canvas'
  import LayerPanel from './LayerPanel.svelte'
  import { LinkedMaps } from './linked-maps'
  import { mapState, routeOfLayer } from './map-state.svelte'
  import type { Drawer, LayerInfo } from './map-worker'
  import MapView from './MapView.svelte'
  import ReplayBar from './ReplayBar.svelte'

  let { revision }: { revision: number } = $props()

  const worker = new Worker(new URL('./map-worker.ts', import.meta.url), { type: 'module' })
  const drawer = wrap<Drawer>(worker)
  mapState.drawer = drawer
  worker.onerror = () =>
    activity.report(new Error('The map could not be drawn. Close the grid and open it again.'))
  onDestroy(() => {
    worker.terminate()
    // The next grid's pane may have taken over already.
    if (mapState.drawer !== drawer) return
    mapState.drawer = undefined
    mapState.replay = undefined
    mapState.maps = undefined
  })

  let frame: Awaited<ReturnType<Drawer['loadGrid']>> | undefined = $state.raw()
  let maps: LinkedMaps | undefined = $state.raw()

  let showsPanel = $state(false)

  onMount(() => mapState.reset())

  // Derived, so that the grid is fetched again only when the number changes, and not with each new state.
  const shownRevision = $derived(revision)
  const layers = $derived(session.mapped?.layers ?? [])
  const layer = $derived(routeOfLayer(session.layerId))
  const isStyled = $derived(
    !!(mapState.choices.filterBy || mapState.choices.colourBy || mapState.choices.sizeBy),
  )
  const besideId = $derived(layers.find(({ id }) => id === session.layerId)?.beside)
  const beside = $derived(layers.find(({ id }) => id === besideId))

  $effect(() => {
    if (!shownRevision) return
    drawer.loadGrid().then((loaded) => {
      maps ??= new LinkedMaps(leafletBounds(loaded.box), mapState.restored.place)
      mapState.maps = maps
      frame = loaded
    }, activity.report)
  })

  $effect(() => {
    const { target } = selection
    if (target) void untrack(() => reveal(target))
  })

  // Another study's findings may lie anywhere.
  const shownStudy = $derived(session.result?.study)
  $effect(() => {
    if (shownStudy) untrack(() => maps?.leaveRevealed())
  })

  async function reveal(target: NonNullable<typeof selection.target>): Promise<void> {
    if (!frame) return
    if ('nodes' in target) return maps?.reveal(await drawer.boxOf(target))
    const [west, south, east, north] =
      'box' in target ? target.box : [target.lon, target.lat, target.lon, target.lat]
    maps?.reveal(
      [xNear(west, frame.meridian), yOfLat(north), xNear(east, frame.meridian), yOfLat(south)],
      'box' in target,
    )
  }

  function ondescribed({ replay, focus, isFramed }: LayerInfo): void {
    mapState.off = []
    // A replay that tells a story plays by itself, unless a project is being put back as it was left.
    mapState.isPlaying = !!replay?.tellsStory && mapState.restored.step === undefined
    const isForced = focus && (isFramed || mapState.isPlaying)
    // The legend is drawn first, since the view keeps clear of it.
    void tick().then(() => (isForced ? maps?.frame(focus) : maps?.focus(focus)))
    mapState.replay = replay
    session.step = mapState.isPlaying ? 0 : (mapState.restored.step ?? replay?.initialStep ?? 0)
    mapState.restored = {}
  }

  function togglePanel(): void {
    showsPanel = !showsPanel
  }

  async function save(format: 'svg' | 'png'): Promise<void> {
    const picture = {
      layer,
      step: session.step,
      theme: 'light',
      selected: selection.selected,
      style: mapState.style,
    } as const
    if (!maps) return
    const svg = await drawer.svg(picture, viewportOf(maps.first))
    await (format === 'svg' ? saveSvg : savePng)(`${session.shown?.study ?? 'grid'}-map`, svg)
  }
</script>

<section aria-label="Map">
  <div class="maps">
    {#if frame && maps}
      <MapView {drawer} {frame} {layer} step={session.step} onmap={maps.add} {ondescribed} />
      {#if beside}
        <MapView {drawer} {frame} layer={routeOfLayer(beside.id)} step={session.step} onmap={maps.add} />
        <p class="card title">{beside.title}</p>
      {/if}
      <div class="row tools">
        <button onclick={() => maps?.showAll()}>Fit</button>
        <button onclick={() => save('svg').catch(activity.report)}>Save map</button>
        <button title="Save the map as a PNG picture" onclick={() => save('png').catch(activity.report)}>
          PNG
        </button>
      </div>
      <div class="row layers">
        <button aria-expanded={showsPanel} class:styled={isStyled} onclick={togglePanel}> Layers </button>
        {#if layers.length > 0}
          <select aria-label="Map layer" bind:value={session.layerId}>
            {#each layers as { id, title } (id)}<option value={id}>{title}</option>{/each}
            <option value="">{session.grid?.isLogAlone ? 'Every outage' : 'The grid alone'}</option>
          </select>
        {/if}
      </div>
      {#if showsPanel}<LayerPanel schematic={frame.schematic} />{/if}
      {#if selection.picker}
        <p class="card row prompt" role="status">
          {selection.picker.prompt}
          <button class="link" onclick={() => selection.stopPicking()}>Done</button>
        </p>
      {/if}
    {/if}
  </div>
  {#if mapState.replay}{#key mapState.replay}<ReplayBar replay={mapState.replay} />{/key}{/if}
</section>

<style>
  section,
  .maps {
    position: relative;
    display: flex;
    flex: 1;
    min-width: 0;
    min-height: 0;
  }
  section {
    flex-direction: column;
  }
  .maps {
    gap: 2px;
    background: var(--rule);
  }
  .tools,
  .layers,
  p {
    position: absolute;
    top: 10px;
    z-index: 1;
  }
  .tools {
    right: 8px;
  }
  .layers {
    left: 50px;
    max-width: 40%;
  }
  .styled,
  [aria-expanded='true'] {
    border-color: var(--accent);
    background: var(--chosen);
  }
  select {
    min-width: 0;
    font-weight: 600;
  }
  .title {
    left: calc(50% + 52px);
    padding: 4px 9px;
    box-shadow: none;
    font-weight: 600;
  }
  .prompt {
    top: auto;
    bottom: 24px;
    left: 50%;
    padding: 4px 12px;
    border-color: var(--accent);
    translate: -50%;
  }
</style>
