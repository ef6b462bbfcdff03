import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { DEVICE_KINDS } from '../../../src-main/engine/feeders/devices'
import { powerFlow } from '../../../src-main/engine/power/power-flow'
import { electricalModel } from '../../../src-main/grid/supply/electrical-model'
import { finding, read, texts } from '../support'
import { column, voltages } from './answers'

const feeder = (script: string) => read({ 'c.dss': `New Circuit.c bus1=a basekv=11 r1=0 x1=1e-9\n${script}` })

const TWO_LINES = 'New Line.A a b length=2 units=km\nNew Line.B b c length=500 units=m\nNew Line.C a c\n'

describe('devices', () => {
  test.each([
    ['New Relay.R Line.B 1', 'breaker none', 1],
    ['New Recloser.R MonitoredObj=Line.A SwitchedObj=Line.B SwitchedTerm=2', 'none recloser', 1],
    ['New Fuse.F Line.B 2\nNew SwtControl.S Line.B 2', 'none fuse', 1],
    ['New Fuse.F Line.B 2 state=[open open open]', 'none fuse(open)', 0],
    ['New Fuse.F Line.B 2 state=[open closed closed]', 'none fuse', 1],
    ['New Relay.R Line.B 1 normal=open', 'breaker none', 1],
    ['New Relay.R Line.B 1 action=trip\nClose Line.B 1', 'breaker none', 1],
    ['New Relay.R Line.B 1\nOpen Line.B 2', 'breaker switch(open)', 0],
    ['New SwtControl.S Line.B 2 normal=open', 'none switch(open)', 0],
    ['New SwtControl.S Line.B 2 normal=open state=closed', 'none switch', 1],
    ['Edit Line.B switch=yes', 'switch none', 1],
    ['Edit Line.B switch=yes\nOpen Line.B 2', 'none switch(open)', 0],
    ['Edit Line.B switch=yes enabled=no', 'switch(open) none', 0],
    ['New Fuse.F Line.A 1\nNew Fuse.Off Line.B 1 enabled=no\nNew EnergyMeter.M Line.B 1', 'none none', 1],
    ['New Fuse.F Line.A 1\nOpen Line.B 1', 'none none', 0],
  ])('%j gives line B %s', async (commands, ends, inService) => {
    const { devices, lines } = await feeder(TWO_LINES + commands)
    const line = texts(lines.id)!.indexOf('line.B')
    const found = [2 * line, 2 * line + 1].map(
      (end) => DEVICE_KINDS[devices!.kind[end]] + (devices!.open[end] ? '(open)' : ''),
    )
    expect([found.join(' '), lines.inService[line]]).toEqual([ends, inService])
  })

  test('one at no terminal is named', async () => {
    const grid = await feeder(`${TWO_LINES}New Fuse.F Line.Z 1\nNew Fuse.G Line.A 3`)
    expect(finding(grid, 'records-left-out')?.message).toMatch(/fuse\.F” and “fuse\.G/)
  })

  test('only a voltage source and a forming inverter form a grid', async () => {
    const units = 'New Generator.G bus1=b\nNew PVSystem.P bus1=b\nNew Storage.S bus1=b ControlMode=GFM'
    expect([...(await feeder(TWO_LINES + units)).sources!.follows!]).toEqual([0, 1, 1, 0])
  })
})

describe('rates, customers and ratings', () => {
  test('a rate is for a unit of the line’s own length, and only what is stated is read', async () => {
    const grid = await feeder(`${TWO_LINES}New Linecode.K faultrate=9 repair=9
Edit Line.A faultrate=0.3 pctperm=50 repair=6
Edit Line.B faultrate=0.001
Edit Line.C linecode=K
New Transformer.T buses=[c d] faultrate=0.02 pctperm=100 repair=48`)
    expect(column(grid.lines, 'failures_per_year')).toEqual([0.3, 0.1, NaN, 0.02])
    expect(column(grid.lines, 'repair_h')).toEqual([6, NaN, NaN, 48])
    expect(finding(grid, 'assumed-pctperm')?.lines).toEqual([1])
    expect(finding(grid, 'linecode-faultrate')?.lines).toEqual([2])
  })

  test('a negative rate is refused with its row', () =>
    expect(feeder('New Line.A a b faultrate=-1')).rejects.toThrow(/row 2.*faultrate of line\.A.*negative/))

  test('a load has OpenDSS’s one customer only if others state theirs', async () => {
    const loads = `${TWO_LINES}New Load.L bus1=b\nNew Load.M bus1=c`
    const [unstated, stated] = [await feeder(loads), await feeder(`${loads} numcust=7`)]
    expect([unstated.demand!.customers, [...stated.demand!.customers!]]).toEqual([undefined, [1, 7]])
    expect(finding(stated, 'assumed-customers')?.message).toMatch(/1 load/)
  })

  test('ratings come from the line, its code or its wire, and never from the default', async () => {
    const { electrical } = await feeder(`New Linecode.K nphases=1 r1=1 normamps=100 emergamps=150
New WireData.W rac=0.0003 radius=0.01 normamps=200
New LineGeometry.G nconds=1 nphases=1 cond=1 wire=W h=30
New Line.A a b normamps=1 linecode=K
New Line.B a c linecode=K normamps=50
New Line.C a d geometry=G
New Line.D a e r1=1
New Transformer.T buses=[a f] kvs=[11 .4] kva=400 xhl=4`)
    const onePhase = (amperes: number) => expect.closeTo((amperes * 11) / Math.sqrt(3) / 1000, 9)
    expect([...electrical!.branches.rateA]).toEqual([onePhase(100), onePhase(50), onePhase(200), 0, 0.4])
    expect(electrical!.branches.rateB[0]).toEqual(onePhase(150))
  })
})

describe('the balanced equivalent', () => {
  /** At the end of a resistance that feeds a constant power, as a share of the voltage at its start. */
  const afterResistance = (volts: number, ohms: number, watts: number) =>
    (1 + Math.sqrt(1 - (4 * ohms * watts) / volts ** 2)) / 2

  test('a line of any phases and units has the drop of one phase with its share of the load', () =>
    fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1, max: 3 }),
        fc.constantFrom<[string, number]>(['km', 1], ['mi', 1.609344], ['kft', 0.3048]),
        fc.integer({ min: 1, max: 900 }),
        async (phases, [unit, km], kw) => {
          const grid =
            await feeder(`New Linecode.K nphases=${phases} r1=2 r0=2 x1=0 x0=0 c1=0 c0=0 units=${unit}
New Line.A a b linecode=K length=700 units=m\nNew Load.L bus1=b kw=${kw} pf=1`)
          const wanted = afterResistance(11000 / Math.sqrt(3), (2 * 0.7) / km, (1000 * kw) / phases)
          expect(voltages(grid).b).toBeCloseTo(wanted, 6)
        },
      ),
      { seed: 1, numRuns: 20 },
    ))

  test('a centre-tapped service is a loop at 240 V', async () => {
    const grid = await feeder(`New XfmrCode.K phases=1 windings=3 kvs=[6.350853 .12 .12] kvas=[25 25 25]
~ %rs=[.6 1.2 1.2] xhl=0 xht=0 xlt=0
New Transformer.T xfmrcode=K buses=[a.1 b.1.0 b.0.2]
New Line.S b.1.2 c.1.2 phases=2 rmatrix=[.03|.01 .03] xmatrix=[0|0 0] cmatrix=[0|0 0]
New Load.L bus1=c.1.2 kw=20 pf=1\nSet voltagebases=[11 .207846]`)
    const ohms = (0.012 * 240 ** 2) / 25000 + 2 * (0.03 - 0.01)
    expect(voltages(grid).c).toBeCloseTo(afterResistance(240, ohms, 20000), 5)
  })

  // Kersting's configuration 601 of the IEEE 13-node feeder, whose published matrix has this positive sequence.
  test('a geometry gives the published impedance', async () => {
    const { electrical } =
      await feeder(`New WireData.P rac=.1859 gmrac=.0313 diam=.927 runits=mi gmrunits=ft radunits=in
New WireData.N like=P rac=.592 gmrac=.00814 diam=.563
New LineSpacing.S nconds=4 nphases=3 x=[2.5 0 7 4] h=[28 28 28 24]
New Line.A a b spacing=S wires=[P P P N] length=1 units=mi`)
    const ohms = [electrical!.branches.r[0], electrical!.branches.x[0]].map((pu) => pu * 1.21)
    expect(ohms).toEqual([expect.closeTo(0.186, 3), expect.closeTo(0.5968, 3)])
  })

  test('a bank of ideal regulators has one ratio, and moves as one', async () => {
    const bank = [1, 2, 3].map(
      (
        phase,
      ) => `New Transformer.R${phase} phases=1 buses=[b.${phase} c.${phase}] kvs=[6.35 6.35] kva=2000 xhl=.001
~ %loadloss=1e-5 taps=[1 1.0${phase}]\nNew RegControl.R${phase} transformer=R${phase} winding=2 vreg=104 band=1`,
    )
    const grid = await feeder(`New Line.A a b r1=2 x1=4\n${bank.join('\n')}\nNew Load.L bus1=c kw=2000`)
    const { b, c } = voltages(grid)
    expect(c / b).toBeCloseTo(1.02, 3)
    const { network, admittances } = electricalModel(grid)
    const flow = powerFlow(network, admittances, { controls: true })
    expect(Math.abs((flow.vm[2] * 11000) / Math.sqrt(3) / 60 - 104)).toBeLessThan(0.5)
    expect([flow.stuck, new Set(flow.network.branches.tap.subarray(1)).size]).toEqual([[], 1])
    expect([grid.estimated, finding(grid, 'banks')?.lines]).toEqual([
      expect.stringMatching(/balanced/),
      [1, 2, 3],
    ])
  })

  test.each([
    [TWO_LINES, /have no impedances/],
    ['New Line.A a b linecode=gone', /linecode of line\.A, “gone”, has not been defined/],
    ['New Line.A a b rmatrix=[1 2]', /no matrix of order 3/],
    ['New LineGeometry.G nconds=1\nNew Line.A a b geometry=G', /Conductor 1 .* has no wire/],
  ])('%j opens without a case', async (script, reason) => {
    const grid = await feeder(script)
    expect([grid.electrical, grid.estimated]).toEqual([undefined, undefined])
    expect(finding(grid, 'phases')?.message).toMatch(reason)
  })
})
