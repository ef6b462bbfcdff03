<script lang="ts">
  import { untrack } from 'svelte'
  import ImportDialog from '../import/ImportDialog.svelte'
  import { importing } from '../import/importing.svelte'
  import { session } from '../state/session.svelte'
  import { restoreDesk, sendDesk } from './project.svelte'

  const QUIET_MS = 400

  const id = $derived(session.project?.id)

  $effect.pre(() => {
    if (id) untrack(() => restoreDesk(session.project?.desk))
  })

  // Keeps the backup of unsaved work up to date. If this fails, the next change tries again.
  $effect(() => {
    JSON.stringify([session.forms, session.studyName, session.layerId, session.seed, session.results.length])
    const timer = setTimeout(() => sendDesk().catch(() => {}), QUIET_MS)
    return () => clearTimeout(timer)
  })
</script>

{#if importing.preview}<ImportDialog preview={importing.preview} />{/if}
