<script lang="ts">
  import ReportDialog from './ReportDialog.svelte'

  let isOpen = $state(false)

  function setOpen(open: boolean): void {
    isOpen = open
  }
</script>

<button data-command="report" class="primary" onclick={() => setOpen(true)}>Export report</button>
{#if isOpen}<ReportDialog onclose={() => setOpen(false)} />{/if}
