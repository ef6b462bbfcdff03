<script lang="ts">
  import { session } from '../state/session.svelte'
</script>

{#if session.project?.unsaved}
  {#if session.project.backupProblem}
    <span class="badge" title={session.project.backupProblem}>Unsaved, with no backup</span>
  {:else}
    <span class="muted clipped">· Unsaved</span>
  {/if}
{/if}
