<script lang="ts">
  import type { Legend } from '../../src-main/results/legend'
  import { EQUIPMENT_TITLE } from '../../src-main/results/map/feeders/equipment'
  import { legendKey } from '../../src-main/results/map/style'
  import LegendEntries, { type Switches } from '../charts/LegendEntries.svelte'
  import LegendRamp from '../charts/LegendRamp.svelte'
  import { explanationOf } from '../results/explain'
  import ObservedBadge from '../results/ObservedBadge.svelte'
  import { mapState } from './map-state.svelte'

  let { legends, crowded }: { legends: Legend[]; crowded: string[] } = $props()

  const noteOn = (label: string): string | undefined => (crowded.includes(label) ? 'zoom in' : undefined)

  const switchesFor = (title: string): Switches => ({
    isOn: (label) => !mapState.off.includes(legendKey(title, label)),
    toggle(label) {
      const key = legendKey(title, label)
      mapState.off = mapState.off.includes(key)
        ? mapState.off.filter((other) => other !== key)
        : [...mapState.off, key]
    },
  })
</script>

<details class="card map-legend" open>
  <summary class="eyebrow">Legend</summary>
  {#each legends as { title = '', entries, ramp, observed }, i (i)}
    {#if observed}<p><ObservedBadge /></p>{/if}
    {#if title}<h3 title={explanationOf(title)}>{title}</h3>{:else if i > 0}<hr />{/if}
    {#if ramp}
      <LegendRamp {ramp} />
    {:else}
      <LegendEntries
        entries={entries.toReversed()}
        noteOn={title === EQUIPMENT_TITLE ? noteOn : undefined}
        switches={title && !entries[0]?.size ? switchesFor(title) : undefined}
      />
    {/if}
  {/each}
</details>

<style>
  details {
    position: absolute;
    top: 46px;
    right: 8px;
    z-index: 1;
    max-width: 190px;
    max-height: calc(100% - 70px);
    padding: 4px 9px;
    overflow-y: auto;
    font-size: 11.5px;
  }
  h3 {
    margin-top: 3px;
    font-size: inherit;
  }
  p {
    margin-top: 3px;
  }
  hr {
    margin: 4px 0 3px;
    border: none;
    border-top: 1px solid var(--rule);
  }
</style>
