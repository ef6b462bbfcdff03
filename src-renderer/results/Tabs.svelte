<script lang="ts">
  interface Props {
    label: string
    tabs: { id: string; title: string }[]
    current: string
    onchoose(id: string): void
  }

  let { label, tabs, current, onchoose }: Props = $props()
</script>

<div role="group" aria-label={label}>
  {#each tabs as { id, title } (id)}
    <button aria-current={id === current} onclick={() => onchoose(id)}>
      {title}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    min-width: 0;
    align-self: stretch;
  }
  button {
    max-width: 100%;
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
