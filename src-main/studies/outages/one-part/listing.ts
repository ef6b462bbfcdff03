// The interruptions of one cell or one feeder.
import { getResolution, isValidCell } from 'h3-js'
import { rowsWhere } from '../../../engine/record/tally'
import { InputError } from '../../../errors'
import { option, phrase } from '../../../messages'
import { daysInWords } from '../../../results/sentences/dates'
import { counted, listed, roughly } from '../../../results/sentences/phrases'
import type { Outcome } from '../../study'
import { loggedFeedersOf } from '../analysis/groups'
import { cellsOfLog, describeCell, leadingCause } from '../analysis/hotspots'
import type { RecordSetting } from '../analysis/setting'
import { hotspotName, quoted, scopeSentence } from '../sentences/names'
import { tallyJson } from '../summary'
import { interruptionsTable, tallyOfRows } from './interruptions'

interface Listing {
  subject: string
  rows: Int32Array
}

function ofCell({ log, ordered }: RecordSetting, given: string): Listing {
  const id = given.trim().toLowerCase()
  if (!isValidCell(id))
    throw new InputError(`“${given}” is no H3 cell.`, 'Take an id from the table of cells.', {
      inOption: 'cell',
    })
  const cells = cellsOfLog(log, getResolution(id))
  const cell = cells?.names.indexOf(id) ?? -1
  if (!cells || cell < 0)
    throw new InputError('The log has no outage in that cell.', 'Take an id from the table of cells.', {
      inOption: 'cell',
    })
  const rows = rowsWhere(ordered, (row) => cells.codes[row] === cell)
  const name = hotspotName(describeCell(log, rows, cells, cell))
  return { subject: `The cell ${name}`, rows }
}

function ofFeeder({ log, ordered, choices: { feeder = '', substation } }: RecordSetting): Listing {
  const feeders = loggedFeedersOf(log)
  const named = (feeders?.feeder ?? []).flatMap((name, code) =>
    name === feeder && (substation === undefined || feeders?.substation[code] === substation) ? code : [],
  )
  if (!feeders || named.length === 0)
    throw new InputError(
      `The log has no feeder “${[substation, feeder].join(' ').trim()}”.`,
      'Take a name from the table of feeders.',
      { inOption: 'feeder' },
    )
  const code = named.length === 1 ? named[0] : named.find((each) => feeders.substation[each] === '')
  if (code === undefined)
    throw new InputError(
      `The substations ${listed(
        named.map((each) => feeders.substation[each]),
        5,
      )} each have a feeder “${feeder}”.`,
      phrase`Name one with ${option('substation')}.`,
    )
  return { subject: feeders.names[code], rows: rowsWhere(ordered, (row) => feeders.codes[row] === code) }
}

export function listInterruptions(setting: RecordSetting): Outcome {
  const { log, choices, period } = setting
  const { subject, rows } = choices.cell ? ofCell(setting, choices.cell) : ofFeeder(setting)
  const tally = tallyOfRows(setting, rows)
  const customers = log.customers ? `, which cut off ${roughly(tally.customers)} customers` : ''
  const cause = leadingCause(log, rows)
  return {
    headline: `${subject} had ${counted(rows.length, 'outage')} ${daysInWords(period)}${customers}.${scopeSentence(log, choices)}`,
    anonymous: 'The outages of a single place or feeder are withheld.',
    notes: cause ? [`The leading known cause is ${quoted(cause)}.`] : [],
    observed: true,
    summary: tallyJson(log, tally),
    tables: () => [interruptionsTable(setting, rows)],
    figures: () => ({ charts: [], layers: [] }),
  }
}
