<script lang="ts">
  import type { MapElement } from '../../src-main/results/map/spatial-index'
  import { counted } from '../../src-main/results/sentences/phrases'
  import type { ElementDetails, Site } from '../../src-main/workspace/protocol'
  import { get } from '../api'
  import { mapState, routeOfLayer, runQuery } from '../map/map-state.svelte'
  import { explanationOf } from '../results/explain'
  import { activity } from '../state/activity.svelte'
  import { canWatchFaults, drawTieFrom, watchFault } from '../state/feeder-actions'
  import { only, selection } from '../state/selection.svelte'
  import { session } from '../state/session.svelte'
  import { exactFor } from './exact-values'
  import LineDevices from './LineDevices.svelte'
  import SiteDiagram from './SiteDiagram.svelte'

  let { element }: { element: MapElement } = $props()

  let details: ElementDetails | undefined = $state.raw()
  let site: Site | undefined = $state.raw()
  let values: [string, string][] = $state.raw([])

  const others = $derived(selection.selected.nodes.length + selection.selected.lines.length - 1)

  /** A result with no more layers than this shows the element's value in all of them, and not only in the one on the map. */
  const FEW_LAYERS = 3

  /** What the result's layers paint on the element, as names and values. */
  async function layerValuesOf({ kind, index }: MapElement): Promise<[string, string][]> {
    const layers = session.mapped?.layers ?? []
    const asked = layers.filter(({ id }) => id === session.layerId || layers.length <= FEW_LAYERS)
    const found = asked.map(async ({ id, title }) => {
      const painted = await mapState.drawer?.valueAt(routeOfLayer(id), { kind, index })
      return painted ? [{ title, name: painted[0], value: painted[1] }] : []
    })
    const all = (await Promise.all(found)).flat()
    // Every replay gives the same name, as do the layers before and after a plan, so their titles must tell them apart.
    const isShared = (name: string): boolean =>
      name === 'Fails at' ? layers.length > 1 : all.filter((other) => other.name === name).length > 1
    return all.map(({ title, name, value }) => [isShared(name) ? title : name, value])
  }

  $effect(() => {
    let wanted = true
    const { kind, index } = element
    // Read here so that an edit fetches the details again.
    if (session.grid?.revision)
      Promise.all([
        get<ElementDetails>(`elements/${kind}/${index}?${runQuery()}`),
        layerValuesOf(element),
        kind === 'node' ? get<Site>(`map/sites/${index}?${runQuery()}`) : undefined,
      ]).then(([fetched, layerValues, fetchedSite]) => {
        if (!wanted) return
        details = fetched
        site = fetchedSite
        values = [...layerValues.filter((value) => !exactFor(value, fetched)), ...fetched.found]
      }, activity.report)
    return () => {
      wanted = false
    }
  })
</script>

{#snippet list(facts: [string, string][])}
  <dl>
    {#each facts as [name, value], i (i)}
      <dt class="muted" title={explanationOf(name)}>{name}</dt>
      <dd title={value}>{value}</dd>
    {/each}
  </dl>
{/snippet}

<section class="stack" aria-label="Inspector">
  {#if details}
    <div>
      <div class="row top">
        <span class="eyebrow">{details.kind}{others > 0 ? `, and ${counted(others, 'other')}` : ''}</span>
        <button class="link" onclick={() => selection.clear()}>Close</button>
      </div>
      <h2>{details.label}</h2>
    </div>
    <div class="row edits">
      <button disabled={activity.busy} onclick={() => session.edit('edits/toggle', element)}>
        Switch {details.switchedOff ? 'on' : 'off'}
      </button>
      <button
        disabled={activity.busy}
        aria-pressed={details.hardened}
        title="A hardened {details.kind} never fails"
        onclick={() => session.edit('edits/toggle', { ...element, what: 'harden' })}
      >
        Harden
      </button>
    </div>
    {#if canWatchFaults()}
      <button disabled={activity.busy} onclick={() => watchFault(element)}>Watch a fault here</button>
    {/if}
    {#if session.grid?.hasDevices && details.kind === 'node'}
      <button disabled={activity.busy} onclick={() => drawTieFrom(element.index)}>
        Draw a tie from here
      </button>
    {/if}
    {#if values.length > 0}<div class="found">{@render list(values)}</div>{/if}
    {#if site && (site.ties.length > 0 || session.grid?.electrical || session.grid?.hasDevices)}<SiteDiagram
        {site}
        node={details.index}
      />{/if}
    {#if details.devices && (session.grid?.hasLoad || session.grid?.hasDevices)}
      <LineDevices
        line={details.index}
        devices={details.devices}
        nodes={details.related}
        isOut={details.switchedOff && !details.devices.ends.some(({ isOpen }) => isOpen)}
      />
    {/if}
    {@render list([...details.failureFacts, ...details.facts])}
    {#if details.equipment.length > 0}
      <div>
        <h3 class="eyebrow">Equipment</h3>
        <ul>
          {#each details.equipment as { asset, label, inService, forms }, i (i)}
            <li>
              <label class="row">
                <input
                  type="checkbox"
                  checked={inService}
                  disabled={activity.busy}
                  onchange={() => session.edit('edits/switch', { asset })}
                />
                {label}
              </label>
              {#if forms !== undefined && 'id' in asset}
                <label
                  class="row role"
                  title="Unticked, it only follows the grid, and trips in an island with no other source"
                >
                  <input
                    type="checkbox"
                    aria-label="{asset.id} forms a grid"
                    checked={forms}
                    disabled={activity.busy}
                    onchange={() => session.edit('edits/forming', { source: asset.id, forms: !forms })}
                  />
                  Forms a grid
                </label>
              {/if}
            </li>
          {/each}
        </ul>
      </div>
    {/if}
    {#if details.related.length > 0}
      <div>
        <h3 class="eyebrow">{details.kind === 'node' ? 'Lines' : 'Ends'}</h3>
        <ul>
          {#each details.related as link, i (i)}
            <li>
              <button class="link clipped" onclick={() => selection.reveal(only(link))}>{link.label}</button>
            </li>
          {/each}
        </ul>
      </div>
    {/if}
  {/if}
</section>

<style>
  section {
    flex: none;
    width: 260px;
    padding: 6px 12px 12px;
    gap: 8px;
    overflow-y: auto;
    border-left: 1px solid var(--rule);
    overflow-wrap: anywhere;
  }
  .top {
    justify-content: space-between;
  }
  .edits button {
    flex: 1;
  }
  label {
    min-height: 24px;
    font-size: 12px;
  }
  .role {
    margin-left: 20px;
  }
  h2 {
    font-size: 14px;
  }
  dl {
    display: grid;
    grid-template-columns: 50% minmax(0, 1fr);
    gap: 2px 8px;
    font-size: 12px;
  }
  dd {
    display: -webkit-box;
    overflow: hidden;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 3;
    line-clamp: 3;
  }
  .found {
    margin-inline: -6px;
    padding: 5px 6px;
    border-radius: 6px;
    background: var(--chosen);
  }
  li button {
    display: block;
    max-width: 100%;
  }
</style>
