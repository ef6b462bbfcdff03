<script lang="ts">
  import { toFailure } from '../../src-main/errors'
  import type { Values } from '../../src-main/studies/parameters'
  import { download, fetchText, post } from '../api'
  import { failureText } from '../results/explain'
  import { activity } from '../state/activity.svelte'
  import { session } from '../state/session.svelte'
  import FieldInput from '../studies/FieldInput.svelte'
  import RunChoice from './RunChoice.svelte'

  let { onclose }: { onclose(): void } = $props()

  const FORMATS = { pdf: 'Save PDF', docx: 'Word', html: 'HTML', xlsx: 'Workbook' }
  /** The report's settings are kept with the studies' forms. */
  const FORM = 'report'
  const TYPING_MS = 500

  let runs: number[] = $state(firstChoice())
  let preview = $state('')
  /** The preview that the frame has finished loading. */
  let drawn = $state('')
  let problem = $state('')
  let working = $state(0)

  const options: Values = $derived({ ...session.forms[FORM] })
  const request = $derived({
    options,
    runs: session.runs.map(({ id }) => id).filter((id) => runs.includes(id)),
  })
  const isBusy = $derived(working > 0 || (runs.length > 0 && !problem && (!preview || drawn !== preview)))

  /** The two runs that are being compared, or else each study's latest in this scenario, out of date or not. */
  function firstChoice(): number[] {
    const own = session.results.filter(
      ({ stale, scenario }) => !stale || scenario.id === session.grid?.scenario,
    )
    return session.comparison?.runs ?? (own.length > 0 ? own : session.results).map(({ id }) => id)
  }

  async function attempt(work: () => Promise<unknown>): Promise<void> {
    working++
    problem = ''
    try {
      await work()
    } catch (error) {
      const failure = toFailure(error)
      problem = failure.kind === 'cancelled' ? '' : failureText(failure)
    }
    working--
  }

  $effect(() => {
    const wanted = request
    if (runs.length === 0) return
    const refresh = async (): Promise<void> => {
      const page = await fetchText('report', { format: 'html', ...wanted })
      if (wanted === request) preview = page
    }
    const timer = setTimeout(() => attempt(refresh), TYPING_MS)
    return () => clearTimeout(timer)
  })

  function setOption(key: string, value: Values[string]): void {
    session.forms[FORM] = { ...session.forms[FORM], [key]: value }
  }

  function onPreviewDrawn(): void {
    drawn = preview
  }

  async function editFindings(): Promise<void> {
    const findings = await post<string[]>('report/findings', request)
    setOption('summary', findings.join('\n'))
  }

  function close(): void {
    if (working > 0) activity.cancel()
    onclose()
  }
</script>

<dialog aria-labelledby="report-title" onclose={close} {@attach (dialog) => dialog.showModal()}>
  <div class="stack settings">
    <h2 id="report-title">Export a report</h2>
    <RunChoice bind:chosen={runs} />
    {#each session.catalogue.reportFields.filter(({ key }) => key !== 'sections') as field (field.key)}
      <FieldInput
        {field}
        value={options[field.key] ?? field.default}
        onchange={(value) => setOption(field.key, value)}
      />
      {#if field.key === 'summary' && !options.summary && runs.length > 0}
        <button class="link" onclick={() => attempt(editFindings)}>Edit the findings as they stand</button>
      {/if}
    {/each}
  </div>
  {#if runs.length > 0}
    <iframe
      title="Preview of the report"
      sandbox=""
      srcdoc={preview}
      aria-busy={isBusy}
      onload={onPreviewDrawn}
    ></iframe>
  {:else}
    <p class="muted empty">There is nothing to report yet. Run a study, or tick a section.</p>
  {/if}
  <div class="row buttons">
    <p role="status" class:warning={problem}>{problem || (isBusy ? 'Working…' : '')}</p>
    <button onclick={close}>Close</button>
    {#each Object.entries(FORMATS).toReversed() as [format, label] (format)}
      <button
        class:primary={format === 'pdf'}
        disabled={runs.length === 0}
        onclick={() => attempt(() => download('report', { format, ...request }))}
      >
        {label}
      </button>
    {/each}
  </div>
</dialog>

<style>
  dialog[open] {
    display: grid;
    grid-template: minmax(0, 1fr) auto / 280px minmax(0, 1fr);
    gap: 12px 16px;
    width: min(1080px, 96vw);
    height: 94vh;
  }
  .settings {
    padding: 0 6px 2px 2px;
    overflow-y: auto;
  }
  h2 {
    font-size: 16px;
  }
  iframe {
    width: 100%;
    height: 100%;
    border: 1px solid var(--rule);
    border-radius: 6px;
    background: #fff;
  }
  .empty {
    place-self: center;
  }
  .buttons {
    grid-column: 1 / -1;
  }
  .buttons p {
    margin-right: auto;
  }
</style>
