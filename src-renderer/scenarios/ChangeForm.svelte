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

  /** What was typed into a field, as its type. Throws an InputError if that is missing or no fit number. */
  function parsedValue({ key, label, type, required }: Field): string | number | undefined {
    const text = String(values[key] ?? '').trim()
    if (!text && required) throw new InputError(`“${label}” is missing.`, 'Fill it in.')
    if (!text) return undefined
    if (type !== 'number') return text
    const number = Number(text)
    if (number >= 0 && number < Infinity) return number
    throw new InputError(`“${label}” cannot be “${text}”.`, 'Give a number that is at least 0.')
  }

  function setValue({ key }: Field, value: Values[string]): void {
    values[key] = value
  }

  async function onsubmit(event: SubmitEvent): Promise<void> {
    event.preventDefault()
    try {
      const parsed = Object.fromEntries(fields.map((field) => [field.key, parsedValue(field)]))
      if (await session.edit('edits/add', { change: changeOf(parsed) })) ondone()
    } catch (error) {
      activity.report(error)
    }
  }
</script>

<form class="stack card" aria-label={label} novalidate {onsubmit}>
  {#each fields as field (field.key)}
    <FieldInput {field} value={values[field.key]} onchange={(value) => setValue(field, value)} />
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
