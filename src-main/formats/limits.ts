import { InputError, type Location } from '../errors'
import { formatNumber } from '../results/sentences/phrases'

const MIB = 2 ** 20

/** Each limit lies above what a grid of 10 million nodes needs; docs/formats.md lists them. */
export const LIMITS = {
  /** A file that is held in memory whole, or all that one archive expands to. */
  bytesInMemory: 4095 * MIB,
  /** A plain table, which is read a range at a time. */
  tableBytes: 65_536 * MIB,
  rowBytes: 64 * MIB,
  rows: 500_000_000,
  /** The rows of an outage log, over all its files. */
  logRows: 20_000_000,
  columns: 16_384,
  /** Expanded size over packed size, once the former passes `freeExpansionBytes`. */
  expansion: 200,
  freeExpansionBytes: 64 * MIB,
  archiveDepth: 3,
  files: 10_000,
  /** Lists within lists in GML, JSON and XML. */
  nesting: 100,
}

export const sizeText = (bytes: number): string =>
  bytes >= 1024 * MIB
    ? `${formatNumber(Math.round(bytes / MIB / 102.4) / 10)} GiB`
    : `${Math.ceil(bytes / MIB)} MiB`

export const tooLarge = (size: number, limit: number, file: string): InputError =>
  new InputError(
    `The file holds ${sizeText(size)}, and the limit is ${sizeText(limit)}.`,
    'Split it, or save it as plain CSV tables in UTF-8.',
    { file, code: 'past-limit' },
  )

export const tooDeep = (where: Location): InputError =>
  new InputError(
    `The file is nested more than ${LIMITS.nesting} levels deep, which is the limit.`,
    'No grid needs that; export it again.',
    { ...where, code: 'past-limit' },
  )
