<script lang="ts">
  import { untrack } from 'svelte'
  import ImportDialog from '../import/ImportDialog.svelte'
  import { importing } from '../import/importing.svelte'
  import { activity } from '../state/activity.svelte'
  import { session } from '../state/session.svelte'
  import { saving } from './saving.svelte'
  import UnsavedDialog from './UnsavedDialog.svelte'
  import { restoreWindowState, sendWindowState } from './window-state'

  const QUIET_MS = 400

  const id = $derived(session.project?.id)

  $effect.pre(() => {
    if (id) untrack(() => restoreWindowState(session.project?.windowState).catch(activity.report))
  })

  // Keeps the backup of unsaved work up to date. If this fails, the next change tries again.
  $effect(() => {
    // Reading all these, the forms to their depth, makes the effect depend on them.
    JSON.stringify([
      session.forms,
      session.studyName,
      session.layerId,
      session.seed,
      session.runs.length,
      session.result?.id,
      session.panel,
    ])
    const timer = setTimeout(() => sendWindowState().catch(() => {}), QUIET_MS)
    return () => clearTimeout(timer)
  })

  // Electron's own window asks before it closes.
  function onbeforeunload(event: BeforeUnloadEvent): void {
    if (session.project?.unsaved && !session.catalogue.nativeDialogs) event.preventDefault()
  }
</script>

<svelte:window {onbeforeunload} />

{#if saving.isAsking}<UnsavedDialog />{/if}
{#if importing.preview}<ImportDialog preview={importing.preview} />{/if}
