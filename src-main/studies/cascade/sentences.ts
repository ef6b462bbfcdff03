import type { CascadeLoss } from '../../compute/tasks/cascade'
import { RELIEVED_LOADING } from '../../engine/cascade/relief'
import { isRated } from '../../engine/power/network/flows'
import type { Grid } from '../../grid/grid'
import { lineLabel } from '../../grid/lookup'
import { option, phrase, type Message } from '../../messages'
import type { Advice } from '../../results/advice'
import { inWords, type Amount } from '../../results/amounts'
import type { Answer } from '../../results/result'
import { counted, formatNumber, listed, percent } from '../../results/sentences/phrases'
import { nodeWithName } from '../../results/tables/table'
import type { NamedOutage } from '../shared/outages/list'
import { outageIdentity, outageInWords } from '../shared/outages/sentences'
import { megawatts, withCustomers } from '../shared/power/sentences/amounts'
import { followerNotes } from '../shared/supply/followers'
import type { SingleCascade, TripRanking } from './analysis'
import type { CascadeRules } from './rules'

const MOST_NAMED = 3

export const hardenedTripWarning = (spared: number): string =>
  `Of what was to trip, ${counted(spared, 'asset is hardened, and stays', 'assets are hardened, and stay')} in service.`

export const tripListWarning = (trips: number): Message =>
  phrase`${option('outageFile')} adds ${counted(trips, 'trip')} to ${option('trip')}. Leave it out to trip only what you named.`

export function cascadeBaseWarnings({ model, failingBase }: CascadeRules): Message[] {
  const warnings: Message[] = []
  if ('network' in model && !model.network.branches.rateA.some(isRated))
    warnings.push('No branch has a rating, so none can trip on overload.')
  if (!failingBase) return warnings
  const { overloaded, shedMw } = failingBase
  if (overloaded > 0)
    warnings.push(
      phrase`${counted(overloaded, 'branch is', 'branches are')} over the rating before any trip, so the intact grid cascades by itself. To see what a trip adds, use ${option('baseOverloads', 'exempt')} or ${option('baseOverloads', 'relieve')}.`,
    )
  if (shedMw > 1e-6)
    warnings.push(`${megawatts(shedMw)} is shed before any trip, and is counted in the result.`)
  return warnings
}

/** Empty if nothing was done to the base case. */
function settledBaseNote({ grid, settledBase }: CascadeRules): string {
  if (!settledBase) return ''
  const { overloaded, isRelieved, movedMw, exempt, shedMw } = settledBase
  const names = exempt.map((branch) => `branch ${branch + 1} (${lineLabel(grid, branch)})`)
  const sentences = [
    overloaded > 0 && `${counted(overloaded, 'branch is', 'branches are')} over the rating before any trip.`,
    movedMw > 0 &&
      `Moving ${megawatts(movedMw)} of generation brings the loading down, to ${percent(RELIEVED_LOADING)} where it can.`,
    exempt.length > 0 &&
      `${isRelieved ? 'Still overloaded, and exempt' : 'Exempt'} from tripping at any loading: ${listed(names, MOST_NAMED)}.`,
    shedMw > 1e-6 && `${megawatts(shedMw)} is shed before any trip, and is not counted.`,
  ]
  return sentences.filter(Boolean).join(' ')
}

const assumptionsNote = ({ parameters }: CascadeRules): string =>
  parameters.model === 'dc'
    ? 'A line or transformer trips once it passes its rating, and no operator acts.'
    : `A node fails once it carries ${percent(parameters.tolerance)} more of the shortest routes than in the intact grid.`

const shedNotes = ({ grid, dc }: CascadeRules, { shedMw }: CascadeLoss): string[] =>
  dc && shedMw > 1e-6 ? followerNotes(grid) : []

export function tripInWords({ grid, dc }: CascadeRules, trip: NamedOutage): string {
  if (dc) return outageInWords(grid, trip)
  const names = (trip.outage.buses ?? []).map((node) => nodeWithName(grid, node))
  const nodes = `${names.length > 1 ? 'nodes' : 'node'} ${listed(names, MOST_NAMED)}`
  return trip.name ? `“${trip.name}” (${nodes})` : nodes
}

/** Empty in the betweenness model, whose headline gives the ids already. */
const identityNote = ({ grid, dc }: CascadeRules, subject: string, trip: NamedOutage): string =>
  dc ? outageIdentity(grid, subject, trip) : ''

function dcLossesInWords({ failed, shedMw, customersOut }: CascadeLoss): string {
  const sheds = `sheds ${shedMw > 1e-6 ? withCustomers(megawatts(shedMw), customersOut) : 'no load'}`
  return failed > 0 ? `takes out ${counted(failed, 'branch', 'branches')} and ${sheds}` : sheds
}

function nodeLossesInWords(
  { nodes }: Grid,
  { failed, customersOut = 0, unservedMw = 0 }: CascadeLoss,
): string {
  const demand = []
  if (unservedMw > 0) demand.push(megawatts(unservedMw))
  if (customersOut > 0) demand.push(counted(Math.round(customersOut), 'customer'))
  const takesOut = `takes out ${formatNumber(failed)} of ${counted(nodes.count, 'node')}`
  return demand.length > 0 ? `${takesOut} (with ${listed(demand)})` : takesOut
}

const lossesInWords = ({ grid, dc }: CascadeRules, losses: CascadeLoss): string =>
  dc ? dcLossesInWords(losses) : nodeLossesInWords(grid, losses)

/** "takes out 12 branches and sheds 300 MW in 3 rounds". */
export function spreadInWords(rules: CascadeRules, losses: CascadeLoss): string {
  const words = lossesInWords(rules, losses)
  return losses.rounds > 0 ? `${words} in ${counted(losses.rounds, 'round')}` : words
}

const againstNoTrip = ({ failingBase }: CascadeRules): string =>
  failingBase?.losses.shedMw ? `, against ${megawatts(failingBase.losses.shedMw)} with no trip` : ''

export function cascadeSentences({ rules, trip, losses }: SingleCascade): Omit<Answer, 'summary'> {
  const effect = spreadInWords(rules, losses) + againstNoTrip(rules)
  const spread =
    losses.rounds > 0
      ? 'The count includes what was tripped.'
      : 'Nothing else overloads, so the failure does not spread.'
  return {
    headline: `Tripping ${tripInWords(rules, trip)} ${effect}.`,
    anonymous: `The trip that was studied ${effect}.`,
    notes: [
      spread,
      identityNote(rules, 'The trip', trip),
      settledBaseNote(rules),
      ...shedNotes(rules, losses),
    ].filter(Boolean),
  }
}

function cascadeAdvice({ dc, failingBase }: CascadeRules, worst: CascadeLoss, trip: string): Advice {
  const value = dc ? worst.shedMw - (failingBase?.losses.shedMw ?? 0) : (worst.unservedMw ?? 0)
  const gain: Amount = { value, unit: 'MW', basis: 'modelled' }
  return {
    action: `Review the protection round ${trip}`,
    effect: `keeps up to ${inWords(gain)} supplied if that trips`,
    gain,
    isUpperBound: true,
  }
}

export function tripRankingSentences({ rules, rows, spreading }: TripRanking): Omit<Answer, 'summary'> {
  const [worst] = rows
  const share = rules.failingBase?.losses.rounds
    ? `The grid cascades with no trip at all; of ${counted(rows.length, 'trip')},`
    : `${formatNumber(spreading)} of ${counted(rows.length, 'trip')} ${spreading === 1 ? 'starts' : 'start'} a cascade;`
  const trip = tripInWords(rules, worst)
  const effect = lossesInWords(rules, worst) + againstNoTrip(rules)
  return {
    headline: `${share} the worst, ${trip}, ${effect}.`,
    anonymous: `${share} the worst ${effect}.`,
    recommended: worst.rounds > 0 ? [cascadeAdvice(rules, worst, trip)] : [],
    notes: [
      assumptionsNote(rules),
      identityNote(rules, 'The worst', worst),
      settledBaseNote(rules),
      ...shedNotes(rules, worst),
    ].filter(Boolean),
  }
}

export const failedTitle = ({ dc }: CascadeRules): string => (dc ? 'Branches lost' : 'Nodes failed')
