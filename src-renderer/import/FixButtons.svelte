<script lang="ts">
  import type { ImportFinding, OfferedFix } from '../../src-main/grid/grid'

  interface Props {
    finding: Pick<ImportFinding, 'check' | 'mend'>
    disabled: boolean
    onfix(options: OfferedFix['options']): void
  }

  let { finding, disabled, onfix }: Props = $props()

  const KEEP_NAMES: OfferedFix = { label: 'Keep to the names', options: { joinBy: 'names' } }

  const { check, mend } = $derived(finding)
  const fixes = $derived.by(() => {
    if (!mend) return []
    return check === 'names-and-geometry' ? [mend, KEEP_NAMES] : [mend]
  })
</script>

{#each fixes as { label, options } (label)}
  <button class="link" {disabled} onclick={() => onfix(options)}>{label}</button>
{/each}

<style>
  button {
    margin-right: 8px;
  }
</style>
