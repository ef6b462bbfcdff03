<script lang="ts">
  import { session } from '../state/session.svelte'
</script>

Reading the files again closes your {session.workInWords}, which are of the grid as it was read before. Work
that is not saved stays among the recent projects.
