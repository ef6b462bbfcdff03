<script lang="ts">
  import type { ElementLink } from '../../src-main/workspace/protocol'
  import { get } from '../api'
  import { activity } from '../state/activity.svelte'
  import { only, selection } from '../state/selection.svelte'

  let text = $state('')
  let matches: ElementLink[] | undefined = $state.raw()
  let current = $state(0)

  async function search(): Promise<void> {
    const asked = text
    const found = asked.trim()
      ? await get<ElementLink[]>(`search?text=${encodeURIComponent(asked)}`).catch(activity.report)
      : undefined
    if (asked === text) [matches, current] = [found, 0]
  }

  function choose(match: ElementLink): void {
    selection.reveal(only(match))
    ;[text, matches] = ['', undefined]
  }

  function onkeydown(event: KeyboardEvent): void {
    if (!matches?.length) return
    const move = { ArrowDown: 1, ArrowUp: matches.length - 1 }[event.key]
    if (move !== undefined) {
      event.preventDefault()
      current = (current + move) % matches.length
    }
    if (event.key === 'Enter') choose(matches[current])
  }
</script>

<div role="search">
  <input
    data-command="find"
    type="search"
    role="combobox"
    aria-label="Find a node or line"
    aria-expanded={!!matches?.length}
    aria-controls="matches"
    aria-activedescendant={matches?.length ? `match-${current}` : undefined}
    placeholder="Find by name or id"
    bind:value={text}
    oninput={search}
    onblur={() => (matches = undefined)}
    {onkeydown}
  />
  {#if matches?.length}
    <ul id="matches" class="card" role="listbox" aria-label="Matches">
      {#each matches as match, i (i)}
        <li
          id="match-{i}"
          class="row"
          role="option"
          aria-selected={i === current}
          onpointerdown={() => choose(match)}
        >
          <span class="clipped">{match.label}</span><span class="muted">{match.kind}</span>
        </li>
      {/each}
    </ul>
  {:else if matches}
    <p class="card muted" role="status">Nothing has that name or id.</p>
  {/if}
</div>

<style>
  div {
    position: relative;
  }
  input {
    width: 210px;
  }
  .card {
    position: absolute;
    top: 32px;
    z-index: 10;
    width: 300px;
    padding: 4px;
  }
  li,
  p.card {
    justify-content: space-between;
    padding: 5px 8px;
    border-radius: 5px;
    cursor: pointer;
  }
  li:hover,
  li[aria-selected='true'] {
    background: var(--chosen);
  }
</style>
