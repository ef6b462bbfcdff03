<script lang="ts">
  import type { Gap, Health, OfferedFix } from '../../src-main/grid/grid'
  import { counted, formatNumber } from '../../src-main/results/sentences/phrases'
  import { mapState } from '../map/map-state.svelte'
  import { forWindow } from '../results/explain'

  interface Props {
    health: Health
    /** Left out if there are no files to read again. */
    onfix?(options: OfferedFix['options']): void
    /** Left out if the grid is not on the map. */
    onshow?(selected: { nodes: number[]; lines: number[] }): void
    disabled?: boolean
  }

  let { health, onfix, onshow, disabled }: Props = $props()

  const BAR_PIXELS = 44

  const steps = $derived(health.bySnap ?? [])
  const gaps = $derived(health.gaps ?? [])
  const most = $derived(Math.max(...steps.map(({ pieces }) => pieces)))
  /** The gap that the map has gone to, or −1. Reading `health` here resets it for another grid. */
  let visited = $derived(health && -1)

  const endsOf = ({ node, otherNode }: Gap): number[] =>
    otherNode === undefined ? [node] : [node, otherNode]

  function nextGap(): void {
    visited = (visited + 1) % gaps.length
    // Zoom in first: going to a selection keeps the present zoom if that is closer than its own.
    mapState.maps?.first?.setZoom(gaps[visited].metres < 100 ? 18 : 15, { animate: false })
    onshow?.({ nodes: endsOf(gaps[visited]), lines: [] })
  }
</script>

<section aria-label="Health check" class:warning={!health.healthy} class:muted={health.healthy}>
  <div class="words">
    <p>{forWindow(health.sentence)}</p>
    {#if !health.healthy}
      <div class="actions">
        {#if health.mend && onfix}
          {@const { label, options } = health.mend}
          <button class="primary" {disabled} onclick={() => onfix(options)}>{label}</button>
        {/if}
        {#if gaps.length > 0 && onshow}
          <button onclick={() => onshow({ nodes: gaps.flatMap(endsOf), lines: [] })}>
            Show {gaps.length < health.pieces - 1 && gaps.length > 1 ? 'the narrowest ' : ''}{counted(
              gaps.length,
              'gap',
            )}
          </button>
          <button onclick={nextGap}>{visited < 0 ? 'Go to the first gap' : 'Next gap'}</button>
          <span aria-live="polite">
            {#if visited >= 0}Gap {visited + 1} is {formatNumber(gaps[visited].metres, 1)} m wide.{/if}
          </span>
        {/if}
      </div>
    {/if}
  </div>
  {#if steps.length > 1}
    <figure>
      <div class="bars" role="group" aria-label="Pieces against snap distance">
        {#each steps as { metres, pieces }, step (metres)}
          <button
            aria-label="{counted(pieces, 'piece')} at {formatNumber(metres)} m"
            aria-current={step === 0}
            class:offered={metres === health.mend?.options.snap}
            title={step === 0 ? 'In use' : `Join ends within ${formatNumber(metres)} m`}
            disabled={disabled || !onfix || step === 0}
            onclick={() => onfix?.({ snap: metres })}
          >
            <span>{formatNumber(pieces)}</span>
            <span class="bar" style:height="{Math.max(1, (BAR_PIXELS * pieces) / most)}px"></span>
            <span class="metres">{formatNumber(metres)}</span>
          </button>
        {/each}
      </div>
      <figcaption>Pieces at each snap distance (m)</figcaption>
    </figure>
  {/if}
</section>

<style>
  section {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    gap: 6px 24px;
    justify-content: space-between;
  }
  .warning {
    padding: 7px 9px;
  }
  .words {
    flex: 1 1 320px;
  }
  .actions {
    display: flex;
    flex-wrap: wrap;
    gap: 6px;
    align-items: center;
  }
  .actions:has(button) {
    margin-top: 6px;
  }
  .actions button:not(.primary) {
    color: var(--text);
  }
  figure {
    margin: 0;
    font-size: 11px;
    text-align: center;
  }
  .bars {
    display: flex;
  }
  .bars button {
    display: flex;
    flex-direction: column;
    justify-content: flex-end;
    min-width: 36px;
    padding: 0 3px;
    border: 0;
    border-radius: 4px;
    background: none;
    color: inherit;
    opacity: 1;
  }
  .bar {
    align-self: stretch;
    background: var(--edge);
  }
  [aria-current='true'] .bar {
    background: var(--warning);
  }
  .offered {
    font-weight: 600;
  }
  .offered .bar {
    background: var(--accent);
  }
  .bars span:not(.bar) {
    align-self: center;
  }
</style>
