<script lang="ts">
  import { splitAtTerms } from '../../src-main/results/sentences/glossary'

  /** A sentence whose terms can be asked about. `asked` is the one whose meaning the parent should show. */
  let {
    text,
    terms,
    asked = $bindable(),
  }: { text: string; terms: Record<string, string>; asked: string | undefined } = $props()

  function toggle(term: string): void {
    asked = asked === term ? undefined : term
  }
</script>

{#each splitAtTerms(text, Object.keys(terms)) as { text: piece, term }, i (i)}{#if term}<button
      title={terms[term]}
      aria-expanded={asked === term}
      onclick={() => toggle(term)}
    >
      {piece}
    </button>{:else}{piece}{/if}{/each}

<style>
  button,
  button:hover:enabled {
    min-height: 0;
    padding: 0;
    border: none;
    background: none;
    color: inherit;
    font: inherit;
    text-decoration: underline dotted var(--muted) 1px;
    text-underline-offset: 3px;
    cursor: help;
  }
</style>
