<script lang="ts">
  import type { Role } from '../../src-main/formats/assemble/roles/roles'
  import type { FindingPreview } from '../../src-main/formats/import/preview'
  import { counted, listed } from '../../src-main/results/sentences/phrases'
  import type { Values } from '../../src-main/studies/parameters'
  import type { ImportPreview } from '../../src-main/workspace/routes/files'

  import { failureText, forWindow } from '../results/explain'
  import { activity } from '../state/activity.svelte'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import FieldInput from '../studies/FieldInput.svelte'
  import HealthCheck from './HealthCheck.svelte'
  import { importing } from './importing.svelte'
  import ClosesWork from './ClosesWork.svelte'
  import FixButtons from './FixButtons.svelte'
  import PreviewTable from './PreviewTable.svelte'

  let { preview }: { preview: ImportPreview } = $props()

  const HOLDS = {
    nodes: 'Nodes',
    lines: 'Lines',
    equipment: 'Supply',
    switches: 'Switches',
    places: 'Places',
    log: 'Outage log',
    neither: 'Not used',
    skipped: 'Left out',
  }
  const TYPING_MS = 400
  const TIME_SETTINGS = ['timezone', 'dates']
  const TABLE_SETTINGS = ['mergeIds', 'crs', 'skipBadRows', 'separator', 'encoding', 'decimal']

  let chosenTable: number | undefined = $state()
  let findingRows: FindingPreview['source'] = $state.raw()
  let changes: Values = $state.raw({})
  let waiting = $state(false)
  let timer: ReturnType<typeof setTimeout> | undefined

  const options = $derived({ ...preview.options, ...changes } as ImportPreview['options'] & Values)
  const problem = $derived(activity.error ? failureText(activity.error) : preview.problem)
  const tableWithProblem = $derived(preview.tables.findIndex(({ key }) => preview.problem?.includes(key)))
  const position = $derived(chosenTable ?? Math.max(0, tableWithProblem))
  const table = $derived(preview.tables.at(position))

  /** A log's own settings come first, and one that is opened alone has no use for a grid's. */
  const fields = $derived.by(() => {
    const all = session.catalogue.readFields.filter(({ list }) => !list)
    const kinds = preview.tables.map(({ holds }) => holds)
    const others = all.filter(({ key }) => !TIME_SETTINGS.includes(key))
    if (!kinds.includes('log')) return others
    const hasGrid = kinds.includes('lines') || kinds.includes('nodes') || Boolean(preview.counts?.nodes)
    return [
      ...TIME_SETTINGS.flatMap((wanted) => all.filter(({ key }) => key === wanted)),
      ...others.filter(({ key }) => hasGrid || TABLE_SETTINGS.includes(key)),
    ]
  })

  function contents({ nodes, lines, outages }: NonNullable<ImportPreview['counts']>): string {
    const ofGrid = nodes > 0 ? [counted(nodes, 'node'), counted(lines, 'line')] : []
    return listed(outages ? [...ofGrid, `${counted(outages, 'row')} of outages`] : ofGrid)
  }

  $effect(() => () => clearTimeout(timer))

  function change(values: Values, delay = 0): void {
    changes = { ...changes, ...values }
    showTable(position)
    waiting = true
    clearTimeout(timer)
    timer = setTimeout(async () => {
      await importing.show(preview.handles, options)
      waiting = false
    }, delay)
  }

  /** Shows a table's first rows, or those that a finding concerns. */
  function showTable(index: number, rows?: FindingPreview['source']): void {
    chosenTable = index
    findingRows = rows
  }

  function onrole(column: number, role: Role | undefined, earlier: Role | undefined): void {
    const given = [
      earlier && `${table?.key}:${earlier}=none`,
      role && `${table?.key}:${role}=${column + 1}`,
    ].filter((text) => text !== undefined)
    const kept = (options.columns ?? []).filter(
      (text) => !given.some((other) => text.split('=')[0] === other.split('=')[0]),
    )
    change({ columns: [...kept, ...given] })
  }

  /** The sheets of one workbook differ only at the end, which a narrow list would cut off. */
  const sheetOrFile = (key: string): string => /\[(.+)\]$/.exec(key)?.[1] ?? key

  function use(key: string, isUsed: boolean): void {
    change({ skip: [...(options.skip ?? []).filter((other) => other !== key), ...(isUsed ? [] : [key])] })
  }

  async function open(): Promise<void> {
    if (await session.open(preview.handles, options)) importing.close()
  }

  function showOnMap({ nodes = [], lines = [] }: Pick<FindingPreview, 'nodes' | 'lines'>): void {
    selection.reveal({ nodes, lines })
    importing.close()
  }
</script>

<dialog
  aria-labelledby="import-title"
  aria-busy={waiting}
  onclose={() => importing.close()}
  {@attach (dialog) => dialog.showModal()}
>
  <div class="stack side">
    <h2 id="import-title">Import preview</h2>
    <ul aria-label="Tables">
      {#each preview.tables as { key, holds }, index (index)}
        <li class="row">
          <input
            type="checkbox"
            aria-label="Use {key}"
            checked={holds !== 'skipped'}
            onchange={({ currentTarget }) => use(key, currentTarget.checked)}
          />
          <button class="row" title={key} aria-pressed={index === position} onclick={() => showTable(index)}>
            <span class="clipped">{sheetOrFile(key)}</span><span class="muted">{HOLDS[holds]}</span>
          </button>
        </li>
      {/each}
    </ul>
    {#each fields as field (field.key)}
      <FieldInput
        {field}
        value={options[field.key]}
        onchange={(value) => change({ [field.key]: value }, TYPING_MS)}
      />
    {/each}
  </div>

  <div class="main">
    {#if problem}<p role="alert" class="warning problem">{forWindow(problem)}</p>{/if}
    {#if preview.fixes}
      <p class="row">
        {#each preview.fixes as { label, options: fix } (label)}
          <button disabled={waiting} onclick={() => change(fix)}>{label}</button>
        {/each}
      </p>
    {/if}
    {#if preview.badRows}
      {@const { count, source } = preview.badRows}
      <p class="row">
        <button disabled={waiting} onclick={() => change({ skipBadRows: true })}>
          Skip {counted(count, 'bad row')}
        </button>
        {#if source}<button class="link" onclick={() => showTable(source.table, source)}>
            Show rows
          </button>{/if}
      </p>
    {/if}
    {#if preview.health}
      <HealthCheck
        health={preview.health}
        disabled={waiting}
        onfix={change}
        onshow={importing.isOpenGrid ? showOnMap : undefined}
      />
    {/if}
    {#if table}
      <p class="row muted">
        {#if findingRows}
          The rows of {table.key} that the finding concerns.
          <button class="link" onclick={() => showTable(position)}>Show the first rows</button>
        {:else}
          The first rows of {table.key}. Column roles are chosen in the menu above each column.
        {/if}
      </p>
      <PreviewTable {table} rows={findingRows?.rows ?? table.rows} {onrole} />
    {:else if !problem}
      <p class="muted">This format says what each value is, so there are no columns to choose.</p>
    {/if}
    {#if preview.findings.length > 0}
      <ul class="findings" aria-label="Findings">
        {#each preview.findings as finding, index (index)}
          {@const { severity, message, source, nodes = [], lines = [] } = finding}
          <li class={severity}>
            <span class="message">{forWindow(message)}</span>
            <FixButtons {finding} disabled={waiting} onfix={change} />
            {#if source}<button class="link" onclick={() => showTable(source.table, source)}>
                Show rows
              </button>{/if}
            {#if importing.isOpenGrid && nodes.length + lines.length > 0}
              <button class="link" onclick={() => showOnMap(finding)}>Show on the map</button>
            {/if}
          </li>
        {/each}
      </ul>
    {/if}
    {#if preview.flags}<p class="muted">On the command line: <code>{preview.flags}</code></p>{/if}
  </div>

  <footer class="row">
    <p role="status">
      {#if waiting}Checking…{:else if preview.counts}
        {contents(preview.counts)}, with
        {preview.findings.length ? counted(preview.findings.length, 'finding') : 'no findings'}.
      {/if}
    </p>
    {#if importing.isOfOpenFiles && !importing.isOpenGrid && session.workInWords}
      <p class="warning"><ClosesWork /></p>
    {/if}
    <button onclick={() => importing.close()}>{importing.isOpenGrid ? 'Close' : 'Cancel'}</button>
    <button
      class="primary"
      disabled={!!problem || waiting || activity.busy || importing.isOpenGrid}
      onclick={open}
    >
      Open
    </button>
  </footer>
</dialog>

<style>
  dialog[open] {
    display: grid;
    grid-template: minmax(0, 1fr) auto / 250px minmax(0, 1fr);
    gap: 12px 16px;
    width: min(1180px, 96vw);
    height: min(760px, 94vh);
  }
  h2 {
    font-size: 16px;
  }
  .side {
    padding: 0 6px 2px 2px;
    overflow-y: auto;
  }
  .side button {
    flex: 1;
    justify-content: space-between;
    min-width: 0;
    margin-bottom: 3px;
  }
  .main {
    display: flex;
    flex-direction: column;
    gap: 8px;
  }
  .problem {
    flex: none;
    max-height: 30%;
    overflow-y: auto;
  }
  .problem,
  .message {
    white-space: pre-line;
  }
  .findings {
    display: grid;
    flex: none;
    gap: 4px;
    max-height: 38%;
    overflow-y: auto;
  }
  .findings li {
    padding: 3px 9px;
  }
  .findings button {
    margin-right: 8px;
  }
  footer {
    grid-column: 1 / -1;
  }
  footer p {
    margin-right: auto;
  }
</style>
