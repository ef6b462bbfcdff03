import { readdirSync, readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { gridscope, scratch } from '../../support/cli'

const FEATURES = 'peak_ma,h50_ma,h150_ma,h250_ma'
const times = (rate: number) => Array.from({ length: rate / 10 + 7 }, (_, i) => i / rate)
const current = (t: number) =>
  40 * Math.sin(2 * Math.PI * 50.4 * t) + 6 * Math.sin(2 * Math.PI * 151.2 * t + 1)
const lines = (header: string, rows: unknown[]) => [header, ...rows, ''].join('\n')
const samples = [10, 50, 100, 400, 2000].flatMap((peak, stage) =>
  [0, 1, 2, 3, 4, 5].map((step) => `Stage ${'ABCDE'[stage]},${peak * (1 + step / 50)},1,1,1`),
)

const folder = scratch({
  'train.csv': lines(`stage,${FEATURES}`, samples),
  'readings.csv': lines(`id,node,branch,${FEATURES}`, [
    'r1,a,,2000,1,1,1',
    'r2,b,,2100,1,1,1',
    'r3,b,,10,1,1,1',
    '=x,c,,50,n/a,1,1',
    'r5,,2,400,1,1,1',
    'r6,zz,,90000,1,1,1',
  ]),
  'grid.csv': 'from,to\na,b\nb,c\nc,d\n',
  'short.csv': 'id,peak_ma\n1,2\n',
  'broken.csv': lines(`id,${FEATURES}`, [...Array(300).fill('1,2,3,4,5'), '1,2,3,4,5,6,7']),
  'long.csv': lines(
    'id,time_ms,current_a',
    times(2000)
      .toReversed()
      .map((t) => ['w', 1000 * t, current(t) / 1000]),
  ),
  'columns.csv': lines(
    'time_s,w',
    times(2000).map((t) => [t, current(t)]),
  ),
  'rows.csv': lines(['id', ...times(2000)].join(), [['w', ...times(2000).map(current)]]),
  'slow.csv': lines(
    'id,time_s,current_ma',
    times(400).map((t) => ['w', t, current(t)]),
  ),
})
const out = `${folder}/out.csv`
const classify = (file: string, ...flags: string[]) =>
  gridscope('classify', `${folder}/${file}`, '--train', `${folder}/train.csv`, ...flags)

test('a bad reading is listed with its row, and the rest go on', () => {
  const run = classify('readings.csv', '--out', out, '--json')
  expect(run.json()).toMatchObject({
    counts: { A: 1, B: 0, C: 0, D: 1, E: 3 },
    unclassifiedRows: [5],
    far: 1,
  })
  expect(readFileSync(out, 'utf8').split('\n').slice(3, 7)).toEqual([
    'r3,A,1,false,',
    `"'=x",unclassified,,false,row 5: no number under h50_ma`,
    'r5,D,1,false,',
    'r6,E,1,true,',
  ])
})

test('sites are ranked by stage, then by what they would cut off', () => {
  classify('readings.csv', '--grid', `${folder}/grid.csv`, '--out', out, '--table', 'alarms')
  const rows = readFileSync(out, 'utf8')
    .trim()
    .split('\n')
    .map((row) => row.split(',').slice(0, 6).join())
  expect(rows).toEqual([
    'stage,node,branch,cut_off,readings,id',
    'E,b,,1,2,r2',
    'E,,,,1,r6',
    'E,a,,0,1,r1',
    'D,,2,2,1,r5',
  ])
})

test('a failed run leaves no output', () => {
  const empty = scratch()
  expect(classify('broken.csv', '--out', `${empty}/out.csv`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('row 302'),
  })
  expect(readdirSync(empty)).toEqual([])
})

test('a missing column, too great a k and too low a sample rate are refused', () => {
  expect(classify('short.csv').stderr).toContain('no “h50_ma” column')
  expect(classify('readings.csv', '-k', '31').stderr).toContain('only 30 training samples')
  expect(gridscope('features', `${folder}/slow.csv`).stderr).toContain(
    '400 Hz, too low for the fifth harmonic',
  )
})

test.each(['long.csv', 'columns.csv', 'rows.csv'])('features of %s', (file) => {
  expect(gridscope('features', `${folder}/${file}`, '--out', out)).toMatchObject({ status: 0, stderr: '' })
  const [id, , ...amplitudes] = readFileSync(out, 'utf8').split('\n')[1].split(',')
  expect([id, ...amplitudes.map((text) => Number(text).toFixed(2))]).toEqual(['w', '40.00', '6.00', '0.00'])
})

test('judging finds the one mislabelled sample', () => {
  const noisy = scratch({ 'train.csv': lines(`stage,${FEATURES}`, [...samples, 'e,10.5,1,1,1']) })
  const judged = gridscope('training', `${noisy}/train.csv`, '-k', '3', '--json').json()
  expect(judged).toMatchObject({ accuracy: 30 / 31, dangerousRecall: 12 / 13, recall: { A: 1, E: 6 / 7 } })
  expect(judged.confusion[4]).toEqual([1, 0, 0, 0, 6])
})
