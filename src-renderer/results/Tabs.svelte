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
    <button class="clipped" {title} aria-current={id === current} onclick={() => onchoose(id)}>
      {title}
    </button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex: 1;
    min-width: 0;
    align-self: stretch;
  }
  button {
    padding-inline: 8px;
    border: none;
    border-radius: 0;
    background: none;
    color: var(--muted);
  }
  button[aria-current='true'] {
    flex-shrink: 0;
    max-width: 70%;
    box-shadow: inset 0 -2px var(--accent);
    color: var(--text);
  }
</style>
