<script lang="ts">
  import { activity } from '../state/activity.svelte'
  import { compute } from '../state/compute.svelte'
  import ComputeDialog from './ComputeDialog.svelte'

  let isOpen = $state(false)

  compute.load().catch(activity.report)
</script>

<button data-command="compute" class="quiet" onclick={() => (isOpen = true)}>
  Compute{#if compute.settings.cluster}&nbsp;<span class="badge">cluster</span>{/if}
</button>
{#if isOpen}<ComputeDialog onclose={() => (isOpen = false)} />{/if}
