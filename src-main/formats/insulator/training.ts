import { STAGES, type Training } from '../../engine/insulator/classifier'
import { InputError } from '../../errors'
import { textAt } from '../../grid/columns/text-column'
import { openTable, requireColumn, requireNumbers, type TableSettings } from '../side-tables/read-table'
import { findColumn, plainName, ROLE_NAMES } from '../table/column-names'
import type { NumberColumn } from '../table/columns'
import { parseNumber } from '../table/numbers'
import type { Sheet } from '../table/sheet'

const STAGE_NAMES = ['stage', 'label', 'class']
export const ID_NAMES = ['id', 'reading', 'reading_id', 'waveform', 'sensor', 'sensor_id']
/** Columns that tie a reading to the grid. */
export const SITE_NAMES = {
  node: ['node', 'node_id', 'bus'],
  line: ['line', 'line_id'],
  branch: ['branch'],
  lon: ROLE_NAMES.lon,
  lat: ROLE_NAMES.lat,
}

export const featureNames = (frequency: number): string[] => [
  'peak_ma',
  ...[1, 3, 5].map((order) => `h${order * frequency}_ma`),
]
export const USUAL_FEATURES = [50, 60].flatMap(featureNames)

export interface TrainingSet extends Training {
  /** The features' columns, as the file names them. */
  names: string[]
  row: Int32Array
  synthetic: boolean
}

/** The leakage-current features that the table has; if none, every column of numbers that has no other meaning. */
function featuresOf({ name, header, sample }: Sheet): string[] {
  const usual = header.filter((title) => /^(peak|h\d+)ma$/.test(plainName(title)))
  const reserved = [...STAGE_NAMES, ...ID_NAMES, ...Object.values(SITE_NAMES).flat()]
  const numeric = header.filter(
    (title, column) =>
      findColumn([title], reserved) < 0 &&
      sample.some(({ cells }) => !Number.isNaN(parseNumber(cells[column] ?? '', 'point'))),
  )
  if (usual.length + numeric.length > 0) return usual.length ? usual : numeric
  throw new InputError('There are no columns of features.', `Add ${featureNames(50).join(', ')}.`, {
    file: name,
  })
}

export const featureRequests = (
  sheet: Sheet,
  names: string[],
): Record<number, { column: number; kind: 'number' }> =>
  Object.fromEntries(names.map((name, at) => [at, { column: requireColumn(sheet, [name]), kind: 'number' }]))

export async function readTraining(
  path: string,
  chosen: string[] | undefined,
  settings: TableSettings,
): Promise<TrainingSet> {
  const sheet = await openTable(path, [...STAGE_NAMES, ...(chosen ?? USUAL_FEATURES)], settings)
  const label = { column: requireColumn(sheet, STAGE_NAMES), kind: 'text' } as const
  const names = chosen ?? featuresOf(sheet)
  const { count, row, columns } = await sheet.read({ ...featureRequests(sheet, names), label })
  if (count === 0)
    throw new InputError('There are no training samples.', 'Add labelled rows.', { file: path })
  const stage = new Uint8Array(count).map((_, sample) => {
    const text = textAt(columns.label, sample)
    const letter = text.toUpperCase().replace(/^STAGE[\s_-]*/, '')
    const found = STAGES.findIndex((stage) => stage === letter.trim())
    if (found >= 0) return found
    throw new InputError(`“${text}” is no stage.`, 'Write A, B, C, D or E, with or without “Stage”.', {
      file: sheet.name,
      row: row[sample] || undefined,
    })
  })
  const features = names.map((name, at) =>
    requireNumbers(sheet, name, (columns as Record<number, NumberColumn>)[at], row),
  )
  return { names, features, stage, row, synthetic: Boolean(sheet.synthetic) }
}
