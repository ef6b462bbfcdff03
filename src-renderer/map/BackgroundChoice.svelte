<script lang="ts">
  import { session } from '../state/session.svelte'
  import { mapState } from './map-state.svelte'

  const handles = $derived(mapState.choices.background ?? [])
  let server = $state(mapState.tileServer)

  async function add(): Promise<void> {
    const chosen = await session.choose('files')
    if (chosen.length > 0) await mapState.setBackground([...handles, ...chosen])
  }

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault()
    void mapState.setBackground(handles, server)
  }
</script>

<div class="stack">
  <h3 class="eyebrow">Background</h3>
  {#each handles as handle (handle)}
    {@const name = handle.slice(handle.indexOf('/') + 1)}
    <div class="row file">
      <span class="clipped">{name}</span>
      <button
        class="link"
        aria-label="Remove {name}"
        onclick={() => mapState.setBackground(handles.filter((other) => other !== handle))}
      >
        Remove
      </button>
    </div>
  {/each}
  <button
    onclick={add}
    title="A GIS layer, an OpenStreetMap file for its roads, or raster PMTiles or MBTiles"
  >
    Add a GIS, OSM or tile file…
  </button>
  <details open={!!mapState.tileServer}>
    <summary>Tile server</summary>
    <form class="row" {onsubmit}>
      <input aria-label="Tile server" placeholder={'https://HOST/{z}/{x}/{y}.png'} bind:value={server} />
      <button>Use</button>
    </form>
    <p class="muted">The server sees which area you look at. It is not saved with the project.</p>
  </details>
</div>

<style>
  div.stack {
    gap: 4px;
  }
  div.stack:not(:first-child) {
    padding-top: 6px;
    border-top: 1px solid var(--rule);
  }
  .file {
    justify-content: space-between;
  }
  form {
    margin-top: 4px;
  }
  input {
    flex: 1;
    min-width: 0;
  }
  p {
    font-size: 11.5px;
  }
</style>
