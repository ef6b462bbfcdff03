<script lang="ts">
  import { selection, type Sketch } from '../state/selection.svelte'

  let { field, onchange }: { field: string; onchange(value: string): void } = $props()

  const PROMPTS = {
    track: 'Click along the track, from its start to its end',
    area: 'Click each corner of the area',
  }

  const drawing = $derived(selection.picker?.field === field ? selection.picker.sketch?.shape : undefined)

  function toggle(shape: Sketch['shape']): void {
    const sketch = { shape, receive: onchange }
    selection.picker =
      drawing === shape ? undefined : { field, prompt: PROMPTS[shape], takes: 'shape', sketch, receive() {} }
  }
</script>

<div class="row">
  <button type="button" aria-pressed={drawing === 'track'} onclick={() => toggle('track')}>
    Draw a track
  </button>
  <button type="button" aria-pressed={drawing === 'area'} onclick={() => toggle('area')}>
    Draw an outline
  </button>
</div>

<style>
  button {
    min-height: 24px;
    padding: 1px 8px;
  }
</style>
