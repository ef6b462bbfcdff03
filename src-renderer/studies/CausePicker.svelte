<script lang="ts">
  import { formatNumber, listed } from '../../src-main/results/sentences/phrases'
  import { session } from '../state/session.svelte'

  interface Props {
    label: string
    chosen: string[]
    onchange(value: string[] | undefined): void
  }

  let { label, chosen, onchange }: Props = $props()

  /** A longer list gets a search box, and shows no more than the second number at once. */
  const [MOST_UNSEARCHED, MOST_LISTED] = [12, 60]

  let isOpen = $state(false)
  let query = $state('')

  const causes = $derived(session.grid?.log?.causes ?? [])
  const matches = $derived(
    causes.filter(({ label }) => label.toLowerCase().includes(query.trim().toLowerCase())),
  )
  const shown = $derived(matches.filter(({ label }, rank) => rank < MOST_LISTED || chosen.includes(label)))

  function toggle(cause: string): void {
    const others = chosen.filter((other) => other !== cause)
    const changed = chosen.includes(cause) ? others : [...others, cause]
    onchange(changed.length > 0 ? changed : undefined)
  }
</script>

<details bind:open={isOpen}>
  <summary>{label}</summary>
  {#if isOpen}
    {#if causes.length > MOST_UNSEARCHED}
      <input
        type="search"
        aria-label="Find a cause for “{label}”"
        placeholder="Find a cause"
        bind:value={query}
      />
    {/if}
    <div class="causes" role="group" aria-label={label}>
      {#each shown as { label: cause, rows }, i (i)}
        <label class="row" title={cause}>
          <input type="checkbox" checked={chosen.includes(cause)} onchange={() => toggle(cause)} />
          <span class="cause">{cause}</span>
          <span class="muted">{formatNumber(rows)}</span>
        </label>
      {:else}
        <p class="muted">No cause matches that.</p>
      {/each}
      {#if shown.length < matches.length}
        <p class="muted">Search to find {formatNumber(matches.length - shown.length)} rarer ones.</p>
      {/if}
    </div>
  {/if}
</details>
{#if chosen.length > 0}
  <div class="row">
    <strong class="cause clipped" title={listed(chosen)}>{listed(chosen, 1)}</strong>
    <button type="button" class="link" aria-label="Clear “{label}”" onclick={() => onchange(undefined)}>
      Clear
    </button>
  </div>
{/if}

<style>
  summary {
    color: inherit;
  }
  [type='search'] {
    width: 100%;
    margin-top: 3px;
  }
  .causes {
    max-height: 180px;
    margin-top: 3px;
    padding: 0 6px;
    overflow-y: auto;
    border: 1px solid var(--rule);
    border-radius: 6px;
    font-size: 12px;
  }
  label {
    min-height: 24px;
    padding-block: 3px;
    line-height: 1.2;
  }
  [type='checkbox'] {
    flex: none;
    margin: 0;
  }
  .cause {
    flex: 1;
    overflow-wrap: anywhere;
  }
  strong {
    font-weight: 600;
  }
</style>
