// Reports and comparisons of seeded random grids: each quantity has one value, and all advice gains something.
import { describe, expect, test } from 'vitest'
import { Random } from '../../src-main/engine/random'
import { readGrid } from '../../src-main/formats/import/read-grid'
import { changedGrid } from '../../src-main/grid/changes/changed-grid'
import type { Grid } from '../../src-main/grid/grid'
import { composeReport } from '../../src-main/report/compose'
import { studySubject, usualStudies } from '../../src-main/report/inputs/run-sections'
import type { Block } from '../../src-main/report/model'
import { reportOptions } from '../../src-main/report/options'
import { adviceInWords } from '../../src-main/results/advice'
import { valueInWords } from '../../src-main/results/amounts'
import { compareResults } from '../../src-main/results/compare/compare'
import { readoutInWords } from '../../src-main/results/map/replay'
import type { Result } from '../../src-main/results/result'
import type { SectionRequest } from '../../src-main/studies/study'
import { run } from '../studies/power/run'
import { gridscope, scratch } from '../support/cli'

const STORM = {
  drawn: 'LINESTRING(-83 27, -81.5 28, -80 29)',
  intensity: 55,
  crews: 4,
  runs: 40,
  curveRange: false,
}

/** A meshed grid in Florida with spurs. On odd seeds two of its nodes have no source even before any outage. */
function randomGrid(seed: number, hasSupply = true) {
  const random = new Random(seed)
  const count = 30 + random.below(15)
  const connected = count - 2 * (seed % 2)
  const nodes = Array.from({ length: count }, (_, node) => {
    const load = 5 + 400 * random.next()
    const supply = [node % 9 === 0 && node < connected ? 4000 : 0, load, Math.round(437 * load)]
    return [
      `n${node}`,
      -82.5 + 2 * random.next(),
      27.2 + 1.6 * random.next(),
      138,
      ...(hasSupply ? supply : []),
    ]
  })
  const lines = Array.from({ length: connected - 1 }, (_, at) => [at + 1, random.below(at + 1)])
  for (let loop = 0; loop < 8; loop++) lines.push([random.below(15), 15 + random.below(connected - 15)])
  if (connected < count) lines.push([count - 1, count - 2])
  return scratch({
    'nodes.csv': [`id,lon,lat,voltage_kv${hasSupply ? ',capacity_mw,load_mw,customers' : ''}`, ...nodes].join(
      '\n',
    ),
    'lines.csv': ['from,to', ...lines.map(([from, to]) => `n${from},n${to}`)].join('\n'),
  })
}

function sample(name: string, size: number, seed: number) {
  const folder = scratch()
  expect(gridscope('generate', name, '--size', `${size}`, '--seed', `${seed}`, '--out', folder).status).toBe(
    0,
  )
  return name === 'record' ? [folder, `${folder}/log`] : [folder]
}

async function reportOf(paths: string[], asked: SectionRequest[] = []) {
  const choose = async (grid: Grid) => [...(await usualStudies(grid, asked)), ...asked]
  const subject = await studySubject({ paths, names: paths, flags: {} }, choose, {})
  const report = await composeReport([subject], reportOptions.parse({ annex: false }), 1)
  return { ...report, results: subject.sections.map(({ study, result }) => ({ study, ...result })) }
}

const NUMBER = String.raw`\d[\d,]*(?:\.\d+)?(?: million| billion)?`

function parsed(text: string) {
  const scale = { million: 1e6, billion: 1e9 }[text.split(' ')[1]] ?? 1
  return Number((parseFloat(text.replaceAll(',', '')) * scale).toPrecision(12))
}

/** Every number that a text gives in this unit, but for the ends of ranges. */
function amountsIn(text: string, unit: string) {
  const matches = text.matchAll(
    new RegExp(String.raw`(?<![\d,.]|\d to |million to )(${NUMBER}) ${unit}\b(?!-)`, 'g'),
  )
  return Array.from(matches, ([, number]) => parsed(number))
}

function textsOf(blocks: Block[]) {
  return blocks.flatMap((block) => {
    if (block.kind === 'list') return block.items
    return block.kind === 'paragraph' ? [block.text] : []
  })
}

const sentencesOf = ({ headline, notes = [], findings }: Result) =>
  [headline, ...notes.slice(0, 1), ...(findings?.context ?? [])].join(' ')

function expectOneValueEach(result: Result, tiles: { value: string }[] = []) {
  const text = [sentencesOf(result), ...tiles.map(({ value }) => value)].join(' ')
  for (const { label, value, unit } of result.findings?.figures ?? []) {
    if (!value || !unit) continue
    const alike = amountsIn(text, unit).filter((amount) => Math.abs(amount / value - 1) < 0.005)
    expect.soft(new Set(alike).size, `${label} in “${text}”`).toBeLessThanOrEqual(1)
  }
}

type Composed = Awaited<ReturnType<typeof reportOf>>

function expectSoundAdvice({ summary, results }: Composed) {
  const all = results.flatMap(({ recommended = [] }) => recommended)
  for (const { gain, effect } of all) {
    expect(gain.value, effect).toBeGreaterThan(0)
    expect(effect).toContain(valueInWords(gain))
  }
  const list = summary[summary.findIndex((block) => 'text' in block && block.text === 'What to do first') + 1]
  const shown = (list.kind === 'list' ? list.items : []).map((item) =>
    all.find((advice) => adviceInWords(advice) === item)!,
  )
  expect(shown.length).toBeGreaterThan(0)
  const assets = shown.flatMap(({ asset }) => asset ?? [])
  expect(new Set(assets).size).toBe(assets.length)
}

function expectSoundReport(report: Composed) {
  const { summary, brief, findings, results } = report
  expectSoundAdvice(report)
  const tiles = summary.flatMap((block) => (block.kind === 'tiles' ? block.tiles : []))
  const leading = results.find(({ headline }) => findings[0].endsWith(headline))!
  for (const result of results) expectOneValueEach(result, result === leading ? tiles : [])
  // The first tile is the first sentence's own figure, digit for digit.
  if (tiles.length > 0) expect(findings[0]).toContain(tiles[0].value)
  const assumed = leading.findings?.figures?.filter(({ basis }) => basis === 'assumed') ?? []
  for (const { label, caption } of assumed)
    expect(tiles.map((tile) => tile.label)).not.toContain(caption ?? label)
  for (const finding of findings) expect(finding).not.toMatch(/[a-z%)]\. [A-Z]/)
  expect(textsOf(brief[0].blocks).join(' ')).not.toContain(leading.headline)
  return leading
}

describe.each([1, 2, 3, 4])('the random grid of seed %i', (seed) => {
  const folder = randomGrid(seed)

  test('has a report on its supply', async () => {
    const report = await reportOf([folder])
    expect(expectSoundReport(report).findings!.figures![0].unit).toBe('customers')
    expect(report.findings.join()).not.toContain('connections')
    expect(textsOf(report.summary).join(' ')).toMatch(/peak or a mean.*Not modelled here: storms/)
  })

  test('has a report on a storm, which is blamed only for what it adds', async () => {
    const report = await reportOf([folder], [{ study: 'hazard', values: STORM }])
    const { study, summary, findings, layers } = expectSoundReport(report)
    expect(study).toBe('hazard')
    const { expected, intact } = summary as Record<string, Record<string, number>>
    expect(intact.customersOut > 0).toBe(seed % 2 === 1)
    const [customers, load] = findings!.figures!
    expect(customers.value).toBeCloseTo(expected.customersOut - intact.customersOut, 3)
    const onMap = Array.from(layers.find(({ id }) => id === 'loss')!.nodes!.values).filter((mw) => mw > 0)
    expect(onMap.reduce((sum, mw) => sum + mw)).toBeCloseTo(load.value!, 3)
    expect(textsOf(report.summary).join(' ')).not.toMatch(/Not modelled here:[^.]*storms/)
  })

  test.each([
    ['supply', {}],
    ['restore', { crews: 2, repairHours: 167 }],
    ['hazard', STORM],
  ])('is compared by %s with figures that add up, however small the change', async (study, values) => {
    const grid = await readGrid([folder])
    const outage = ['n1', 'n2', 'n5'].map(
      (id) => ({ type: 'switch', asset: { kind: 'node', id }, on: false }) as const,
    )
    const runAt = (factor: number) =>
      run(
        study,
        changedGrid(grid, [...(study === 'hazard' ? [] : outage), { type: 'scale-load', factor }]),
        values,
      )
    const before = await runAt(1)
    expectOneValueEach(before)
    for (const factor of [1.0005, 1.02, 1.6]) {
      const after = await runAt(factor)
      const { headline, notes, tables } = compareResults([
        { name: 'Today', result: before },
        { name: 'Later', result: after },
      ])
      const [first, second, change] = tables[0].columns.slice(1, 4).map(({ values }) => values as number[])
      const row = change.findIndex((amount) => amount !== 0)
      expect(change[row]).toBe(second[row] - first[row])
      const [one, other] = Array.from(
        headline.matchAll(new RegExp(`(?:: |by |against |from )(${NUMBER})`, 'g')),
        ([, number]) => parsed(number),
      )
      const stated = headline.includes(' by ') ? one : one - other
      expect(Math.abs(stated / change[row] - 1), headline).toBeLessThanOrEqual(0.05)
      expect(other / first[row], headline).toBeCloseTo(1, 1)
      expect(notes).toHaveLength(headline.includes(' by ') ? 1 : 2)
    }
  })
})

test.each([1, 2])('a bare layout of seed %i is judged by its connections', async (seed) => {
  const report = await reportOf([randomGrid(seed, false)])
  expect(expectSoundReport(report).study).toBe('attack')
  expect(textsOf(report.summary).join(' ')).toContain('nothing here says who would lose power')
})

test.each([
  ['electrical', 30, 'contingency'],
  ['feeder', 70, 'reliability'],
  ['record', 70, 'outages'],
])('the %s sample has a sound report on two seeds', async (name, size, study) => {
  for (const seed of [2, 3]) {
    const report = await reportOf(sample(name, size, seed))
    expectSoundReport(report)
    const result = report.results.find((result) => result.study === study)!
    expect(report.findings.join(' ')).toContain(result.headline)
  }
})

test('an event of a log has one peak, in its sentence and in its replay', async () => {
  const { headline, layers } = await run('outages', sample('record', 400, 1), { event: 1 })
  const { readout, initialStep } = layers.find(({ replay }) => replay)!.replay!
  expect(headline).toContain(`${readoutInWords(readout!, initialStep)} customers out`)
})
