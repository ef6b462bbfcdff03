<script lang="ts">
  import { formatNumber } from '../../src-main/results/sentences/phrases'
  import { session } from '../state/session.svelte'
  import type { LayerInfo } from './map-worker'

  let { replay }: { replay: NonNullable<LayerInfo['replay']> } = $props()

  /** A replay plays in at most this many frames, and takes at most this long. */
  const FRAMES = 150
  const SECONDS = 15

  let playing = $state(false)

  $effect(() => {
    if (!playing) return
    const { lastStep } = replay
    const tick = (): void => {
      session.step = Math.min(lastStep, session.step + Math.ceil(lastStep / FRAMES))
      playing = session.step < lastStep
    }
    const timer = setInterval(tick, Math.min(700, (1000 * SECONDS) / Math.min(FRAMES, lastStep + 1)))
    return () => clearInterval(timer)
  })

  function toggle(): void {
    if (!playing && (session.step === replay.lastStep || session.step === replay.initialStep))
      session.step = 0
    playing = !playing
  }

  function pause(): void {
    playing = false
  }
</script>

<div class="row" role="group" aria-label="Replay">
  <button onclick={toggle}>{playing ? 'Pause' : 'Replay'}</button>
  <input
    type="range"
    min="0"
    max={replay.lastStep}
    aria-label={replay.stepName}
    bind:value={session.step}
    oninput={pause}
  />
  <output>
    {replay.stepName} <strong>{formatNumber(session.step)}</strong>{#if replay.readout}:
      <strong>
        {formatNumber(
          replay.readout.values[session.step] ?? NaN,
          replay.readout.percent ? 'percent' : undefined,
        )}
      </strong>
      {replay.readout.label}{/if}
  </output>
</div>

<style>
  div {
    flex: none;
    gap: 10px;
    padding: 3px 12px 4px;
    border-top: 1px solid var(--rule);
  }
  button {
    width: 68px;
    min-height: 24px;
    padding: 0;
  }
  input {
    flex: 1;
    min-width: 0;
  }
  output {
    min-width: 290px;
    font-variant-numeric: tabular-nums;
  }
</style>
