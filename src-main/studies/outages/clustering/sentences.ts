import { edgeKm } from '../../../engine/spatial/hotspots'
import { dayInWords } from '../../../results/sentences/dates'
import { counted, formatNumber, percent, roughly } from '../../../results/sentences/phrases'
import type { Correlogram } from '../../shared/correlation/correlogram'
import { majorDayNoun } from '../sentences/names'
import type { Clustering } from './analysis'

/** The later storms confirm the areas if they keep this share of the excess, on a logarithmic scale. */
const SHARE_KEPT = 0.5

const CORRELATION_CAVEAT =
  'Much of that correlation only shows where people live, in either weather. γ changes with the size of the cells and leans on faint correlations far away, so compare the two curves, and not the two exponents.'

function patternInWords(correlogram: Correlogram | undefined): string {
  if (!correlogram) return 'there is no pattern to measure'
  const { reachKm, powerLaw } = correlogram
  if (!reachKm) return 'they cluster no more than by chance'
  const decay = powerLaw ? `fading with γ = ${formatNumber(powerLaw.exponent, 2)}` : 'by no clear power law'
  return `they cluster up to about ${formatNumber(reachKm)} km, ${decay}`
}

function correlationNotes({ served, stormDays, correlograms }: Clustering): string[] {
  const noun = majorDayNoun(served.log)
  const cells = `${counted(served.groups.count, 'cell')} of ${formatNumber(Number(edgeKm(served.resolution).toPrecision(2)))} km`
  const storms =
    stormDays > 0
      ? `On ${counted(stormDays, noun)} ${patternInWords(correlograms.storms)}.`
      : `There is no ${noun}.`
  return [
    `The interruptions are counted in the ${cells} that ever had an outage. From cell to cell, in calm weather ${patternInWords(correlograms.calm)}. ${storms}`,
    ...((correlograms.calm?.reachKm ?? correlograms.storms?.reachKm) ? [CORRELATION_CAVEAT] : []),
  ]
}

function areasNote({ areas, calmShare }: Clustering): string {
  if (areas.length === 0)
    return 'No area had significantly more interruptions in storms than its calm weather explains.'
  const [{ town, failed, exposure }] = areas
  return `Storms hit ${counted(areas.length, 'area')} harder than calm weather there explains, with ${percent(calmShare)} of the calm interruptions in all. The clearest, near ${town}, had ${formatNumber(failed)} interruptions in storms and ${formatNumber(exposure - failed)} in calm weather.`
}

function testNote({ test }: Clustering): string {
  const caveat = 'The interruptions of one storm are not independent'
  if (!test)
    return `${caveat}, and this log has too few storms to check the areas, so they only show where storms happened to pass.`
  const { firstDay, before, after } = test
  const verdict =
    Math.log(after) >= SHARE_KEPT * Math.log(before)
      ? 'So the later storms bear the areas out.'
      : 'So the areas mostly show where storms happened to pass, and say little about the next.'
  return `${caveat}, so the areas were checked. Those of the storms before ${dayInWords(firstDay)} had been hit ${roughly(before)} times as hard as the rest of the map, and in the later storms it was ${roughly(after)} times. ${verdict}`
}

export const clusteringNotes = (clustering: Clustering): string[] => [
  ...correlationNotes(clustering),
  ...(clustering.stormDays > 0 ? [areasNote(clustering)] : []),
  ...(clustering.areas.length > 0 ? [testNote(clustering)] : []),
]
