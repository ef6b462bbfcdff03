<script lang="ts">
  import { download } from '../api'
  import { importing } from '../import/importing.svelte'
  import { activity } from '../state/activity.svelte'
  import { session } from '../state/session.svelte'
  import { saving } from './saving.svelte'

  const FORMATS = {
    zip: 'CSV tables',
    xlsx: 'a workbook',
    geojson: 'GeoJSON',
    gpkg: 'a GeoPackage',
    graphml: 'GraphML',
  }

  const formats = $derived(
    session.grid && !session.grid.lacks.powerflow
      ? { ...FORMATS, m: 'a MATPOWER case', json: 'a pandapower network' }
      : FORMATS,
  )
  const isEmpty = $derived(!session.grid && session.results.length === 0)

  async function preview(): Promise<void> {
    const handles = await session.choose('files')
    if (handles.length > 0) await importing.show(handles)
  }
</script>

<button onclick={preview}>Open with a preview…</button>
<button disabled={!session.grid?.hasFiles} onclick={() => importing.show()}>Review the import…</button>
<hr />
<button data-command="save" disabled={isEmpty} onclick={() => saving.save()}>Save the project</button>
<button data-command="save-as" disabled={isEmpty} onclick={() => saving.save(true)}>
  Save the project as…
</button>
{#if !session.catalogue.nativeDialogs}<button disabled={isEmpty} onclick={() => saving.downloadCopy()}>
    Download a copy
  </button>{/if}
<hr />
{#if !session.grid?.isLogAlone}
  {#each Object.entries(formats) as [format, name] (format)}
    <button
      disabled={!session.grid}
      onclick={() => activity.run('Writing the grid', () => download('export', { format }))}
    >
      Export the grid as {name}
    </button>
  {/each}
  <hr />
{/if}

<style>
  hr {
    margin: 4px 0;
    border: none;
    border-top: 1px solid var(--rule);
  }
</style>
