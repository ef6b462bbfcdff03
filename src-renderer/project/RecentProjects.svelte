<script lang="ts">
  import type { ShelfEntry } from '../../src-main/workspace/project/shelf'
  import { get, post } from '../api'
  import { activity } from '../state/activity.svelte'
  import { session } from '../state/session.svelte'

  const WHEN = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' })

  let entries: ShelfEntry[] = $state.raw([])

  const load = async (): Promise<unknown> => (entries = await get<ShelfEntry[]>('recent'))
  load().catch(activity.report)
</script>

{#if entries.length > 0}
  <section class="stack" aria-labelledby="recent">
    <h3 id="recent" class="eyebrow">Recent projects</h3>
    <ul>
      {#each entries as { id, name, time, path, unsavedBy } (id)}
        <li class="row">
          <button
            class="row quiet entry"
            disabled={activity.busy}
            onclick={() => session.change('Opening the project', () => post(`recent/${id}/open`))}
          >
            <strong class="clipped">{name}</strong>
            {#if unsavedBy}
              <span class="badge">Unsaved work, recovered</span>
            {:else}
              <span class="muted clipped">{path ?? 'A copy, as last opened or saved here'}</span>
            {/if}
            <span class="muted when">{WHEN.format(time)}</span>
          </button>
          <button
            class="link"
            aria-label="{unsavedBy ? 'Discard' : 'Remove'} {name}"
            onclick={() => post(`recent/${id}/forget`).then(load).catch(activity.report)}
          >
            {unsavedBy ? 'Discard' : 'Remove'}
          </button>
        </li>
      {/each}
    </ul>
  </section>
{/if}

<style>
  ul {
    padding: 4px 12px 4px 4px;
    border: 1px solid var(--rule);
    border-radius: 10px;
    background: var(--paper);
  }
  .entry {
    flex: 1;
    min-width: 0;
    gap: 10px;
  }
  .when {
    margin-left: auto;
  }
  .link {
    width: 56px;
  }
</style>
