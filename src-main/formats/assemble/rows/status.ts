// What the words in a column of states mean.
import { textAt, textCount, type TextColumn } from '../../../grid/columns/text-column'
import { plainName } from '../../table/column-names'
import { isErrorCell } from '../../table/numbers'

export const STATE = { no: 0, yes: 1, building: 2, planned: 3, empty: 4, unknown: 5, unreadable: 6 }

const YES =
  /^(1|t|true|y|yes|x|on|in|inservice|inoperation|inuse|active|enabled|close|closed|live|energi[sz]ed|operational|operating|existing|built|commissioned|connected|oui|vrai|enservice|ja|wahr|inbetrieb|si|verdadero|enservicio|نعم)$/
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
