<script lang="ts">
  import { download } from '../api'
  import { activity } from '../state/activity.svelte'
</script>

<button
  class="primary"
  disabled={activity.busy}
  onclick={() => activity.run('Writing the report', () => download('report'))}
>
  Export report
</button>
