<script lang="ts">
  import { calendarLayout, cornerOfDay, dayAtPoint } from '../../src-main/results/charts/calendar-layout'
  import { calendarMarkup, calendarSpan, dayFacts } from '../../src-main/results/charts/calendar-plot'
  import type { Chart } from '../../src-main/results/charts/chart'
  import { theme } from '../state/theme.svelte'
  import ChartLegend from './ChartLegend.svelte'

  let { chart }: { chart: Chart } = $props()

  let width = $state(0)
  let height = $state(0)
  let pointer: [x: number, y: number] | undefined = $state.raw()

  const layout = $derived(
    width > 100 && height > 40 ? calendarLayout(calendarSpan(chart), width, height) : undefined,
  )
  const day = $derived(layout && pointer && dayAtPoint(layout, ...pointer))

  function draw(svg: SVGSVGElement): void {
    svg.innerHTML = layout ? calendarMarkup(chart, layout, theme.current) : ''
  }

  function track({ offsetX, offsetY }: PointerEvent): void {
    pointer = [offsetX, offsetY]
  }

  function forgetPointer(): void {
    pointer = undefined
  }
</script>

<figure aria-label={chart.title}>
  <figcaption><ChartLegend {chart} /></figcaption>
  <div
    class="calendar"
    role="presentation"
    bind:clientWidth={width}
    bind:clientHeight={height}
    onpointermove={track}
    onpointerleave={forgetPointer}
  >
    <svg {width} {height} role="img" aria-label={chart.caption ?? chart.title} {@attach draw}></svg>
    {#if layout && day !== undefined}
      {@const [left, top] = cornerOfDay(layout, day)}
      {@const [date, ...facts] = dayFacts(chart, day)}
      <div
        class="day"
        style:left="{left}px"
        style:top="{top}px"
        style:width="{layout.dayWidth}px"
        style:height="{layout.rowHeight}px"
      ></div>
      <p class="card" role="tooltip" class:on-left={left > width / 2}>
        <strong>{date}</strong>{#each facts as fact (fact)}<br />{fact}{/each}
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
  .calendar {
    position: relative;
    flex: 1;
    overflow: hidden;
    user-select: none;
  }
  .calendar > * {
    position: absolute;
    pointer-events: none;
  }
  .day {
    outline: 1.5px solid var(--text);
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
