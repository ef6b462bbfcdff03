<script lang="ts">
  import ChangeForm from './ChangeForm.svelte'

  let { ondone }: { ondone(): void } = $props()

  const FIELDS = [
    {
      key: 'percent',
      label: 'New load',
      unit: '%',
      type: 'number',
      required: true,
      help: '110 is a tenth more than now.',
    },
    { key: 'region', label: 'Only in region', type: 'text', help: 'A region’s name, or an area’s number.' },
    { key: 'node', label: 'Only at node', type: 'text', picks: 'node', help: '' },
  ] as const
</script>

<ChangeForm
  label="Scale the load"
  fields={[...FIELDS]}
  changeOf={({ percent, ...where }) => ({ type: 'scale-load', factor: Number(percent) / 100, ...where })}
  {ondone}
/>
