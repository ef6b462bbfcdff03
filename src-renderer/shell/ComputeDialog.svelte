<script lang="ts">
  import type { ClusterStatus } from '../../src-main/compute/spark/driver'
  import { toFailure } from '../../src-main/errors'
  import { counted } from '../../src-main/results/sentences/phrases'
  import type { Values } from '../../src-main/studies/parameters'
  import { post } from '../api'
  import { activity } from '../state/activity.svelte'
  import { compute } from '../state/compute.svelte'

  let { onclose }: { onclose(): void } = $props()

  const before = compute.settings
  let onCluster = $state(!!before.cluster)
  let threads = $state(before.threads)
  let master = $state(before.cluster ?? localStorage.getItem('master') ?? '')
  let conf = $state(before.conf?.join('\n') ?? '')
  let testing = $state(false)
  let status: ClusterStatus | undefined = $state.raw()
  let problem = $state('')

  const settings: Values = $derived({
    threads,
    cluster: onCluster ? master.trim() : undefined,
    conf: conf
      .split('\n')
      .map((line) => line.trim())
      .filter(Boolean),
  })

  function showProblem(error: unknown): void {
    problem = toFailure(error).message
  }

  async function test(): Promise<void> {
    testing = true
    status = undefined
    problem = ''
    try {
      await compute.use(settings)
      status = await post<ClusterStatus>('compute/test')
    } catch (error) {
      showProblem(error)
    }
    testing = false
  }

  function finish(chosen: Values): void {
    if (testing) activity.cancel()
    localStorage.setItem('master', master)
    compute.use(chosen).then(onclose, showProblem)
  }
</script>

<dialog
  aria-labelledby="compute-title"
  onclose={() => finish({ ...before })}
  {@attach (dialog) => dialog.showModal()}
>
  <div class="stack">
    <h2 id="compute-title">Where studies run</h2>
    <label class="row">
      <input type="radio" name="where" value={false} bind:group={onCluster} /> On this machine
    </label>
    <label class="row inner">
      Threads <input
        type="number"
        min="1"
        placeholder="all cores"
        disabled={onCluster}
        bind:value={threads}
      />
    </label>
    <label class="row">
      <input type="radio" name="where" value={true} bind:group={onCluster} /> On a Spark cluster
    </label>
    <fieldset class="stack inner" disabled={!onCluster}>
      <p class="muted">The grid’s structure, places and electrical data are sent to the cluster.</p>
      <label class="stack">
        Master <input placeholder="spark://host:7077, yarn, k8s://… or local[2]" bind:value={master} />
      </label>
      <label class="stack">
        Spark settings, one to a line <textarea
          rows="3"
          placeholder="spark.executor.memory=4g"
          bind:value={conf}></textarea>
      </label>
      <p><button disabled={testing || !master.trim()} onclick={test}>Test connection</button></p>
    </fieldset>
    <p role="status" class:warning={problem} aria-busy={testing}>
      {#if testing}
        Connecting…
      {:else if status}
        <strong>Connected: {counted(status.executors, 'executor')}, {counted(status.cores, 'core')}.</strong>
        Spark {status.spark}, Java {status.java}, Python {status.python}, Node {status.node}.
      {:else}
        {problem}
      {/if}
    </p>
    <div class="row buttons">
      <button onclick={() => finish({ ...before })}>Cancel</button>
      <button class="primary" disabled={onCluster && !master.trim()} onclick={() => finish(settings)}>
        Use
      </button>
    </div>
  </div>
</dialog>

<style>
  dialog {
    width: 480px;
  }
  h2 {
    font-size: 16px;
  }
  .inner {
    margin: 0 0 0 26px;
    padding: 0;
    border: none;
  }
  label.stack {
    gap: 3px;
  }
  input[type='number'] {
    width: 110px;
  }
  .buttons {
    justify-content: flex-end;
  }
</style>
