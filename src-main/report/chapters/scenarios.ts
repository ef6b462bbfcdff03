import { changeInWords, changesInBrief } from '../../results/sentences/changes'
import { counted } from '../../results/sentences/phrases'
import type { Block, Section, Subject } from '../model'

const CHANGES_LISTED = 25

/** The label that tells a section from the others: its run's name, or else its scenario and number as far as needed. */
export function labelIn({ sections }: Subject, { kept, study }: Section): string | undefined {
  if (!kept) return undefined
  if (kept.name) return kept.name
  const hasScenarios = sections.some((other) => other.kept?.scenario.changes.length)
  const alike = sections.filter(
    (other) => other.study === study && other.kept?.scenario.name === kept.scenario.name,
  )
  const parts = [hasScenarios && kept.scenario.name, alike.length > 1 && `run ${kept.number}`]
  return parts.filter(Boolean).join(', ') || undefined
}

/** Each scenario's changes, as its runs had them. Without a section's grid, no asset is named. */
export function scenarioBlocks({ sections }: Subject): Block[] {
  const distinct = new Map(sections.map((section) => [JSON.stringify(section.kept?.scenario), section]))
  const blocks = [...distinct.values()].flatMap(({ kept, grid }): Block[] => {
    if (!kept?.scenario.changes.length) return []
    const { name, changes } = kept.scenario
    const items = grid
      ? changes.slice(0, CHANGES_LISTED).map((change) => `${changeInWords(grid, change)}.`)
      : []
    if (grid && changes.length > items.length)
      items.push(`And ${counted(changes.length - items.length, 'more change')}.`)
    const text = `${name}${kept.outdated ? ', before it was last edited' : ''}: ${changesInBrief(changes)}.`
    return [{ kind: 'paragraph', text }, ...(items.length ? [{ kind: 'list', items } as const] : [])]
  })
  return blocks.length ? [{ kind: 'subheading', text: 'Scenarios' }, ...blocks] : []
}

/** A chapter's title, with which run it is of, and whether that was observed. */
export function chapterTitle(title: string, subject: Subject, section: Section): string {
  const isMixed = subject.sections.some(({ result }) => !result.observed)
  const labels = [labelIn(subject, section), isMixed && section.result.observed && 'observed'].filter(Boolean)
  return labels.length > 0 ? `${title} (${labels.join(', ')})` : title
}
