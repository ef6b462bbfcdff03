import { SvelteMap } from 'svelte/reactivity'
import type { FileFacts } from '../../src-main/formats/hazard/file-facts'
import type { Json } from '../../src-main/results/json'
import { post } from '../api'

const known = new SvelteMap<string, FileFacts>()
// eslint-disable-next-line svelte/prefer-svelte-reactivity -- Nothing is drawn from it.
const asked = new Map<string, Promise<FileFacts>>()

export function fetchFacts(handle: string): Promise<FileFacts> {
  const facts = asked.get(handle) ?? post<FileFacts>('file-facts', { handle }).catch(() => ({}))
  asked.set(handle, facts)
  return facts
}

/** What the first file of a form's field holds. It is undefined until that is known, and without a file. */
export function factsOf(value: Json | undefined): FileFacts | undefined {
  const [handle] = [value ?? []].flat().map(String)
  if (!handle) return undefined
  if (!known.has(handle)) void fetchFacts(handle).then((facts) => known.set(handle, facts))
  return known.get(handle)
}
