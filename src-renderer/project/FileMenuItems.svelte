<script lang="ts">
  import { download, upload } from '../api'
  import { chooseFiles } from '../choose-files'
  import { importing } from '../import/importing.svelte'
  import { activity } from '../state/activity.svelte'
  import { session } from '../state/session.svelte'
  import { saveProject } from './project.svelte'

  const FORMATS = { zip: 'CSV tables', xlsx: 'a workbook', geojson: 'GeoJSON', graphml: 'GraphML' }

  const formats = $derived(
    session.grid && !session.grid.lacks.powerflow ? { ...FORMATS, m: 'a MATPOWER case' } : FORMATS,
  )
  const isEmpty = $derived(!session.grid && session.results.length === 0)

  async function preview(): Promise<void> {
    const files = await chooseFiles('files')
    const handles = files.length > 0 && (await activity.run('Reading', () => upload(files)))
    if (handles) await importing.show(handles)
  }
</script>

<button onclick={preview}>Open with a preview…</button>
<button disabled={!session.grid?.hasFiles} onclick={() => importing.show()}>Review the import…</button>
<hr />
<button data-command="save" disabled={isEmpty} onclick={() => saveProject()}>Save the project</button>
{#if session.project?.savesInPlace}<button onclick={() => saveProject(true)}>Save a copy</button>{/if}
<hr />
{#each Object.entries(formats) as [format, name] (format)}
  <button
    disabled={!session.grid}
    onclick={() => activity.run('Writing the grid', () => download('export', { format }))}
  >
    Export the grid as {name}
  </button>
{/each}
<hr />

<style>
  hr {
    margin: 4px 0;
    border: none;
    border-top: 1px solid var(--rule);
  }
</style>
