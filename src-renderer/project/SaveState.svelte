<script lang="ts">
  import { session } from '../state/session.svelte'
  import { saving } from './saving.svelte'
</script>

{#if session.project?.unsaved}
  {#if session.project.backupProblem}
    <span class="badge" title={session.project.backupProblem}>Unsaved, with no backup</span>
  {:else if saving.downloaded === session.project.id}
    <span
      class="muted clipped"
      title="The browser does not say whether a download reached the disk, so the backup stays."
    >
      Downloaded; backup kept
    </span>
  {:else}
    <span class="muted">Unsaved</span>
  {/if}
{/if}
