// What the words in a column of states mean.
import { textAt, textCount, type TextColumn } from '../../../grid/columns/text-column'
import { plainName } from '../../table/column-names'
import { isErrorCell } from '../../table/numbers'

export const STATE = { no: 0, yes: 1, building: 2, planned: 3, empty: 4, unknown: 5, unreadable: 6 }

const YES =
  /^(1|t|true|y|yes|x|on|in|inservice|inoperation|inuse|active|enabled|close|closed|normallyclosed|nc|live|energi[sz]ed|operational|operating|existing|built|commissioned|connected|oui|vrai|enservice|ja|wahr|inbetrieb|si|verdadero|enservicio|نعم)$/
const NO =
  /^(0|f|false|n|no|off|out|outof(service|operation|use)|inactive|inoperative|disabled|open|opened|normallyopen|dead|deenergi[sz]ed|decommissioned|retired|abandoned|disused|unused|disconnected|removed|dismantled|demolished|mothballed|cancell?ed|non|faux|horsservice|nein|falsch|au(ss|ß)erbetrieb|falso|fueradeservicio|لا)$/
const BUILDING = /^(under|in)?construction$/
const PLANNED = /^(planned|proposed|future|projected|announced|understudy|planning)$/
const UNKNOWN = /^(unknown|notknown|notavailable)$/
const NEGATION = /^(notyet|nolonger|not|non|un|nicht|no)/

function stateOf(text: string): number {
  if (isErrorCell(text)) return STATE.unreadable
  const word = /^[-+.,\d]*\d$/.test(text) ? text.replace(/[.,]0+$/, '') : plainName(text)
  if (!word) return STATE.empty
  if (YES.test(word)) return STATE.yes
  if (NO.test(word)) return STATE.no
  if (BUILDING.test(word)) return STATE.building
  if (PLANNED.test(word)) return STATE.planned
  if (UNKNOWN.test(word)) return STATE.unknown
  const negated = word.replace(NEGATION, '')
  return negated.length > 3 && YES.test(negated) ? STATE.no : STATE.unreadable
}

/** Each row's `STATE`. */
export function statesIn(column: TextColumn): Uint8Array {
  const known = new Map<string | number, number>()
  const { bytes, offsets } = column
  const states = new Uint8Array(textCount(column))
  for (let row = 0; row < states.length; row++) {
    // A lone byte, as in a column of 0 and 1, is its own key and needs no decoding.
    const key = offsets[row + 1] - offsets[row] === 1 ? bytes[offsets[row]] : textAt(column, row)
    if (!known.has(key)) known.set(key, stateOf(textAt(column, row)))
    states[row] = known.get(key) as number
  }
  return states
}

const OPEN = /^(open|opened|normallyopen)$/
/** Its punctuation tells it from a plain no. */
const NORMALLY_OPEN = /^n[./]o\.?$/i
const CLOSED = /^(close|closed|normallyclosed|nc)$/
/** Words that say no without saying why. */
const BARE =
  /^([01]0*|[tfyxn]|true|false|yes|no|on|off|oui|non|vrai|faux|ja|nein|wahr|falsch|si|verdadero|falso)$/
const POSITION_TITLE = /^((is|normally)?(open|closed)|cond|(normal|switch)?(state|position))$/

/**
 * Makes a look-up of why a row is not in service: it is `open`, it is `gone` (as what is planned or decommissioned is), or it
 * is just `off`. A bare no means open in a column about open and closed, as `NO` does beside `NC`.
 */
export function reasonFinder(
  cells: TextColumn | undefined,
  title: string | undefined,
  inService: Uint8Array,
): (row: number) => 'open' | 'gone' | 'off' {
  const wordAt = (row: number): string => (cells && row >= 0 ? plainName(textAt(cells, row)) : '')
  const isAboutPosition =
    POSITION_TITLE.test(plainName(title ?? '')) || CLOSED.test(wordAt(inService.indexOf(1)))
  return (row) => {
    const word = wordAt(row)
    if (!cells || OPEN.test(word) || NORMALLY_OPEN.test(textAt(cells, row))) return 'open'
    if (!BARE.test(word)) return 'gone'
    return isAboutPosition ? 'open' : 'off'
  }
}
