import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DEVICE_KINDS } from '../../src-main/engine/feeders/devices'
import { readGrid } from '../../src-main/formats/import/read-grid'
import { changeTable, readChanges } from '../../src-main/formats/side-tables/change-table'
import { writeTable } from '../../src-main/formats/side-tables/write-table'
import { changedGrid, outagesOf, withoutOutages } from '../../src-main/grid/changes/changed-grid'
import { switchOff, type Change } from '../../src-main/grid/changes/changes'
import { withFreshLineIds, withoutChange } from '../../src-main/grid/changes/edit-changes'
import { isSoundGrid } from '../../src-main/project/soundness'
import { column } from '../formats/exchange/answers'
import { RING, switchgear } from '../formats/feeders/support'
import { read } from '../formats/support'
import { gridscope, scratch } from '../support/cli'
import { SEEDED } from '../support/graphs'

const ring = await read(RING)
const line = (id: string) => ({ kind: 'line', id }) as const
const on = (id: string): Change => ({ type: 'switch', asset: line(id), on: true })
const open = (id: string, at: string): Change => ({ type: 'open-device', asset: line(id), at })
const place = (id: string, at: string): Change => ({
  type: 'set-device',
  asset: line(id),
  at,
  device: 'switch',
})
const NEW_LINE: Change = { type: 'add-line', id: 'new', from: 's', to: 'b' }

const changesIn = (text: string, grid = ring) => readChanges(`${scratch({ 'c.csv': text })}/c.csv`, grid)

test('a table places devices, opens them and adds ties', async () => {
  const changes = await changesIn(`change,line,line_id,from,to,at,device,switch_h,rating_mva,gain
device,1,,s,a,a,Sectionaliser,0.2,,0.7
open-device,,,a,s,from
on,,tie
open,,other
tie,,t2,s,b,,,0.1,3
device,,t2,,,b,recloser`)
  const grid = changedGrid(ring, changes)
  expect(switchgear(grid)).toEqual([
    'breaker-switch(open)',
    'recloser-fuse',
    'switch-switch',
    'breaker-none out',
    'switch-none out',
    'switch(open)-recloser(open)',
  ])
  expect([...grid.devices!.switchHours!]).toEqual([0.2, 1, 0.25, NaN, NaN, 0.1])
  expect(column(grid.lines, 'rating_mw').at(-1)).toBe(3)
  expect(ring.devices!.switchHours![0]).toBe(0.5)
})

test.each([
  ['device,head,b,fuse,', /does not end at “b”/],
  ['device,head,,fuse,', /does not say where/],
  ['device,head,a,widget,', /“widget” is no kind of device/],
  ['device,head,a,,', /names no device/],
  ['device,head,a,fuse,-1', /switch_h cannot be negative/],
  ['open-device,head,a,,', /no device to open at “a”/],
])('the row %s is refused', async (row, message) => {
  const reading = changesIn(`change,line_id,at,device,switch_h\non,tie,,,\n${row}`)
  await expect(reading).rejects.toThrow(message)
  await expect(reading).rejects.toThrow(/row 3/)
})

test('a tie that is switched off, or has lost a node, is out, and comes back open', () => {
  for (const asset of [line('tie'), { kind: 'node', id: 'c' } as const]) {
    const grid = changedGrid(ring, [switchOff(asset)])
    expect(switchgear(grid)[2]).toBe('switch-switch out')
    expect(switchgear(withoutOutages(grid))).toEqual(switchgear(ring))
    expect(switchgear(withoutOutages(changedGrid(grid, [switchOff(line('head'))])))).toEqual(switchgear(ring))
  }
  expect(outagesOf(changedGrid(ring, [open('head', 's')]))).toBeUndefined()
})

test('the later change counts, and a line that is out of service never becomes a tie', () => {
  const tieAfter = (...changes: Change[]) => switchgear(changedGrid(ring, changes))[2]
  expect(tieAfter(on('tie'), open('tie', 'b'))).toBe('switch(open)-switch')
  expect(tieAfter(open('tie', 'b'), on('tie'))).toBe('switch-switch')
  expect(tieAfter(switchOff(line('tie')), open('tie', 'b'))).toBe('switch-switch out')
  expect(tieAfter({ type: 'set-device', asset: line('tie'), at: 'c', device: 'none' })).toBe('switch-none')
  expect(switchgear(changedGrid(ring, [open('old', 'a')]))[4]).toBe('switch-none out')
})

test('a grid’s first device takes its line’s switch_h', async () => {
  const bare = await read({ 'lines.csv': 'id,from,to,switch_h\nhead,s,a,0.5' })
  expect([...changedGrid(bare, [place('head', 's')]).devices!.switchHours!]).toEqual([0.5])
})

test('removing or renaming a change takes along those that depend on it', () => {
  expect(withoutChange([place('head', 'a'), open('head', 'a')], 0, ring)).toEqual([])
  expect(withoutChange([place('head', 's'), open('head', 's')], 0, ring)).toEqual([open('head', 's')])
  expect(withoutChange([NEW_LINE, place('new', 's'), on('tie')], 0, ring)).toEqual([on('tie')])
  expect(withFreshLineIds(changedGrid(ring, [NEW_LINE]), [NEW_LINE, place('new', 's')])).toEqual([
    { ...NEW_LINE, id: 'new-1' },
    place('new-1', 's'),
  ])
})

test('any changes leave a sound grid, survive their table, and can each be removed', async () => {
  const ends = { head: 'sa', main: 'ab', tie: 'bc', old: 'ac', new: 'sb' }
  const step = fc
    .tuple(fc.constantFrom(...Object.entries(ends)), fc.nat(1), fc.constantFrom(...DEVICE_KINDS), fc.nat(4))
    .map(([[id, nodes], side, device, kind]): Change => {
      const at = nodes[side]
      const placed: Change = { type: 'set-device', asset: line(id), at, device, switchHours: 0.5 }
      return [placed, open(id, at), on(id), switchOff(line(id)), switchOff({ kind: 'node', id: at })][kind]
    })
  function applies(changes: Change[]) {
    try {
      return Boolean(changedGrid(ring, changes))
    } catch (error) {
      expect(String(error)).toMatch(/no device to open/)
      return false
    }
  }
  await fc.assert(
    fc.asyncProperty(fc.boolean(), fc.array(step, { maxLength: 10 }), async (isTie, steps) => {
      const changes: Change[] = [isTie ? { ...NEW_LINE, isTie } : NEW_LINE]
      for (const change of steps) if (applies([...changes, change])) changes.push(change)
      const grid = changedGrid(ring, changes)
      expect(isSoundGrid(grid) && isSoundGrid(withoutOutages(grid))).toBe(true)
      changes.forEach((_, at) => expect(applies(withoutChange(changes, at, ring))).toBe(true))
      const path = `${scratch()}/changes.csv`
      await writeTable(path, changeTable(changes), ring)
      expect(await readChanges(path, ring)).toEqual(changes)
    }),
    { ...SEEDED, numRuns: 60 },
  )
})

test('a table beside a project adds its devices to the project’s', async () => {
  const folder = scratch({ ...RING, 'more/spur.csv': 'from,to,device_to,status,switch_h\nb,d,fuse,open,2' })
  const project = `${folder}/more/ring.gridscope`
  expect(gridscope('export', folder, '--out', project).status).toBe(0)
  const grid = await readGrid([project, `${folder}/more/spur.csv`])
  expect(switchgear(grid)).toEqual([...switchgear(ring), 'none-fuse(open)'])
  expect([...grid.devices!.switchHours!]).toEqual([...ring.devices!.switchHours!, 2])
})
