import { expect, test } from 'vitest'
import { CaseBuilder } from '../../../src-main/formats/electrical/case-builder'
import { gridOf, triangle, twoBuses } from '../../support/cases'
import { near, run } from './run'

/** Bus 1 feeds 50 MVAr of load at bus 2, over `circuits` branches of 0.1 pu each. */
function feeder(equip: (built: CaseBuilder) => void, circuits = 1) {
  const built = new CaseBuilder('feeder.raw', 100)
  const [from, to] = [3, 1].map((type, at) => built.addBus({ id: String(at + 1), type }))
  built.addGenerator({ id: 'G', bus: from })
  built.addLoad({ id: 'L', bus: to, mw: 0, mvar: 50 })
  for (let circuit = 1; circuit <= circuits; circuit++)
    built.addBranch({ from, to, circuit: String(circuit), x: 0.1, tap: 1 })
  equip(built)
  return built.finish()
}

const settings = [0.9, 0.925, 0.95, 0.975, 1, 1.025]
const tapped = (low: number, high: number, circuits = 1) =>
  feeder(
    (built) =>
      built.addControl({
        id: 'T',
        moves: 'tap',
        item: 0,
        settings,
        holds: 'voltage',
        regulatedBus: 1,
        low,
        high,
      }),
    circuits,
  )

test('the table of controls gives a tap’s stored and new setting, and the voltage that it holds', async () => {
  const { column } = await run('powerflow', tapped(0.99, 1.05), { controls: true })
  // With a ratio t, V² − V / t + 0.05 = 0.
  const voltage = (1 / 0.95 + Math.sqrt(1 / 0.95 ** 2 - 0.2)) / 2
  const row = ['id', 'kind', 'state', 'stored', 'setting', 'value', 'low', 'high', 'regulated_bus', 'branch']
  expect(row.map((key) => column('controls', key)[0])).toEqual([
    'T',
    'tap changer',
    'in its band',
    1,
    0.95,
    ...near(voltage),
    0.99,
    1.05,
    '2',
    1,
  ])
})

test('a tap that hunts, or cannot reach its band, is reported', async () => {
  const hunting = await run('powerflow', tapped(0.985, 0.99), { controls: true })
  expect(hunting.headline).toContain('1 control does not settle')
  expect(hunting.notes![0]).toContain('In the state shown, tap changer T hunts.')
  expect(hunting.warnings).toEqual(['Not every control settles: tap changer T hunts.'])
  const atLimit = await run('powerflow', tapped(1.2, 1.25), { controls: true })
  expect(atLimit.notes![0]).toContain('1 tap or stepped shunt cannot reach its band.')
  expect(atLimit.column('controls', 'state')).toEqual(['at its limit'])
})

test('a contingency names the control that does not settle after it', async () => {
  const { column } = await run('contingency', tapped(0.985, 0.99, 2), { controls: true, outages: '2' })
  expect(column('outages', 'unsettled')).toEqual(['tap changer T'])
})

test('asking for controls that cannot move gives a warning', async () => {
  const warningsOf = async (dc: boolean) =>
    (await run('powerflow', gridOf(triangle()), { controls: true, dc })).warnings
  expect(await warningsOf(true)).toEqual(['Taps and shunts do not move in the DC flow.'])
  expect(await warningsOf(false)).toEqual([expect.stringMatching(/gives no tap or stepped shunt a band/)])
})

test('a compensator that holds its bus beyond its limits is listed and named', async () => {
  const grid = feeder((built) =>
    built.addCompensator({ id: 'S', kind: 'svc', bus: 1, setPoint: 1, qmin: -20, qmax: 20 }),
  )
  const { column, warnings } = await run('powerflow', grid)
  // With both ends at 1 pu nothing flows, so the SVC meets the whole load.
  expect(['kind', 'q_mvar', 'vm_pu'].map((key) => column('compensators', key)[0])).toEqual([
    'SVC',
    ...near(50, 1),
  ])
  expect(warnings).toEqual([expect.stringContaining('SVC S at bus 2 (50 MVAr, limit 20)')])
})

test('a base case that fails only for its reactive limits says so', async () => {
  // Without support at bus 2, a line of 0.1 pu carries at most 500 MW.
  const rows = twoBuses({ type: 2, pd: 700 })
  const grid = gridOf({ ...rows, generators: [...rows.generators, { bus: 2, qmax: 1 }] })
  expect(await run('contingency', grid, { qLimits: true })).toMatchObject({
    noAnswer: true,
    headline: expect.stringMatching(/^The base case does not converge; .* bus 2/),
    notes: [expect.stringContaining('lacks reactive power')],
    summary: { converged: false },
  })
})

test('the SVD solver finds the voltage that the closed form gives', async () => {
  const { column } = await run(
    'powerflow',
    feeder(() => {}),
    { solver: 'svd' },
  )
  expect(column('buses', 'vm_pu')).toEqual(near(1, (1 + Math.sqrt(0.8)) / 2))
})

test('a reference bus that must absorb power is below its Pmin', async () => {
  const rows = twoBuses({ type: 2, pd: 10 })
  const grid = gridOf({ ...rows, generators: [...rows.generators, { bus: 2, pg: 40 }] })
  expect((await run('powerflow', grid, { dc: true })).warnings).toEqual([
    expect.stringContaining('bus 1 gives -30 MW, below its Pmin of 0 MW'),
  ])
})

test('redispatch does not count on the generator that is lost', async () => {
  // Without the plant at the load, two thirds of the flow meet a rating of 50 MW, which lets 75 of 90 MW through.
  const rows = triangle([80, 80, 50])
  const grid = gridOf({
    ...rows,
    generators: [
      { bus: 1, pg: 50 },
      { bus: 3, pg: 40, pmax: 40 },
    ],
  })
  const { summary } = await run('contingency', grid, { dc: true, outages: 'generator 2', redispatch: true })
  expect(summary.redispatch).toEqual({ overloading: 1, cleared: 0, mostShedMw: expect.closeTo(15, 5) })
})

test.each([
  ['powerflow', { vmin: 1.1, vmax: 0.9 }, /--vmin is not below --vmax/],
  ['contingency', { elements: 'dc-lines' }, /Nothing of that kind/],
  ['contingency', { outages: 'bus 9' }, /“9” is no node/],
])('%s with %j is refused', (study, values, message) =>
  expect(run(study, gridOf(triangle()), values)).rejects.toThrow(message),
)
