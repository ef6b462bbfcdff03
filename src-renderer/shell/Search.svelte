<script lang="ts">
  import type { NamedRegion } from '../../src-main/formats/hazard/file-facts'
  import { withoutCaseOrAccents } from '../../src-main/results/sentences/phrases'
  import type { NamedElement, NamedTown } from '../../src-main/workspace/protocol'
  import { get } from '../api'
  import { activity } from '../state/activity.svelte'
  import { only, selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { factsOf } from '../studies/file-facts.svelte'

  type Match = NamedElement | (NamedTown & { kind: 'town' }) | (NamedRegion & { kind: 'region' })

  const MOST_REGIONS = 4

  let text = $state('')
  let matches: Match[] | undefined = $state.raw()
  let current = $state(0)

  const WORDS = {
    grid: {
      label: 'Find a node or line',
      placeholder: 'Find a node, line or place',
      none: 'No node, line, region or nearby town matches. For a line, try its ends: A – B.',
    },
    log: { label: 'Find a town', placeholder: 'Find a town', none: 'No nearby town matches.' },
  }
  const words = $derived(WORDS[session.grid?.isLogAlone ? 'log' : 'grid'])

  /** The regions of the file that the form on show names, or else any other form. "Harris County" finds Harris. */
  function outlinedRegions(asked: string): NamedRegion[] {
    const forms = [session.formOf(session.studyName ?? ''), ...Object.values(session.forms)]
    const handle = forms.find(({ regions }) => regions)?.regions
    const { regions = [] } = factsOf(handle) ?? {}
    const wanted = withoutCaseOrAccents(asked.trim()).replace(/ (county|parish|district)$/, '')
    const found = regions.filter(({ label }) => withoutCaseOrAccents(label).includes(wanted))
    return found.sort((a, b) => a.label.length - b.label.length)
  }

  async function matchesOf(asked: string): Promise<Match[]> {
    const query = `?text=${encodeURIComponent(asked)}`
    const outlined = outlinedRegions(asked)
    const [ofNodes, elements, towns] = await Promise.all([
      get<NamedRegion[]>(`regions${query}`),
      get<NamedElement[]>(`search${query}`),
      get<NamedTown[]>(`towns${query}`),
    ])
    const regions = (outlined.length > 0 ? outlined : ofNodes)
      .slice(0, MOST_REGIONS)
      .map((region) => ({ ...region, kind: 'region' as const }))
    const isWhole = ({ label }: NamedRegion): boolean =>
      withoutCaseOrAccents(label) === withoutCaseOrAccents(asked.trim())
    return [
      ...regions.filter(isWhole),
      ...elements,
      ...regions.filter((region) => !isWhole(region)),
      ...towns.map((town) => ({ ...town, kind: 'town' as const })),
    ]
  }

  async function search(): Promise<void> {
    const asked = text
    const found = asked.trim() ? await matchesOf(asked).catch(activity.report) : undefined
    if (asked !== text) return
    matches = found
    current = 0
  }

  function hideMatches(): void {
    matches = undefined
  }

  function showRegion({ box }: NamedRegion): void {
    selection.clear()
    selection.target = { box }
    selection.place = { lon: (box[0] + box[2]) / 2, lat: (box[1] + box[3]) / 2 }
  }

  function choose(match: Match): void {
    if (match.kind === 'town') selection.target = { lon: match.lon, lat: match.lat }
    else if (match.kind === 'region') showRegion(match)
    else selection.reveal(only(match))
    text = ''
    hideMatches()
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
    aria-label={words.label}
    aria-expanded={!!matches?.length}
    aria-controls="matches"
    aria-activedescendant={matches?.length ? `match-${current}` : undefined}
    placeholder={words.placeholder}
    bind:value={text}
    oninput={search}
    onfocus={search}
    onblur={hideMatches}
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
          <span class="clipped">{match.label}</span><span class="muted">
            {match.kind === 'line' ? `line\u00a0${match.index + 1}` : match.kind}
          </span>
        </li>
      {/each}
    </ul>
  {:else if matches}
    <p class="card muted" role="status">{words.none}</p>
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
    right: 0;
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
