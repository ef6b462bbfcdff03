<script lang="ts">
  import type { Legend } from '../../src-main/results/legend'

  let { ramp, inRow = false }: { ramp: NonNullable<Legend['ramp']>; inRow?: boolean } = $props()
</script>

<div class="ramp" class:in-row={inRow}>
  <span>{ramp.low}</span>
  <div class="colours">
    {#each ramp.colours as colour (colour)}<span style:background={colour}></span>{/each}
  </div>
  <span>{ramp.high}</span>
</div>

<style>
  .ramp {
    display: flex;
    flex-wrap: wrap;
    justify-content: space-between;
    min-width: 126px;
    margin-top: 2px;
  }
  .colours {
    display: flex;
    order: -1;
    width: 100%;
  }
  .colours span {
    flex: 1;
    height: 9px;
  }
  .in-row {
    align-items: center;
    gap: 4px;
    margin: 0;
  }
  .in-row .colours {
    order: 0;
    width: 81px;
  }
</style>
