<script lang="ts">
  import type { OfferedFix } from '../../src-main/grid/grid'
  import { counted } from '../../src-main/results/sentences/phrases'
  import type { ImportPreview } from '../../src-main/workspace/routes/files'
  import { post } from '../api'
  import HealthCheck from '../import/HealthCheck.svelte'
  import { importing } from '../import/importing.svelte'
  import ClosesWork from '../import/ClosesWork.svelte'
  import FixButtons from '../import/FixButtons.svelte'
  import { activity } from '../state/activity.svelte'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { forWindow } from './explain'

  const findings = $derived(session.grid?.findings.filter(({ check }) => check !== 'health') ?? [])
  const log = $derived(session.grid?.isLogAlone ? session.grid.log : undefined)
  const health = $derived(log ? undefined : session.grid?.health)
  const invitation = $derived(
    log
      ? `This outage log has ${counted(log.rows, 'row')} ${log.period}. Choose a study on the left.`
      : 'Choose a study on the left, or click a node or line to inspect it.',
  )

  /** A mend that waits for the user's word, since it would close their work. */
  let proposed: OfferedFix['options'] | undefined = $state.raw()

  function propose(fix?: OfferedFix['options']): void {
    proposed = fix
  }

  function askToFix(fix: OfferedFix['options']): void {
    if (session.workInWords) propose(fix)
    else applyFix(fix)
  }

  /** Opens the grid's files again, with these options over those that they were read with. */
  function applyFix(fix: OfferedFix['options']): void {
    proposed = undefined
    void session.change('Mending', async () => {
      const { handles, options } = await post<ImportPreview>('preview', {})
      return post('open', { handles, options: { ...options, ...fix } })
    })
  }
</script>

<section aria-label="Summary" class:fills={!session.grid?.hasMap}>
  <p class="sentence">
    {session.study?.question ?? invitation}
  </p>
  {#if proposed}
    {@const fix = proposed}
    <p class="warning" role="alert">
      <ClosesWork />
      <button onclick={() => applyFix(fix)}>Mend and start afresh</button>
      <button class="link" onclick={() => propose()}>Cancel</button>
    </p>
  {/if}
  {#if session.study}
    <p class="muted">{session.study.method}</p>
  {:else if health}
    <div class="health">
      <HealthCheck
        {health}
        disabled={activity.busy}
        onfix={session.grid?.hasFiles ? askToFix : undefined}
        onshow={(selected) => selection.reveal(selected)}
      />
    </div>
  {/if}
  {#if !session.study && findings.length > 0}
    <details open={!!session.grid?.log || findings.some((finding) => finding.mend)}>
      <summary>The import checks have {counted(findings.length, 'finding')}</summary>
      <ul>
        {#each findings as finding, i (i)}
          {@const { severity, message, nodes = [], lines = [] } = finding}
          <li class={severity}>
            <span>{forWindow(message)}</span>
            {#if session.grid?.hasFiles}<FixButtons
                {finding}
                disabled={activity.busy}
                onfix={askToFix}
              />{/if}
            {#if nodes.length + lines.length > 0}
              <button class="link" onclick={() => selection.reveal({ nodes, lines })}>Show</button>
            {/if}
          </li>
        {/each}
      </ul>
      {#if session.grid?.hasFiles}<button class="link" onclick={() => importing.show()}>
          Review the columns and rows
        </button>{/if}
    </details>
  {/if}
</section>

<style>
  section {
    padding: 9px 14px;
    border-bottom: 1px solid var(--rule);
  }
  .sentence {
    font-size: 15px;
    font-weight: 600;
  }
  ul {
    display: grid;
    gap: 4px;
    max-height: 25vh;
    margin-top: 6px;
    overflow-y: auto;
  }
  .fills ul {
    max-height: 70vh;
  }
  li {
    padding: 3px 9px;
  }
  li span {
    white-space: pre-line;
  }
  .health {
    margin: 4px 0;
  }
</style>
