import { total } from '../../engine/arrays'
import { damageOf } from '../../engine/repair/jobs'
import { lossAt, type Loss } from '../../engine/supply/network'
import { outagesOf } from '../../grid/changes/changed-grid'
import type { Grid } from '../../grid/grid'
import { lineLabel } from '../../grid/lookup'
import type { Answer } from '../../results/result'
import { counted, formatNumber } from '../../results/sentences/phrases'
import { trippedInSupplyNotes } from '../shared/supply/followers'
import { assetsInWords, lossInWords, shareInWords, shortBeforeNote } from '../shared/supply/sentences'
import { ISOLATION_NOTE, switchingLimitsNote, transferAdvice } from '../shared/switching/sentences'
import { blamedLoss, type SupplyAnalysis } from './analysis'
import type { RedispatchMoves } from './redispatch'

/** A rating is named only if 1 MW more of it would save this many MW of shed. */
const LEAST_RELIEF = 0.001
const MOST_TRANSFERS_ADVISED = 4

function openingOf({ setting, outages }: SupplyAnalysis): string {
  const assets = assetsInWords(...outages)
  if (assets) return `With ${assets} out`
  return outagesOf(setting.grid) ? 'With these outages' : 'With nothing switched off'
}

/** The clause that says what switching does about this loss. */
function switchingInWords({ setting, supply, intact, switching }: SupplyAnalysis, lost: Loss): string {
  if (!switching) return ''
  // Ties may also reach nodes that the intact grid leaves dark, which are no part of what the outage cut off.
  const isPartOfLoss = (node: number): boolean => intact === supply || intact.share[node] < 1
  const regained = supply.share.map((share, node) =>
    isPartOfLoss(node) ? share - switching.supply.share[node] : 0,
  )
  const back = lossAt(setting.network, regained)
  if (back.unserved <= 0) return ''
  const ties = `closing ${counted(switching.transfers.length, 'tie')} brings back`
  return back.unserved >= lost.unserved * (1 - 1e-9)
    ? `; ${ties} all of it`
    : `; ${ties} ${lossInWords(setting, back)}`
}

function switchingNotes({ setting, supply, switching }: SupplyAnalysis): string[] {
  if (!switching || supply.unserved === 0) return []
  const { transfers, network, check, isBest } = switching
  if (transfers.length === 0)
    return ['No tie can bring any of it back, for want of a way round or of spare rating.']
  const left =
    switching.supply.unserved > 0
      ? [`After switching, ${lossInWords(setting, switching.supply)} stay without supply.`]
      : []
  const quality = isBest
    ? []
    : ['There are very many ways to switch, and this one is good but not surely the best.']
  return [...left, switchingLimitsNote(network, check), ISOLATION_NOTE, ...quality]
}

function headlineOf(analysis: SupplyAnalysis): string {
  const { setting, supply } = analysis
  const { network } = setting
  const when = openingOf(analysis)
  const lost = blamedLoss(analysis)
  if (lost.unserved > 0)
    return `${when}, supply is lost to ${lossInWords(setting, lost)}, ${shareInWords(setting, lost.unserved)}${switchingInWords(analysis, lost)}.`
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
  const { setting, damage, supply, intact, regions, priority, redispatch, switching } = analysis
  const { grid, network } = setting
  const notes = switchingNotes(analysis)
  if (intact !== supply && intact.unserved > 0) notes.push(shortBeforeNote(setting, intact.unserved))
  notes.push(...trippedInSupplyNotes(grid, network, damage && damageOf(network, damage)))
  notes.push(...priority.notes)
  if (regions?.note) notes.push(regions.note)
  if (redispatch) notes.push(redispatchNote(grid, redispatch))
  return {
    headline: headlineOf(analysis),
    recommended: switching && transferAdvice(setting, switching.transfers.slice(0, MOST_TRANSFERS_ADVISED)),
    notes: [...notes, ...setting.notes],
  }
}
