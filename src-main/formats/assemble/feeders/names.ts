// How tables name the columns of a feeder, and which tables have devices.
import { textColumn } from '../../../grid/columns/text-builder'
import { devicesIn, holdsDevices } from '../../../grid/feeders/device-words'
import { findColumn, plainName, words } from '../../table/column-names'
import type { Sheet } from '../../table/sheet'
import { titleOf, type DeviceEvidence, type InputTable } from '../roles/roles'

const deviceAt = (ends: string): string[] =>
  words('device protection switchgear dev').flatMap((noun) =>
    words(ends).flatMap((end) => [noun + end, end + noun]),
  )

/** The likeliest first. `devicefro` and `failuresp` are what a shapefile's ten letters leave. */
export const FEEDER_NAMES = {
  deviceFrom: [...deviceAt('from start source sending'), 'devicefro', 'fromdevic'],
  deviceTo: deviceAt('to end target receiving'),
  /** A device at the from end, if the column holds nothing else. */
  device: words('device protection switchgear devicetype protectivedevice protectiondevice'),
  openAt: words('openat openend openside'),
  switchHours: words(
    'switchh switchhours switchingh switchinghours switchtimeh switchingtimeh switchmin switchminutes switchingmin ' +
      'switchtimemin switchingtimemin switchtime switchingtime',
  ),
  success: words('success successprobability probabilityofsuccess psuccess successrate'),
  failuresPerYear: words(
    'failuresperyear failuresp failuresperyr failuresyear failuresyr faultsperyear faultsyr failurerateperyear ' +
      'failurerate faultrate failrate failuresperkmyear failuresperkmperyear failuresperkm faultsperkm failurerateperkm ' +
      'failuresper100km failuresper100kmyear failurespermile failurespermileyear faultspermile',
  ),
  repairHours: words(
    'repairh repairhours repairhrs repairtimeh repairtimehours mttrh mttrhr mttrhours repairmin repairminutes ' +
      'repairdays repairtime mttr meantimetorepair',
  ),
  ratingMw: words(
    'ratingmw ratingmva ratedmw ratedmva limitmw limitmva capacitymw capacitymva thermalratingmw thermalratingmva ' +
      'snmva snom ratea ratingkw ratingkva ratedkva capacitykw capacitykva',
  ),
  lengthKm: words('lengthkm lenkm linelengthkm km lengthm lenm lengthmi lengthmiles lengthft'),
}

const SWITCH_TITLE = /^(grid|[lmh]v)?(circuit)?(switch|breaker|disconnector|recloser|fuse)(e?s)?$/

/** For a table whose every row is a device between two nodes, the kind that its name gives them. */
export const deviceOfTitle = (sheet: Sheet): string | undefined =>
  SWITCH_TITLE.exec(plainName(titleOf(sheet)))?.[3]

/** Whether the first rows have devices in the columns of these names. */
function startsWithDevices({ header, sample }: Sheet, ...namesByColumn: string[][]): boolean {
  const columns = namesByColumn.map((names) => findColumn(header, names)).filter((column) => column >= 0)
  const texts = columns.flatMap((column) => sample.map(({ cells }) => cells[column] ?? ''))
  return holdsDevices([devicesIn(textColumn(texts))])
}

export const statesDevices = (sheet: Sheet): boolean =>
  startsWithDevices(sheet, FEEDER_NAMES.deviceFrom, FEEDER_NAMES.deviceTo)

export function deviceEvidenceIn(tables: InputTable[]): DeviceEvidence {
  const sheets = tables.filter(({ holds }) => holds === 'lines').map(({ sheet }) => sheet)
  if (sheets.some(statesDevices)) return 'stated'
  const isImplied = sheets.some(
    (sheet) => deviceOfTitle(sheet) ?? startsWithDevices(sheet, FEEDER_NAMES.device),
  )
  return isImplied || tables.some(({ holds }) => holds === 'switches') ? 'implied' : 'none'
}
