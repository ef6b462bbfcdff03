// A zone's clock, from the platform's data. Intl is slow, so it is asked about each day only once.
import { DAY_MS } from '../../engine/record/log'
import { InputError } from '../../errors'

/** The milliseconds by which the clock is ahead of UTC round one day: `before` the instant `change`, and `after` it. */
interface Offsets {
  day: number
  before: number
  after: number
  change: number
}

/** `UTC`, `UTC-5` or `+05:30` in milliseconds. Undefined for any other name. */
function fixedOffset(name: string): number | undefined {
  const match = /^(?:UTC|GMT|Z|(?=[-+]))(?:([-+−])(\d\d?)(?::?([0-5]\d))?(?::(\d\d))?)?$/i.exec(name)
  if (!match) return undefined
  const [, sign = '+', hours = 0, minutes = 0, seconds = 0] = match
  const size = 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds)
  return Number(hours) > 15 ? undefined : (sign === '+' ? 1000 : -1000) * size
}

function formatIn(timeZone: string): Intl.DateTimeFormat {
  const unknown = new InputError(
    `“${timeZone}” is not the name of a time zone.`,
    'Name it by its area and city, such as America/New_York or Europe/Berlin, or give an offset such as UTC-5.',
    { inOption: 'timezone' },
  )
  // Intl takes some abbreviations, but reads BST as Bangladesh, and EST as a zone without summer time.
  if (/^[a-z]{3}$/i.test(timeZone)) throw unknown
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' })
  } catch {
    throw unknown
  }
}

export class TimeZone {
  private readonly lookUp: (instant: number) => number
  private readonly atMidnight = new Map<number, number>()
  private readonly days = new Map<number, Offsets>()
  private last: Offsets | undefined

  constructor(name: string) {
    const fixed = fixedOffset(name.trim())
    const format = fixed === undefined ? formatIn(name.trim().replaceAll(' ', '_')) : undefined
    this.lookUp = (instant) =>
      fixed ?? (fixedOffset(format?.format(instant).split(' ').at(-1) ?? '') as number)
  }

  private offsetAtStartOf(day: number): number {
    if (!this.atMidnight.has(day)) this.atMidnight.set(day, this.lookUp(day * DAY_MS))
    return this.atMidnight.get(day) as number
  }

  /** Looks from the day before to the day after, since a clock time may lie a day from its instant. */
  private findOffsets(day: number): Offsets {
    const before = this.offsetAtStartOf(day - 1)
    const after = this.offsetAtStartOf(day + 2)
    let early = (day - 1) * DAY_MS
    let change = (day + 2) * DAY_MS
    while (before !== after && change - early > 1000) {
      const middle = 1000 * Math.floor((early + change) / 2000)
      if (this.lookUp(middle) === before) early = middle
      else change = middle
    }
    return { day, before, after, change }
  }

  private offsetsRound(time: number): Offsets {
    const day = Math.floor(time / DAY_MS)
    if (this.last?.day === day) return this.last
    this.last = this.days.get(day) ?? this.findOffsets(day)
    this.days.set(day, this.last)
    return this.last
  }

  /** The milliseconds by which the clock is ahead of UTC at this instant. */
  offsetAt(instant: number): number {
    const { before, after, change } = this.offsetsRound(instant)
    return instant < change ? before : after
  }

  /** The instant at which the clock shows this time. A repeated hour is its first, and a skipped one moves forward. */
  instantOf(clock: number): number {
    const { before, after, change } = this.offsetsRound(clock)
    const isAfterChange = clock - before >= change && clock - after >= change
    return clock - (isAfterChange ? after : before)
  }
}
