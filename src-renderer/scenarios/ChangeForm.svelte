<script lang="ts">
  import { InputError } from '../../src-main/errors'
  import type { Field, Values } from '../../src-main/studies/parameters'
  import { activity } from '../state/activity.svelte'
  import { session } from '../state/session.svelte'
  import FieldInput from '../studies/FieldInput.svelte'

  interface Props {
    label: string
    fields: (Pick<Field, 'key' | 'label' | 'type' | 'help'> & Partial<Field>)[]
    /** The change that the typed values make. */
    changeOf(values: Values): Values
    ondone(): void
  }

  let { label, fields: given, changeOf, ondone }: Props = $props()

  const fields = $derived(given.map((field): Field => ({ flag: '', list: false, required: false, ...field })))
  let values: Values = $state({})

  function typed(): Values {
    const entries = fields.map(({ key, label, type, required }) => {
      const text = String(values[key] ?? '').trim()
      if (!text && required) throw new InputError(`“${label}” is missing.`, 'Fill it in.')
      if (text && type === 'number' && !(Number(text) >= 0 && Number(text) < Infinity))
        throw new InputError(`“${label}” cannot be “${text}”.`, 'Give a number that is at least 0.')
      return [key, text ? (type === 'number' ? Number(text) : text) : undefined]
    })
    return Object.fromEntries(entries)
  }

  async function onsubmit(event: SubmitEvent): Promise<void> {
    event.preventDefault()
    try {
      if (await session.edit('edits/add', { change: changeOf(typed()) })) ondone()
    } catch (error) {
      activity.report(error)
    }
  }
</script>

<form class="stack card" aria-label={label} novalidate {onsubmit}>
  {#each fields as field (field.key)}
    <FieldInput {field} value={values[field.key]} onchange={(value) => (values[field.key] = value)} />
  {/each}
  <button class="primary" disabled={activity.busy}>{label}</button>
</form>

<style>
  form {
    gap: 8px;
    padding: 9px;
    box-shadow: none;
  }
</style>
