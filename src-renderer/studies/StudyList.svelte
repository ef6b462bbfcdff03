<script lang="ts">
  import type { StudyInfo } from '../../src-main/workspace/protocol'
  import { session } from '../state/session.svelte'
  import StudyForm from './StudyForm.svelte'

  const groups = $derived([...new Set(session.catalogue.studies.map(({ group }) => group))])

  const lacks = ({ name, standsAlone }: StudyInfo): string | undefined =>
    session.grid
      ? session.grid.lacks[name]
      : standsAlone
        ? undefined
        : 'This study needs a grid. Open one from the File menu.'
</script>

<nav aria-label="Studies">
  {#each groups as group (group)}
    <h2 class="eyebrow">{group}</h2>
    <ul>
      {#each session.catalogue.studies.filter((study) => study.group === group) as study (study.name)}
        {@const isOpen = session.studyName === study.name}
        {@const result = session.results.find((result) => result.study === study.name)}
        <li class:open={isOpen}>
          <button
            class="quiet row"
            class:muted={lacks(study)}
            aria-expanded={isOpen}
            title={study.question}
            onclick={() => session.show(isOpen ? undefined : study.name)}
          >
            {study.title}
            {#if result}<span class="done" class:stale={result.stale} role="img" aria-label="has a result"
              ></span>{/if}
          </button>
          {#if isOpen}<StudyForm {study} lacks={lacks(study)} />{/if}
        </li>
      {/each}
    </ul>
  {/each}
</nav>

<style>
  nav {
    padding: 0 8px 12px;
  }
  h2 {
    padding: 12px 10px 3px;
  }
  li {
    border: 1px solid transparent;
    border-radius: 8px;
  }
  li.open {
    margin-block: 3px;
    border-color: var(--rule);
    background: var(--paper);
  }
  button {
    width: 100%;
    min-height: 26px;
    padding: 2px 8px;
    justify-content: space-between;
  }
  .open > button {
    min-height: 30px;
    font-weight: 600;
  }
  .done {
    width: 8px;
    height: 8px;
    border: 1.5px solid var(--accent);
    border-radius: 50%;
    background: var(--accent);
  }
  .stale {
    background: none;
  }
</style>
