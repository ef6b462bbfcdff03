// Which column of an outage log plays which role.
import { findColumn, ROLE_NAMES } from '../table/column-names'
import type { Sheet } from '../table/sheet'
import { minutesOfUnitIn, parseDuration } from '../times/durations'
import { isMaskedCount, type ColumnProfile } from './column-profiles'
import { sideNamed, WORDS } from './headers'
import { rolesOfSide, type LogRole, type LogRoles, type Rivals, type Side } from './log-roles'

/** How well a column suits a role, and 0 if it does not. */
type Score = (profile: ColumnProfile) => number

const isDuration = ({ text }: ColumnProfile): boolean =>
  WORDS.duration.test(text) || WORDS.durationUnit.test(text)

/** A start may stand under a header that names no side, such as Date. A column may be empty in all its first rows. */
const timeScore =
  (side: Side, ...kinds: ColumnProfile['times'][]): Score =>
  (profile) => {
    const { text, cells, times } = profile
    const named = sideNamed(text)
    if (WORDS.otherTime.test(text) || WORDS.duration.test(text)) return 0
    if (cells.length === 0) {
      const isPlain = named.side === side && (named.doubt < 2 || WORDS.time.test(text))
      return isPlain && kinds.includes('moments') ? 10 - named.doubt - 0.5 : 0
    }
    if (!kinds.includes(times) || (profile.isNumeric && isDuration(profile))) return 0
    if (named.side) return named.side === side ? 10 - named.doubt : 0
    return side === 'start' && (WORDS.time.test(text) || WORDS.outage.test(text)) ? 1 : 0
  }

const holdsNumbers = ({ isNumeric, cells }: ColumnProfile): boolean => isNumeric || cells.length === 0

const customerMinutesScore: Score = (profile) => {
  const { text } = profile
  const isProduct =
    WORDS.customerTime.test(text) || (WORDS.customers.test(text) && WORDS.durationUnit.test(text))
  return Number(isProduct && holdsNumbers(profile) && !WORDS.otherDuration.test(text))
}

const minutesScore: Score = (profile) => {
  const { text, cells } = profile
  const isOther = [WORDS.otherTime, WORDS.otherDuration, WORDS.customers].some((words) => words.test(text))
  if (isOther || !isDuration(profile)) return 0
  const hasOwnUnits = cells.some((cell) => parseDuration(cell, 'point') >= 0)
  if (!hasOwnUnits && !holdsNumbers(profile) && !cells.some((cell) => /^[\d.,]+$/.test(cell))) return 0
  const hasUnit = hasOwnUnits || minutesOfUnitIn(text) !== undefined
  return 1 + 2 * Number(WORDS.duration.test(text)) + Number(hasUnit)
}

const customersScore: Score = (profile) => {
  const { text } = profile
  const isAffected = WORDS.affected.test(text)
  const isOther = [WORDS.identifier, WORDS.noCount, WORDS.durationUnit].some((words) => words.test(text))
  const holdsCounts = holdsNumbers(profile) || profile.cells.some(isMaskedCount)
  if (isOther || !holdsCounts || (WORDS.served.test(text) && !isAffected)) return 0
  if (!WORDS.customers.test(text)) return Number(/^((num|number|no|total) )?(affected|impacted)$/.test(text))
  return WORDS.someCustomers.test(text) ? 1 : 2 + 2 * Number(isAffected) + Number(WORDS.whole.test(text))
}

/** Names are better than codes, and the earlier words are better than the later. */
const categoryScore =
  (...wordLists: RegExp[]): Score =>
  ({ text, isNumeric, times }) => {
    const rank = wordLists.findIndex((words) => words.test(text))
    if (rank < 0 || (isNumeric ? WORDS.detail.test(text) : times)) return 0
    const isCode = isNumeric || WORDS.identifier.test(text)
    if (isNumeric && WORDS.customers.test(text)) return 0
    return 20 - rank - 5 * Number(isCode) - 10 * Number(WORDS.detail.test(text))
  }

const NODE = /^(node|bus|busbar|nodo|noeud|knoten)( (id|name|no|number|code))?$/
const LINE =
  /^((failed|faulted) )?(line|branch|section|linha|linea|ligne|leitung)( ?(id|name|no|number|code))?$/
const ASSET = /^(name|asset|element|equipment|facility)( (id|name))?$/

/** A column such as Name holds lines if its cells say so. */
const lineScore: Score = ({ text, cells }) => {
  if (LINE.test(text)) return 2
  const lines = cells.filter((cell) => /\b(line|linha|linea|ligne|leitung)\b|\d ?kv\b/i.test(cell))
  return Number(ASSET.test(text) && lines.length > cells.length / 2)
}

class LogGuesser {
  readonly roles: LogRoles
  readonly rivals: Rivals = {}

  constructor(
    private readonly profiles: ColumnProfile[],
    given: LogRoles,
  ) {
    this.roles = { ...given }
  }

  /** The free columns that suit best, the fullest first. */
  best(score: Score): ColumnProfile[] {
    const taken = Object.values(this.roles)
    const free = this.profiles.filter(({ column }) => !taken.includes(column))
    const scores = free.map(score)
    const top = Math.max(...scores)
    return free
      .filter((_, at) => top > 0 && scores[at] === top)
      .sort((a, b) => b.cells.length - a.cells.length)
  }

  guess(role: LogRole, score: Score): void {
    if (this.roles[role] !== undefined) return
    const [first, ...others] = this.best(score).map(({ column }) => column)
    if (first !== undefined) this.roles[role] = first
    if (others.length > 0) this.rivals[role] = others
  }

  /** One column with the date and the time, or one for each. An end may be only a time of day. */
  guessSide(side: Side): void {
    const [dateRole, , timeRole] = rolesOfSide(side)
    const dates = timeScore(side, 'moments', 'dates')
    const timesOfDay = timeScore(side, 'times of day')
    const chosen = rolesOfSide(side).flatMap((role) => this.profiles[this.roles[role] ?? -1] ?? [])
    if (chosen.length > 1 || (chosen.length === 0 && this.roles[side] === -1)) return
    const main =
      chosen.at(0) ?? this.best((profile) => dates(profile) * (profile.times === 'dates' ? 1 : 1.01)).at(0)
    const isTimeApart =
      main?.times !== 'moments' && main?.times !== 'times of day' && this.best(timesOfDay).length > 0
    if (!main) {
      if (side === 'end') this.guess(side, timesOfDay)
    } else if (main.times === 'times of day') this.guess(dateRole, dates)
    else if (isTimeApart) {
      if (chosen.length === 0) this.guess(dateRole, dates)
      this.guess(timeRole, timesOfDay)
    } else if (chosen.length === 0)
      this.guess(side, (profile) => (profile.times === main.times ? dates(profile) : 0))
  }

  guessPlace({ header, shapes }: Sheet): void {
    if (shapes) return
    for (const axis of ['lon', 'lat'] as const) {
      const usual = findColumn(header, ROLE_NAMES[axis])
      this.guess(axis, ({ column, text }) => 2 * Number(column === usual) + Number(WORDS[axis].test(text)))
    }
    const isWkt = (cell: string): boolean =>
      /^(SRID=\d+;)?\s*(MULTI)?(POINT|POLYGON)|^\{.*"Point"/i.test(cell)
    if (this.roles.lon === undefined || this.roles.lat === undefined)
      this.guess('geometry', ({ cells }) => Number(cells.length > 0 && cells.every(isWkt)))
  }
}

/** Gives roles to the columns that have none yet. What the user gave is never changed, and −1 keeps a role empty. */
export function guessLogRoles(
  sheet: Sheet,
  profiles: ColumnProfile[],
  given: LogRoles,
): { roles: LogRoles; rivals: Rivals } {
  const guesser = new LogGuesser(profiles, given)
  guesser.guessSide('start')
  guesser.guessSide('end')
  if (sheet.headless)
    for (const side of ['start', 'end'] as const)
      guesser.guess(side, ({ times }) => Number(times === 'moments'))
  guesser.guess('customer_minutes', customerMinutesScore)
  guesser.guess('minutes', minutesScore)
  guesser.guess('customers', customersScore)
  guesser.guessPlace(sheet)
  guesser.guess('cause', categoryScore(WORDS.cause))
  guesser.guess('feeder', categoryScore(WORDS.feeder))
  guesser.guess('substation', categoryScore(WORDS.substation))
  guesser.guess('region', categoryScore(WORDS.region, WORDS.district, WORDS.town, WORDS.state))
  guesser.guess('node', ({ text }) => Number(NODE.test(text)))
  guesser.guess('line', lineScore)
  const roles = Object.fromEntries(Object.entries(guesser.roles).filter(([, column]) => column >= 0))
  return { roles, rivals: guesser.rivals }
}
