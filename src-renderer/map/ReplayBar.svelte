<script lang="ts">
  import { readoutInWords } from '../../src-main/results/map/replay'
  import { formatNumber } from '../../src-main/results/sentences/phrases'
  import { session } from '../state/session.svelte'
  import { mapState } from './map-state.svelte'
  import type { LayerInfo } from './map-worker'

  let { replay }: { replay: NonNullable<LayerInfo['replay']> } = $props()

  /** A replay plays in at most this many frames, and takes at most this long. */
  const FRAMES = 150
  const SECONDS = 15
  /** Long enough to read a step's caption. */
  const CAPTION_MS = 2600

  $effect(() => {
    if (!mapState.isPlaying) return
    const { lastStep } = replay
    const tick = (): void => {
      session.step = Math.min(lastStep, session.step + Math.ceil(lastStep / FRAMES))
      mapState.isPlaying = session.step < lastStep
    }
    const frameMs = Math.min(700, (1000 * SECONDS) / Math.min(FRAMES, lastStep + 1))
    const timer = setInterval(tick, replay.tellsStory ? CAPTION_MS : frameMs)
    return () => clearInterval(timer)
  })

  function toggle(): void {
    if (!mapState.isPlaying && (session.step === replay.lastStep || session.step === replay.initialStep))
      session.step = 0
    mapState.isPlaying = !mapState.isPlaying
  }

  function pause(): void {
    mapState.isPlaying = false
  }
</script>

<div class="row" class:captioned={replay.tellsStory} role="group" aria-label="Replay">
  <button onclick={toggle}>{mapState.isPlaying ? 'Pause' : 'Replay'}</button>
  <input
    type="range"
    min="0"
    max={replay.lastStep}
    aria-label={replay.stepName}
    bind:value={session.step}
    oninput={pause}
  />
  <output>
    {#if replay.captions && !replay.tellsStory}{replay.captions[session.step]}{:else}{replay.stepName}
      <strong>{formatNumber(session.step)}</strong>{/if}{#if replay.readout}:
      <strong>
        {readoutInWords(replay.readout, session.step)}
      </strong>
      {replay.readout.label}{/if}
    {#if replay.tellsStory}<span>{replay.captions?.[session.step]}</span>{/if}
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
  .captioned input {
    flex: 0 1 180px;
  }
  /* Room for the figure and a caption of two lines, so that the map keeps its size from step to step. */
  .captioned output {
    flex: 1;
    height: 3lh;
    overflow-y: auto;
    color: var(--muted);
  }
  span {
    display: block;
    color: var(--text);
    font-weight: 600;
  }
</style>
