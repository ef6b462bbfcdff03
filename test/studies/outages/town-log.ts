export interface Outage {
  start: string
  minutes: number
  customers: number
  cause: string
  substation: string
  feeder: string
  lon: number
  lat: number
}

export const STORM_DAY = '2022-02-17'
const CAUSES = ['Tree', 'Cable', 'Planned work', 'Wind, heavy']

/** Two years of three outages a day. A fifth of them lie at 9.9° E, 51° N, and there is one storm. */
export function townOutages(): Outage[] {
  let state = 7
  const random = () => {
    state = (state * 48_271) % 2_147_483_647
    return state / 2_147_483_647
  }
  const outageOn = (day: number, minutes: number): Outage => {
    const isAtBadPlace = random() < 0.2
    const lon = isAtBadPlace ? 9.9 : Number((9.8 + 0.4 * random()).toFixed(4))
    return {
      start: new Date(Date.UTC(2021, 0, 1 + day, 8, Math.floor(240 * random())))
        .toISOString()
        .slice(0, 16)
        .replace('T', ' '),
      minutes,
      customers: 10 + Math.floor(50 * random()),
      cause: CAUSES[Math.floor(4 * random())],
      substation: lon < 10 ? 'Mill' : 'Quarry',
      feeder: isAtBadPlace ? 'Spur1' : `Spur${1 + Math.floor(3 * random())}`,
      lon,
      lat: isAtBadPlace ? 51 : Number((50.9 + 0.2 * random()).toFixed(4)),
    }
  }
  const ordinary = Array.from({ length: 3 * 730 }, (_, at) =>
    outageOn(Math.floor(at / 3), at % 30 === 1 ? 3 : 60 + Math.floor(60 * random())),
  )
  return [...ordinary, ...Array.from({ length: 60 }, (_, at) => outageOn(412, 1000 + 10 * at))]
}

export const csvOfOutages = (outages: Outage[]) =>
  [
    Object.keys(outages[0]),
    ...outages.map((row) => Object.values(row).map((cell) => JSON.stringify(cell))),
  ].join('\n')
