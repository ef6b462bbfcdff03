import { SvelteMap } from 'svelte/reactivity'
import type { FileFacts } from '../../src-main/formats/hazard/file-facts'
import type { Json } from '../../src-main/results/json'
import { post } from '../api'

const known = new SvelteMap<string, FileFacts>()
// eslint-disable-next-line svelte/prefer-svelte-reactivity -- Nothing is drawn from it.
const waiting = new Map<string, Promise<FileFacts>>()

/** If the request is cancelled with a study, nothing is known, and the next call asks again. */
export function fetchFacts(handle: string): Promise<FileFacts> {
  const facts =
    waiting.get(handle) ??
    post<FileFacts>('file-facts', { handle }).catch(() => {
      waiting.delete(handle)
      return {}
    })
  waiting.set(handle, facts)
  void facts.then((found) => known.set(handle, found))
  return facts
}

/** What the first file of a form's field holds. It is undefined until that is known, and without a file. */
export function factsOf(value: Json | undefined): FileFacts | undefined {
  const [handle] = [value ?? []].flat().map(String)
  if (!handle) return undefined
  if (!waiting.has(handle)) void fetchFacts(handle)
  return known.get(handle)
}
