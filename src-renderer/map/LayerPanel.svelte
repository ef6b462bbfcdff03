<script lang="ts">
  import type { MapColumnInfo } from '../../src-main/results/map/style'
  import { formatNumber } from '../../src-main/results/sentences/phrases'
  import type { OfferedColumn } from '../../src-main/workspace/map/columns'
  import { get } from '../api'
  import { activity } from '../state/activity.svelte'
  import { session } from '../state/session.svelte'
  import BackgroundChoice from './BackgroundChoice.svelte'
  import { mapState, routeOfColumn, runQuery, type MapChoices } from './map-state.svelte'

  let { schematic }: { schematic: boolean } = $props()

  let columns: OfferedColumn[] = $state.raw([])
  let filterColumn: MapColumnInfo | null = $state.raw(null)

  const choices = $derived(mapState.choices)
  const without = $derived(choices.without ?? [])

  $effect(() => {
    get<OfferedColumn[]>(`map/columns?${runQuery()}`).then((found) => {
      columns = found
    }, activity.report)
  })

  const filterRoute = $derived(choices.filterBy && routeOfColumn(choices.filterBy))
  $effect(() => {
    filterColumn = null
    if (filterRoute)
      get<MapColumnInfo | null>(`${filterRoute}&outline=1`).then((found) => {
        filterColumn = found
      }, activity.report)
  })

  async function chooseColumn(key: 'filterBy' | 'colourBy' | 'sizeBy', id: string): Promise<void> {
    // A column of names is refused here, and not while the map is drawn.
    if (id) {
      const column = await get(`${routeOfColumn(id)}&outline=1`).catch(activity.report)
      if (!column) return
    }
    const cleared: MapChoices =
      key === 'filterBy' ? { min: undefined, max: undefined, without: undefined } : {}
    mapState.choose({ ...cleared, [key]: id || undefined })
  }

  function toggleCategory(category: string): void {
    const others = without.filter((other) => other !== category)
    mapState.choose({ without: without.includes(category) ? others : [...others, category] })
  }
</script>

{#snippet columnChoice(label: string, key: 'filterBy' | 'colourBy' | 'sizeBy', none: string)}
  <label class="choice">
    {label}
    <select
      aria-label={label}
      value={columns.some(({ id }) => id === choices[key]) ? choices[key] : ''}
      onchange={({ currentTarget }) => chooseColumn(key, currentTarget.value)}
    >
      <option value="">{none}</option>
      {#each ['node', 'line'] as kind (kind)}
        <optgroup label={kind === 'node' ? 'Nodes' : 'Lines'}>
          {#each columns.filter((column) => column.kind === kind && (key !== 'sizeBy' || column.numeric)) as { id, title } (id)}
            <option value={id}>{title}</option>
          {/each}
        </optgroup>
      {/each}
    </select>
  </label>
{/snippet}

<section class="card stack" aria-label="Layers">
  {#if !session.grid?.isLogAlone}
    {@render columnChoice('Filter by', 'filterBy', 'Show everything')}
    {#if filterColumn?.categories}
      <div class="categories" role="group" aria-label="Shown values">
        {#each filterColumn.categories as category (category)}
          <label class="row">
            <input
              type="checkbox"
              checked={!without.includes(category)}
              onchange={() => toggleCategory(category)}
            />
            <span class="clipped">{category}</span>
          </label>
        {/each}
      </div>
    {:else if filterColumn}
      <div class="row">
        {#each ['min', 'max'] as const as end, i (end)}
          <input
            type="number"
            step="any"
            aria-label={i ? 'At most' : 'At least'}
            placeholder="{i ? 'to' : 'from'} {formatNumber(filterColumn.range?.[i] ?? NaN)}"
            value={choices[end]}
            oninput={({ currentTarget }) =>
              mapState.choose({ [end]: currentTarget.value ? currentTarget.valueAsNumber : undefined })}
          />
        {/each}
      </div>
    {/if}
    {@render columnChoice('Colour by', 'colourBy', 'As the layer does')}
    {@render columnChoice('Size by', 'sizeBy', 'As the layer does')}
    <label class="row">
      <input
        type="checkbox"
        checked={choices.labels}
        onchange={({ currentTarget }) => mapState.choose({ labels: currentTarget.checked })}
      />
      Label the nodes
    </label>
    {#if session.grid?.hasDevices}
      <label class="row">
        <input
          type="checkbox"
          checked={!choices.hidesEquipment}
          onchange={({ currentTarget }) => mapState.choose({ hidesEquipment: !currentTarget.checked })}
        />
        Show devices and sources
      </label>
    {/if}
  {/if}
  {#if !schematic}<BackgroundChoice />{/if}
</section>

<style>
  section {
    position: absolute;
    top: 46px;
    left: 50px;
    z-index: 2;
    width: 264px;
    max-height: calc(100% - 56px);
    gap: 6px;
    padding: 9px 10px;
    overflow-y: auto;
  }
  .choice {
    display: grid;
    grid-template-columns: 68px minmax(0, 1fr);
    align-items: center;
  }
  .categories {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    max-height: 120px;
    overflow-y: auto;
  }
  label.row {
    min-height: 24px;
  }
  input[type='number'] {
    width: 50%;
    min-width: 0;
  }
  input[type='checkbox'] {
    margin: 0;
  }
</style>
