// “How sure we are” on page one: what the figures rest on, and what no study of the report has looked at.
import { total } from '../../engine/arrays'
import { isLogAlone, type Grid } from '../../grid/grid'
import { gridOrLog } from '../../grid/provenance'
import { isPlacesAlone } from '../../grid/supply/places'
import { hasSupply, nodeSupply } from '../../grid/supply/supply-network'
import { inWords } from '../../results/amounts'
import { keyFiguresOf } from '../../results/result'
import { listed } from '../../results/sentences/phrases'
import type { ReportRole, Study } from '../../studies/study'
import type { Block, Subject } from '../model'
import type { ReportOptions } from '../options'
import { caveatOf, isPlan, type Topic } from './topics'

const CAUSES: Record<NonNullable<ReportRole<unknown>['covers']>, string> = {
  hazards: 'storms and other natural hazards',
  faults: 'everyday faults in local feeders',
  overloads: 'overloads after an outage',
  cascades: 'cascading failures',
}

const LOAD_KINDS = { peak: 'the peak of the year', mean: 'the mean of the year' }

/** A case holds one moment's load, and nothing in it says which moment that is. */
function loadSentence(grid: Grid, loadIs: ReportOptions['loadIs']): string | undefined {
  const { unit, loadMw } = nodeSupply(grid)
  if (unit !== 'MW') return undefined
  const load = `The load of ${inWords({ value: total(loadMw), unit })}`
  return loadIs
    ? `${load} is ${LOAD_KINDS[loadIs]}.`
    : `${load} is that of one moment, and the grid’s files do not say whether it is a peak or a mean.`
}

function notModelledSentence(grid: Grid, { sections }: Subject, studies: Study[]): string {
  const isAnswered = ({ name }: Study): boolean =>
    sections.some(({ study, result }) => study === name && !result.noAnswer)
  const covered = studies.filter(isAnswered).map(({ report }) => report?.covers)
  const causes = Object.entries(CAUSES).flatMap(([cause, words]) =>
    covered.some((own) => own === cause) ? [] : words,
  )
  const supply =
    hasSupply(grid) || isPlacesAlone(grid)
      ? ''
      : ' The grid lacks load or sources, so nothing here says who would lose power.'
  return `Not modelled here: ${listed([...causes, 'a shortage of generation'])}.${supply}`
}

/** The studies that have no answer, such as outages on a case that does not solve. */
function unansweredSentence({ sections }: Subject, studies: Study[]): string | undefined {
  const titles = studies
    .filter(({ name }) => sections.some(({ study, result }) => study === name && result.noAnswer))
    .map(({ title }) => `“${title}”`)
  return titles.length > 0
    ? `${listed(titles)} found no solution on this grid; the annex says why.`
    : undefined
}

/** What holds for the whole report. `grid` is given apart, since a public edition's subject has none. */
export function limitsOfReport(
  grid: Grid | undefined,
  subject: Subject,
  studies: Study[],
  { loadIs }: ReportOptions,
): string[] {
  if (!grid) return []
  const synthetic = grid.synthetic && `The ${gridOrLog(grid)} is synthetic, and describes no real network.`
  const ofGrid = isLogAlone(grid)
    ? []
    : [
        grid.estimated,
        loadSentence(grid, loadIs),
        unansweredSentence(subject, studies),
        notModelledSentence(grid, subject, studies),
      ]
  return [synthetic, ...ofGrid].filter((sentence): sentence is string => !!sentence)
}

/** The caveats of the `most` leading topics and of any that rests on assumptions, and then the limits in one paragraph. */
export function confidenceBlocks(topics: Topic[], most: number, limits: string[]): Block[] {
  const isAssumed = (topic: Topic): boolean =>
    !isPlan(topic) && keyFiguresOf(topic.section.result).at(0)?.basis === 'assumed'
  const told = topics.filter((topic, at) => at < most || isAssumed(topic))
  const caveats = [...new Set(told.map(caveatOf))]
  const paragraphs = [...caveats, limits.join(' ')].flatMap((text): Block[] =>
    text ? [{ kind: 'paragraph', text }] : [],
  )
  return paragraphs.length ? [{ kind: 'subheading', text: 'How sure we are' }, ...paragraphs] : []
}
