<script lang="ts">
  import { onDestroy } from 'svelte'
  import { listed } from '../../src-main/results/sentences/phrases'
  import type { Field, Values } from '../../src-main/studies/parameters'
  import type { StudyInfo } from '../../src-main/workspace/protocol'
  import { activity } from '../state/activity.svelte'
  import { session } from '../state/session.svelte'
  import FieldInput from './FieldInput.svelte'
  import { factsOf } from './file-facts.svelte'

  let { study, lacks, showsQuestion }: { study: StudyInfo; lacks?: string; showsQuestion: boolean } = $props()

  /** A filter waits this long for another change before it runs the study. */
  const FILTER_DELAY_MS = 350
  const MORE = 'More options'
  const FOLDS = ['What if', 'Prices', MORE]

  const form = $derived(session.formOf(study.name))
  const fields = $derived(
    session.grid?.hasDevices
      ? study.fields.toSorted((a, b) => Number(b.forFeeders ?? 0) - Number(a.forFeeders ?? 0))
      : study.fields.map((field) => (field.forFeeders ? { ...field, advanced: true } : field)),
  )
  const shown = $derived(session.result?.study === study.name ? session.result : undefined)
  const textOf = (values: Values, field: Field): string =>
    String(values[field.key] ?? '').trim() || String(field.default ?? '')
  const differing = $derived(
    shown ? study.fields.filter((field) => textOf(form, field) !== textOf(shown.values, field)) : [],
  )
  const mismatches = $derived([
    ...differing.map(({ label }) => label),
    ...(shown && shown.seed !== session.seed ? ['Seed'] : []),
  ])
  const foldOf = ({ advanced, fold }: Field): string | undefined => (advanced ? (fold ?? MORE) : undefined)
  // An option that is set opens its fold, since it would otherwise be an input that nobody sees.
  const foldsInUse = $derived(
    fields
      .filter((field) => textOf(form, field) !== textOf(session.grid?.suggested[study.name] ?? {}, field))
      .flatMap((field) => foldOf(field) ?? [])
      .join(),
  )
  const givenAmong = (keys: string | string[] = []): Field | undefined =>
    study.fields.find(
      ({ key }) => [keys].flat().includes(key) && form[key] !== false && String(form[key] ?? ''),
    )
  function fitsLog({ filtersLog, needsInLog, picks }: Field): boolean {
    const log = session.grid?.log
    if (needsInLog && log && !log.has[needsInLog]) return false
    return !filtersLog || (!!log && (picks !== 'causes' || log.causes.length > 0))
  }
  const isUsed = ({ onlyWith, unusedWith }: Field): boolean =>
    (!onlyWith || !!givenAmong(onlyWith)) && !givenAmong(unusedWith)
  const event = $derived(factsOf(form.event))
  const regions = $derived(factsOf(form.regions))
  const hasEventFile = $derived(!!String(form.event ?? ''))
  const isLooking = $derived((hasEventFile && !event) || (!!form.regions && !regions))

  /** For a file whose kind cannot be told, every field may apply. */
  function fitsEvent({ forEvents, drawn }: Field): boolean {
    if (drawn) return !hasEventFile
    if (!forEvents) return true
    if (!hasEventFile) return !!form.drawn && forEvents.includes('drawn')
    return !!event && (!event.kind || forEvents.includes(event.kind))
  }

  /** What the field's file offers for it; undefined if that is not known. */
  function listOf({ lists }: Field): string[] | undefined {
    const { nodeColumns, isPlacesAlone } = session.grid ?? {}
    const ofPlaces = isPlacesAlone || session.grid?.lines === 0 ? nodeColumns : []
    const known = {
      storms: event?.storms,
      'event columns': event?.columns,
      'region columns': form.regions ? regions?.columns : ofPlaces,
      'node columns': nodeColumns,
    }
    return lists && known[lists]
  }

  /** A value that the list lacks, such as one from an older run, stays among the choices. */
  function withList(field: Field): Field {
    const choices = listOf(field)
    const own = form[field.key] ? [String(form[field.key])] : []
    return choices ? { ...field, choices: [...new Set([...choices, ...own])] } : field
  }

  const applies = (field: Field): boolean =>
    isUsed(field) && fitsLog(field) && fitsEvent(field) && listOf(field)?.length !== 0
  // A field that is not used stays in sight only while it holds something of the user's.
  const offered = $derived(
    fields.filter((field) => applies(field) || textOf(form, field) !== textOf({}, field)).map(withList),
  )
  const isUnfolded = $state(Object.fromEntries(FOLDS.map((fold) => [fold, false])))

  $effect(() => {
    for (const fold of FOLDS) if (foldsInUse.includes(fold)) isUnfolded[fold] = true
  })

  /** Set from a filter's change until the run that follows it has ended. */
  let filtering: ReturnType<typeof setTimeout> | undefined = $state()
  onDestroy(() => clearTimeout(filtering))

  function runSoon(): void {
    clearTimeout(filtering)
    const timer = setTimeout(async () => {
      await session.run(study.name)
      if (filtering === timer) filtering = undefined
    }, FILTER_DELAY_MS)
    filtering = timer
  }

  function set({ key, excludes, filtersLog, type }: Field, value: Values[string]): void {
    const excluded = value
      ? study.fields.filter((other) => other.key === excludes || other.excludes === key)
      : []
    session.forms[study.name] = {
      ...form,
      ...Object.fromEntries(excluded.map((other) => [other.key, undefined])),
      [key]: value,
    }
    // A number may be only half typed.
    if (filtersLog && type !== 'number' && session.followsChanges(study.name)) runSoon()
  }

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault()
    clearTimeout(filtering)
    filtering = undefined
    void session.run(study.name)
  }
</script>

{#snippet inputs(some: Field[])}
  {#each some as field (field.key)}
    {@const instead = givenAmong(field.unusedWith)}
    <fieldset disabled={!!instead}>
      <FieldInput
        field={instead ? { ...field, help: `Not used while “${instead.label}” is given.` } : field}
        value={form[field.key] ?? field.default}
        onchange={(value) => set(field, value)}
      />
    </fieldset>
  {/each}
{/snippet}

<form
  class="stack"
  aria-label={study.title}
  aria-busy={filtering !== undefined || isLooking}
  novalidate
  {onsubmit}
  {@attach (element) => element.scrollIntoView({ block: 'nearest' })}
>
  {#if showsQuestion}<p class="muted">{study.question}</p>{/if}
  {#if lacks}
    <p class="warning">{lacks}</p>
  {:else}
    {@render inputs(offered.filter(({ advanced }) => !advanced))}
    {#each FOLDS as fold (fold)}
      {@const folded = offered.filter((field) => foldOf(field) === fold)}
      {#if fold === MORE ? study.fields.length > 0 : folded.length > 0}
        <details bind:open={isUnfolded[fold]}>
          <summary>{fold}</summary>
          <div class="stack">
            {@render inputs(folded)}
            {#if fold === MORE}
              <label class="row">Seed <input type="number" min="0" bind:value={session.seed} /></label>
            {/if}
          </div>
        </details>
      {/if}
    {/each}
    <button data-command="run" class="primary" disabled={activity.busy}>Run</button>
    {#if shown && mismatches.length > 0 && !filtering}
      <p class="warning">
        The form no longer matches the result on show: {listed(mismatches)}.
        <button type="button" class="link" onclick={() => session.restoreForm(shown)}>
          Restore its settings
        </button>
      </p>
    {/if}
  {/if}
</form>

<style>
  form {
    padding: 0 9px 10px;
    gap: 8px;
    scroll-margin-top: 66px;
  }
  /* A long form keeps its button in view. */
  .primary {
    position: sticky;
    bottom: 6px;
    box-shadow: 0 6px 0 8px var(--paper);
  }
  fieldset {
    min-width: 0;
    margin: 0;
    padding: 0;
    border: none;
  }
  details > div {
    padding-top: 8px;
    gap: 8px;
  }
  label {
    justify-content: space-between;
  }
  input {
    width: 84px;
  }
</style>
