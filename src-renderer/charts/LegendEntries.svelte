<script module lang="ts">
  /** Lets each entry be switched on and off. */
  export interface Switches {
    isOn(label: string): boolean
    toggle(label: string): void
  }
</script>

<script lang="ts">
  import type { LegendEntry } from '../../src-main/results/legend'
  import { isEquipmentSymbol, symbolPath } from '../../src-main/results/map/feeders/symbols'
  import { explanationOf } from '../results/explain'

  let {
    entries,
    inRow = false,
    switches,
    noteOn,
  }: {
    entries: LegendEntry[]
    inRow?: boolean
    switches?: Switches
    noteOn?(label: string): string | undefined
  } = $props()
</script>

<ul class:in-row={inRow}>
  {#each entries as { label, colour, symbol, size, isOpen }, i (i)}
    {#snippet entry()}{#if isEquipmentSymbol(symbol)}<svg width="14" height="12" aria-hidden="true">
          <path
            d={symbolPath(symbol, { x: 7, y: 6 }, 3.8)}
            fill={isOpen ? 'none' : colour}
            stroke={colour}
            stroke-width="1.3"
          />
        </svg>{:else}<span
          class={symbol}
          style:color={colour}
          style:scale={size && (symbol === 'dot' ? size : `1 ${size}`)}
        ></span>{/if}{label}{/snippet}
    <li class="row" title={explanationOf(label)}>
      {#if switches}
        <button
          class="row"
          role="switch"
          aria-checked={switches.isOn(label)}
          onclick={() => switches.toggle(label)}
        >
          {@render entry()}
        </button>
      {:else}
        {@render entry()}
      {/if}
      {#if noteOn?.(label)}<i class="muted">{noteOn(label)}</i>{/if}
    </li>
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
  li,
  button {
    gap: 5px;
  }
  button {
    flex: 1;
    min-height: 0;
    padding: 0;
    border: none;
    border-radius: 3px;
    background: none;
    text-align: left;
    white-space: normal;
  }
  [aria-checked='false'] {
    color: var(--muted);
    text-decoration: line-through;
  }
  [aria-checked='false'] :is(span, svg) {
    opacity: 0.2;
  }
  span,
  svg {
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
  .outline {
    height: 9px;
    border: 1px solid currentColor;
    background: none;
  }
  .hatched {
    height: 9px;
    background: repeating-linear-gradient(135deg, currentColor 0 1px, transparent 1px 4px);
  }
  .diamond {
    width: 7px;
    height: 7px;
    margin-inline: 3.5px;
    background: currentColor;
    rotate: 45deg;
  }
  .ring {
    width: 10px;
    height: 10px;
    margin-inline: 2px;
    border: 2px solid;
    border-radius: 50%;
  }
</style>
