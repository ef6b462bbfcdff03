<script lang="ts">
  import type { ResultInfo } from '../../src-main/workspace/protocol'
  import { mapState } from '../map/map-state.svelte'
  import { activity } from '../state/activity.svelte'
  import { watchFault } from '../state/feeder-actions'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'

  let { result }: { result: ResultInfo } = $props()

  const FIELD = 'fault to watch'

  const isPicking = $derived(selection.picker?.field === FIELD)
  const showsFault = $derived(!!(result.values.faultLine || result.values.faultNode))

  function togglePicking(): void {
    if (isPicking) return selection.stopPicking()
    mapState.maps?.leaveRevealed()
    selection.picker = {
      field: FIELD,
      prompt: 'Click the line that fails',
      takes: 'line',
      receive: ({ lines }) => watchFault({ kind: 'line', index: lines[0] }),
    }
  }
</script>

{#if result !== session.comparison?.result}
  <div class="row" role="group" aria-label="Watch a fault">
    <button disabled={activity.busy} aria-pressed={isPicking} onclick={togglePicking}>
      Watch {showsFault ? 'another' : 'a'} fault
    </button>
    <!-- A fault that a table's row led to has its own way back. -->
    {#if showsFault && !session.detail}
      <button disabled={activity.busy} onclick={() => watchFault()}>Back to the whole year</button>
    {:else if !showsFault}
      <span class="muted">Pick a line to see what trips, who goes dark and who is fed back.</span>
    {/if}
  </div>
{/if}

<style>
  button {
    min-height: 24px;
    padding: 0 8px;
  }
</style>
