<script lang="ts">
  import ChangeForm from './ChangeForm.svelte'

  let { electrical, isTie, ondone }: { electrical: boolean; isTie?: boolean; ondone(): void } = $props()

  const ENDS = [
    { key: 'from', label: 'From', type: 'text', picks: 'node', required: true, help: '' },
    { key: 'to', label: 'To', type: 'text', picks: 'node', required: true, help: '' },
  ] as const

  const PARAMETERS = [
    {
      key: 'lengthKm',
      label: 'Length',
      unit: 'km',
      type: 'number',
      help: 'By default, straight between its ends.',
    },
    { key: 'r', label: 'Resistance', unit: 'pu', type: 'number', help: '' },
    { key: 'x', label: 'Reactance', unit: 'pu', type: 'number', help: '' },
    {
      key: 'ratingMva',
      label: 'Rating',
      unit: 'MVA',
      type: 'number',
      help: 'What is left empty follows from the standard line for its voltage.',
    },
  ] as const
</script>

<ChangeForm
  label={isTie ? 'Add the tie' : 'Add the line'}
  fields={[...ENDS, ...(electrical ? PARAMETERS : [])]}
  changeOf={(values) => ({ type: 'add-line', ...values, isTie })}
  {ondone}
/>
