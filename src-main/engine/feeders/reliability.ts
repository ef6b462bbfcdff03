// An ordinary year of faults, one at a time: each trips its protection, is isolated and fed round, and is repaired.
import { lineOfEnd } from './devices'
import { Isolation } from './faults/isolation'
import { Ledger, MOMENTARY_HOURS } from './faults/ledger'
import { CutPieces, type Moment } from './faults/pieces'
import { Protection, type Clearing } from './faults/protection'
import { beforeBackFeed, RatedSwitching, type BackFeedCase } from './faults/rated-switching'
import { tiesOf, type FaultRates, type FeederNetwork } from './network'
import { sectionsOf } from './sections'

/** The steps of search for each back-feed within ratings. Fewer would leave a little load dark that could be fed. */
export const BACK_FEED_WORK = 50_000

/** The work that following stuck devices round a mesh may take, and the fewest and most cases for one zone. */
const STICKING = { work: 3e8, fewest: 16, most: 4096 }

/** What finding a block's pieces takes, against a node or line. */
const WORK_A_SPAN = 10

export interface YearOfFaults {
  ledger: Ledger
  /** The faults a year that no breaker or fuse parts from a source even if all work. */
  unprotectedPerYear: number
  /** For the fault where it is greatest: the chance of the stickings that were too many to follow. */
  neglectedChance: number
  /** Whether every back-feed within the ratings is known to bring back the most load. */
  isExact: boolean
  /** A count of the steps taken, in which each node and line is about one. */
  work: number
}

/** Faulted sections that have shared their fate so far, and the hour from which they may differ. */
interface Stage {
  faulted: number[]
  from: number
  cases: BackFeedCase[]
}

function quickestSwitching({ devices: { kind, switchHours } }: FeederNetwork): number {
  let quickest = Infinity
  for (let end = 0; end < kind.length; end++)
    if (kind[end]) quickest = Math.min(quickest, switchHours[lineOfEnd(end)])
  return quickest
}

/** `customers` weighs the nodes for the ledger's blame. */
export function yearOfFaults(
  network: FeederNetwork,
  rates: FaultRates,
  customers: Float64Array,
): YearOfFaults {
  const { liveCount, chords } = sectionsOf(network)
  const ledger = new Ledger(network, customers, rates)
  const pieces = new CutPieces(network)
  const affordable = STICKING.work / (liveCount * chords.end.length + 1)
  const protection = new Protection(
    network,
    pieces,
    Math.min(STICKING.most, Math.max(STICKING.fewest, affordable)),
  )
  const isolation = new Isolation(network)
  const isRated = network.rating !== undefined && tiesOf(network).length > 0
  const rated = isRated ? new RatedSwitching(network, BACK_FEED_WORK, 'indices') : undefined
  const isTripped = new Uint8Array(network.devices.kind.length)
  const quickest = quickestSwitching(network)
  const nothingFedBack = beforeBackFeed()
  let isExact = true
  let spans = 0

  /** What is fed back if a rating might bind, with `pieces` then left as without ties. Else they stay as with all ties. */
  function withinRatings(
    cuts: number[],
    moment: Moment,
    earlier: BackFeedCase[],
  ): BackFeedCase[] | undefined {
    if (!rated) return undefined
    if (rated.mightBind(pieces.find(cuts, { ...moment, closesTies: false })))
      return rated.backFeed(pieces, moment, earlier)
    pieces.find(cuts, moment)
    return undefined
  }

  function followSwitching(first: Stage, { chance, tripped }: Clearing): void {
    const stages = [first]
    for (let stage = stages.pop(); stage; stage = stages.pop()) {
      const { from } = stage
      const moment: Moment = { hours: Math.max(from, MOMENTARY_HOURS), isTripped, closesTies: true }
      for (const { faulted, cuts, nextHours } of isolation.blocksOf(stage.faulted, tripped, moment)) {
        if (ledger.faultsPerYear(faulted) === 0) continue
        spans++
        const until = Math.min(nextHours, pieces.find(cuts, moment).nextHours)
        const cases = withinRatings(cuts, moment, stage.cases)
        if (cases?.some(({ backFeed }) => backFeed?.isBest === false)) isExact = false
        const goesOn = ledger.addSpan(faulted, chance, { from, until }, pieces, cases)
        if (goesOn) stages.push({ faulted, from: until, cases: cases ?? nothingFedBack })
      }
    }
  }

  let unprotectedPerYear = 0
  for (const zone of protection.zones) {
    const faulted = zone.sections
    const perYear = ledger.faultsPerYear(faulted)
    if (perYear === 0) continue
    if (protection.holdsSource(zone)) unprotectedPerYear += perYear
    protection.forEachClearing(zone, (clearing) => {
      ledger.trips.addDark(pieces, clearing.chance * perYear)
      // Until the quickest device can be operated, all stays as the protection left it.
      const from = quickest > MOMENTARY_HOURS ? quickest : 0
      if (from > 0 && !ledger.addSpan(faulted, clearing.chance, { from: 0, until: from }, pieces)) return
      for (const end of clearing.tripped) isTripped[end] = 1
      followSwitching({ faulted, from, cases: nothingFedBack }, clearing)
      for (const end of clearing.tripped) isTripped[end] = 0
    })
  }
  const work = network.from.length + network.load.length + WORK_A_SPAN * spans + (rated?.work ?? 0)
  return { ledger, unprotectedPerYear, neglectedChance: protection.neglectedChance, isExact, work }
}
