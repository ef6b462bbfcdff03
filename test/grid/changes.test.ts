import fc from 'fast-check'
import { expect, test } from 'vitest'
import { CaseBuilder } from '../../src-main/formats/electrical/case-builder'
import { changeTable, readChanges } from '../../src-main/formats/side-tables/change-table'
import { writeTable } from '../../src-main/formats/side-tables/write-table'
import { assetAt } from '../../src-main/grid/changes/assets'
import { changedGrid, outagesOf, withoutOutages } from '../../src-main/grid/changes/changed-grid'
import { switchOff, type Change, type NewLine } from '../../src-main/grid/changes/changes'
import { withToggled, withFreshLineIds } from '../../src-main/grid/changes/edit-changes'
import { standardLine } from '../../src-main/grid/changes/line-types'
import { linesByNumber } from '../../src-main/grid/lookup'
import { weightedLines } from '../../src-main/grid/weights'
import { plain, read } from '../formats/support'
import { gridscope, scratch } from '../support/cli'
import { SEEDED } from '../support/graphs'

const linesFile = (ends: string[][]) => ({
  'lines.csv': `from,to\n${ends.map((pair) => pair.join()).join('\n')}\n`,
})

const TWO_BUSES = `mpc.baseMVA = 100;
mpc.bus = [1 3 0 0 0 0 1 1 0 220 1 1.1 0.9; 2 1 100 20 0 0 2 1 0 220 1 1.1 0.9; 3 1 0 0 0 0 2 1 0 110 1 1.1 0.9];
mpc.gen = [1 100 0 99 -99 1 100 1 300 0];
mpc.branch = [1 2 0 0.1 0 90 0 0 0 0 1; 2 3 0 0.1 0 90 0 0 1 0 1];`

function flows(changes: string) {
  const folder = scratch({ 'case.m': TWO_BUSES, 'changes.csv': changes })
  return gridscope('powerflow', `${folder}/case.m`, '--dc', '--changes', `${folder}/changes.csv`, '--json')
}

test('changes survive their table, and mean the same when the file’s rows are reordered', async () => {
  const pairs = fc.uniqueArray(fc.subarray(['a', 'b', '007', '7', '=x'], { minLength: 2, maxLength: 2 }), {
    selector: String,
    minLength: 2,
  })
  await fc.assert(
    fc.asyncProperty(
      pairs,
      fc.array(fc.tuple(fc.constantFrom('node', 'line'), fc.nat(), fc.nat(2))),
      async (ends, picks) => {
        const grid = await read(linesFile(ends))
        const changes = picks.map(([kind, item, what]): Change => {
          const asset = assetAt(grid, kind, item % grid[`${kind}s`].count)
          return what === 2 ? { type: 'harden', asset } : { type: 'switch', asset, on: what === 1 }
        })
        changes.push({ type: 'add-line', id: 'tie', from: ends[0][0], to: ends[0][1], lengthKm: 2.5 })
        const path = `${scratch()}/changes.csv`
        await writeTable(path, changeTable(changes), undefined)
        expect(await readChanges(path, grid)).toEqual(changes)

        const live = async (rows: string[][]) => {
          const { ends, inService } = plain(changedGrid(await read(linesFile(rows)), changes))
          return ends.filter((_, line) => inService[line]).sort()
        }
        expect(await live(ends.toReversed())).toEqual(await live(ends))
      },
    ),
    { ...SEEDED, numRuns: 30 },
  )
})

test('a standard line has the impedance and rating of its type', () => {
  // 100 km at 0.301 Ω/km on a base of 484 Ω, 12.5 nF/km at 50 Hz, and √3 × 220 kV × 1.29 kA.
  const { x, b, ratingMva } = standardLine(220, 100, 100)
  expect(x).toBeCloseTo(0.06219, 5)
  expect(b).toBeCloseTo(0.19007, 5)
  expect(ratingMva).toBeCloseTo(491.6, 1)
})

test('a new line shares the flow by its reactance, and scaled load raises it', () => {
  const loading = (changes: string) => flows(changes).json().maxLoadingPct
  expect(loading('change,from,to,x_pu\nadd,1,2,0.1\n')).toBeCloseTo(50 / 0.9)
  expect(loading('change,from,to,length_km\nadd,1,2,100\n')).toBeCloseTo((100 * 0.06219) / 0.16219 / 0.9, 2)
  expect(loading('change,factor,region\nscale,1.5,2\nscale,3,1\n')).toBeCloseTo(150 / 0.9)
  expect(flows('change,from,to\nadd,1,2\n').stderr).toMatch(/no length, so it is taken as 160 km/)
  expect(flows('change,generator\noff,1\n').json().deenergisedMw).toBe(100)
})

test.each([
  ['change,node\noff,9\n', /changes.csv, row 2: “9” is no node/],
  ['change,line\noff,1\nfix,1\n', /row 3: “fix” is no kind of change/],
  ['change,line\noff,3\n', /row 2: “3” is no line.*from 1 to 2/],
  ['change,from,to,x_pu\nadd,1,2,low\n', /row 2: “low” under x_pu is not a number/],
  ['change,from,to\nadd,1,3\n', /joins 220 kV to 110 kV/],
  ['change,factor,region\nscale,2,Atlantis\n', /row 2: No node lies in the region “Atlantis”/],
  ['node\n2\n', /does not say what to do/],
])('%j is refused with its cause', (changes, message) =>
  expect(flows(changes)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) }),
)

const newLine = (line: Partial<NewLine> = {}): Change => ({
  type: 'add-line',
  id: 'tie',
  from: 'a',
  to: 'b',
  ...line,
})

/** Two buses without a voltage or a place, with a DC line and a line of each of these reactances between them. */
function parallelLines(...reactances: number[]) {
  const built = new CaseBuilder('parallel.raw', 100)
  const [from, to] = ['a', 'b'].map((id) => built.addBus({ id }))
  for (const x of reactances) built.addBranch({ from, to, x })
  built.addDcLine({ id: 'link', from, to, pf: 10, pt: 9 })
  return built.finish()
}

test('a new line without a voltage copies the line of middle reactance, and says so', () => {
  const { electrical, findings } = changedGrid(parallelLines(0.3, 0.1, 0.2), [newLine()])
  expect(electrical!.branches.x[3]).toBe(0.2)
  expect(findings.at(-1)).toMatchObject({ message: expect.stringContaining('has no voltage'), lines: [3] })
})

test.each<[Change[], RegExp]>([
  [[newLine({ to: 'a' })], /starts and ends at one node/],
  [[newLine(), newLine()], /already a line “tie”/],
  [[newLine()], /“tie” has no length/],
  [[switchOff({ kind: 'line', from: 'a', to: 'b', circuit: '2' })], /no circuit “2” between “a” and “b”/],
])('%j cannot be made on a case without lines', (changes, message) =>
  expect(() => changedGrid(parallelLines(), changes)).toThrow(message),
)

test('a DC line is switched off, listed among the outages, and put back', () => {
  const changed = changedGrid(parallelLines(0.1), [switchOff({ kind: 'dc-line', id: 'link' })])
  expect([...changed.electrical!.dcLines.inService]).toEqual([0])
  expect([...outagesOf(changed)!['dc-line']]).toEqual([0])
  expect([...withoutOutages(changed).electrical!.dcLines.inService]).toEqual([1])
})

test('load in a node table is scaled by node and by region, and a grid without load says so', async () => {
  const lines = linesFile([
    ['a', 'b'],
    ['b', 'c'],
  ])
  const grid = await read({
    'nodes.csv': 'id,region,load_mw\na,North,10\nb,North,20\nc,South,30\n',
    ...lines,
  })
  const changes: Change[] = [
    { type: 'scale-load', factor: 2, region: 'North' },
    { type: 'scale-load', factor: 3, node: 'b' },
  ]
  expect([...changedGrid(grid, changes).demand!.loadMw]).toEqual([20, 120, 30])
  const bare = await read(lines)
  expect(() => changedGrid(bare, changes)).toThrow('no load to scale')
})

test('toggling twice takes a change back, and a new line whose id is taken gets another', () => {
  const grid = changedGrid(parallelLines(0.1), [newLine({ id: 'new-1' })])
  const asset = { kind: 'node', id: 'a' } as const
  expect(withToggled(grid, [], 'switch', asset)).toEqual([switchOff(asset)])
  expect(withToggled(grid, [switchOff(asset)], 'switch', asset)).toEqual([])
  expect(withFreshLineIds(grid, [newLine({ id: 'new-1' }), newLine({ id: 'new-2' })])).toEqual([
    newLine({ id: 'new-3' }),
    newLine({ id: 'new-2' }),
  ])
})

test('an unknown line number or weight is refused, with what there is to choose from', () => {
  const grid = parallelLines(0.1, 0.2)
  expect(() => linesByNumber(grid, [3], 'offLines')).toThrow(/--off-lines names “3”.*from 1 to 2/)
  expect(() => weightedLines(grid, 'length', 'cost')).toThrow(/named “cost”.*hops, distance, reactance/)
  expect(() => weightedLines(grid, 'length', 'distance')).toThrow(/a – b has an end without a place/)
})

test('node columns and a case both give sources and demand', async () => {
  const tables = await read({
    'nodes.csv': 'id,capacity_mw,load_mw\na,50,\nb,,20\n',
    ...linesFile([['a', 'b']]),
  })
  const electrical = await read({ 'case.m': TWO_BUSES })
  expect(
    [tables, electrical].map(({ sources, demand }) => [...sources!.capacityMw, ...demand!.loadMw]),
  ).toEqual([
    [50, 20],
    [300, 100],
  ])
})
