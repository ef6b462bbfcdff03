<script lang="ts">
  import type { ResultInfo } from '../../src-main/workspace/protocol'
  import { post, upload } from '../api'
  import { activity } from '../state/activity.svelte'
  import { selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'

  let { result }: { result: ResultInfo } = $props()

  /** The plan file's column for each field of a measure. */
  const COLUMNS = {
    from: 'from',
    to: 'to',
    node: 'node',
    voltageKv: 'voltage_kv',
    lengthKm: 'length_km',
    r: 'r_pu',
    x: 'x_pu',
    b: 'b_pu',
    ratingMva: 'rating_mva',
  }

  type Field = keyof typeof COLUMNS
  type PlanRow = Partial<Record<Field, string | number>>

  const measures = $derived(result.summary.measures as PlanRow[])
  const isDevicePlan = $derived(Object.hasOwn(Object(result.summary.before), 'saidiHours'))
  const nameOf = ({ from, to, node }: PlanRow): string => (node ? String(node) : `${from} – ${to}`)

  function planFile(plan: PlanRow[]): File {
    const fields = Object.keys(COLUMNS) as Field[]
    const quoted = (cell: PlanRow[Field]): string => `"${String(cell ?? '').replaceAll('"', '""')}"`
    const header = Object.values(COLUMNS).join()
    const rows = plan.map((row) => fields.map((field) => quoted(row[field])).join())
    return new File([[header, ...rows, ''].join('\n')], 'plan.csv')
  }

  /** Judges exactly these measures, without a search. */
  async function judge(plan: PlanRow[]): Promise<void> {
    const file = planFile(plan)
    const handles = await activity.run('Preparing', () => upload([{ name: file.name, file }]))
    const { costPerKm, costPerNode, aim, cascading } = result.values
    if (handles) await session.run(result.study, { plan: handles[0], costPerKm, costPerNode, aim, cascading })
  }

  function pick(field: string, prompt: string, count: number): void {
    const picked: number[] = []
    async function receive({ nodes }: { nodes: number[] }): Promise<void> {
      if (picked.includes(nodes[0])) return
      picked.push(nodes[0])
      if (picked.length < count) return
      selection.clear()
      const [from, to] = await post<string[]>('node-ids', { nodes: picked })
      await judge([...measures, count === 1 ? { node: from } : { from, to }])
    }
    selection.picker = {
      field,
      prompt,
      takes: 'node',
      receive: (selected) => receive(selected).catch(activity.report),
    }
  }
</script>

<!-- A plan against an event, or one of devices, is edited as a scenario instead. -->
{#if !result.summary.event && !isDevicePlan}
  <div class="row" role="group" aria-label="Edit the plan">
    <button
      disabled={activity.busy}
      onclick={() => pick('own line', 'Click the two ends of the new line', 2)}
    >
      Draw a line
    </button>
    <button disabled={activity.busy} onclick={() => pick('own node', 'Click the node to harden', 1)}>
      Harden a node
    </button>
    {#if measures.length > 0}<span class="muted">Strike out:</span>{/if}
    {#each measures as measure, i (i)}
      <button
        class="quiet"
        disabled={activity.busy}
        title="Strike out {nameOf(measure)}"
        aria-label="Strike out measure {i + 1}, {nameOf(measure)}"
        onclick={() => judge(measures.toSpliced(i, 1))}
      >
        {i + 1} ×
      </button>
    {/each}
  </div>
{/if}

<style>
  div {
    flex-wrap: wrap;
    gap: 2px 4px;
  }
  button {
    min-height: 24px;
    padding: 0 8px;
  }
  span {
    margin-left: 10px;
  }
</style>
