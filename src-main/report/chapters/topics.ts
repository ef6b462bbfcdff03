// What a decision maker should hear of, and in which order.
import type { Study } from '../../studies/study'
import type { Section, Subject } from '../model'
import type { Comparison } from './comparison'
import { labelIn } from './scenarios'

const MOST_FINDINGS = 6
/** The leading finding is followed by this many of its context sentences, or by more if nothing else was found. */
const USUAL_CONTEXT = 2

/** A study with the section that stands for it. */
export interface Topic {
  study: Study
  section: Section
}

export const isRecorded = ({ section }: Topic): boolean => section.result.observed === true

export const isPlan = ({ section }: Topic): boolean => section.result.findings?.measures !== undefined

export const caveatOf = ({ study, section }: Topic): string | undefined =>
  section.result.findings?.confidence ?? study.report?.caveat

const rankOf = ({ study, section }: Topic): number => section.result.findings?.rank ?? study.report?.rank ?? 0

/** What is at risk is what the grid risks as it stands, so a run on that comes before those on scenarios. */
function sectionOf({ sections }: Subject, { name }: Study): Section | undefined {
  const runs = sections.filter(({ study }) => study === name)
  return runs.find(({ kept }) => !kept?.scenario.changes.length) ?? runs.at(0)
}

/** The most important first, and plans last. If no study suits the brief, those that found something, or else all. */
export function topicsOf(subject: Subject, ranked: Study[]): Topic[] {
  const all = ranked.flatMap((study) => {
    const section = sectionOf(subject, study)
    return section ? [{ study, section }] : []
  })
  const found = all.filter(({ section: { result } }) => !result.findings?.nothingFound && !result.noAnswer)
  const risks = found.filter((topic) => topic.study.report?.topic && !isPlan(topic))
  const forBrief = [...risks.toSorted((a, b) => rankOf(a) - rankOf(b)), ...all.filter(isPlan)]
  if (forBrief.length > 0) return forBrief
  return found.length > 0 ? found : all
}

/** What is at risk, one finding a sentence. */
export function findingsOf(subject: Subject, topics: Topic[], comparisons: Comparison[]): string[] {
  const risks = topics.every(isPlan) ? topics : topics.filter((topic) => !isPlan(topic))
  const isMixed = new Set(risks.map(isRecorded)).size > 1
  function labelled(topic: Topic, sentence: string): string {
    const basis = isRecorded(topic) ? 'Observed' : 'Simulated'
    return [isMixed && basis, labelIn(subject, topic.section), sentence].filter(Boolean).join(': ')
  }
  const [first, ...others] = risks.map((topic) => labelled(topic, topic.section.result.headline))
  // The leading topic tells all its findings only if it has the page to itself. Any other's are what it adds to the first.
  const further = risks
    .slice(risks.length > 1 ? 1 : 0)
    .flatMap(({ section }) => section.result.findings?.further?.map(({ sentence }) => sentence) ?? [])
  const rest = [...comparisons.flatMap(({ headline }) => headline ?? []), ...others, ...further]
  const room = Math.max(USUAL_CONTEXT, MOST_FINDINGS - 1 - rest.length)
  const context = risks[0].section.result.findings?.context?.slice(0, room) ?? []
  return [first, ...context, ...rest].slice(0, MOST_FINDINGS)
}
