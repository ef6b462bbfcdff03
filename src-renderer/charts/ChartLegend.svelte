<script lang="ts">
  import type { Chart } from '../../src-main/results/charts/chart'
  import { chartLegend } from '../../src-main/results/charts/chart-plot'
  import ObservedBadge from '../results/ObservedBadge.svelte'
  import { theme } from '../state/theme.svelte'
  import LegendEntries from './LegendEntries.svelte'
  import LegendRamp from './LegendRamp.svelte'

  let { chart }: { chart: Chart } = $props()

  const { observed, title, ramp, entries } = $derived(chartLegend(chart, theme.current))
</script>

<div title={chart.caption}>
  {#if observed}<ObservedBadge />{/if}
  {#if title}<strong>{title}</strong>{/if}
  {#if ramp}<LegendRamp {ramp} inRow />{/if}
  {#if entries.length > 0}<LegendEntries {entries} inRow />{/if}
</div>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    column-gap: 11px;
    padding: 3px 12px 0;
    font-size: 11.5px;
  }
  strong {
    font-weight: 600;
  }
</style>
