import {
  appendFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'
import { gridscope, peer, WORK, type Contest, type Job } from '../harness'

export const KENTUCKY_ROWS = 269_000
const HEADER = 'id,startTime,goneTime,custAffected,customerMinutes,cause,latitude,longitude'
const ZONE = 'America/New_York'
const SERVED = '1000000'
const [FIRST_START, YEARS_MS] = [Date.UTC(2020, 0, 1, 5), 6 * 365 * 86_400_000]
const CAUSES = [
  'Working to determine cause',
  'Trees or limbs in lines',
  'Damaged equipment',
  'Wildlife in equipment',
  'Planned outage for system upgrades',
  'Weather',
]

/** A synthetic log with the columns of Kentucky's: six years in UTC, with storms, and places that gather round towns. */
export function syntheticLog(rows: number) {
  const path = `${WORK}/outages-${rows}.csv`
  if (existsSync(path)) return path
  let state = 1
  const chance = () => {
    state = (state * 48271) % 2147483647
    return state / 2147483647
  }
  const towns = Array.from({ length: 150 }, () => [-89 + 6.5 * chance(), 36.6 + 2.2 * chance()])
  const storms = Array.from({ length: 40 }, () => YEARS_MS * chance())
  const starts = Float64Array.from({ length: rows }, () =>
    chance() < 0.3 ? storms[Math.floor(40 * chance() ** 2)] + 86_400_000 * chance() : YEARS_MS * chance(),
  ).sort()
  const time = (ms: number, length: number) => `${new Date(FIRST_START + ms).toISOString().slice(0, length)}Z`
  const rowAt = (start: number, id: number) => {
    const minutes = 20 + 90 * chance() ** -0.5 * chance()
    const customers = chance() < 0.69 ? 4 : Math.min(5000, Math.floor(5 * chance() ** -1.2))
    const town = towns[Math.floor(towns.length * chance() ** 3)]
    const [lon, lat] = town.map((centre) => (centre + 0.07 * (chance() - chance()) * chance()).toFixed(3))
    const cause = CAUSES[Math.floor(CAUSES.length * chance() ** 2)]
    const times = `${time(start, 19)},${time(start + 60_000 * minutes, 16)}`
    return `${id},${times},${customers},${Math.round(0.9 * customers * minutes)},${cause},${lat},${lon}\n`
  }
  writeFileSync(`${path}.part`, `${HEADER}\n`)
  for (let first = 0; first < rows; first += 100_000) {
    const some = Array.from(starts.subarray(first, first + 100_000), (start, at) => rowAt(start, first + at))
    appendFileSync(`${path}.part`, some.join(''))
  }
  renameSync(`${path}.part`, path)
  return path
}

/** The files with Kentucky's columns that the user names, alone or by their folder. */
function givenFiles(path?: string) {
  if (!path) return undefined
  const all = statSync(path).isDirectory() ? readdirSync(path).map((name) => join(path, name)) : [path]
  const logs = all.filter((file) => {
    if (!/\.csv(\.gz)?$/.test(file)) return false
    const bytes = readFileSync(file)
    return (file.endsWith('.gz') ? gunzipSync(bytes) : bytes).subarray(0, 200).includes(HEADER)
  })
  return logs.length > 0 ? logs : undefined
}

const outages = (files: string[]) => gridscope('outages', ...files, '--timezone', ZONE, '--customers', SERVED)

/** Every number of the peer's answer must be in ours, at the same place. */
const agree: NonNullable<Contest['agree']> = (ours, theirs) => {
  if (typeof theirs === 'object' && theirs !== null) for (const key in theirs) agree(ours?.[key], theirs[key])
  else if (ours !== theirs && !(Math.abs(ours / theirs - 1) < 1e-6))
    throw new Error(`The answers differ: ${ours} against ${theirs}.`)
}

const jobs: Job[] = [
  {
    name: 'outages-pandas',
    title: '`outages`, from file to answer',
    target: 'no slower than pandas with h3',
    prepare(grid) {
      const given = givenFiles(grid)
      const files = given ?? [syntheticLog(KENTUCKY_ROWS)]
      return {
        input: given ? 'the given log' : 'a synthetic log of 269,000 rows',
        ours: () => outages(files),
        peers: { 'pandas with h3': () => peer('outages.py', ZONE, SERVED, ...files) },
        agree,
        remark: ({ interruptions }) => `${interruptions} interruptions`,
      }
    },
  },
  {
    name: 'outages-scale',
    title: '`outages` on a million rows, against ten million',
    target: 'at most 12 times, in under 2 GB',
    prepare() {
      const [small, large] = [1_000_000, 10_000_000].map(syntheticLog)
      return {
        input: 'synthetic logs',
        ours: () => outages([small]),
        peers: { 'ten million rows': () => outages([large]) },
      }
    },
  },
]

export default jobs
