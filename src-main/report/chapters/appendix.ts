import { total } from '../../engine/arrays'
import { ATLAS_CREDIT } from '../../grid/atlas'
import { isLogAlone, type Grid } from '../../grid/grid'
import { creditInFull, gridOrLog } from '../../grid/provenance'
import { locatedNodes } from '../../grid/topology'
import { productVersion } from '../../package-root'
import { counted, formatNumber } from '../../results/sentences/phrases'
import { withoutFlags } from '../../studies/option-labels'
import { TERMS } from '../../studies/shared/terms'
import type { Study } from '../../studies/study'
import type { Block, Chapter, Subject } from '../model'
import { scenarioBlocks } from './scenarios'

const MOST_FINDINGS = 15

function sizeSentence(grid: Grid): string {
  const { nodes, lines } = grid
  const located = locatedNodes(grid).length
  const someLocated = located ? formatNumber(located) : 'none'
  const placed = located === nodes.count ? 'all' : someLocated
  const out = lines.count - total(lines.inService)
  const service = out ? `${formatNumber(out)} of them out of service` : 'all in service'
  return `It has ${counted(nodes.count, 'node')}, ${placed} with a place, and ${counted(lines.count, 'line')}, ${service}.`
}

function qualityBlocks(grid: Grid, isPublic: boolean): Block[] {
  const { findings, synthetic } = grid
  const listsFindings = findings.length > 0 && !isPublic
  const text = [
    synthetic && `The ${gridOrLog(grid)} is synthetic: it was generated, and describes no real network.`,
    !isLogAlone(grid) && sizeSentence(grid),
    grid.log && `The outage log has ${counted(grid.log.count, 'row')} with a start and an end.`,
    grid.estimated,
    `The import checks made ${findings.length ? counted(findings.length, 'finding') : 'no finding'}${listsFindings ? ':' : '.'}`,
  ]
  const blocks: Block[] = [
    { kind: 'subheading', text: 'Data quality' },
    { kind: 'paragraph', text: text.filter(Boolean).join(' ') },
  ]
  if (listsFindings)
    blocks.push({
      kind: 'list',
      items: findings.slice(0, MOST_FINDINGS).map(({ message }) => withoutFlags(message)),
    })
  return blocks
}

export function appendix(subjects: Subject[], studies: Study[], seed: number, isPublic: boolean): Chapter {
  const [{ grid }] = subjects
  const terms: Record<string, string> = Object.assign(
    {},
    grid && !isLogAlone(grid) && TERMS.node,
    ...studies.map((study) => study.terms),
  )
  const sources = subjects.flatMap(({ sources, sideSources = [] }) => [...sources, ...sideSources])
  const inputs: Block = {
    kind: 'table',
    header: ['Input', 'Bytes', 'SHA-256'],
    numeric: [false, true, false],
    rows: sources.map(({ name, bytes, sha256 }) => [name, formatNumber(bytes), sha256]),
  }
  const commands = subjects.flatMap(({ sections }) => sections.map(({ command }) => command))
  return {
    title: 'Appendix',
    blocks: [
      ...scenarioBlocks(subjects[0]),
      ...(grid ? qualityBlocks(grid, isPublic) : []),
      { kind: 'subheading', text: 'Methods and their limits' },
      { kind: 'terms', terms: studies.map(({ title, method }) => [title, method]) },
      { kind: 'subheading', text: 'Terms' },
      { kind: 'terms', terms: Object.entries(terms).sort(([a], [b]) => a.localeCompare(b)) },
      { kind: 'subheading', text: 'Reproducing this report' },
      {
        kind: 'paragraph',
        text: `Made by Gridscope ${productVersion()} with seed ${seed}. ${isPublic ? 'The full edition gives the options of these commands.' : 'These commands give the same results.'}`,
      },
      { kind: 'paragraph', text: commands.join('\n'), style: 'code' },
      ...(sources.length ? [inputs] : []),
      {
        kind: 'paragraph',
        text: [grid?.credit && creditInFull(grid.credit), ATLAS_CREDIT].filter(Boolean).join(' '),
        style: 'small',
      },
    ],
  }
}
