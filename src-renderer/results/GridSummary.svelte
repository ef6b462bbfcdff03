<script lang="ts">
  import { counted } from '../../src-main/results/wording'
  import { importing } from '../import/importing.svelte'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { forWindow } from './explain'

  const findings = $derived(session.grid?.findings ?? [])
</script>

<section aria-label="Summary">
  <p class="sentence">
    {session.study?.question ?? 'Choose a study on the left, or click a node or line to inspect it.'}
  </p>
  {#if session.study}
    <p class="muted">{session.study.method}</p>
  {:else if findings.length > 0}
    <details>
      <summary>The import checks have {counted(findings.length, 'finding')}</summary>
      <ul>
        {#each findings as { severity, message, nodes = [], lines = [] }, i (i)}
          <li class={severity}>
            {forWindow(message)}
            {#if nodes.length + lines.length > 0}
              <button class="link" onclick={() => selection.reveal({ nodes, lines })}>Show</button>
            {/if}
          </li>
        {/each}
      </ul>
      {#if session.grid?.hasFiles}<button class="link" onclick={() => importing.show()}>
          Review the columns and rows
        </button>{/if}
    </details>
  {/if}
</section>

<style>
  section {
    padding: 9px 14px;
    border-bottom: 1px solid var(--rule);
  }
  .sentence {
    font-size: 15px;
    font-weight: 600;
  }
  ul {
    display: grid;
    gap: 4px;
    max-height: 25vh;
    margin-top: 6px;
    overflow-y: auto;
  }
  li {
    padding: 3px 9px;
  }
</style>
