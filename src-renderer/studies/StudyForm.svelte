<script lang="ts">
  import type { Field } from '../../src-main/studies/parameters'
  import type { StudyInfo } from '../../src-main/workspace/protocol'
  import { activity } from '../state/activity.svelte'
  import { session } from '../state/session.svelte'
  import FieldInput from './FieldInput.svelte'

  let { study, lacks }: { study: StudyInfo; lacks?: string } = $props()

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault()
    void session.run(study.name)
  }
</script>

{#snippet inputs(fields: Field[])}
  {#each fields as field (field.key)}
    <FieldInput
      {field}
      value={session.forms[study.name]?.[field.key] ?? field.default}
      onchange={(value) => (session.forms[study.name] = { ...session.forms[study.name], [field.key]: value })}
    />
  {/each}
{/snippet}

<form
  class="stack"
  aria-label={study.title}
  novalidate
  {onsubmit}
  {@attach (form) => form.scrollIntoView({ block: 'nearest' })}
>
  <p class="muted">{study.question}</p>
  {#if lacks}
    <p class="warning">{lacks}</p>
  {:else}
    {@render inputs(study.fields.filter(({ advanced }) => !advanced))}
    {#if study.fields.length > 0}
      <details>
        <summary>More options</summary>
        <div class="stack">
          {@render inputs(study.fields.filter(({ advanced }) => advanced))}
          <label class="row">Seed <input type="number" min="0" bind:value={session.seed} /></label>
        </div>
      </details>
    {/if}
    <button data-command="run" class="primary" disabled={activity.busy}>Run</button>
  {/if}
</form>

<style>
  form {
    padding: 0 9px 10px;
    gap: 8px;
    scroll-margin-top: 40px;
  }
  details > div {
    padding-top: 8px;
    gap: 8px;
  }
  label {
    justify-content: space-between;
  }
  input {
    width: 84px;
  }
</style>
