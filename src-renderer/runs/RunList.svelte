<script lang="ts">
  import type { Field } from '../../src-main/studies/parameters'
  import type { RunInfo } from '../../src-main/workspace/protocol'
  import { post } from '../api'
  import ObservedBadge from '../results/ObservedBadge.svelte'
  import { activity } from '../state/activity.svelte'
  import { session } from '../state/session.svelte'

  let ticked: number[] = $state(session.comparison?.runs ?? [])
  let renaming: number | undefined = $state()
  let dropping: number | undefined = $state()

  const pair = $derived(session.runs.filter(({ id }) => ticked.includes(id)))

  /** The settings in which a run differs from some other run of its study: "Crews: 20". */
  function settingsOf(run: RunInfo): string {
    const others = session.runs.filter(({ study }) => study === run.study)
    const textOf = ({ values }: RunInfo, { key, picks, default: usual }: Field): string => {
      const items = [values[key] ?? usual ?? []].flat().map(String)
      // A file's handle starts with the number of its upload.
      return items
        .map((item) => (picks?.startsWith('file') ? item.slice(item.indexOf('/') + 1) : item))
        .join(', ')
    }
    return (session.studyNamed(run.study)?.fields ?? [])
      .filter(
        (field) => textOf(run, field) && others.some((other) => textOf(other, field) !== textOf(run, field)),
      )
      .map((field) => `${field.label}: ${textOf(run, field)}`)
      .join('; ')
  }

  /** At most two runs are ticked, so a third unticks the one that was ticked first. */
  function tick(id: number, isTicked: boolean): void {
    const stillKept = ticked.filter((other) => pair.some((run) => run.id === other))
    ticked = isTicked ? [...stillKept.slice(-1), id] : ticked.filter((other) => other !== id)
  }

  function startRenaming(id: number): void {
    renaming = id
  }

  /** Asks whether to drop this run, or without an id stops asking. */
  function askToDrop(id?: number): void {
    dropping = id
  }

  async function rename({ id }: RunInfo, name: string): Promise<void> {
    if (renaming !== id) return
    renaming = undefined
    await session.send('Renaming', `runs/${id}/rename`, { name })
  }

  function onkeydown(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    if (event.key === 'Escape') renaming = undefined
    if (event.key === 'Enter') event.currentTarget.blur()
  }

  async function repeat({ id }: RunInfo): Promise<void> {
    const repeated = await session.change('Starting', () => post<number>(`runs/${id}/repeat`))
    if (repeated !== undefined) await session.recall(repeated)
  }
</script>

<section class="stack" aria-label="Runs">
  {#if session.runs.length === 0}
    <p class="muted">Every run is kept here, with its scenario, settings and seed.</p>
  {:else}
    <div class="row top">
      <span class="muted">Tick two runs to</span>
      <button
        class="primary"
        disabled={pair.length !== 2 || activity.busy}
        onclick={() => session.compare(pair[0].id, pair[1].id)}
      >
        Compare
      </button>
    </div>
  {/if}
  <ul class="stack">
    {#each session.runs.toReversed() as run (run.id)}
      {@const title = session.titleOf(run)}
      {@const settings = settingsOf(run)}
      <li class:shown={session.result?.id === run.id} aria-label={title}>
        <div class="row">
          <input
            type="checkbox"
            aria-label="Compare {title}"
            checked={ticked.includes(run.id)}
            onchange={({ currentTarget }) => tick(run.id, currentTarget.checked)}
          />
          {#if renaming === run.id}
            <input
              class="name"
              aria-label="Name of the run"
              maxlength="80"
              value={run.name ?? ''}
              placeholder={title}
              {onkeydown}
              onblur={({ currentTarget }) => rename(run, currentTarget.value)}
              {@attach (input) => input.focus()}
            />
          {:else}
            <button
              class="link clipped title"
              disabled={activity.busy}
              onclick={() => session.recall(run.id)}
            >
              {title}
            </button>
          {/if}
        </div>
        {#if settings}<p class="muted clipped" title={settings}>{settings}</p>{/if}
        <p class="headline" title={run.headline}>{run.headline}</p>
        <p class="muted">
          {#if run.observed}<ObservedBadge />{/if}
          {run.scenario.name}{run.scenario.deleted ? ' (deleted)' : ''}, seed {run.seed}
          {#if run.outdated}<span class="badge" title="Its scenario has been edited since.">
              Out of date
            </span>{/if}
        </p>
        <div class="row">
          {#if dropping === run.id}
            Drop it for good?
            <button class="link" onclick={() => session.send('Dropping', `runs/${run.id}/drop`)}>
              Yes
            </button>
            <button class="link" onclick={() => askToDrop()}>No</button>
          {:else}
            <button class="link" onclick={() => startRenaming(run.id)}>Rename</button>
            <button class="link" disabled={activity.busy} onclick={() => askToDrop(run.id)}>Drop</button>
            {#if run.outdated}<button class="link" disabled={activity.busy} onclick={() => repeat(run)}>
                Repeat
              </button>{/if}
          {/if}
        </div>
      </li>
    {/each}
  </ul>
</section>

<style>
  section {
    padding: 10px 8px;
  }
  section > p,
  .top {
    padding-inline: 6px;
  }
  .top {
    justify-content: space-between;
  }
  ul {
    gap: 6px;
  }
  li {
    padding: 4px 9px;
    border: 1px solid var(--rule);
    border-radius: 8px;
    background: var(--paper);
    font-size: 12px;
    overflow-wrap: anywhere;
  }
  .shown {
    border-color: var(--accent);
  }
  input[type='checkbox'] {
    margin: 0;
  }
  .name {
    min-width: 0;
  }
  .title {
    font-size: 13px;
    font-weight: 600;
  }
  .headline {
    display: -webkit-box;
    overflow: hidden;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 3;
    line-clamp: 3;
  }
</style>
