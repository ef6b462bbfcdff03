import { removedFor } from '../../engine/attack/loss-curve'
import type { Answer } from '../../results/result'
import { counted, formatNumber, listed, percent } from '../../results/sentences/phrases'
import { firstStrike } from '../shared/attack/decisive-removals'
import { lostInWords, priorityNotes, toCut } from '../shared/attack/sentences'
import { STRATEGIES } from '../shared/attack/strategies'
import { isNothingLost } from '../shared/attack/supply-loss'
import { assetCount, ranksNodes, removedAssets } from '../shared/attack/target'
import { followerNotes } from '../shared/supply/followers'
import type { AttackAnalysis } from './analysis'

function headlineOf({ target, ranked: [lead], added }: AttackAnalysis): string {
  const [level] = target.levels
  const needed = removedFor(lead.loss, level)
  const count = needed ?? lead.removals.length
  const share = needed === null ? lead.loss[count] : level
  const some = `${formatNumber(count)} of ${counted(assetCount(target), target.noun)}`
  if (!lead.sets?.length) return `Losing ${some} ${toCut(target, share, 'cuts')}.`
  if (!added || isNothingLost(added)) return `Losing ${some} is enough to ${toCut(target, share)}.`
  const lost = lostInWords(target.grid, added)
  if (target.aim === 'load') return `An attack on ${some} could cut off ${lost}.`
  return `Losing ${some} is enough to ${toCut(target, share)}, and would cut off ${lost}.`
}

/** For page one: how much more it takes when nobody aims. */
export function attackContext({ target, ranked: [lead, ...others] }: AttackAnalysis): string[] {
  const random = others.find(({ strategy, band }) => strategy === 'random' && band)
  const needed = random && lead.sets?.length && removedFor(random.loss, target.levels[0])
  return needed
    ? [
        `Chance failures would have to take about ${counted(needed, target.noun)} to ${toCut(target, target.levels[0])}.`,
      ]
    : []
}

function randomFailureNote({ target, ranked: [lead, ...others] }: AttackAnalysis): string | undefined {
  const random = [lead, ...others].find(({ strategy }) => strategy === 'random')
  const needed = random && removedFor(random.loss, target.levels[0])
  if (!random || !needed) return undefined
  if (random === lead)
    return random.band
      ? `That is on the mean curve of ${random.band.runs} runs.`
      : 'That is one run, and others differ.'
  return random.band
    ? `Lost at random, it takes about ${formatNumber(needed)} (the mean of ${formatNumber(random.band.runs)} runs).`
    : `In one random run it took ${formatNumber(needed)}.`
}

/** The note that stands beside the headline, with the limits of its measure. */
function contextNote(analysis: AttackAnalysis): string {
  const { target, ranked, lost, onLoad } = analysis
  const [lead] = ranked
  const count = removedFor(lead.loss, target.levels[0]) ?? lead.removals.length
  const how = lead.strategy === 'random' ? 'lost at random' : `if key ${target.targets} go first`
  const onLoadSet = onLoad?.attack.sets?.at(0)
  const sentences = [
    lead.sets?.length
      ? count > 1 && 'A search found that set, and a smaller one may exist.'
      : `That is ${percent(count / assetCount(target))} of the ${target.targets}, ${how}.`,
    randomFailureNote(analysis),
    onLoad &&
      onLoadSet &&
      `Aimed at supply instead, ${counted(onLoadSet.removals.length, target.noun)} would ${toCut(onLoad.target, onLoadSet.loss[onLoadSet.removals.length])}.`,
    lost
      ? 'Each island is taken to use all its sources, with no limit on its lines, so a real loss could be greater.'
      : 'Connections measure the layout alone: a part that is cut off may still supply itself.',
  ]
  return sentences.filter(Boolean).join(' ')
}

function supplyNotes({ target, ranked: [lead], lost, lostAlready, added }: AttackAnalysis): string[] {
  const { grid } = target
  if (!lost || !added) return []
  const after = `After ${counted(firstStrike(target, lead).removals.length, 'removal')}${lead.band ? ' of the first run' : ''}`
  if (isNothingLost(lost)) return [`${after}, every island could still cover its demand.`]
  const notes: string[] = []
  if (isNothingLost(added)) notes.push(`${after}, no more supply would be lost than before.`)
  else if (!lead.sets?.length) notes.push(`${after}, ${lostInWords(grid, added)} would be without supply.`)
  if (lostAlready && !isNothingLost(lostAlready))
    notes.push(`That leaves out ${lostInWords(grid, lostAlready)} with no supply before the attack.`)
  return [...notes, ...priorityNotes(grid, removedAssets(target, firstStrike(target, lead).removals))]
}

function comparisonNotes({ target, ranked: [lead, ...others] }: AttackAnalysis): string[] {
  const compared = others.flatMap(({ strategy, loss }) => {
    const removals = removedFor(loss, target.levels[0])
    return removals === null || strategy === 'random'
      ? []
      : [`${formatNumber(removals)} chosen ${STRATEGIES[strategy].chosen}`]
  })
  const higher = (lead.sets ?? [])
    .slice(1)
    .map(({ level, removals }) => `${formatNumber(removals.length)} for ${percent(level)}`)
  const notes = [
    !lead.sets &&
      `These ${target.targets} are chosen ${STRATEGIES[lead.strategy].chosen}; the optimised attack mostly needs fewer.`,
    compared.length > 0 && `The same loss takes ${listed(compared)}.`,
    higher.length > 0 &&
      `The optimised attack needs at most ${listed(higher)}; one set need not hold another.`,
    !ranksNodes(target) &&
      'The attacks by degree, by betweenness and cascading rank nodes by their connections, so they are not run here.',
  ]
  return notes.filter((note) => note !== false)
}

export function attackSentences(analysis: AttackAnalysis): Pick<Answer, 'headline' | 'notes'> {
  return {
    headline: headlineOf(analysis),
    notes: [
      contextNote(analysis),
      ...comparisonNotes(analysis),
      ...supplyNotes(analysis),
      ...(analysis.lost ? followerNotes(analysis.target.grid) : []),
    ],
  }
}
