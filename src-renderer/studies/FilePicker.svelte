<script lang="ts">
  import { session } from '../state/session.svelte'

  interface Props {
    label: string
    handles: string[]
    several: boolean
    onchange(value: string | string[] | undefined): void
  }

  let { label, handles, several, onchange }: Props = $props()

  async function choose(): Promise<void> {
    const chosen = await session.choose(several ? 'files' : 'file')
    if (chosen.length > 0) onchange(several ? [...handles, ...chosen] : chosen[0])
  }
</script>

<span>{label}</span>
<div class="row" role="group" aria-label={label}>
  <button type="button" onclick={choose}>{several && handles.length ? 'Add…' : 'Choose…'}</button>
  {#if handles.length > 0}
    <span class="clipped">{handles.map((handle) => handle.slice(handle.indexOf('/') + 1)).join(', ')}</span>
    <button type="button" class="link" onclick={() => onchange(undefined)}>Clear</button>
  {/if}
</div>
