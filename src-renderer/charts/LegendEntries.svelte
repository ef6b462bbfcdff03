<script lang="ts">
  import type { LegendEntry } from '../../src-main/results/legend'
  import { explanationOf } from '../results/explain'

  let { entries, inRow = false }: { entries: LegendEntry[]; inRow?: boolean } = $props()
</script>

<ul class:in-row={inRow}>
  {#each entries as { label, colour, symbol }, i (i)}
    <li class="row" title={explanationOf(label)}><span class={symbol} style:color={colour}></span>{label}</li>
  {/each}
</ul>

<style>
  ul {
    font-size: 11.5px;
  }
  .in-row {
    display: flex;
    flex-wrap: wrap;
    column-gap: 11px;
  }
  li {
    gap: 5px;
  }
  span {
    flex: none;
    width: 14px;
  }
  .line,
  .dashed {
    border-top: 3px solid;
  }
  .dashed {
    border-top-style: dotted;
  }
  .area {
    height: 9px;
    background: currentColor;
    opacity: 0.6;
  }
  .dot {
    width: 8px;
    height: 8px;
    margin-inline: 3px;
    border-radius: 50%;
    background: currentColor;
  }
</style>
