import { cellToLatLng, gridDisk, latLngToCell } from 'h3-js'

const DAY_MS = 86_400_000
const MIDDLE = latLngToCell(38.04, -84.5, 7)
const CELLS = gridDisk(MIDDLE, 4)

export const TOWN_CAUSES = ['Wildlife', 'Trees, limbs', 'Planned']

/** The cell in the middle of the town, and so of its map. */
export const MIDDLE_CELL = MIDDLE

/**
 * A synthetic log of a town in 2022 and 2023, with none in September 2022. Each day has one outage in each of two cells,
 * and a storm on 10 March 2023 has three in every cell. `rows` lets a test count for itself.
 */
export function townLog({ hasPlaces = true } = {}) {
  const rows: { start: number; minutes: number; customers: number; cause: string; cell: string }[] = []
  for (let day = 0; day < 730; day++) {
    const start = Date.UTC(2022, 0, 1, 9) + day * DAY_MS
    if (new Date(start).toISOString().startsWith('2022-09')) continue
    const usual = { start, minutes: 30 + ((day * 7) % 50), cause: TOWN_CAUSES[day % 3] }
    rows.push({ ...usual, customers: 40, cell: MIDDLE })
    rows.push({ ...usual, customers: 10 + (day % 13), cell: CELLS[day % CELLS.length] })
  }
  for (let fault = 0; fault < 3 * CELLS.length; fault++) {
    const start = Date.UTC(2023, 2, 10, 14, fault)
    const cell = CELLS[fault % CELLS.length]
    rows.push({ start, minutes: 200 + 5 * fault, customers: 100, cause: TOWN_CAUSES[1], cell })
  }
  const lines = rows.map(({ start, minutes, customers, cause, cell }) => {
    const time = new Date(start).toISOString().slice(0, 16)
    return [time, minutes, customers, `"${cause}"`, ...(hasPlaces ? cellToLatLng(cell) : [])].join()
  })
  const header = `Outage Start,Duration (min),Customers Affected,Cause${hasPlaces ? ',Latitude,Longitude' : ''}`
  return { rows, csv: [header, ...lines, ''].join('\n') }
}
