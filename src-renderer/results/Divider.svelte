<script lang="ts">
  let { height = $bindable() }: { height: number } = $props()

  const LEAST = 60
  const KEY_STEP = 30

  function resize(to: number): void {
    height = Math.round(Math.max(LEAST, Math.min(0.65 * innerHeight, to)))
  }

  function onkeydown({ key }: KeyboardEvent): void {
    if (key === 'ArrowUp') resize(height + KEY_STEP)
    if (key === 'ArrowDown') resize(height - KEY_STEP)
  }

  function onpointermove(event: PointerEvent & { currentTarget: HTMLElement }): void {
    if (event.currentTarget.hasPointerCapture(event.pointerId)) resize(innerHeight - event.clientY)
  }
</script>

<div
  role="slider"
  tabindex="0"
  aria-label="Height of the charts and tables"
  aria-orientation="vertical"
  aria-valuenow={height}
  aria-valuemin={LEAST}
  aria-valuemax={innerHeight}
  onpointerdown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
  {onpointermove}
  {onkeydown}
></div>

<style>
  div {
    position: absolute;
    inset: -4px 0 auto;
    z-index: 2;
    height: 7px;
    cursor: row-resize;
    touch-action: none;
  }
  div:hover {
    background: color-mix(in srgb, var(--accent) 35%, transparent);
  }
</style>
