<script lang="ts">
  import type { Component } from 'svelte'
  import { counted } from '../../src-main/results/sentences/phrases'
  import type { ResultInfo } from '../../src-main/workspace/protocol'
  import { activity } from '../state/activity.svelte'
  import { session } from '../state/session.svelte'
  import { termsOf } from './explain'
  import Explained from './Explained.svelte'
  import NextSteps from './NextSteps.svelte'
  import ObservedBadge from './ObservedBadge.svelte'

  let { result }: { result: ResultInfo } = $props()

  // A study that needs controls of its own has a file of its name here.
  const panels = import.meta.glob<Component<{ result: ResultInfo }>>('../panels/*.svelte', {
    eager: true,
    import: 'default',
  })
  const Panel = $derived(panels[`../panels/${result.study}.svelte`])

  const isComparison = $derived(result === session.comparison?.result)
  const [firstNote, ...otherNotes] = $derived(isComparison ? [] : (result.notes ?? []))
  const more = $derived(otherNotes.length + result.warnings.length + (result.advice?.length ?? 0))
  // A log's result opens at once, so its reader has not yet seen what the import checks found.
  const importFindings = $derived(
    result.observed && !session.detail ? (session.grid?.findings.length ?? 0) : 0,
  )
  const terms = $derived(termsOf(result.study))
  let asked: string | undefined = $state()
  // Warnings start unfolded if there is no note to read first.
  let unfolded = $derived(!firstNote && result.warnings.length > 0)
  const moreLabel = $derived(result.warnings.length ? 'More, with warnings' : 'More')

  function toggleUnfolded(): void {
    unfolded = !unfolded
  }
</script>

<section aria-label="Result">
  <div class="row top">
    <div class="text" class:unfolded aria-live="polite">
      <h2 class:failed={result.noAnswer} title={result.headline}>
        <Explained text={result.headline} {terms} bind:asked />
      </h2>
      {#each isComparison ? (result.notes ?? []) : [] as note, i (i)}<p class="muted clipped" title={note}>
          {note}
        </p>{/each}
      <p class="muted note">
        {#if result.observed}<ObservedBadge />{/if}
        <span class="first"><Explained text={firstNote ?? ''} {terms} bind:asked /></span>
        {#if more > 0 || firstNote}
          <button class="link" aria-expanded={unfolded} onclick={toggleUnfolded}>
            {unfolded ? 'Less' : moreLabel}
          </button>
        {/if}
        {#if importFindings > 0}
          <button class="link" onclick={() => session.show(undefined)}>
            {counted(importFindings, 'import finding')}
          </button>
        {/if}
      </p>
    </div>
    <NextSteps {result} />
  </div>
  {#if asked && terms[asked]}<p role="note" class="meaning"><strong>{asked}:</strong> {terms[asked]}</p>{/if}
  {#if unfolded && more > 0}
    <ul class="stack">
      {#each result.advice ?? [] as advice, i (i)}<li>{advice}</li>{/each}
      {#each otherNotes as note, i (i)}<li class="muted">{note}</li>{/each}
      {#each result.warnings as warning, i (i)}<li class="warning">{warning}</li>{/each}
    </ul>
  {/if}
  {#if result.stale && !isComparison && !session.detail}
    <p class="warning">
      {result.scenario.id === session.grid?.scenario
        ? 'The scenario has been edited since this was run.'
        : `This was run on “${result.scenario.name}”, not on the active scenario.`}
      <button class="link" disabled={activity.busy} onclick={() => session.rerun(result)}>Run again</button>
    </p>
  {/if}
  {#if session.grid?.health?.healthy === false}
    <p class="warning note">
      <span class="clipped" title={session.grid.health.sentence}>{session.grid.health.sentence}</span>
      <button class="link" onclick={() => session.show(undefined)}>See the health check</button>
    </p>
  {/if}
  {#if Panel}<Panel {result} />{/if}
</section>

<style>
  section {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 3px;
    padding: 5px 14px;
    border-bottom: 1px solid var(--rule);
    overflow-wrap: anywhere;
  }
  .top {
    gap: 16px;
  }
  .text {
    flex: 1;
    min-width: 0;
  }
  .note {
    display: flex;
    gap: 6px;
    align-items: baseline;
  }
  .note > :global(:not(.first, .clipped)) {
    flex: none;
  }
  /* Folded, the words take three lines at most, and leave the rest to the map. */
  .text:not(.unfolded) .first {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .text:not(.unfolded) h2 {
    display: -webkit-box;
    overflow: hidden;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
    line-clamp: 2;
  }
  h2 {
    font-size: 15px;
    font-weight: 650;
    line-height: 1.3;
  }
  .meaning {
    padding: 3px 9px;
    border-radius: 6px;
    background: var(--panel);
  }
  .failed {
    color: var(--danger);
  }
  p .link,
  p .link:hover:enabled {
    min-height: 0;
  }
  ul {
    max-height: 22vh;
    gap: 3px;
    overflow-y: auto;
  }
</style>
