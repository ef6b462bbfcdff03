import { indices } from '../../engine/arrays'
import { Classifier, searchRow, UNCLASSIFIED } from '../../engine/insulator/classifier'
import { waveFeatures } from '../../engine/insulator/harmonics'
import { InputError } from '../../errors'
import { parseRange } from '../../formats/csv/parse-range'
import { openReadings, type ReadingColumns } from '../../formats/insulator/readings'
import { featureNames, type TrainingSet } from '../../formats/insulator/training'
import { readWaveforms, type Recording } from '../../formats/insulator/waveforms'
import type { Rows } from '../../formats/table/sheet'
import { findIds, IdInterner } from '../../grid/columns/id-index'
import { textColumn } from '../../grid/columns/text-builder'
import { checkWaveform, trainingFor } from '../shared/insulator/checked-inputs'
import { tableSettings, type StudyContext } from '../study'
import type { ReadingChoices } from './parameters'

export interface ExplainedReading {
  choices: ReadingChoices
  /** The features' names, and this reading's value of each. */
  names: string[]
  features: number[]
  /** Its waveform, and the mains frequency that fits that best. */
  wave?: Recording
  fittedFrequency?: number
  /** What the training set, if there is one, makes of it. `stage` is −1 for an unclassified reading. */
  verdict?: { stage: number; votes: number; isFar: boolean }
  /** The training samples that vote on it. */
  neighbours?: { training: TrainingSet; samples: Int32Array; distances: Float64Array }
}

/** The features of every row with this id, a column each. In a table without ids, a reading's id is its row. */
async function findReadings(
  context: StudyContext,
  path: string,
  names: string[],
  id: string,
): Promise<Float64Array[]> {
  const { sheet, wanted } = await openReadings(path, names, false, tableSettings(context))
  const { layout } = sheet
  const sought = new IdInterner(textColumn([id.normalize()]))
  const found = names.map((): number[] => [])

  /** `firstLine` is what to add to the rows' numbers. */
  function collect(rows: Rows, firstLine: number): void {
    const columns = rows.columns as ReadingColumns
    const matches = columns.id
      ? findIds(sought, columns.id)
      : rows.row.map((row) => (firstLine + row === Number(id) ? 0 : -1))
    for (let row = matches.indexOf(0); row >= 0; row = matches.indexOf(0, row + 1))
      found.forEach((column, at) => column.push(columns[at].values[row]))
  }

  if (layout) {
    let { firstLine } = layout
    for (const range of layout.ranges) {
      const rows = parseRange(layout, wanted, range)
      collect(rows, firstLine)
      firstLine += rows.lines
    }
  } else collect(await sheet.read(wanted), 0)
  return found.map((column) => Float64Array.from(column))
}

async function findWave(
  context: StudyContext,
  { id, waveforms, frequency, sampleRate }: ReadingChoices,
): Promise<Recording | undefined> {
  if (!waveforms) return undefined
  const { waves } = await readWaveforms(waveforms, sampleRate, tableSettings(context))
  const wave = waves.find((each) => each.id === id)
  if (wave) checkWaveform(wave, frequency)
  return wave
}

/** A waveform's features as columns of one row, in the order of `names`. Without a waveform they are empty. */
function waveColumns(
  features: ArrayLike<number> | undefined,
  names: string[],
  frequency: number,
): Float64Array[] {
  if (!features) return names.map(() => new Float64Array())
  const fittedNames = featureNames(frequency)
  return names.map((name) => Float64Array.of(features[fittedNames.indexOf(name)] ?? NaN))
}

/** The row of the worst stage and, among those, of the greatest first feature. */
function worstRow([level]: Float64Array[], stageOf: (row: number) => number): number {
  const [row] = indices(level.length).sort((a, b) => stageOf(b) - stageOf(a) || level[b] - level[a])
  return row
}

/** Classifies the rows that share the reading's id, and explains the worst. */
function classifyWorst(
  rows: Float64Array[],
  training: TrainingSet,
  { k, scaling }: ReadingChoices,
): Pick<ExplainedReading, 'features' | 'verdict' | 'neighbours'> {
  const classifier = new Classifier(training, k, scaling)
  const { stage, votes, far } = classifier.classify(rows)
  const stageOf = (row: number): number => (stage[row] < UNCLASSIFIED ? stage[row] : -1)
  const row = worstRow(rows, stageOf)
  const own = rows.map((column) => column.slice(row, row + 1))
  const { tree } = classifier
  const hasNeighbours = searchRow(tree, classifier.scale(own), 0)
  return {
    features: own.map(([value]) => value),
    verdict: { stage: stageOf(row), votes: votes[row], isFar: far[row] === 1 },
    neighbours: hasNeighbours
      ? { training, samples: tree.nearest.slice(), distances: tree.squared.map(Math.sqrt) }
      : undefined,
  }
}

export async function explainReading(
  context: StudyContext,
  choices: ReadingChoices,
): Promise<ExplainedReading> {
  const { id, readings, train, waveforms, k, frequency } = choices
  const training = train ? await trainingFor(context, train, k, choices.features) : undefined
  const names = training?.names ?? featureNames(frequency)
  const wave = await findWave(context, choices)
  const fitted = wave && waveFeatures(wave, frequency)
  const rows = readings
    ? await findReadings(context, readings, names, id)
    : waveColumns(fitted?.features, names, frequency)
  if (rows[0].length === 0)
    throw new InputError(`There is no reading “${id}”.`, 'Give an id from the readings or waveforms.', {
      file: readings ?? waveforms,
    })

  const reading = { choices, names, wave, fittedFrequency: fitted?.frequency }
  if (training) return { ...reading, ...classifyWorst(rows, training, choices) }
  const row = worstRow(rows, () => -1)
  return { ...reading, features: rows.map((column) => column[row]) }
}
