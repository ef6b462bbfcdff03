import { session } from '../state/session.svelte'

/** The study's explanations of the terms that occur in a heading, for its tooltip. */
export function explanationOf(
  heading: string,
  study: string | undefined = session.shown?.study,
): string | undefined {
  const terms = session.catalogue.studies.find(({ name }) => name === study)?.terms ?? {}
  const used = Object.entries(terms).filter(([term]) => heading.toLowerCase().includes(term.toLowerCase()))
  return used.map(([term, meaning]) => `${term}: ${meaning}`).join('\n') || undefined
}
