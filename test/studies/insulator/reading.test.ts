import { expect, test } from 'vitest'
import { scratch } from '../../support/cli'
import { run } from '../power/run'

const FEATURES = 'peak_ma,h50_ma,h150_ma,h250_ma'
const samples = [10, 100].flatMap((peak, stage) =>
  [0, 1, 2].map((step) => `${'AB'[stage]},${peak + step},1,1,1`),
)
const sine = (count: number) =>
  Array.from({ length: count }, (_, i) => `w,${i / 2000},${40 * Math.sin((2 * Math.PI * 50 * i) / 2000)}`)
const folder = scratch({
  'train.csv': `stage,${FEATURES}\n${samples.join('\n')}\n`,
  'readings.csv': `id,${FEATURES}\ntwice,11,1,1,1\ntwice,101,1,1,1\ngap,11,,1,1\nfar,9000,1,1,1\n`,
  'unnamed.csv': `${FEATURES}\n11,1,1,1\n101,1,1,1\n`,
  'none.csv': `id,${FEATURES}\n`,
  'wave.csv': `id,time_s,current_ma\n${sine(200).join('\n')}\n`,
  'short.csv': `id,time_s,current_ma\n${sine(20).join('\n')}\n`,
})
const [train, readings, waveforms] = ['train', 'readings', 'wave'].map((name) => `${folder}/${name}.csv`)
const explain = (id: string, more = {}) => run('reading', [], { id, readings, train, k: 3, ...more })

test('of readings that share an id, the worst is explained by its neighbours', async () => {
  const { headline, column, notes } = await explain('twice', { waveforms })
  expect(headline).toBe('Reading twice is at stage B (point discharges), by 3 of 3 votes.')
  expect(column('neighbours', 'distance')).toEqual([0, 1, 1])
  expect(notes).toContain('The waveforms do not include it.')
})

test('a reading with a gap is unclassified, and one unlike any sample is far', async () => {
  const gap = await explain('gap')
  expect([gap.headline, gap.summary.stage, gap.tables.length]).toEqual([
    'Reading gap is unclassified.',
    null,
    1,
  ])
  expect(gap.notes![0]).toContain('Peak 11 mA, 50 Hz (mA) missing')
  expect((await explain('far')).notes).toContain('It lies far from every training sample.')
})

test('in a table without ids, a reading has the id that the classification gave it', async () => {
  const unnamed = { readings: `${folder}/unnamed.csv` }
  const classified = await run('classify', [], { ...unnamed, train, k: 3 })
  expect(classified.notes).toContain(
    'The training set has no sample of stage C, D and E, so no reading can be given it.',
  )
  const ids = classified.column(classified.tables[0].id, 'id')
  const explained = await Promise.all(ids.map((id) => explain(String(id), unnamed)))
  expect(explained.map(({ summary }) => summary.stage)).toEqual(['A', 'B'])
})

test('a waveform alone gives its features', async () => {
  const { headline, summary } = await run('reading', [], { id: 'w', waveforms })
  expect(headline).toMatch(/^Reading w has these features: Peak 40 mA, 50 Hz 40 mA/)
  expect(summary).toMatchObject({ stage: null, frequency: expect.closeTo(50, 2) })
})

test('a training set without dangerous samples has no recall of them', async () => {
  const { headline, summary } = await run('training', [], { train, k: 1 })
  expect([headline, summary.dangerousRecall]).toEqual([
    'With k = 1, 100% of 6 samples get their own stage.',
    null,
  ])
})

test('an unknown id, no readings, too short a waveform and too great a k are refused', async () => {
  await expect(explain('other')).rejects.toThrow(/no reading “other”/)
  await expect(run('classify', [], { readings: `${folder}/none.csv`, train })).rejects.toThrow(/no readings/)
  await expect(run('features', [], { waveforms: `${folder}/short.csv` })).rejects.toThrow(
    /shorter than one cycle/,
  )
  await expect(run('training', [], { train, k: 6 })).rejects.toThrow(/5 are left to vote/)
})
