<script lang="ts">
  import type { Json } from '../../src-main/results/json'
  import type { Field } from '../../src-main/studies/parameters'
  import { session } from '../state/session.svelte'
  import CausePicker from './CausePicker.svelte'
  import FilePicker from './FilePicker.svelte'
  import MapPicker from './MapPicker.svelte'
  import ShapePicker from './ShapePicker.svelte'

  let {
    field,
    value,
    onchange,
  }: { field: Field; value: Json | undefined; onchange(value: Json | undefined): void } = $props()

  const id = $props.id()
  const label = $derived(field.unit ? `${field.label} (${field.unit})` : field.label)
  const items = $derived([value ?? []].flat().map(String))
  const isShort = $derived(field.type === 'number' && !field.list)
  const ariaAttributes = { id, 'aria-describedby': `${id}-help` }

  function toggle(choice: string): void {
    const chosen = field.choices?.filter((other) => items.includes(other) !== (other === choice))
    onchange(chosen?.length ? chosen : undefined)
  }

  /** While a year is being typed it is 0002, 0020 and then 0202, which is not yet a choice. */
  function setDay(input: HTMLInputElement): void {
    if (!input.value.startsWith('0') && !input.validity.badInput) onchange(input.value || undefined)
  }
</script>

<div class="field" title={field.help}>
  {#if field.type === 'boolean'}
    <label class="row">
      <input
        type="checkbox"
        {...ariaAttributes}
        checked={value === true}
        onchange={(event) => onchange(event.currentTarget.checked)}
      />
      {label}
    </label>
  {:else if field.choices && field.list}
    <span id="{id}-label">{label}</span>
    <div class="choices" role="group" aria-labelledby="{id}-label">
      {#each field.choices as choice (choice)}
        <button type="button" aria-pressed={items.includes(choice)} onclick={() => toggle(choice)}>
          {choice}
        </button>
      {/each}
    </div>
  {:else if field.picks === 'file' || field.picks === 'files'}
    <FilePicker {label} handles={items} several={field.list} presets={field.presets} {onchange} />
  {:else if field.picks === 'causes'}
    <CausePicker {label} chosen={items} {onchange} />
  {:else if field.picks === 'date'}
    <div class="entry day">
      <label for={id}>{label}</label>
      <input
        type="date"
        {...ariaAttributes}
        min={session.grid?.log?.firstDay}
        max={session.grid?.log?.lastDay}
        value={String(value ?? '')}
        onchange={(event) => setDay(event.currentTarget)}
      />
    </div>
  {:else}
    <div class:short={isShort} class="entry">
      <label for={id}>{label}</label>
      {#if field.choices}
        <select
          {...ariaAttributes}
          value={value ?? ''}
          onchange={(event) => onchange(event.currentTarget.value || undefined)}
        >
          {#if field.default === undefined}<option value="">
              {field.required ? 'choose' : 'automatic'}
            </option>{/if}
          {#each field.choices as choice (choice)}<option>{choice}</option>{/each}
        </select>
      {:else if field.long}
        <textarea
          {...ariaAttributes}
          rows={value ? 7 : 2}
          value={String(value ?? '')}
          oninput={(event) => onchange(event.currentTarget.value)}></textarea>
      {:else}
        <input
          {...ariaAttributes}
          inputmode={isShort ? 'decimal' : 'text'}
          value={items.join(',')}
          oninput={(event) => onchange(event.currentTarget.value)}
        />
      {/if}
    </div>
    {#if field.drawn}<ShapePicker field={field.key} {onchange} />{/if}
    {#if field.picks}<MapPicker {field} {value} {onchange} />{/if}
  {/if}
  <p id="{id}-help" class="muted" hidden={field.picks === 'date'}>{field.help}</p>
</div>

<style>
  .field,
  .entry {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 3px;
  }
  .short {
    grid-template-columns: 1fr 84px;
    align-items: center;
  }
  .day {
    grid-template-columns: 1fr 150px;
    align-items: center;
  }
  input[type='checkbox'] {
    margin: 0;
  }
  textarea {
    resize: vertical;
  }
  .choices {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 4px;
  }
  .choices button {
    min-height: 24px;
    padding: 1px 4px;
  }
  p {
    font-size: 11.5px;
    line-height: 1.3;
  }
</style>
