<script lang="ts">
  import type { GridInfo } from '../../src-main/workspace/protocol'
  import { activity } from '../state/activity.svelte'
  import { session } from '../state/session.svelte'

  let { grid }: { grid: GridInfo } = $props()

  const NEW = 'new'

  async function choose(select: HTMLSelectElement): Promise<void> {
    const { value } = select
    select.value = String(grid.scenario)
    if (value === NEW) session.panel = 'scenario'
    session.comparison = undefined
    await session.edit(value === NEW ? 'scenarios' : `scenarios/${value}/activate`)
  }
</script>

<select
  aria-label="Active scenario"
  title="The scenario that studies run on"
  class:changed={grid.changes.length > 0}
  value={String(grid.scenario)}
  disabled={activity.busy}
  onchange={({ currentTarget }) => choose(currentTarget)}
>
  {#each grid.scenarios as { id, name } (id)}<option value={String(id)}>{name}</option>{/each}
  <option value={NEW}>New scenario…</option>
</select>
{#if session.canUndo || grid.canRedo}
  <button
    data-command="undo"
    class="link"
    disabled={activity.busy || !session.canUndo}
    onclick={() => session.undo()}
  >
    Undo
  </button>
  <button
    data-command="redo"
    class="link"
    disabled={activity.busy || !grid.canRedo}
    onclick={() => session.edit('edits/redo')}
  >
    Redo
  </button>
{/if}

<style>
  select {
    max-width: 160px;
    text-overflow: ellipsis;
  }
  .changed {
    border-color: var(--warning);
    background: var(--warning-ground);
    color: var(--warning);
  }
</style>
