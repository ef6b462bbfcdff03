<script lang="ts">
  import ReportDialog from './ReportDialog.svelte'

  let isOpen = $state(false)
</script>

<button data-command="report" class="primary" onclick={() => (isOpen = true)}>Export report</button>
{#if isOpen}<ReportDialog onclose={() => (isOpen = false)} />{/if}
