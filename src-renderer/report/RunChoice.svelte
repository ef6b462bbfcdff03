<script lang="ts">
  import { counted } from '../../src-main/results/sentences/phrases'
  import { post } from '../api'
  import { activity } from '../state/activity.svelte'
  import { session } from '../state/session.svelte'

  let { chosen = $bindable() }: { chosen: number[] } = $props()

  const outdated = $derived(session.runs.filter(({ id, outdated }) => outdated && chosen.includes(id)))
  const hasScenarios = $derived(
    session.runs.some(({ scenario }) => scenario.id !== session.grid?.scenarios[0].id),
  )

  async function repeatOutdated(): Promise<void> {
    for (const { id } of outdated) {
      const repeated = await session.change('Starting', () => post<number>(`runs/${id}/repeat`))
      if (repeated === undefined) return
      chosen = chosen.map((other) => (other === id ? repeated : other))
    }
  }
</script>

<fieldset>
  <legend>Sections</legend>
  {#each session.runs as run (run.id)}
    <label class="row" title={run.headline}>
      <input type="checkbox" value={run.id} bind:group={chosen} />
      <span class="clipped">
        {session.titleOf(run)}{#if hasScenarios && session.grid}<span class="muted">
            , {run.scenario.name}
          </span>{/if}
      </span>
      {#if run.outdated}<span class="badge">Out of date</span>{/if}
    </label>
  {:else}
    <p class="muted">Each study that you run becomes a section.</p>
  {/each}
  {#if outdated.length > 0}
    <button disabled={activity.busy} onclick={repeatOutdated}>
      Repeat {counted(outdated.length, 'out-of-date run')}
    </button>
  {/if}
  {#if session.runs.length > 1}<p class="muted hint">Runs of one study are also compared.</p>{/if}
</fieldset>

<style>
  fieldset {
    min-width: 0;
    margin: 0;
    padding: 2px 8px 6px;
    border: 1px solid var(--rule);
    border-radius: 6px;
  }
  label {
    min-height: 24px;
  }
  button {
    margin-block: 4px;
  }
  .hint {
    font-size: 11.5px;
  }
</style>
