<script lang="ts">
  import type { Chart } from '../../src-main/results/charts/chart'
  import { chartSvg } from '../../src-main/results/charts/chart-plot'
  import type { ResultInfo, TableInfo } from '../../src-main/workspace/protocol'
  import { download, saveSvg } from '../api'
  import CalendarView from '../charts/CalendarView.svelte'
  import ChartView from '../charts/ChartView.svelte'
  import Menu from '../shell/Menu.svelte'
  import { activity } from '../state/activity.svelte'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import TableView from '../tables/TableView.svelte'
  import About from './About.svelte'
  import Divider from './Divider.svelte'
  import Tabs from './Tabs.svelte'

  /** The charts are those of `shown`, which may be one row's detail. The tables are `result`'s, unless the detail opens its own. */
  let { result, shown, fills }: { result: ResultInfo; shown: ResultInfo; fills: boolean } = $props()

  const ABOUT = { id: '', title: 'Method' }
  const FORMATS = { csv: 'CSV', xlsx: 'Excel workbook', geojson: 'GeoJSON' }

  let height = $state(Math.round(Math.max(216, 0.3 * innerHeight)))
  /** Only the command is left, and the map has the rest. */
  let isFolded = $state(false)
  let chartId: string | undefined = $state()
  let tableId: string | undefined = $state()
  /** The id of the detail's table that is in front, if it opens one. */
  let detailTableId = $derived(session.detail?.from.opens)

  // Beside a detail's own table, the charts of the whole would be taken for the detail's.
  const charts = $derived(shown.charts.length || session.detail?.from.opens ? shown.charts : result.charts)
  const chart = $derived(charts.find(({ id }) => id === chartId) ?? charts.at(0))
  const isMinor = ({ raw, rows }: TableInfo): boolean => !!raw || !rows
  const placeOf = (table: TableInfo): number => Number(isMinor(table)) - Number(table.leads ?? false)
  const tables = $derived(result.tables.toSorted((a, b) => placeOf(a) - placeOf(b)))
  const detailTables = $derived(session.detail?.from.opens ? session.detail.tables : [])
  const detailTable = $derived(detailTables.find(({ id }) => id === detailTableId) ?? detailTables.at(0))
  const ownTable = $derived(
    tableId === ABOUT.id && !session.comparison
      ? undefined
      : (tables.find(({ id }) => id === tableId) ?? tables.at(0)),
  )
  const table = $derived(detailTable ?? ownTable)
  const owner = $derived(detailTable ? shown : result)

  // A row that is chosen on the map brings its table to the front.
  $effect(() => {
    if (selection.row) tableId = selection.row.table
  })

  function toggleFolded(): void {
    isFolded = !isFolded
  }

  function chooseChart(id: string): void {
    chartId = id
  }

  function chooseTable(id: string): void {
    tableId = id
  }

  function chooseDetailTable(id: string): void {
    detailTableId = id
  }

  function saveChart(chart: Chart): void {
    saveSvg(`${shown.study}-${chart.id}`, chartSvg(chart, { width: 720, height: 400, theme: 'light' }))
  }

  function exportTable(format: string): void {
    void activity.run('Writing the table', () =>
      download(`results/${owner.id}/tables/${table?.id}/export`, { format }),
    )
  }
</script>

<section aria-label="Evidence" class:fills style:height={isFolded && !fills ? undefined : `${height}px`}>
  {#if !fills && !isFolded}<Divider bind:height />{/if}
  <div
    class="panes"
    style:display={isFolded && !fills ? 'none' : undefined}
    class:stacked={fills && result.observed}
  >
    {#if chart}
      <div class="pane">
        <div class="row bar">
          <Tabs label="Charts" tabs={charts} current={chart.id} onchoose={chooseChart} />
          <button class="quiet" onclick={() => saveChart(chart)}> Save chart </button>
        </div>
        {#if chart.calendar}<CalendarView {chart} />{:else}<ChartView {chart} />{/if}
      </div>
    {/if}
    <div class="pane wider">
      <div class="row bar">
        {#if detailTable}
          <button class="link back" onclick={() => session.closeDetail()}>
            <span aria-hidden="true">‹</span>
            {session.detail?.from.title}
          </button>
          <Tabs label="Tables" tabs={detailTables} current={detailTable.id} onchoose={chooseDetailTable} />
        {:else}
          <Tabs
            label="Tables"
            tabs={session.comparison ? tables : [...tables, ABOUT]}
            current={table?.id ?? ABOUT.id}
            onchoose={chooseTable}
          />
        {/if}
        {#if table}
          <Menu label="Export">
            {#each Object.entries(FORMATS) as [format, name] (format)}
              <button onclick={() => exportTable(format)}>{name}</button>
            {/each}
          </Menu>
        {/if}
      </div>
      {#if table}
        {#key `${owner.id} ${table.id}`}<TableView result={owner} {table} />{/key}
      {:else}
        <About study={result.study} />
      {/if}
    </div>
  </div>
  <div class="row command">
    <code class="clipped" title={shown.command}>{shown.command}</code>
    <button class="link" onclick={() => navigator.clipboard.writeText(shown.command).catch(activity.report)}>
      Copy command
    </button>
    {#if !fills}
      <button class="link" aria-expanded={!isFolded} onclick={toggleFolded}>
        {isFolded ? 'Show charts and tables' : 'Larger map'}
      </button>
    {/if}
  </div>
</section>

<style>
  section {
    position: relative;
    display: flex;
    flex: none;
    flex-direction: column;
    max-height: 70%;
    border-top: 1px solid var(--rule);
  }
  .fills {
    flex: 1;
    max-height: none;
  }
  .panes,
  .pane {
    display: flex;
    flex: 1;
    min-width: 0;
    min-height: 0;
  }
  .pane {
    flex-direction: column;
  }
  .wider {
    flex-grow: 1.2;
  }
  .pane + .pane {
    border-left: 1px solid var(--rule);
  }
  /* A record's charts run along time, and need the width. */
  .stacked {
    flex-direction: column;
  }
  .stacked .pane + .pane {
    border-top: 1px solid var(--rule);
    border-left: none;
  }
  button.back,
  button.back:hover:enabled {
    min-height: 30px;
    padding-inline: 6px;
  }
  .bar {
    flex: none;
    align-items: start;
    padding-inline: 6px 2px;
    border-bottom: 1px solid var(--rule);
  }
  .command {
    padding: 0 12px;
    border-top: 1px solid var(--rule);
    background: var(--panel);
    color: var(--muted);
    font-size: 12px;
  }
  code {
    flex: 1;
  }
</style>
