<script lang="ts">
  import Inspector from '../inspector/Inspector.svelte'
  import MapPane from '../map/MapPane.svelte'
  import Evidence from '../results/Evidence.svelte'
  import GridSummary from '../results/GridSummary.svelte'
  import Headline from '../results/Headline.svelte'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import SidePanel from './SidePanel.svelte'

  function dismiss(): void {
    session.notice = undefined
  }
</script>

<div class="workbench">
  <SidePanel />
  <main>
    {#if session.notice}
      <p class="row notice" role="status">
        <span>{session.notice}</span>
        <button class="link" onclick={dismiss}>Dismiss</button>
      </p>
    {/if}
    {#if session.shown}<Headline result={session.shown} />{:else}<GridSummary />{/if}
    {#if session.grid?.hasMap}
      <div class="middle">
        {#key session.grid.opening}<MapPane revision={session.grid.revision} />{/key}
        {#if selection.inspected}<Inspector element={selection.inspected} />{/if}
      </div>
    {/if}
    {#if session.result && session.shown}
      <Evidence result={session.result} shown={session.shown} fills={!session.grid?.hasMap} />
    {/if}
  </main>
</div>

<style>
  .workbench,
  .middle,
  main {
    display: flex;
    flex: 1;
    min-width: 0;
    min-height: 0;
  }
  main {
    flex-direction: column;
  }
  .middle {
    position: relative;
  }
  .notice {
    flex: none;
    justify-content: space-between;
    padding: 0 14px;
    background: var(--chosen);
    font-size: 12px;
  }
  .notice button {
    flex: none;
  }
</style>
