import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DEVICE_KINDS } from '../../src-main/engine/feeders/devices'
import { readGrid } from '../../src-main/formats/import/read-grid'
import { changedGrid } from '../../src-main/grid/changes/changed-grid'
import type { Change } from '../../src-main/grid/changes/changes'
import { devicesOn, withLineDevices } from '../../src-main/workspace/line-devices'
import type { ElementDetails } from '../../src-main/workspace/protocol'
import { scratch } from '../support/cli'
import { openWorkspace } from '../support/routes'

const folder = scratch({
  'lines.csv': `from,to,status,device_from,device_to,open_at,switch_h,success,failures_per_year,repair_h
s,a,closed,breaker,,,0.5,0.9,0.2,4
a,b,closed,,,,,,0.1,4
b,t,open,switch,switch,to,1,,0.1,4
a,t,open,switch,switch,,,,0.1,4
`,
})
const grid = await readGrid([folder])

test('after any edits a line has the devices last chosen, and choosing its first ones leaves no change', () => {
  const end = fc
    .record({ device: fc.constantFrom(...DEVICE_KINDS), isOpen: fc.boolean() })
    .map(({ device, isOpen }) => ({ device, isOpen: isOpen && device !== 'none' }))
  const edit = fc.record({ line: fc.nat(4), ends: fc.tuple(end, end), switchHours: fc.constantFrom(0.5, 2) })
  const tie: Change = { type: 'add-line', id: 'new', from: 's', to: 'b', isTie: true }
  const property = fc.property(fc.array(edit, { maxLength: 8 }), (edits) => {
    let changes: Change[] = [tie]
    for (const { line, ...wanted } of edits) {
      changes = withLineDevices(grid, changes, line, wanted)
      const edited = changedGrid(grid, changes)
      expect(devicesOn(edited, line).ends).toEqual(wanted.ends)
      expect(edited.lines.inService[line]).toBe(Number(!wanted.ends.some(({ isOpen }) => isOpen)))
      if (wanted.ends.some(({ device }) => device !== 'none'))
        expect(devicesOn(edited, line).switchHours).toBe(wanted.switchHours)
    }
    for (const { line } of edits)
      changes = withLineDevices(grid, changes, line, devicesOn(changedGrid(grid, [tie]), line))
    expect(changes).toEqual([tie])
  })
  fc.assert(property, { seed: 1, numRuns: 300 })
})

test('the inspector follows the scenario, and switching on closes a device that was opened', async () => {
  const { open, get, post, state } = openWorkspace()
  await open(folder)
  const head = () => get<ElementDetails>('elements/line/0')
  const { devices, failureFacts, facts } = await head()
  expect(Object.fromEntries(failureFacts)).toEqual({
    'Failures a year': '0.2',
    'Repair time (h)': '4',
    'Chance of success': '90%',
  })
  expect(facts.flat()).not.toContain('breaker')

  const ends = [{ device: 'recloser', isOpen: true }, devices!.ends[1]]
  await post('edits/devices', { line: 0, ...devices, ends })
  expect(await head()).toMatchObject({ switchedOff: true, devices: { ends, switchHours: 0.5 } })
  await post('edits/toggle', { kind: 'line', index: 0 })
  expect((await state()).grid.changes).toEqual(['Put a recloser on the line s – a at node s'])
  await expect(post('edits/devices', { line: 9, ends })).rejects.toThrow()
  await expect(post('edits/devices', { line: 0, ends, switchHours: -1 })).rejects.toThrow()
})
