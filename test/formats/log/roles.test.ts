import { describe, expect, test } from 'vitest'
import { previewInputs } from '../../../src-main/formats/import/preview'
import { scratch } from '../../support/cli'
import { refusalOf } from '../../support/tables'
import { finding, read } from '../support'
import { logOf, minutes, readLogText } from './support'

const [OFF, ON] = ['2024-01-13 10:00', '2024-01-13 11:30']

/** Each role's header, for a table of one row. */
async function rolesOf(cells: Record<string, string | number>) {
  const text = `${Object.keys(cells).join()}\n${Object.values(cells).join()}\n`
  const { tables } = await previewInputs([scratch({ 'table.csv': text })], {})
  const [{ holds, header, roles }] = tables
  return {
    holds,
    ...Object.fromEntries(Object.entries(roles).map(([role, column]) => [role, header[column]])),
  }
}

describe('headers', () => {
  test.each([
    ['Outage Start', 'Outage End'],
    ['STARTTIME', 'ENDTIME'],
    ['dateOff', 'dateOn'],
    ['Time Out', 'Time In'],
    ['From', 'To'],
    ['Reported On', 'Power Restored At'],
    ['De-energized', 'Re-energized'],
    ['Incident Date', 'Cleared'],
    ['DatInícioInterrupção', 'DatFimInterrupção'],
    ['Fecha de inicio', 'Fecha de restablecimiento'],
    ['Début', 'Fin'],
    ['Störungsbeginn', 'Störungsende'],
  ])('%s and %s are a start and an end', async (start, end) =>
    expect(await rolesOf({ [end]: ON, [start]: OFF })).toEqual({ holds: 'log', start, end }),
  )

  test('a forecast, a crew’s times and a record’s history are no end', async () => {
    const others = { 'Estimated Restoration': ON, estDateOn: ON, crewEtr: ON, lastUpdated: ON }
    expect(await rolesOf({ dateOff: OFF, ...others, dateOn: ON })).toEqual({
      holds: 'log',
      start: 'dateOff',
      end: 'dateOn',
    })
    expect(await rolesOf({ dateOff: OFF, ...others })).toEqual({ holds: 'neither' })
  })

  test.each([
    ['customers', 'Customers Affected', { 'Customers Served': 900, 'Customer Minutes': 7 }],
    ['customers', 'Total Customers Impacted', { 'Residential Customers': 3 }],
    ['customers', 'NumUnidadeConsumidora', { IdeConjuntoUnidadeConsumidora: 1, NumConsumidorConjunto: 900 }],
    ['customers', 'custAffected', { 'Customer ID': 77 }],
    ['customers', 'Number of Customers', { 'Customer Number': 77 }],
    ['customers', 'Betroffene Kunden', {}],
    ['customers', 'CI', {}],
    ['customer_minutes', 'CMI', {}],
    ['customer_minutes', 'Customer Minutes Interrupted', {}],
    ['minutes', 'Duration (min)', { 'Response minutes': 5 }],
    ['feeder', 'Circuit ID', { 'Circuit kV': 12 }],
    ['line', 'line_id', { 'Line Type': 'OH' }],
    ['node', 'Bus', {}],
    ['lat', 'Outage Latitude', {}],
  ])('%s is %s', async (role, title, others) =>
    expect(await rolesOf({ start: OFF, end: ON, ...others, [title]: 4 })).toMatchObject({ [role]: title }),
  )

  test('names come before codes, and a name that says line is a line', async () => {
    const cells = {
      'Cause Code': 4,
      'Sub Cause': 'Oak',
      Cause: 'Tree',
      regionId: 7,
      Town: 'Ely',
      regionName: 'East',
    }
    expect(await rolesOf({ start: OFF, end: ON, ...cells, Name: 'Ash-Elm 230kV line' })).toMatchObject({
      cause: 'Cause',
      region: 'regionName',
      line: 'Name',
    })
    expect(await rolesOf({ start: OFF, end: ON, Name: 'Jo Bloggs' })).not.toHaveProperty('line')
  })

  test('the roles are reported, and a real choice gets a warning that the user’s word ends', async () => {
    const text = `start,end,Field Cause,Dispatcher Cause\n${OFF},${ON},,Wind\n`
    const grid = await readLogText(text)
    expect(finding(grid, 'log-roles')).toMatchObject({
      severity: 'note',
      message: expect.stringContaining('“Dispatcher Cause” as cause'),
    })
    expect(finding(grid, 'log-role-choice')?.message).toContain('--columns "cause=Field Cause"')
    expect(finding(await readLogText(text, { columns: ['cause=4'] }), 'log-role-choice')).toBeUndefined()
  })

  test('are found under a title with dates, over cells that look like headers', async () => {
    const text = `From,2024-01-01,to,2024-12-31\n\nStart Date,End Date,Customer Name,Status\n${OFF},${ON},North,Closed\n`
    expect(minutes(await logOf(text))).toEqual([90])
  })

  test('may be missing', async () => {
    const grid = await readLogText(`${OFF},${ON},Tree\n${OFF},${ON},Wind\n`)
    expect(minutes(grid.log!)).toEqual([90, 90])
    expect(finding(grid, 'no-header')?.message).toContain('--columns')
  })

  test('name a column whose first cells are all empty', async () => {
    const log = await logOf(
      `id,startTime,goneTime,lat,lon\n${`1,,${ON},,\n`.repeat(300)}2,${OFF},${ON},50,10\n`,
    )
    expect([log.count, log.leftOut.noStart, log.lat![0]]).toEqual([1, 300, 50])
  })
})

describe('dates and times apart', () => {
  test.each([
    ['Date,Time,Duration (min)', '2024-01-13,23:00,90'],
    ['Start Date,Start Time,End Date,End Time', '13/01/2024,11:00 PM,14/01/2024,12:30 AM'],
    ['Date,Time Off,Time On', '2024-01-13,23:00,00:30'],
    ['Date,Start,End', '2024-01-13 00:00:00,23:00,00:30'],
    ['Datum,Von,Bis', '13.01.2024,23:00,0:30'],
    ['Start,End Time', '2024-01-13 23:00,00:30'],
    ['Date,Time,Hours', '20240113,2300,1.5'],
    ['Date,Time,Duration', '45304,0.958333,1:30'],
    ['Date,Time,Duration (s)', '2024-01-13,1899-12-30 23:00,5400'],
  ])('%s', async (header, row) => {
    const { log, findings } = await readLogText(`${header}\n${row}\n`)
    expect([log?.start[0], minutes(log!), findings.length]).toEqual([Date.UTC(2024, 0, 13, 23), [90], 1])
  })

  test('can be named by the user', async () => {
    const columns = ['start_date=A', 'start_time=B', 'end_date=C', 'end_time=D']
    expect(minutes(await logOf('A,B,C,D\n2024-01-13,23:00,2024-01-15,23:00\n', { columns }))).toEqual([2880])
  })
})

describe('other tables are no logs', () => {
  test.each([
    ['lines', { start: 44197, end: 44198 }],
    ['lines', { start: 20240113, end: 20240114, length_km: 3 }],
    ['lines', { from: 'a', to: 'b', start_date: '1998-05-01', end_date: '2040-01-01' }],
    ['lines', { from: 'a', to: 'b', start: '1998-05-01 23:00', end: '2040-01-01 23:00' }],
    ['lines', { from: 'a', to: 'b', start: 12000.125, end: 44197.375 }],
    ['lines', { from: 'a', to: 'b', date: '2020-01-01', outage_duration_h: 4 }],
    ['lines', { start: 'a', end: 'b', commissioned: OFF, decommissioned: ON }],
    ['nodes', { id: 'a', lon: 1, lat: 2, customers: 9, start_date: '1998-05-01', end_date: '' }],
    ['nodes', { id: 'a', lon: 1, lat: 2, created_at: OFF, updated_at: ON }],
    ['neither', { time: OFF, hour: 6, lon: 1, lat: 2, wind_kt: 90 }],
    ['neither', { insulator: 'a', time: OFF, current_ma: 3 }],
    ['neither', { line: 'L1', date: OFF, repair_hours: 3 }],
  ])('%s: %j', async (holds, cells) => expect((await rolesOf(cells)).holds).toBe(holds))

  test('but outages may name their lines’ ends, or have ids and places', async () => {
    expect((await rolesOf({ from: 'a', to: 'b', start: OFF, end: ON })).holds).toBe('log')
    expect((await rolesOf({ id: 1, lon: 1, lat: 2, start: OFF, end: ON })).holds).toBe('log')
  })

  test('roles for a log leave a table of lines with the same headers alone, and the other way round', async () => {
    const files = { 'lines.csv': 'Start,End,Why\na,b,x\n', 'log.csv': `Start,End,Why\n${OFF},${ON},Tree\n` }
    for (const columns of [
      ['start=Start', 'end=End', 'cause=Why'],
      ['from=Start', 'to=End'],
    ]) {
      const { lines, log } = await read(files, { columns })
      expect([lines.count, lines.attributes[0].name, log?.count]).toEqual([1, 'Why', 1])
    }
  })
})

describe('a log that is not recognised', () => {
  const REMEDY = '--columns start=COLUMN,end=COLUMN'

  test('is told how to name its times', async () => {
    const text = `T1,T2\n${OFF},${ON}\n`
    await expect(logOf(text)).rejects.toThrow(REMEDY)
    await expect(logOf(text, { columns: ['start=T1'] })).rejects.toThrow(
      'no column for the end or the duration',
    )
    expect(minutes(await logOf(text, { columns: ['start=T1', 'end=T2'] }))).toEqual([90])
  })

  test('also where it passes for nodes, or has no times at all', async () => {
    const grid = await readLogText(`id,lon,lat,T1,T2\n1,10,50,${OFF},${ON}\n`)
    expect(finding(grid, 'maybe-log')?.message).toContain(REMEDY)
    expect(refusalOf('outages', scratch({ 'log.csv': 'What,Much\nnoon,3\n' }))).toContain(REMEDY)
  })
})
