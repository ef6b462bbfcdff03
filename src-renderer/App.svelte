<script lang="ts">
  import { droppedFiles } from './choose-files'
  import { listenForCommands, perform } from './commands'
  import ProjectKeeper from './project/ProjectKeeper.svelte'
  import ActivityCard from './shell/ActivityCard.svelte'
  import TopBar from './shell/TopBar.svelte'
  import Workbench from './shell/Workbench.svelte'
  import { activity } from './state/activity.svelte'
  import { selection } from './state/selection.svelte'
  import { session } from './state/session.svelte'
  import { theme } from './state/theme.svelte'
  import Welcome from './welcome/Welcome.svelte'

  let dragging = $state(false)

  listenForCommands(session.start().catch(activity.report))

  $effect(() => {
    document.documentElement.dataset.theme = theme.current
    document.title = session.grid ? `${session.grid.name} – Gridscope` : 'Gridscope'
  })

  function ondragover(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes('Files')) return
    event.preventDefault()
    dragging = true
  }

  function ondragleave(): void {
    dragging = false
  }

  function ondrop(event: DragEvent): void {
    event.preventDefault()
    dragging = false
    if (event.dataTransfer)
      droppedFiles(event.dataTransfer).then(
        async (files) => session.openHandles(await session.receive(files)),
        activity.report,
      )
  }

  function onkeydown(event: KeyboardEvent): void {
    const { ctrlKey, metaKey, shiftKey, target } = event
    const key = event.key.toLowerCase()
    if (
      target instanceof HTMLElement &&
      target.closest('input:not([type=range], [type=checkbox]), textarea, dialog')
    )
      return
    if (key === 'escape') selection.clear()
    if (!(ctrlKey || metaKey) || !['z', 'y'].includes(key)) return
    // Left to itself, the browser would undo the typing in whichever field had it last.
    event.preventDefault()
    perform(key === 'y' || shiftKey ? 'redo' : 'undo')
  }
</script>

<svelte:window {ondragover} {ondrop} {onkeydown} {ondragleave} />

{#if session.loaded}
  <ProjectKeeper />
  <TopBar />
  {#if session.grid || session.study}
    <Workbench />
  {:else}
    <Welcome />
  {/if}
{/if}
<ActivityCard />
{#if dragging}<div class="drop">Drop to open</div>{/if}

<style>
  .drop {
    position: fixed;
    inset: 8px;
    z-index: 30;
    display: grid;
    place-items: center;
    border: 3px dashed var(--accent);
    border-radius: 14px;
    background: color-mix(in srgb, var(--chosen) 85%, transparent);
    font-size: 24px;
    pointer-events: none;
  }
</style>
