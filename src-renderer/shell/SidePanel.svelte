<script lang="ts">
  import Tabs from '../results/Tabs.svelte'
  import RunList from '../runs/RunList.svelte'
  import ScenarioPanel from '../scenarios/ScenarioPanel.svelte'
  import { session, type SidePanel } from '../state/session.svelte'
  import StudyList from '../studies/StudyList.svelte'

  const tabs = $derived([
    { id: 'studies', title: 'Studies' },
    ...(session.grid && !session.grid.isLogAlone ? [{ id: 'scenario', title: 'Scenario' }] : []),
    { id: 'runs', title: session.runs.length > 0 ? `Runs (${session.runs.length})` : 'Runs' },
  ])

  function onchoose(id: string): void {
    session.panel = id as SidePanel
  }
</script>

<aside aria-label="Side panel">
  <div class="row bar">
    <Tabs label="Side panel" {tabs} current={session.panel} {onchoose} />
  </div>
  <div class="content">
    {#if session.panel === 'runs'}
      <RunList />
    {:else if session.panel === 'scenario' && session.grid}
      <ScenarioPanel grid={session.grid} />
    {:else}
      <StudyList />
    {/if}
  </div>
</aside>

<style>
  aside {
    display: flex;
    flex: none;
    flex-direction: column;
    width: 264px;
    border-right: 1px solid var(--rule);
    background: var(--panel);
  }
  .bar {
    flex: none;
    height: 34px;
    padding-inline: 10px;
    border-bottom: 1px solid var(--rule);
  }
  .content {
    flex: 1;
    overflow-y: auto;
  }
</style>
