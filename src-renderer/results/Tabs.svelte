<script lang="ts">
  import Menu from '../shell/Menu.svelte'

  interface Tab {
    id: string
    title: string
  }

  interface Props {
    label: string
    tabs: Tab[]
    current: string
    onchoose(id: string): void
  }

  let { label, tabs, current, onchoose }: Props = $props()

  const PADDING = 17
  const MENU_WIDTH = 72
  const ruler = new OffscreenCanvas(1, 1).getContext('2d') as OffscreenCanvasRenderingContext2D
  ruler.font = getComputedStyle(document.body).font
  const widthOf = (row: Tab[]): number =>
    row.reduce((sum, { title }) => sum + ruler.measureText(title).width + PADDING, 0)

  let width = $state(Infinity)

  /** One row of whole names: the current tab, and as many of the first as leave room for a menu of the rest. */
  const inRow = $derived.by(() => {
    const leading = (count: number): Tab[] => tabs.filter(({ id }, i) => i < count || id === current)
    if (widthOf(tabs) <= width) return tabs
    let count = tabs.length
    while (count > 0 && widthOf(leading(count)) + MENU_WIDTH > width) count--
    return leading(count)
  })
  const inMenu = $derived(tabs.filter(({ id }) => !inRow.some((tab) => tab.id === id)))
</script>

<div role="group" aria-label={label} bind:clientWidth={width}>
  {#each inRow as { id, title } (id)}
    <button aria-current={id === current} onclick={() => onchoose(id)}>{title}</button>
  {/each}
  {#if inMenu.length > 0}
    <Menu label="More">
      {#each inMenu as { id, title } (id)}<button onclick={() => onchoose(id)}>{title}</button>{/each}
    </Menu>
  {/if}
</div>

<style>
  div {
    display: flex;
    flex: 1;
    min-width: 0;
    align-self: stretch;
  }
  button[aria-current] {
    min-height: 30px;
    padding-inline: 8px;
    overflow: hidden;
    text-overflow: ellipsis;
    border: none;
    border-radius: 0;
    background: none;
    color: var(--muted);
  }
  button[aria-current='true'] {
    box-shadow: inset 0 -2px var(--accent);
    color: var(--text);
  }
</style>
