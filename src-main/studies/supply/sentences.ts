import { total } from '../../engine/arrays'
import { damageOf } from '../../engine/repair/jobs'
import { outagesOf } from '../../grid/changes/changed-grid'
import type { Grid } from '../../grid/grid'
import { lineLabel } from '../../grid/lookup'
import type { Answer } from '../../results/result'
import { counted, formatNumber } from '../../results/sentences/phrases'
import { trippedInSupplyNotes } from '../shared/supply/followers'
import { assetsInWords, lossInWords, shareInWords, shortBeforeNote } from '../shared/supply/sentences'
import type { SupplyAnalysis } from './analysis'
import type { RedispatchMoves } from './redispatch'

/** A rating is named only if 1 MW more of it would save this many MW of shed. */
const LEAST_RELIEF = 0.001

function openingOf({ setting, outages }: SupplyAnalysis): string {
  const assets = assetsInWords(...outages)
  if (assets) return `With ${assets} out`
  return outagesOf(setting.grid) ? 'With these outages' : 'With nothing switched off'
}

function headlineOf(analysis: SupplyAnalysis): string {
  const { setting, supply, intact, added } = analysis
  const { network } = setting
  const when = openingOf(analysis)
  const lost = intact === supply ? supply : added
  if (lost.unserved > 0)
    return `${when}, supply is lost to ${lossInWords(setting, lost)}, ${shareInWords(setting, lost.unserved)}.`
  if (supply.unserved > 0) return `${when}, no more load is lost than in the intact grid.`
  const whole = { unserved: total(network.load), customersOut: total(network.customers) }
  return `${when}, supply reaches all ${lossInWords(setting, whole).replace('an estimated ', '')}.`
}

function redispatchNote(grid: Grid, { raisedMw, loweredMw, binding }: RedispatchMoves): string {
  const moves = `Against the case’s own dispatch, generation rises by ${formatNumber(raisedMw, 0)} MW at some buses and falls by ${formatNumber(loweredMw, 0)} MW at others; the model has no losses.`
  if (binding.length === 0) return `${moves} No rating binds.`
  const [{ line, relief }] = binding
  const saving =
    relief >= LEAST_RELIEF
      ? `; 1 MW more on ${lineLabel(grid, line)} would save ${formatNumber(relief, 2)} MW of shed`
      : ''
  return `${moves} ${counted(binding.length, 'rating binds', 'ratings bind')}${saving}.`
}

export function supplySentences(analysis: SupplyAnalysis): Omit<Answer, 'summary'> {
  const { setting, damage, supply, intact, regions, priority, redispatch } = analysis
  const { grid, network } = setting
  const notes: string[] = []
  if (intact !== supply && intact.unserved > 0)
    notes.push(shortBeforeNote(setting, intact.unserved, supply.unserved))
  notes.push(...trippedInSupplyNotes(grid, network, damage && damageOf(network, damage)))
  notes.push(...priority.notes)
  if (regions?.note) notes.push(regions.note)
  if (redispatch) notes.push(redispatchNote(grid, redispatch))
  return { headline: headlineOf(analysis), notes: [...notes, ...setting.notes] }
}
