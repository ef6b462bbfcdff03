import { edgeKm } from '../../engine/spatial/hotspots'
import type { Answer } from '../../results/result'
import { counted, formatNumber, listed, percent, roughly } from '../../results/sentences/phrases'
import { isObserved } from '../shared/failed-set/failed-set'
import { failuresNoun, stormCaveat } from '../shared/failed-set/sentences'
import type { HotspotAnalysis } from './analysis'

const MOST_CORRIDORS_NAMED = 3
const EXPOSURES = {
  nodes: 'number of nodes',
  customers: 'number of customers',
  'km of line': 'length of line',
}

function significanceSentence({ hotspots, failed: set }: HotspotAnalysis): string {
  const noun = failuresNoun(set)
  const unit = set.repeats?.exposure.unit ?? 'nodes'
  if (hotspots.length === 0)
    return `No area has significantly more ${noun} than its ${EXPOSURES[unit]} explains.`
  const [{ name, failed, nodes, exposure, expected }] = hotspots
  const which =
    hotspots.length === 1 ? 'The one hotspot' : `The strongest of ${counted(hotspots.length, 'hotspot')}`
  const byChance = expected < 1 ? 'less than one' : `about ${formatNumber(Math.round(expected))}`
  const size = unit === 'nodes' ? counted(nodes, 'node') : `${roughly(exposure)} ${unit}`
  const found = set.repeats
    ? `its ${size} had ${formatNumber(failed)} ${noun}`
    : `${formatNumber(failed)} of its ${size} are ${set.adjective}`
  return `${which} is near ${name}: ${found}, where chance would give ${byChance}.`
}

function corridorSentences(
  { areas, failed }: HotspotAnalysis,
  level: number,
): [headline: string, method: string] {
  const leading = areas.slice(0, MOST_CORRIDORS_NAMED)
  const names = listed([...new Set(leading.map(({ name }) => name))])
  const leastShare = Math.floor(100 * Math.min(...leading.map(({ share }) => share))) / 100
  const howMany = leastShare < 1 ? `at least ${percent(leastShare)}` : 'all'
  const each = leading.length > 1 ? 'each of those corridors' : 'that corridor'
  return [
    `The grid is most open to attack near ${names}.`,
    `Of the ${formatNumber(failed.sets.length)} near-best attacks found for ${percent(level)} loss, ${howMany} cross ${each}.`,
  ]
}

/** The headline for a single set that has no significant hotspot. */
function concentrationHeadline({ areas: [{ name, meanCount }], failed }: HotspotAnalysis): string {
  if (meanCount < 2)
    return `No two of the ${failuresNoun(failed)} lie close together, so there is no hotspot.`
  return `The ${failuresNoun(failed)} are thickest near ${name}, with ${formatNumber(meanCount)} of ${formatNumber(failed.count)}, but no area is a significant hotspot.`
}

export function hotspotsSentences(analysis: HotspotAnalysis, level: number): Omit<Answer, 'summary'> {
  const { failed, resolution, hotspots, hasCorridors, areas } = analysis
  const significance = significanceSentence(analysis)
  const roughEdgeKm = Number(edgeKm(resolution).toPrecision(2))
  const basis = `${failed.note} Cells have edges of about ${formatNumber(roughEdgeKm)} km.`
  if (hasCorridors && areas.length > 0) {
    const caveat = `Shares are among the sets that one search met, and are no probabilities. The test of significance takes the best set alone. ${significance}`
    const [headline, method] = corridorSentences(analysis, level)
    return { headline, notes: [`${method} ${caveat}`, basis] }
  }
  const hasOnlyConcentrations = areas.length > 0 && hotspots.length === 0
  return {
    headline: hasOnlyConcentrations ? concentrationHeadline(analysis) : significance,
    notes: [basis, ...stormCaveat(failed)],
    observed: isObserved(failed) || undefined,
  }
}
