<script lang="ts">
  import { untrack } from 'svelte'
  import type { ResultInfo, TableInfo, ShownRow } from '../../src-main/workspace/protocol'
  import { get } from '../api'
  import { explanationOf } from '../results/explain'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'

  let { result, table }: { result: ResultInfo; table: TableInfo } = $props()

  const ROW_HEIGHT = 25
  /** Browsers cap an element's height, so a longer table scrolls more than a row for each row's height. */
  const TALLEST = 4_000_000
  const PAGE = 100

  let rank = $derived(table.rank)
  let scroller: HTMLElement
  let scrollTop = $state(0)
  let height = $state(0)
  let fetched: { start: number; rows: ShownRow[] } = $state.raw({ start: 0, rows: [] })
  let cursor = $state(-1)

  const path = $derived(`results/${result.id}/tables/${table.id}`)
  const order = $derived(rank ? `&by=${encodeURIComponent(rank.by)}&descending=${!!rank.descending}` : '')
  const rowsInView = $derived(Math.max(1, Math.floor(height / ROW_HEIGHT) - 1))
  /** The first row in view when the table is scrolled to its end. */
  const greatestFirst = $derived(Math.max(0, table.rows - rowsInView))
  const scrollRange = $derived(Math.min(TALLEST, greatestFirst * ROW_HEIGHT))
  const first = $derived(
    scrollRange ? Math.min(greatestFirst, Math.round((scrollTop / scrollRange) * greatestFirst)) : 0,
  )
  const pageStart = $derived(Math.max(0, Math.floor(first / PAGE) - 1) * PAGE)
  // While the next page is on its way, the nearest rows at hand stay on show.
  const offset = $derived(Math.max(0, Math.min(first - fetched.start, fetched.rows.length - rowsInView)))
  const rows = $derived(fetched.rows.slice(offset, offset + rowsInView + 1))

  $effect(() => {
    let wanted = true
    const start = pageStart
    get<ShownRow[]>(`${path}?start=${start}&count=${3 * PAGE}${order}`).then(
      (rows) => {
        if (wanted) fetched = { start, rows }
      },
      () => {},
    )
    return () => {
      wanted = false
    }
  })

  // A table opens at its first rows, whatever was selected before.
  const selectedBefore = selection.selected

  $effect(() => {
    const { focus, selected } = selection
    if (!focus || selected === selectedBefore || untrack(() => rows.some(isSelected))) return
    untrack(() => get<number>(`${path}/position?kind=${focus.kind}&index=${focus.index}${order}`)).then(
      (position) => {
        if (position >= 0) scrollTo(position)
      },
      () => {},
    )
  })

  const chosenRow = $derived(
    selection.row?.result === result.id && selection.row.table === table.id ? selection.row.row : undefined,
  )

  // Waits for the table's height, without which a row's place on the scroll bar is not known.
  const isLaidOut = $derived(height > 0)
  $effect(() => {
    if (chosenRow === undefined || !isLaidOut || untrack(() => rows.some(isSelected))) return
    untrack(() => get<number>(`${path}/rows/${chosenRow}/position?${order}`)).then(scrollTo, () => {})
  })

  function sortOrderOf(key: string): 'ascending' | 'descending' | undefined {
    if (rank?.by !== key) return undefined
    return rank.descending ? 'descending' : 'ascending'
  }

  function isSelected(row: ShownRow): boolean {
    const { focus } = selection
    return row.row === chosenRow || (!!focus && row[`${focus.kind}s`].includes(focus.index))
  }

  function scrollTo(position: number): void {
    const newFirst = Math.max(position - rowsInView + 1, Math.min(first, position))
    if (scroller && greatestFirst) scroller.scrollTop = (newFirst / greatestFirst) * scrollRange
  }

  function choose(position: number): void {
    const row = fetched.rows[position - fetched.start]
    if (!row) return
    cursor = position
    if (row.nodes.length + row.lines.length > 0) selection.reveal({ nodes: row.nodes, lines: row.lines })
    else {
      if (row.place) selection.target = { ...row.place }
      selection.place = row.place
      // A detail's rows leave chosen the row that led to it.
      if (result.id === session.result?.id)
        selection.row = { result: result.id, table: table.id, row: row.row }
    }
    void session.drill(result, table.id, row.row)
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.target !== event.currentTarget) return
    if (event.key === 'Enter') choose(cursor)
    const moves = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: rowsInView,
      PageUp: -rowsInView,
      Home: -Infinity,
      End: Infinity,
    }
    const move = moves[event.key as keyof typeof moves]
    if (move === undefined) return
    event.preventDefault()
    cursor = Math.max(0, Math.min(table.rows - 1, cursor + move))
    scrollTo(cursor)
  }

  function onscroll(): void {
    scrollTop = scroller.scrollTop
  }

  function sortBy(by: string, numeric: boolean): void {
    rank = { by, descending: rank?.by === by ? !rank.descending : numeric }
    scroller.scrollTop = 0
    cursor = -1
  }
</script>

<div class="scroller" bind:this={scroller} bind:clientHeight={height} {onscroll}>
  <div class="window" style:height="{height}px">
    <table role="grid" tabindex="0" aria-label={table.title} aria-rowcount={table.rows + 1} {onkeydown}>
      <thead>
        <tr>
          {#each table.order.map((column) => table.columns[column]) as { key, title, numeric } (key)}
            {@const sorted = sortOrderOf(key)}
            <th class:numeric aria-sort={sorted}>
              <button title={explanationOf(title, result.study)} onclick={() => sortBy(key, numeric)}>
                {title}{#if sorted}<span aria-hidden="true">
                    &nbsp;{sorted === 'descending' ? '▾' : '▴'}
                  </span>{/if}
              </button>
            </th>
          {/each}
        </tr>
      </thead>
      <tbody>
        {#each rows as row, i (i)}
          {@const position = fetched.start + offset + i}
          <tr
            aria-rowindex={position + 2}
            aria-selected={isSelected(row)}
            class:cursor={position === cursor}
            onclick={() => choose(position)}
          >
            {#each table.order as column (column)}
              {@const cell = row.cells[column]}
              <td
                class="clipped"
                class:numeric={table.columns[column].numeric}
                title={cell.length > 30 ? cell : undefined}
              >
                {cell}
              </td>
            {/each}
          </tr>
        {/each}
      </tbody>
    </table>
    {#if table.rows === 0}<p class="muted">This table has no rows.</p>{/if}
  </div>
  <div style:height="{scrollRange}px"></div>
</div>

<style>
  .scroller {
    flex: 1;
    min-height: 0;
    overflow: auto;
    overflow-anchor: none;
  }
  .window {
    position: sticky;
    top: 0;
    overflow-y: clip;
  }
  table {
    min-width: 100%;
    border-spacing: 0;
    font-variant-numeric: tabular-nums;
  }
  th,
  td {
    height: 25px;
    max-width: 260px;
    padding: 0 10px;
    border-bottom: 1px solid var(--rule);
    text-align: left;
  }
  th {
    background: var(--panel);
  }
  th button {
    min-height: 24px;
    padding: 0;
    border: none;
    background: none;
    font-size: 12px;
    font-weight: 600;
  }
  .numeric {
    text-align: right;
  }
  tbody tr {
    cursor: pointer;
  }
  tbody tr:hover,
  .cursor {
    background: var(--hover);
  }
  tbody tr[aria-selected='true'] {
    background: var(--chosen);
  }
  p {
    padding: 12px;
  }
</style>
