<script lang="ts">
  import { caseMark } from '../../src-main/grid/provenance'
  import icon from '../../resources/icon.svg'
  import { counted } from '../../src-main/results/sentences/phrases'
  import type { GridInfo } from '../../src-main/workspace/protocol'
  import FileMenuItems from '../project/FileMenuItems.svelte'
  import SaveState from '../project/SaveState.svelte'
  import { saving } from '../project/saving.svelte'
  import ReportButton from '../report/ReportButton.svelte'
  import ScenarioBar from '../scenarios/ScenarioBar.svelte'
  import { session } from '../state/session.svelte'
  import { theme } from '../state/theme.svelte'
  import ComputeButton from './ComputeButton.svelte'
  import Menu from './Menu.svelte'
  import Search from './Search.svelte'

  const grid = $derived(session.grid)
  const themeLabel = $derived(`${theme.current === 'dark' ? 'Light' : 'Dark'} theme`)

  function contentsOf({ nodes, lines, log, isLogAlone }: GridInfo): string {
    const ofGrid = isLogAlone ? [] : [counted(nodes, 'node'), counted(lines, 'line')]
    const ofLog = log ? [`${isLogAlone ? 'A' : 'a'} log of ${counted(log.rows, 'row')}`] : []
    return [...ofGrid, ...ofLog].join(', ')
  }
</script>

<header class="row">
  <img src={icon} alt="" width="24" height="24" />
  <h1 class="clipped">{grid?.name ?? 'Gridscope'}</h1>
  {#if grid}
    <span class="muted clipped">{contentsOf(grid)}</span>
    {#if grid.synthetic}<span class="badge">Synthetic</span>{/if}
    {#if grid.estimated}<span class="badge" title={grid.estimated}>{caseMark(grid)}</span>{/if}
    {#if !grid.isLogAlone}<ScenarioBar {grid} />{/if}
  {/if}
  <SaveState />
  <span class="gap"></span>
  {#if grid?.hasMap}<Search />{/if}
  <Menu label="File">
    <button data-command="open-files" onclick={() => session.chooseAndOpen('files')}> Open files… </button>
    <button data-command="open-folder" onclick={() => session.chooseAndOpen('folder')}>
      Open a folder…
    </button>
    <FileMenuItems />
    <button data-command="close" disabled={!grid && !session.study} onclick={() => saving.close()}>
      Close
    </button>
  </Menu>
  <ComputeButton />
  <button
    data-command="theme"
    class="quiet theme"
    aria-label={themeLabel}
    title={themeLabel}
    onclick={() => theme.toggle()}
  >
    ◐
  </button>
  {#if grid || session.results.length > 0}<ReportButton />{/if}
</header>

<style>
  header {
    flex: none;
    height: 46px;
    gap: 8px;
    padding: 0 12px;
    border-bottom: 1px solid var(--rule);
  }
  h1 {
    max-width: 22vw;
    flex: none;
    font-size: 15px;
  }
  .theme {
    padding-block: 0;
    font-size: 17px;
  }
  .gap {
    flex: 1;
  }
</style>
