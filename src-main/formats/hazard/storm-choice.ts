// Choosing among a file's storms, and checking their tracks.
import { extent } from '../../engine/arrays'
import type { Track } from '../../engine/hazard/exposure/track'
import { InputError } from '../../errors'
import { option, phrase, type Message } from '../../messages'
import { counted, formatNumber, listed } from '../../results/sentences/phrases'
import { isUnnamed, type RecordedStorm } from './tracks'

const USUAL_GAP_H = 12
const LONGEST_TRACK_H = 24 * 120
const STRONGEST_WIND = 120

export const stormTitle = ({ name, year, id }: RecordedStorm): string =>
  isUnnamed(name) ? id : [name, year].filter(Boolean).join(' ')

/** What names each storm alone: its title, or its id if it shares that. */
export function stormChoices(storms: RecordedStorm[]): string[] {
  const titles = storms.map(stormTitle)
  return titles.map((title, i) =>
    titles.indexOf(title) === titles.lastIndexOf(title) ? title : storms[i].id,
  )
}

/** The storms that "Ike", "Ike 2008" or "AL092008" may mean. */
export function stormsCalled(storms: RecordedStorm[], text: string): RecordedStorm[] {
  const plain = (words: string): string => words.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')
  return storms.filter(({ id, name, year }) =>
    [id, name, `${name}${year}`, `${year}${name}`].map(plain).includes(plain(text)),
  )
}

export function chosenStorm(storms: RecordedStorm[], text: string, file: string): RecordedStorm {
  const found = stormsCalled(storms, text)
  if (found.length === 1) return found[0]
  const offered = (found.length > 0 ? found : storms).toReversed()
  throw new InputError(
    found.length > 0 ? `${found.length} storms are called “${text}”.` : `There is no storm called “${text}”.`,
    phrase`Give ${option('storm')} a name and year, or an id: ${listed(stormChoices(offered), 8)}.`,
    { file },
  )
}

/** Throws at the first fix that no storm could have. */
function checkFixes(storm: RecordedStorm): void {
  storm.fixes.forEach(({ lon, lat, wind, pressureHpa = 1000, hour, where }, at) => {
    if (!(Math.abs(lat) < 90 && Math.abs(lon) <= 360))
      throw new InputError(
        'The fix has no place on the Earth.',
        'Give its latitude and longitude in degrees.',
        where,
      )
    if (wind > STRONGEST_WIND)
      throw new InputError(
        `No storm has a wind of ${formatNumber(wind)} m/s.`,
        'Check the unit that the column names.',
        where,
      )
    if (pressureHpa < 800 || pressureHpa > 1100)
      throw new InputError(
        `No storm has a pressure of ${formatNumber(pressureHpa)} hPa.`,
        'Give it in hPa, or leave it empty.',
        where,
      )
    if (at > 0 && hour < storm.fixes[at - 1].hour)
      throw new InputError(
        'This fix is earlier than the one before it.',
        'Put the fixes in order of time, and tell several storms apart in a “storm” column.',
        where,
      )
    if (hour - storm.fixes[0].hour > LONGEST_TRACK_H)
      throw new InputError(
        `The track lasts more than ${LONGEST_TRACK_H / 24} days, which is the limit.`,
        'Check the times.',
        { ...where, code: 'past-limit' },
      )
  })
}

/** The track without the fixes that have no wind or repeat a time; undefined if fewer than two are left. */
export function checkedTrack(storm: RecordedStorm, warn: (message: Message) => void): Track | undefined {
  checkFixes(storm)
  const title = stormTitle(storm)
  const windy = storm.fixes.filter(({ wind }) => !Number.isNaN(wind))
  const fixes = windy.filter(({ hour }, at) => at === 0 || hour > windy[at - 1].hour)
  if (fixes.length < 2) return undefined
  const { file } = fixes[0].where
  const dropped = storm.fixes.length - fixes.length
  if (dropped > 0)
    warn(
      `${file}: ${counted(dropped, 'fix', 'fixes')} of ${title} without a wind, or at a repeated time, ${dropped === 1 ? 'is' : 'are'} left out.`,
    )
  const gaps = fixes.map(({ hour }, at) => (at > 0 ? hour - fixes[at - 1].hour : 0))
  const [, longest] = extent(gaps)
  if (longest > USUAL_GAP_H)
    warn(
      `${file}, row ${fixes[gaps.indexOf(longest)].where.row}: The track of ${title} has a gap of ${formatNumber(longest)} hours before this fix. It is bridged by a straight line, which may miss the storm’s peak.`,
    )
  return { ambientHpa: storm.ambientHpa, fixes }
}
