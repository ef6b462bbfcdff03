<script lang="ts">
  import type { RecentEntry } from '../../src-main/workspace/project/recent-projects'
  import { get, post } from '../api'
  import { activity } from '../state/activity.svelte'
  import { session } from '../state/session.svelte'

  const WHEN = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' })

  let entries: RecentEntry[] = $state.raw([])

  let discarding: string | undefined = $state()

  async function load(): Promise<void> {
    entries = await get<RecentEntry[]>('recent')
  }

  const forget = (id: string): Promise<unknown> =>
    post(`recent/${id}/forget`).then(load).catch(activity.report)

  /** Asks whether to discard this entry, or without an id stops asking. */
  function askToDiscard(id?: string): void {
    discarding = id
  }

  load().catch(activity.report)
</script>

{#if entries.length > 0}
  <section class="stack" aria-labelledby="recent">
    <h3 id="recent" class="eyebrow">Recent projects</h3>
    <ul>
      {#each entries as { id, name, time, path, unsavedBy, contents } (id)}
        <li class="row">
          <button
            class="row quiet entry"
            disabled={activity.busy}
            onclick={() => session.send('Opening the project', `recent/${id}/open`)}
          >
            <strong class="clipped">{name}</strong>
            {#if unsavedBy}
              <span class="badge">Unsaved work, recovered</span>
              <span class="muted clipped contents" title={contents}>{contents}</span>
            {:else}
              <span class="muted clipped">{path ?? 'A copy, as last opened or saved here'}</span>
            {/if}
            <span class="muted when">{WHEN.format(time)}</span>
          </button>
          {#if discarding === id}
            <span class="question">Discard for good?</span>
            <button class="link" onclick={() => forget(id)}>Yes</button>
            <button class="link" onclick={() => askToDiscard()}>No</button>
          {:else}
            <button
              class="link remove"
              aria-label="{unsavedBy ? 'Discard' : 'Remove'} {name}"
              onclick={() => (unsavedBy ? askToDiscard(id) : forget(id))}
            >
              {unsavedBy ? 'Discard' : 'Remove'}
            </button>
          {/if}
        </li>
      {/each}
    </ul>
  </section>
{/if}

<style>
  ul {
    max-height: 250px;
    overflow-y: auto;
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
  .contents {
    flex: 1;
    text-align: left;
  }
  .when {
    flex: none;
    margin-left: auto;
  }
  .remove {
    width: 56px;
  }
  .question {
    color: var(--danger);
  }
</style>
