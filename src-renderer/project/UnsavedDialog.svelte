<script lang="ts">
  import { session } from '../state/session.svelte'
  import { saving } from './saving.svelte'

  function close(): void {
    saving.isAsking = false
  }

  async function saveAndClose(): Promise<void> {
    if (!(await saving.save())) return
    close()
    await session.close()
  }

  function closeWork(unsaved: 'keep' | 'discard'): void {
    close()
    void session.close(unsaved)
  }
</script>

<dialog
  class="stack"
  aria-labelledby="unsaved-title"
  onclose={close}
  {@attach (dialog) => dialog.showModal()}
>
  <h2 id="unsaved-title">Save this work before closing?</h2>
  {#if session.project?.backupProblem}
    <p class="warning">It has no backup. {session.project.backupProblem}</p>
  {:else}
    <p>Its scenarios and runs are not saved. If you keep it for later, it waits on the first screen.</p>
  {/if}
  {#if saving.downloaded === session.project?.id}
    <p class="muted">A copy was handed to the browser, which does not say whether it reached the disk.</p>
  {/if}
  <div class="row">
    <button class="primary" onclick={saveAndClose}>Save</button>
    <button disabled={!!session.project?.backupProblem} onclick={() => closeWork('keep')}>
      Keep for later
    </button>
    <button onclick={close}>Cancel</button>
    <button class="discard" onclick={() => closeWork('discard')}>Discard</button>
  </div>
</dialog>

<style>
  dialog {
    width: 440px;
  }
  h2 {
    font-size: 16px;
  }
  .discard {
    margin-left: auto;
    color: var(--danger);
  }
</style>
