<script lang="ts">
  import { failureText } from '../results/explain'
  import { activity } from '../state/activity.svelte'
  import { compute } from '../state/compute.svelte'

  async function runLocally(): Promise<void> {
    await compute.use({ ...compute.settings, cluster: undefined })
    activity.retry?.()
  }
</script>

<section aria-label="Activity" class="stack">
  {#if activity.error}
    <div class="card row error" role="alert">
      <p>{failureText(activity.error)}</p>
      {#if activity.retry}<button class="primary" onclick={runLocally}>Run on this machine</button>{/if}
      <button onclick={() => activity.dismissError()}>Dismiss</button>
    </div>
  {/if}
  {#if activity.progress}
    <div class="card row working" role="status">
      <p class="clipped">{activity.progress.label}…</p>
      {#if activity.progress.fraction === undefined}
        <progress aria-label="Progress"></progress>
      {:else}
        <progress aria-label="Progress" value={activity.progress.fraction}></progress>
      {/if}
      <button onclick={() => activity.cancel()}>Cancel</button>
    </div>
  {/if}
</section>

<style>
  section {
    position: fixed;
    left: 50%;
    bottom: 22px;
    z-index: 20;
    width: min(560px, 90vw);
    translate: -50%;
  }
  .card {
    gap: 14px;
    padding: 10px 14px;
  }
  p {
    flex: 1;
    overflow-wrap: anywhere;
  }
  .error {
    border-left: 4px solid var(--danger);
  }
  progress {
    accent-color: var(--accent);
  }
  /* Work that ends at once should not flash a card. */
  .working {
    animation: appear 0.15s 0.2s backwards;
  }
  @keyframes appear {
    from {
      opacity: 0;
    }
  }
</style>
