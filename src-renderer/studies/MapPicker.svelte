<script lang="ts">
  import type { Json } from '../../src-main/results/json'
  import type { Selected } from '../../src-main/results/map/scene'
  import type { Field } from '../../src-main/studies/parameters'
  import { post } from '../api'
  import { activity } from '../state/activity.svelte'
  import { selection, type Picker } from '../state/selection.svelte'

  let { field, value, onchange }: { field: Field; value: Json | undefined; onchange(value: Json): void } =
    $props()

  const takes = $derived.by(() => {
    if (field.picks === 'lines') return 'line'
    return field.picks === 'elements' ? 'either' : 'node'
  })
  const waitsFor = $derived(selection.picker?.field === field.key ? selection.picker.takes : undefined)

  async function receive({ nodes, lines }: Selected, replace: boolean): Promise<void> {
    // Where both can be picked, a bare number would not say which it is.
    const [nodeWord, lineWord] = takes === 'either' ? ['node ', 'branch '] : ['', '']
    const picked = [
      ...(await post<string[]>('node-ids', { nodes })).map((id) => nodeWord + id),
      ...lines.map((line) => lineWord + (line + 1)),
    ]
    const earlier = Array.isArray(value)
      ? value.map(String)
      : String(value ?? '')
          .split(',')
          .filter(Boolean)
    onchange(field.list ? [...new Set([...(replace ? [] : earlier), ...picked])] : picked[0])
    if (replace || !field.list) selection.stopPicking()
  }

  function toggle(mode: Picker['takes']): void {
    if (waitsFor === mode) return selection.stopPicking()
    const thing = { node: 'node', line: 'line', either: 'node or line', area: '', shape: '' }[mode]
    const prompt = thing
      ? `Click ${field.list ? 'each' : 'a'} ${thing} for “${field.label}”`
      : 'Drag round an area'
    selection.picker = {
      field: field.key,
      takes: mode,
      prompt,
      receive: (picked) => receive(picked, mode === 'area').catch(activity.report),
    }
  }
</script>

<div class="row" role="group" aria-label="Pick {field.label}">
  <button type="button" aria-pressed={waitsFor === takes} onclick={() => toggle(takes)}>Pick on map</button>
  {#if field.picks === 'nodes'}
    <button type="button" aria-pressed={waitsFor === 'area'} onclick={() => toggle('area')}>
      Draw an area
    </button>
  {/if}
</div>

<style>
  button {
    min-height: 24px;
    padding: 1px 8px;
  }
</style>
