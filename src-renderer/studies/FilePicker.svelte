<script lang="ts">
  import { session } from '../state/session.svelte'

  interface Props {
    label: string
    handles: string[]
    several: boolean
    presets?: string[]
    onchange(value: string | string[] | undefined): void
  }

  let { label, handles, several, presets = [], onchange }: Props = $props()

  const preset = $derived(presets.find((name) => name === handles[0]))

  async function choose(): Promise<void> {
    const chosen = await session.choose(several ? 'files' : 'file')
    if (chosen.length > 0) onchange(several ? [...handles, ...chosen] : chosen[0])
  }
</script>

<span>{label}</span>
<div class="row" role="group" aria-label={label}>
  <button type="button" onclick={choose}>{several && handles.length ? 'Add…' : 'Choose…'}</button>
  {#if presets.length > 0 && (preset || handles.length === 0)}
    <select
      aria-label="{label}, by name"
      value={preset ?? ''}
      onchange={({ currentTarget }) => onchange(currentTarget.value || undefined)}
    >
      <option value="">automatic</option>
      {#each presets as name (name)}<option>{name}</option>{/each}
    </select>
  {:else if handles.length > 0}
    <span class="clipped">{handles.map((handle) => handle.slice(handle.indexOf('/') + 1)).join(', ')}</span>
    <button type="button" class="link" onclick={() => onchange(undefined)}>Clear</button>
  {/if}
</div>

<style>
  select {
    flex: 1;
    min-width: 0;
  }
</style>
