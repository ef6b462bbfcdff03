<script lang="ts">
  import type { ResultInfo } from '../../src-main/workspace/protocol'

  import Menu from '../shell/Menu.svelte'
  import { activity } from '../state/activity.svelte'
  import { session } from '../state/session.svelte'

  let { result }: { result: ResultInfo } = $props()

  interface Step {
    label: string
    hint?: string
    take(): unknown
  }

  /** More buttons than this would crowd the headline, so all but the first go into a menu. */
  const MOST_BUTTONS = 2

  async function keep(from: 'measures' | 'failure' | 'switching'): Promise<void> {
    const isKept = await session.send('Editing', `results/${result.id}/scenario`, { from })
    if (!isKept) return
    session.show(undefined)
    session.panel = 'scenario'
  }

  const steps = $derived.by(() => {
    const { actions = [], offers, derived: derivedGrid, id } = result
    const all = actions.flatMap(({ label, study }, i): Step[] =>
      session.grid?.lacks[study] ? [] : [{ label, take: () => session.act(result, i) }],
    )
    if (session.grid && offers.switching)
      all.unshift({
        label: 'Keep the switching',
        hint: 'Make the outages with this switching a scenario, which a power flow or any other study can run on',
        take: () => keep('switching'),
      })
    if (session.grid && (offers.measures || offers.failure))
      all.push({
        label: 'Keep as a scenario',
        hint: `Make ${offers.measures ? 'the plan' : `“${offers.failure}”`} a scenario, which any study can run on`,
        take: () => keep(offers.measures ? 'measures' : 'failure'),
      })
    if (derivedGrid)
      all.push({
        label: 'Open as a grid',
        take: () => session.send('Opening', `results/${id}/open`),
      })
    return all
  })
</script>

{#snippet buttons(shown: Step[])}
  {#each shown as { label, hint, take }, i (i)}
    <button disabled={activity.busy} title={hint} onclick={take}>{label}</button>
  {/each}
{/snippet}

<div class="row actions">
  {#if session.detail}<button onclick={() => session.closeDetail()}>Back to all rows</button>{/if}
  {#if steps.length <= MOST_BUTTONS}
    {@render buttons(steps)}
  {:else}
    {@render buttons(steps.slice(0, 1))}
    <Menu label="Next steps">{@render buttons(steps.slice(1))}</Menu>
  {/if}
</div>

<style>
  .actions {
    flex: none;
    gap: 4px;
  }
</style>
