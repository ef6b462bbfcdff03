<script lang="ts">
  import type { Snippet } from 'svelte'

  let { label, children }: { label: string; children: Snippet } = $props()

  const ROW_HEIGHT = 32
  const id = $props.id()
  let opener: HTMLButtonElement
  let menu: HTMLElement

  function place(): void {
    const { top, bottom, right } = opener.getBoundingClientRect()
    const roomBelow = innerHeight - bottom > Math.max(200, ROW_HEIGHT * menu.childElementCount)
    const fromTop = roomBelow ? `${bottom + 4}px` : 'auto'
    const fromBottom = roomBelow ? 'auto' : `${innerHeight - top + 4}px`
    menu.style.inset = `${fromTop} ${innerWidth - right}px ${fromBottom} auto`
  }
</script>

<button class="quiet" popovertarget={id} bind:this={opener}>{label} <span aria-hidden="true">▾</span></button>
<div
  {id}
  popover
  class="card"
  role="presentation"
  bind:this={menu}
  onbeforetoggle={place}
  onclick={() => menu.hidePopover()}
>
  {@render children()}
</div>

<style>
  div {
    margin: 0;
    padding: 4px;
    color: inherit;
  }
  div:popover-open {
    display: grid;
  }
  div :global(button) {
    border-color: transparent;
    text-align: left;
  }
</style>
