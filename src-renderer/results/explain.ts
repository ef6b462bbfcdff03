import { messageOf, type Failure } from '../../src-main/errors'
import { withLabels, type Message } from '../../src-main/messages'
import { usesTerm } from '../../src-main/results/sentences/glossary'
import { session } from '../state/session.svelte'

export const termsOf = (study: string | undefined): Record<string, string> =>
  session.catalogue.studies.find(({ name }) => name === study)?.terms ?? {}

/** The study's explanations of the terms that occur in a heading, for its tooltip. */
export function explanationOf(
  heading: string,
  study: string | undefined = session.shown?.study,
): string | undefined {
  const used = Object.entries(termsOf(study)).filter(([term]) => usesTerm(heading, term))
  return used.map(([term, meaning]) => `${term}: ${meaning}`).join('\n') || undefined
}

/** A message without the command line's flags. */
export const forWindow = (message: Message): string =>
  withLabels(message, [
    ...(session.study?.fields ?? []),
    ...session.catalogue.readFields,
    ...session.catalogue.reportFields,
  ])

export const failureText = ({ problem, message }: Failure): string =>
  problem ? forWindow(messageOf(problem)) : message
