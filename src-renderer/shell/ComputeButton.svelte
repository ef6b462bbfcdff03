<script lang="ts">
  import { activity } from '../state/activity.svelte'
  import { compute } from '../state/compute.svelte'
  import ComputeDialog from './ComputeDialog.svelte'

  let isOpen = $state(false)

  compute.load().catch(activity.report)

  function setOpen(open: boolean): void {
    isOpen = open
  }
</script>

<button data-command="compute" class="quiet" onclick={() => setOpen(true)}>
  Compute{#if compute.settings.cluster}&nbsp;<span class="badge">cluster</span>{/if}
</button>
{#if isOpen}<ComputeDialog onclose={() => setOpen(false)} />{/if}
