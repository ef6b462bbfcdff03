<script lang="ts">
  import { session } from '../state/session.svelte'

  let { study }: { study: string } = $props()

  const info = $derived(session.catalogue.studies.find(({ name }) => name === study))
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
<div class="stack" role="document" aria-label="Method and terms" tabindex="0">
  <p>{info?.method}</p>
  <dl>
    {#each Object.entries(info?.terms ?? {}) as [term, meaning] (term)}
      <dt>{term}</dt>
      <dd class="muted">{meaning}</dd>
    {/each}
  </dl>
</div>

<style>
  div {
    padding: 10px 14px;
    overflow-y: auto;
  }
  dl {
    display: grid;
    grid-template-columns: fit-content(30%) 1fr;
    gap: 4px 14px;
  }
  dt {
    font-weight: 600;
  }
</style>
