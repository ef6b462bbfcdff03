import * as z from 'zod'
import { indices } from '../../engine/arrays'
import { Classifier, searchRow, STAGES, UNCLASSIFIED } from '../../engine/insulator/classifier'
import { waveFeatures } from '../../engine/insulator/harmonics'
import { InputError } from '../../errors'
import { parseRange } from '../../formats/csv/parse-range'
import { openReadings, type ReadingColumns } from '../../formats/insulator/readings'
import { featureNames } from '../../formats/insulator/training'
import { readWaveforms } from '../../formats/insulator/waveforms'
import { findIds, IdInterner } from '../../grid/columns/id-index'
import { textColumn } from '../../grid/columns/text-builder'
import { formatNumber, listed } from '../../results/sentences/phrases'
import { checkWaveform, trainingFor } from '../shared/insulator/checked-inputs'
import { classifierParameters, waveParameters } from '../shared/insulator/parameters'
import { featureTitle, STAGE_MEANINGS, STAGE_TERMS } from '../shared/insulator/sentences'
import { defineStudy, tableSettings, type StudyContext } from '../study'
import { featureTable, neighbourChart, neighbourTable, waveCharts } from './figures'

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
  let firstLine = layout?.firstLine ?? 0
  for (const range of layout?.ranges ?? [undefined]) {
    const rows =
      layout && range ? parseRange(layout, wanted, range) : { ...(await sheet.read(wanted)), lines: 0 }
    const columns = rows.columns as ReadingColumns
    const matches = columns.id
      ? findIds(sought, columns.id)
      : rows.row.map((row) => (firstLine + row === Number(id) ? 0 : -1))
    for (let row = matches.indexOf(0); row >= 0; row = matches.indexOf(0, row + 1))
      found.forEach((column, at) => column.push(columns[at].values[row]))
    firstLine += rows.lines
  }
  return found.map((column) => Float64Array.from(column))
}

const featuresInWords = (names: string[], values: Float64Array[]): string =>
  listed(
    names.map((name, at) =>
      `${featureTitle(name)} ${formatNumber(values[at][0]) || 'missing'}`.replace(
        / \(mA\) ([\d.,e+-]+)$/,
        ' $1 mA',
      ),
    ),
  )

const file = (label: string, help: string): z.ZodOptional<z.ZodString> =>
  z.string().optional().meta({ label, help, picks: 'file' })

export default defineStudy({
  name: 'reading',
  title: 'One reading',
  question: 'Why was this reading given its stage?',
  group: 'Insulators',
  order: 4,
  example: 'readings.csv --id T12-A --train train.csv --waveforms waveforms.csv',
  method:
    'It shows the training samples that vote on one reading and, where its waveform is given, that and its spectrum under a Hann window. Of several readings with one id, the worst is shown.',
  terms: STAGE_TERMS,
  inputsFill: 'readings',
  parameters: z.object({
    id: z.string().meta({ label: 'Reading', help: 'The id of the reading.' }),
    readings: file('Readings', 'A table with an id and the features.'),
    train: file('Training set', 'Labelled samples, to show the neighbours.'),
    waveforms: file('Waveforms', 'The raw waveforms, to show this one and its spectrum.'),
    ...classifierParameters,
    ...waveParameters,
  }),
  async run(context, { id, readings, train, waveforms, k, scaling, features, frequency, sampleRate: rate }) {
    const training = train ? await trainingFor(context, train, k, features) : undefined
    const names = training?.names ?? featureNames(frequency)
    const wave = waveforms
      ? (await readWaveforms(waveforms, rate, tableSettings(context))).waves.find((one) => one.id === id)
      : undefined
    if (wave) checkWaveform(wave, frequency)
    const fitted = wave && waveFeatures(wave, frequency)
    const fromWave = (name: string): Float64Array =>
      Float64Array.from(fitted ? [fitted.features[featureNames(frequency).indexOf(name)] ?? NaN] : [])
    const found = readings ? await findReadings(context, readings, names, id) : names.map(fromWave)
    if (found[0].length === 0)
      throw new InputError(`There is no reading “${id}”.`, 'Give an id from the readings or waveforms.', {
        file: readings ?? waveforms,
      })

    const classifier = training && new Classifier(training, k, scaling)
    const classes = classifier?.classify(found)
    const danger = (row: number): number =>
      classes && classes.stage[row] < UNCLASSIFIED ? classes.stage[row] : -1
    const [row] = indices(found[0].length).sort((a, b) => danger(b) - danger(a) || found[0][b] - found[0][a])
    const own = found.map((column) => column.slice(row, row + 1))
    const stage = danger(row)
    const hasNeighbours = training && classifier && searchRow(classifier.tree, classifier.scale(own), 0)
    const values = featuresInWords(names, own)
    const finding = !classes
      ? `has these features: ${values}`
      : stage < 0
        ? 'is unclassified'
        : `is at stage ${STAGES[stage]} (${STAGE_MEANINGS[stage]}), by ${classes.votes[row]} of ${k} votes`
    return {
      headline: `Reading ${id} ${finding}.`,
      anonymous: `The reading ${finding}.`,
      notes: [
        classes && `Its features: ${values}.`,
        classes?.far[row] && 'It lies far from every training sample.',
        fitted
          ? `The mains frequency that fits best is ${formatNumber(fitted.frequency, 2)} Hz.`
          : waveforms && 'The waveforms do not include it.',
      ].filter((note) => typeof note === 'string'),
      summary: {
        id,
        features: Object.fromEntries(names.map((name, at) => [name, own[at][0]])),
        stage: STAGES[stage] ?? null,
        voteShare: classes && classes.votes[row] / k,
        far: classes && classes.far[row] === 1,
        frequency: fitted?.frequency,
      },
      tables: () => [
        ...(hasNeighbours ? [neighbourTable(training, classifier)] : []),
        featureTable(names, own),
      ],
      figures: () => ({
        layers: [],
        charts: [
          ...(wave ? waveCharts(wave, frequency) : []),
          ...(hasNeighbours ? [neighbourChart(training, classifier, own)] : []),
        ],
      }),
    }
  },
})
