import { strToU8, zipSync } from 'fflate'
import { expect, test } from 'vitest'
import { gridscope, scratch } from '../../support/cli'
import { column } from '../exchange/answers'
import { finding, plain, read } from '../support'
import { RING, switchgear } from './support'

const lines = (text: string, options = {}) => read({ 'lines.csv': text }, options)

test('devices leave the attributes, and info counts them', async () => {
  const grid = await read(RING)
  expect(switchgear(grid)).toEqual([
    'breaker-none',
    'recloser-fuse',
    'switch-switch(open)',
    'breaker-none',
    'switch-none out',
  ])
  expect([...grid.devices!.success!]).toEqual([0.9, NaN, 0.8, NaN, NaN])
  expect(grid.lines.attributes.map(({ name }) => name).join()).toBe(
    'length_km,failures_per_year,repair_h,rating_mw',
  )
  expect(gridscope('info', scratch(RING), '--json').json().devices).toEqual({
    breakers: 2,
    reclosers: 1,
    fuses: 1,
    switches: 3,
    ties: 1,
  })
})

test('other names, words and units, with decimal commas', async () => {
  const grid =
    await lines(`From;To;Length (m);From Device;DEVICE_TO;Failure rate (1/km/yr);MTTR (h);Switching time (min);Rating (kVA);State
s;a;1500;Circuit Breaker;-;0,2;4,5;30;2500;N.C.
a;b;500;Auto-recloser;Cut-out;0,2;n/a;6;;N.C.
b;c;250;Sectionaliser;none;;;;;N.O.
c;d;250;load break;LBS;;;;;N.C.`)
  expect(switchgear(grid)).toEqual(['breaker-none', 'recloser-fuse', 'switch(open)-none', 'switch-switch'])
  expect(column(grid.lines, 'failures_per_year')).toEqual([expect.closeTo(0.3), 0.1, NaN, NaN])
  expect(column(grid.lines, 'repair_h')[0]).toBe(4.5)
  expect(column(grid.lines, 'rating_mw')[0]).toBe(2.5)
  expect([...grid.devices!.switchHours!]).toEqual([0.5, 0.1, NaN, NaN])
  expect(grid.lines.weight).toBeUndefined()
})

test('a shapefile’s ten letters, a single column of devices, and a rate without a unit', async () => {
  const short = await lines('from,to,DEVICE_FRO,FAILURES_P\ns,a,CB,0.1')
  expect([switchgear(short), column(short.lines, 'failures_per_year')]).toEqual([['breaker-none'], [0.1]])
  const single = await lines('from,to,Protection,failure_rate\ns,a,fuse,0.1')
  expect(switchgear(single)).toEqual(['fuse-none'])
  expect(finding(single, 'assumed-unit')?.message).toMatch(/failure_rate.*whole asset/)
})

test.each([
  ['status', 'closed', 'Normally Open', '', 'switch(open)-fuse(open)'],
  ['status', '', 'N.O.', '', 'switch(open)-fuse(open)'],
  ['status', 'closed', 'open', 'To', 'switch-fuse(open)'],
  ['status', 'closed', 'closed', 'to', 'switch-fuse'],
  ['status', 'closed', 'planned', 'to', 'switch-fuse out'],
  ['status', 'closed', 'out of service', '', 'switch-fuse out'],
  ['status', 'closed', 'Decommissioned', 'both', 'switch-fuse out'],
  ['in_service', '1', '0', '', 'switch-fuse out'],
  ['in_service', 'true', 'false', 'from', 'switch(open)-fuse'],
  ['closed', '1', '0', '', 'switch(open)-fuse(open)'],
  ['normally_open', 'no', 'yes', '', 'switch(open)-fuse(open)'],
  ['remark', '', '', 'from', 'switch(open)-fuse'],
])('%s of %s and %s, open at “%s”, is %s', async (title, first, second, openAt, expected) => {
  const grid = await lines(
    `from,to,device_from,device_to,${title},open_at\ns,a,breaker,,${first},\na,b,switch,fuse,${second},${openAt}`,
  )
  expect(switchgear(grid)).toEqual(['breaker-none', expected])
})

test('an open line without a device is no tie, nor is one that is only off, and both get a warning', async () => {
  const open = await lines('from,to,device_from,status\ns,a,CB,closed\na,b,,open')
  expect(switchgear(open)[1]).toBe('none-none out')
  expect(finding(open, 'not-ties')?.message).toMatch(/row 3.*without a device/)
  const off = await lines('from,to,device_from,in_service\ns,a,CB,1\na,b,switch,0')
  expect(finding(off, 'not-ties')?.message).toMatch(/row 3.*never closed/)
})

test.each([
  ['device_to', 'widget', /“widget” under device_to is no kind of device/],
  ['open_at', 'middle', /is no end of a line.*from, to or both/],
  ['failures_per_year', '-0.1', /is negative/],
  ['repair_h', 'long', /“long” under repair_h is not a number/],
  ['switch_h', '-1', /is negative/],
  ['rating_mw', '#REF!', /spreadsheet’s error/],
  ['success', '95', /is above 1.*from 0 to 1/],
])('a bad %s is refused with its row, or skipped', async (title, cell, message) => {
  const text = `from,to,device_from,${title}\ns,a,breaker,\na,b,,${cell}\na,c,fuse,`
  await expect(lines(text)).rejects.toThrow(message)
  await expect(lines(text)).rejects.toThrow(/lines\.csv, row 3/)
  expect(switchgear(await lines(text, { skipBadRows: true }))).toEqual(['breaker-none', 'fuse-none'])
})

test('a cell’s own unit comes before its header’s', async () => {
  const grid = await lines('from,to,device_from,repair_min,rating_mw\ns,a,CB,4 h,500 kW\na,b,,90,2')
  expect(column(grid.lines, 'repair_h')).toEqual([4, 1.5])
  expect(column(grid.lines, 'rating_mw')).toEqual([0.5, 2])
})

test.each([
  ['Failure rate (f/mi/yr)', 0.1, 0.5],
  ['failures_per_mile', 0.1, 0.5],
  ['Fault rate (per 100 miles)', 10, 0.5],
  ['Failure rate (1/100 km/a)', 10, 0.804672],
  ['Failure rate (per kft)', 0.1, 2.64],
  ['Failure rate (%/yr)', 10, 0.1],
])('five miles with a “%s” of %d fail %d times a year', async (title, rate, perYear) => {
  const grid = await lines(`from,to,length_mi,${title}\ns,a,5,${rate}`)
  expect(column(grid.lines, 'failures_per_year')[0]).toBeCloseTo(perYear, 9)
  expect(finding(grid, 'assumed-unit')).toBeUndefined()
})

test('long repairs, chances in per cent, and rates by length beside whole ones', async () => {
  const grid = await lines(
    'from,to,device_from,length_km,failures_per_km,failures_per_year,Repair time (weeks),success\ns,a,CB,,,0.02,2,90%\na,b,,3,0.1,,,0.5',
  )
  expect(column(grid.lines, 'failures_per_year')).toEqual([0.02, expect.closeTo(0.3)])
  expect(column(grid.lines, 'repair_h')[0]).toBeCloseTo(336)
  expect([...grid.devices!.success!]).toEqual([0.9, 0.5])
  const percent = await lines('from,to,device_from,Success (%),MTTR (month)\ns,a,CB,95,1')
  expect([percent.devices!.success![0], column(percent.lines, 'repair_h')[0]]).toEqual([0.95, 730])
})

test('columns that mostly name single assets give no devices, and the table still opens', async () => {
  const grid = await lines('from,to,device_from,device_to,opened_at\ns,a,CB,T1,1998\na,b,CB-12,SW4,2004')
  expect(grid.devices).toBeUndefined()
  expect(column(grid.lines, 'device_from')).toEqual(['CB', 'CB-12'])
  expect(finding(grid, 'unused-column')?.message).toMatch(/“CB-12”.*left as it is/)
  expect(switchgear(await lines('from,to,device_from,opened_at\ns,a,CB,1998'))).toEqual(['breaker-none'])
})

test('a list of switches adds to the devices that a table of lines has', async () => {
  const grid = await read({
    'bus.csv': ',name,vn_kv\n0,a,20\n1,b,20\n2,c,20',
    'line.csv':
      ',from_bus,to_bus,device_from,device_to,open_at\n0,0,1,,fuse,\n1,1,2,recloser,,\n2,0,2,switch,,from',
    'switch.csv': ',bus,element,et,type,closed\n0,0,0,l,CB,True\n1,1,1,l,DS,False\n2,2,2,l,CB,True',
  })
  expect(switchgear(grid)).toEqual(['breaker-fuse', 'recloser(open)-none', 'switch(open)-breaker'])
  expect(grid.lines.attributes.map(({ name }) => name)).toEqual(['kind'])
})

test('a table of storage gives following sources once its columns are named', async () => {
  const files = { ...RING, 'storage.csv': 'name,bus,power_mw\nBattery,b,2' }
  expect(finding(await read(files), 'unused-tables')).toBeDefined()
  const { sources } = await read(files, { columns: ['storage:bus=bus', 'storage:capacity=power_mw'] })
  expect([sources!.capacityMw[0], sources!.follows![0]]).toEqual([2, 1])
})

test('a workbook’s times are read as they are shown, though it stores them in days', async () => {
  const texts = (...cells: string[]) => cells.map((text) => `<c t="str"><v>${text}</v></c>`).join('')
  const sixHours = (style: number) => `<c s="${style}"><v>0.25</v></c>`
  const parts = {
    'workbook.xml': '<workbook><sheet name="Lines" r:id="a"/></workbook>',
    '_rels/workbook.xml.rels': '<Relationships><Relationship Id="a" Target="lines.xml"/></Relationships>',
    'styles.xml':
      '<styleSheet><numFmt numFmtId="164" formatCode="[h]:mm"/><cellXfs><xf numFmtId="0"/><xf numFmtId="20"/><xf numFmtId="164"/></cellXfs></styleSheet>',
    'lines.xml': `<worksheet><row>${texts('from', 'to', 'device_from', 'repair_h', 'switch_min', 'seen')}</row>
      <row>${texts('s', 'a', 'CB')}${[1, 2, 1].map(sixHours).join('')}</row>
      <row>${texts('a', 'b', 'fuse')}${sixHours(0)}</row></worksheet>`,
  }
  const members = Object.entries(parts).map(([name, xml]) => [`xl/${name}`, strToU8(xml)] as const)
  const grid = await read({ 'grid.xlsx': zipSync(Object.fromEntries(members)) })
  expect(column(grid.lines, 'repair_h')).toEqual([6, 0.25])
  expect(grid.devices!.switchHours![0]).toBe(6)
  expect(column(grid.lines, 'seen')[0]).toBe(0.25)
})

test('a node’s rate is checked too', async () => {
  const files = { ...RING, 'nodes.csv': 'id,load_mw,failures_per_year\ns,0,0.01\na,1,-2\nb,1,\nc,1,' }
  await expect(read(files)).rejects.toThrow(/nodes\.csv, row 3.*negative/)
})

test('a grid without devices may use these names for anything', async () => {
  const grid = await lines('from,to,device,success,rating_mw,repair_h,device_from\na,b,RTU 7,yes,-1,soon,D12')
  expect(grid.devices).toBeUndefined()
  expect(['device', 'success', 'repair_h'].map((name) => column(grid.lines, name)[0])).toEqual([
    'RTU 7',
    'yes',
    'soon',
  ])
  expect(finding(grid, 'unused-column')?.message).toMatch(/left as it is/)
})

test('a line that is cut keeps its devices at its outer ends, and shares its failures', async () => {
  const grid = await lines(`geometry,device_from,device_to,open_at,status,failures_per_year,length_km
"LINESTRING(0 0,0.04 0)",breaker,switch,to,open,0.4,4
"LINESTRING(0.01 0,0.01 0.01)",fuse,,,closed,0.1,1
"MULTILINESTRING((0.04 0,0.05 0),(0.05 0,0.06 0),(0.06 0,0.08 0))",recloser,fuse,,closed,0.8,4`)
  expect(switchgear(grid)).toEqual([
    'breaker-none',
    'none-switch(open)',
    'fuse-none',
    'recloser-none',
    'none-none',
    'none-fuse',
  ])
  const near = (values: number[]) => values.map((value) => expect.closeTo(value, 6))
  expect(column(grid.lines, 'failures_per_year')).toEqual(near([0.1, 0.3, 0.1, 0.2, 0.2, 0.4]))
  expect(column(grid.lines, 'length_km')).toEqual(near([1, 3, 1, 1, 1, 2]))
})

test('SimBench’s switches are devices, and its types give ratings', async () => {
  const grid = await read({
    'Node.csv': 'id;type;vmR\nH;busbar;110\nA;busbar;20\nA_1;auxiliary;20\nB_1;auxiliary;20\nB;node;20',
    'Line.csv': 'id;nodeA;nodeB;type;length;loadingMax;voltLvl\nL;A_1;B_1;cable;0.3;100;5',
    'Transformer.csv': 'id;nodeHV;nodeLV;type\nT;H;A;25 MVA',
    'Switch.csv': 'id;nodeA;nodeB;type;cond\nS1;A;A_1;CB;1\nS2;B;B_1;LBS;0',
    'LineType.csv': 'id;r;x;iMax\ncable;0.4;0.1;200',
    'TransformerType.csv': 'id;sR;vmHV\n25 MVA;25;110',
  })
  expect(switchgear(grid)).toEqual(['none-none', 'none-none', 'breaker-none', 'switch(open)-none'])
  expect(column(grid.lines, 'kind')).toEqual(['', 'transformer', 'switch', 'switch'])
  expect(column(grid.lines, 'length_km')).toEqual([0.3, NaN, NaN, NaN])
  expect(column(grid.lines, 'rating_mw')).toEqual([expect.closeTo(6.928, 3), 25, NaN, NaN])
  expect(finding(grid, 'unused-tables')).toBeUndefined()
})

test('pandapower’s tables put each switch at its end', async () => {
  const grid = await read({
    'bus.csv': ',name,vn_kv\n0,a,20\n1,b,20\n2,c,20\n3,d,20',
    'line.csv':
      ',from_bus,to_bus,max_i_ka,parallel,in_service\n0,0,1,0.1,2,True\n1,1,2,0.1,1,True\n2,0,2,0.1,1,False',
    'switch.csv':
      ',bus,element,et,type,closed\n0,0,0,l,CB,True\n1,2,1,l,LBS,False\n2,2,2,l,LBS,False\n3,2,3,b,CB,False',
  })
  expect(switchgear(grid)).toEqual([
    'breaker-none',
    'none-switch(open)',
    'none-switch out',
    'breaker(open)-none',
  ])
  expect(plain(grid).inService).toEqual([1, 0, 0, 0])
  expect(column(grid.lines, 'rating_mw')[0]).toBeCloseTo(6.928, 3)
})
