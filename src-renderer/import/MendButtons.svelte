<script lang="ts">
  import type { ImportFinding, Mend } from '../../src-main/grid/grid'

  interface Props {
    finding: Pick<ImportFinding, 'check' | 'mend'>
    disabled: boolean
    onmend(options: Mend['options']): void
  }

  let { finding, disabled, onmend }: Props = $props()

  const KEEP_NAMES: Mend = { label: 'Keep to the names', options: { joinBy: 'names' } }

  const { check, mend } = $derived(finding)
  const mends = $derived(mend ? (check === 'names-and-geometry' ? [mend, KEEP_NAMES] : [mend]) : [])
</script>

{#each mends as { label, options } (label)}
  <button class="link" {disabled} onclick={() => onmend(options)}>{label}</button>
{/each}

<style>
  button {
    margin-right: 8px;
  }
</style>
