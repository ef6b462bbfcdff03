<script lang="ts">
  import { DEVICE_KINDS, type DeviceKind } from '../../src-main/engine/feeders/devices'
  import { SYMBOL_NAMES } from '../../src-main/results/map/feeders/symbols'
  import type { EndDevice, LineDevices, NamedElement } from '../../src-main/workspace/protocol'
  import { activity } from '../state/activity.svelte'
  import { session } from '../state/session.svelte'

  interface Props {
    line: number
    devices: LineDevices
    /** The nodes at the line's two ends. */
    nodes: NamedElement[]
    /** The line is out of service and no tie, so opening a device would change nothing. */
    isOut: boolean
  }

  let { line, devices, nodes, isOut }: Props = $props()

  const hasAny = $derived(devices.ends.some(({ device }) => device !== 'none'))

  const change = (wanted: object): Promise<boolean> =>
    session.edit('edits/devices', { line, ...devices, ...wanted })

  const changeEnd = (side: number, wanted: Partial<EndDevice>): Promise<boolean> =>
    change({ ends: devices.ends.with(side, { ...devices.ends[side], ...wanted }) })

  function changeHours(input: HTMLInputElement): void {
    if (input.reportValidity()) void change({ switchHours: input.value ? input.valueAsNumber : undefined })
  }
</script>

<details open={session.grid?.hasDevices}>
  <summary class="eyebrow">Devices</summary>
  {#each devices.ends as { device, isOpen }, side (side)}
    <div role="group" aria-label="At {nodes[side].label}">
      <p class="muted clipped">At {nodes[side].label}</p>
      <select
        aria-label="Device"
        value={device}
        disabled={activity.busy}
        onchange={({ currentTarget }) => changeEnd(side, { device: currentTarget.value as DeviceKind })}
      >
        {#each DEVICE_KINDS as kind (kind)}
          <option value={kind}>{kind === 'none' ? 'No device' : SYMBOL_NAMES[kind]}</option>
        {/each}
      </select>
      {#if device !== 'none'}
        <label class="row">
          <input
            type="checkbox"
            checked={isOpen}
            disabled={activity.busy || isOut}
            onchange={() => changeEnd(side, { isOpen: !isOpen })}
          />
          Open
        </label>
      {/if}
    </div>
  {/each}
  {#if hasAny}
    <label class="hours">
      <span class="muted">Switching time (h)</span>
      <input
        type="number"
        min="0"
        step="any"
        placeholder="not given"
        value={devices.switchHours}
        disabled={activity.busy}
        onchange={({ currentTarget }) => changeHours(currentTarget)}
      />
    </label>
  {/if}
</details>

<style>
  details {
    font-size: 12px;
  }
  div,
  .hours {
    display: grid;
    grid-template-columns: 50% minmax(0, 1fr);
    align-items: center;
    gap: 1px 8px;
    margin-top: 4px;
  }
  .hours {
    margin-top: 8px;
  }
  p {
    grid-column: 1 / -1;
  }
  select,
  [type='number'] {
    min-width: 0;
    min-height: 24px;
    padding-block: 0;
  }
  label {
    min-height: 24px;
  }
</style>
