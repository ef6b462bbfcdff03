<script lang="ts">
  import type { Chart } from '../../src-main/results/charts/chart'
  import { axisText, plotChart, pointsOf } from '../../src-main/results/charts/chart-plot'
  import { mapState } from '../map/map-state.svelte'
  import { only, selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { theme } from '../state/theme.svelte'
  import ChartLegend from './ChartLegend.svelte'

  let { chart }: { chart: Chart } = $props()

  const REACH_PIXELS = 24

  let width = $state(0)
  let height = $state(0)
  let pointer: { x: number; y: number } | undefined = $state.raw()

  const plot = $derived(
    width > 100 && height > 60 ? plotChart(chart, { width, height, theme: theme.current }) : undefined,
  )
  const [xScale, yScale] = $derived([plot?.scale('x'), plot?.scale('y')])
  const points = $derived(
    chart.series
      .filter(({ mark }) => mark !== 'band')
      .flatMap((series) =>
        pointsOf(chart, series, theme.current).map((point) => ({ ...point, name: series.name })),
      )
      .map((point) => ({
        ...point,
        left: xScale?.apply(point.x) as number,
        top: yScale?.apply(point.y) as number,
      })),
  )
  const nearest = $derived.by(() => {
    if (!pointer) return undefined
    let found: (typeof points)[number] | undefined
    let least = REACH_PIXELS
    for (const point of points) {
      const away = Math.hypot(point.left - pointer.x, point.top - pointer.y)
      if (away < least) {
        found = point
        least = away
      }
    }
    return found
  })
  const selected = $derived(
    selection.focus?.kind === 'node' ? points.filter(({ node }) => node === selection.focus?.index) : [],
  )
  const replay = $derived(mapState.replay?.chart === chart.id ? mapState.replay : undefined)
  const cursor = $derived(replay && xScale ? (xScale.apply(xOfStep(session.step)) as number) : Infinity)

  function xOfStep(step: number): number {
    return replay?.chartX?.[step] ?? step
  }

  /** Steps lie evenly along the axis. */
  function stepAt(left: number, lastStep: number): number {
    const step = (xScale?.invert?.(left) - xOfStep(0)) / (xOfStep(1) - xOfStep(0))
    return Math.max(0, Math.min(lastStep, Math.round(step)))
  }

  function track(event: PointerEvent & { currentTarget: HTMLElement }): void {
    const { left, top } = event.currentTarget.getBoundingClientRect()
    pointer = { x: event.clientX - left, y: event.clientY - top }
    if (event.buttons !== 1) return
    if (replay) session.step = stepAt(pointer.x, replay.lastStep)
    else if (event.type === 'pointerdown' && nearest?.node !== undefined && nearest.node >= 0)
      selection.reveal(only({ kind: 'node', index: nearest.node }))
  }

  function forgetPointer(): void {
    pointer = undefined
  }
</script>

<figure aria-label={chart.title}>
  <figcaption><ChartLegend {chart} /></figcaption>
  <div
    class="plot"
    class:scrubs={replay}
    role="presentation"
    bind:clientWidth={width}
    bind:clientHeight={height}
    onpointerdown={track}
    onpointermove={track}
    onpointerleave={forgetPointer}
  >
    <div class="drawing" {@attach (holder) => holder.replaceChildren(plot ?? '')}></div>
    {#if cursor <= width}<div class="cursor" style:left="{cursor}px"></div>{/if}
    {#each nearest ? [...selected, nearest] : selected as { left, top }, i (i)}
      <div class="ring" style:left="{left}px" style:top="{top}px"></div>
    {/each}
    {#if nearest}
      <p class="card" class:on-left={nearest.left > width / 2}>
        {#if chart.series.length > 1}<strong>{nearest.name}</strong><br />{/if}
        {chart.x.label}: {axisText(chart.x, nearest.x)}<br />{chart.y.label}: {axisText(chart.y, nearest.y)}
      </p>
    {/if}
  </div>
</figure>

<style>
  figure {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
    margin: 0;
  }
  .plot {
    position: relative;
    flex: 1;
    overflow: hidden;
    user-select: none;
    touch-action: none;
  }
  .scrubs {
    cursor: ew-resize;
  }
  .plot > * {
    position: absolute;
    pointer-events: none;
  }
  .cursor {
    top: 8px;
    bottom: 36px;
    border-left: 1.5px solid var(--text);
  }
  .ring {
    width: 11px;
    height: 11px;
    border: 2px solid var(--text);
    border-radius: 50%;
    translate: -50% -50%;
  }
  p {
    top: 6px;
    right: 10px;
    padding: 4px 8px;
    font-size: 11.5px;
  }
  .on-left {
    right: auto;
    left: 60px;
  }
</style>
