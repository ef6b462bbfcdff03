import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { jsonSchemas } from '../../../src-main/studies/json-schemas'
import { gridscope, scratch } from '../../support/cli'

const schemas = await jsonSchemas()

// A trunk from `sub` over a and b to c, a fused spur from a to d, and a tie from c to another source.
const NODES = `id,load_mw,customers,is_source,region
sub,0,0,1,West
a,1,100,0,West
b,2,100,0,East
c,1,200,0,East
d,1,100,0,West
other,0,0,1,East
`
const HEADER = 'from,to,length_km,failures_per_year,repair_h,device_from,switch_h,status,rating_mw\n'
const LINES = [
  'sub,a,2,0.2,5,breaker,0.5,closed,',
  'a,b,1,0.1,5,switch,0.5,closed,',
  'b,c,3,0.3,5,switch,0.5,closed,',
  'a,d,4,0.4,2,fuse,0.5,closed,',
  'c,other,1,0,5,switch,0.5,open,',
]

const feeder = (change = (lines: string[]) => lines, more: Record<string, string> = {}) =>
  scratch({ 'grid/nodes.csv': NODES, 'grid/lines.csv': HEADER + change([...LINES]).join('\n'), ...more })

function run(study: string, folder: string, ...flags: string[]) {
  const result = gridscope(study, `${folder}/grid`, '--json', ...flags)
  if (result.status === 0) expect(schemas.get(study)?.parse(result.json())).toEqual(result.json())
  return result
}

function table(folder: string, id: string, ...flags: string[]) {
  run('reliability', folder, '--table', id, '--out', `${folder}/out.csv`, ...flags)
  const [header, ...rows] = readFileSync(`${folder}/out.csv`, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((row) => row.split(','))
  return rows.map((cells) =>
    Object.fromEntries(
      cells.map((cell, at) => [
        header[at].replace('\ufeff', ''),
        Number.isNaN(Number(cell)) ? cell : Number(Number(cell).toFixed(9)),
      ]),
    ),
  )
}

// By hand, in hours a year: a waits 0.2 × 5 + 0.4 × 0.5 = 1.2, b 0.1 × 5 + 0.5 × 0.5 = 0.75, c 0.3 × 5 + 0.3 × 0.5 = 1.65,
// and d as a, and 0.4 × 2 more.
const SAIDI = (120 + 75 + 330 + 200) / 500

test('the indices of a worked feeder, by node, feeder, region and line', () => {
  const folder = feeder()
  const json = run('reliability', folder, '--load-factor', '0.5').json()
  expect(json.saifi).toBeCloseTo((0.6 * 500 + 0.4 * 100) / 500, 12)
  expect(json.saidiHours).toBeCloseTo(SAIDI, 12)
  expect(json.energyNotServedMwh).toBeCloseTo(0.5 * (1.2 + 1.5 + 1.65 + 2), 12)
  expect(json).toMatchObject({
    ties: 1,
    assumed: { failuresPerKm: null, repairHours: null, switchHours: null },
  })
  expect(table(folder, 'nodes').map((row) => row.hours_per_year)).toEqual([0, 1.2, 0.75, 1.65, 2, 0])
  expect(table(folder, 'feeders')).toMatchObject([{ line: 1, customers: 500, saidi_min: 87 }])
  expect(table(folder, 'regions').map((row) => [row.region, row.saidi_min])).toEqual([
    ['West', 96],
    ['East', 81],
  ])
  expect(table(folder, 'lines').map((row) => row.saidi_min)).toEqual([27.6, 8.4, 41.4, 9.6])
})

test('what is filled in is used only where the grid is silent, and is marked as assumed', () => {
  const folder = feeder((lines) => lines.with(2, 'b,c,3,,,switch,,closed,'))
  const flags = ['--failures-per-km', '0.1', '--repair-hours', '5', '--switch-hours', '0.5']
  const json = run('reliability', folder, ...flags).json()
  expect(json.saidiHours).toBeCloseTo(SAIDI, 12)
  expect(json.assumed).toEqual({ failuresPerKm: 0.1, repairHours: 5, switchHours: 0.5 })
  const { stdout } = gridscope('reliability', `${folder}/grid`, ...flags)
  expect(stdout).toMatch(/^At the assumed rates, the average customer is without power for 87 minutes a year/)
  expect(stdout).toContain(
    '0.1 failures per km a year on 1 line, 5 hours to repair 1 asset and 30 minutes to switch 1 line',
  )
  expect(run('reliability', folder).json().linesWithoutRate).toBe(1)
})

test('a table of failures overrules the grid’s own, and can make a node fail', () => {
  const folder = feeder(undefined, {
    'rates.csv': 'Line;Node;Failures per year;Repair (h)\n4;;0;\n;d;0,1;10\n',
  })
  const json = run('reliability', folder, '--failures', `${folder}/rates.csv`).json()
  expect(json.saidiHours).toBeCloseTo(SAIDI + ((1 - 0.8) * 100) / 500, 12)
})

test('switching within five minutes makes an interruption momentary', () => {
  const json = run(
    'reliability',
    feeder((lines) => lines.map((line) => line.replace('0.5,', '0.05,'))),
  ).json()
  expect(json.saifi).toBeCloseTo((0.2 * 200 + 0.1 * 100 + 0.3 * 200 + 0.4 * 100) / 500, 12)
  expect(json.saifi + json.maifi).toBeCloseTo(0.68, 12)
})

test.each([
  [
    'no rate at all',
    (lines: string[]) => lines.map((line) => line.replace(/,[\d.]+,[25],/, ',,,')),
    /failure rate.*--failures-per-km/s,
  ],
  [
    'a negative rate',
    (lines: string[]) => lines.with(1, 'a,b,1,-0.1,5,switch,0.5,closed,'),
    /lines\.csv.*row 3.*-0\.1/s,
  ],
  [
    'a negative rate and no device',
    () => ['sub,a,1,0.1,5,,,closed,', 'a,b,1,-2,5,,,closed,'],
    /lines\.csv.*row 3.*-2/s,
  ],
  [
    'no repair time',
    (lines: string[]) => lines.with(1, 'a,b,1,0.1,,switch,0.5,closed,'),
    /lines\.csv.*row 3.*no repair time for the line a – b.*--repair-hours/s,
  ],
])('%s is refused with its place and remedy', (_, change, message) => {
  const { status, stderr } = run('reliability', feeder(change))
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)])
})

test.each([
  ['line,failures_per_year\n9,1\n', /row 2.*“9” is no line.*from 1 to 5/s],
  ['line,node,failures_per_year\n1,a,1\n', /row 2.*more than one asset/s],
  ['line,failures_per_year\n1,1\n1,2\n', /row 3.*already listed in row 2/s],
  ['line,failures_per_year\n1,-1\n', /row 2.*Nothing fails -1 times/s],
  ['line,colour\n1,red\n', /no “failures_per_year” column/],
])('the table of failures %j is refused', (text, message) => {
  const folder = feeder(undefined, { 'rates.csv': text })
  const { status, stderr } = run('reliability', folder, '--failures', `${folder}/rates.csv`)
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)])
})

test('without any breaker, every fault takes out the source, and a warning says so', () => {
  const { json, stderr } = run(
    'reliability',
    feeder((lines) => lines.slice(0, 4).map((line) => line.replace(/breaker|fuse|switch/, ''))),
  )
  expect(json().saidiHours).toBeCloseTo(0.6 * 5 + 0.4 * 2, 12)
  expect(stderr).toContain('no breaker, recloser or fuse')
})

test('a tie that leads nowhere is named, and feeds nothing back', () => {
  const { json, stderr } = run(
    'reliability',
    feeder((lines) => lines.with(4, 'c,field,1,0,5,switch,0.5,open,')),
  )
  expect(stderr).toMatch(/1 tie leads to no other supply.*c – field \(line 5\)/)
  expect(json().saidiHours).toBeCloseTo(
    run(
      'reliability',
      feeder((lines) => lines.slice(0, 4)),
    ).json().saidiHours,
    12,
  )
})

test('in a closed ring with breakers at both ends of each line, a fault interrupts nobody, and the rule is stated', () => {
  const ring = ['sub,a', 'a,b', 'b,c', 'c,d', 'd,sub'].map((ends) => `${ends},0.1,5,breaker,breaker`)
  const folder = scratch({
    'nodes.csv': NODES,
    'lines.csv': ['from,to,failures_per_year,repair_h,device_from,device_to', ...ring].join('\n'),
  })
  const { stdout } = gridscope('reliability', folder)
  expect(stdout).toMatch(/^At these failure rates, no fault interrupts anybody/)
  expect(stdout).toContain('The grid has closed loops')
})

test('one fault trips the breaker, is cut out, and is fed back as far as the tie’s rating goes', () => {
  const folder = feeder((lines) => lines.with(4, 'c,other,1,0,5,switch,0.5,open,2'))
  const { fault } = run('reliability', folder, '--fault-line', '1').json()
  const moves = ({ operations }) => operations.map(({ action, line }) => `${action} ${line}`).join()
  expect(fault.stages.map((stage) => [stage.hours, stage.customersOut, moves(stage)])).toEqual([
    [0, 500, 'trips 1'],
    [0.5, 300, 'opens 3,closes 5'],
    [5, 0, 'opens 5,closes 1,closes 3'],
  ])
  expect(gridscope('reliability', `${folder}/grid`, '--fault-line', '1').stdout).toContain(
    'A fault on the line sub – a cuts off 500 customers; switching brings back 200 customers within 30 minutes, and the rest after the repair, in 5 hours.',
  )
})

test('a plan of devices and ties is a table of changes, and saves what it says', () => {
  const folder = scratch()
  gridscope('generate', 'feeder', '--size', '70', '--out', `${folder}/grid`)
  const plan = run(
    'reinforce',
    folder,
    '--reclosers',
    '1',
    '--switches',
    '1',
    '--ties',
    '1',
    '--out',
    `${folder}/plan.csv`,
  ).json()
  expect(plan.measures.map(({ kind }) => kind).sort()).toEqual(['recloser', 'switch', 'tie'])
  expect(run('reliability', folder).json()).toMatchObject(plan.before)
  expect(run('reliability', folder, '--changes', `${folder}/plan.csv`).json()).toMatchObject(plan.after)
  const saved = plan.before.saidiHours - plan.after.saidiHours
  expect(plan.measures.reduce((sum, { gain }) => sum + gain, 0)).toBeCloseTo(saved, 12)
  expect(plan.saidiSaved.low < saved && saved < plan.saidiSaved.high).toBe(true)
})

test('a recloser’s benefit is its energy at the value of lost load, over its yearly cost', () => {
  const folder = feeder()
  const prices = [
    '--lost-load-value',
    '1000',
    '--cost-per-recloser',
    '2000',
    '--lifetime',
    '10',
    '--discount-rate',
    '0',
  ]
  const plan = run('reinforce', folder, '--reclosers', '1', ...prices).json()
  // At c's end of its line, it lets the tie feed c 4.5 hours sooner after that line's faults.
  expect(plan.measures).toMatchObject([{ kind: 'recloser', line: 3, at: 'c' }])
  expect(plan.benefitOverCost).toBeCloseTo((0.3 * 4.5 * 1 * 1000) / 200, 9)
  const dear = run('reinforce', folder, '--reclosers', '1', '--goal', 'benefit', '--lost-load-value', '1')
  expect(dear.json().measures).toEqual([])
})

test.each([
  [['--ties', '1'], /no places, so --ties/],
  [['--switches', '1', '--drawn', 'LINESTRING(0 0, 1 1)'], /not against an event/],
  [['--nodes', '1', '--repair-hours', '4'], /--repair-hours is for a plan against the faults/],
])('reinforce %j is refused', (flags, message) => {
  const { status, stderr } = run('reinforce', feeder(), ...flags)
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)])
})

test('a report on a feeder has its chapter and its reclosers unasked, and a public one names no street', () => {
  const folder = scratch()
  gridscope('generate', 'feeder', '--size', '70', '--out', `${folder}/grid`)
  const textOf = (...flags: string[]) => {
    expect(gridscope('report', `${folder}/grid`, '--out', `${folder}/report.html`, ...flags).status).toBe(0)
    return readFileSync(`${folder}/report.html`, 'utf8').replace(/<style>.*?<\/style>|<[^>]+>/gs, ' ')
  }
  const full = textOf()
  expect(full).toMatch(/Minutes lost in an ordinary year.*Reliability: who loses/s)
  expect(full).toMatch(/Put a recloser at.*3 reclosers would cut/s)
  expect(full).not.toMatch(/NaN|undefined/)
  expect(textOf('--public').match(/.{0,60}(Street|Road|Lane|Way|Walk)\b.{0,30}/)?.[0]).toBeUndefined()
})

test('a tie’s rating goes to those whom the fault cut off, and not to a node that never had supply', () => {
  const folder = scratch({
    'grid/nodes.csv': 'id,load_mw,is_source\nS,0,1\nT,0,1\nA,1,0\nB,0,0\nX,2,0\n',
    'grid/lines.csv': `from,to,failures_per_year,repair_h,device_from,device_to,status,rating_mw
S,A,1,4,breaker,switch,closed,
A,B,0,4,switch,,closed,
B,T,0,4,switch,,open,2
B,X,0,4,switch,,open,
`,
  })
  expect(table(folder, 'nodes')[2]).toMatchObject({ node: 'A', hours_per_year: 1 })
  expect(run('reliability', folder, '--fault-line', '1').json().fault.energyNotServedMwh).toBe(1)
})

test('one fault’s replay agrees with the year where only a source is short', () => {
  const folder = feeder(undefined, {
    'grid/nodes.csv': NODES.replace('is_source', 'capacity_mw').replace('sub,0,0,1', 'sub,0,0,9'),
  })
  const { customerHours } = run('reliability', folder, '--fault-line', '1').json().fault
  expect((0.2 * customerHours * 60) / 500).toBeCloseTo(table(folder, 'lines')[0].saidi_min, 9)
})

test('a hardened line never fails, and a generator’s rate is set aside with a warning', () => {
  const folder = feeder(undefined, {
    'harden.csv': 'change,line\nharden,4\n',
    'rates.csv': 'generator,failures_per_year\n1,2\n',
  })
  const { json, stderr } = run(
    'reliability',
    folder,
    '--changes',
    `${folder}/harden.csv`,
    '--failures',
    `${folder}/rates.csv`,
  )
  expect(json().saidiHours).toBeCloseTo(SAIDI - (0.8 * 100) / 500, 12)
  expect(stderr).toContain('the rates of 1 generator are not used')
})

test.each([
  [
    'a line before the first breaker',
    (lines: string[]) => lines.with(0, 'sub,a,2,0.2,5,,,closed,'),
    /0.6 faults a year have no breaker or fuse/,
  ],
  [
    'a line without a length',
    (lines: string[]) => lines.with(3, 'a,d,,,2,fuse,0.5,closed,'),
    /1 line has no length/,
  ],
  [
    'a ring with only its tie',
    (lines: string[]) => [...lines, 'd,e,1,0,5,,,closed,', 'e,d,1,0,5,switch,0.5,open,'],
    /1 tie closes a ring/,
  ],
])('%s gets a warning', (_, change, message) => {
  const { status, stderr } = run('reliability', feeder(change), '--failures-per-km', '0.1')
  expect([status, stderr]).toEqual([0, expect.stringMatching(message)])
})

test('a fault that depends on too many doubtful ties is refused', () => {
  const spurs = Array.from({ length: 22 }, (_, at) => `n${at}`)
  const lines = spurs.flatMap((node, at) => [
    `a,${node},0,5,switch,closed,`,
    `${node},other,0,5,switch,open,0.5`,
    ...spurs.slice(at + 1, at + 3).map((next) => `${node},${next},0,5,switch,open,0.5`),
  ])
  const header = 'from,to,failures_per_year,repair_h,device_from,status,success'
  const folder = scratch({
    'grid/nodes.csv': NODES,
    'grid/lines.csv': [header, 'sub,a,1,5,breaker,closed,', ...lines].join('\n'),
  })
  const { status, stderr } = run('reliability', folder)
  expect([status, stderr]).toEqual([2, expect.stringContaining('Leave “success” empty')])
})
