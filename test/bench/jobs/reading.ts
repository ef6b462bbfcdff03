import { existsSync, writeFileSync } from 'node:fs'
import { gridscope, sample, WORK, type Job } from '../harness'

/**
 * Synthetic GeoJSON of about `count` lines: trunks that run east, in sections that stop 5 m short of each other, and
 * taps that run north from the middle of each section to within 5 m of the next trunk.
 */
function drawnLines(count: number) {
  const path = `${WORK}/drawn-${count}.geojsonl`
  if (existsSync(path)) return path
  const side = Math.round(Math.sqrt(count / 2))
  const line = (...points: number[][]) => {
    const coordinates = points.map(([x, y]) => [x, y].map((step) => Number((10 + step / 200).toFixed(7))))
    return `${JSON.stringify({ type: 'Feature', properties: { kv: 20 }, geometry: { type: 'LineString', coordinates } })}\n`
  }
  const rows = Array.from({ length: side }, (_, y) =>
    Array.from({ length: side }, (_, x) => {
      const tap = x + 0.3 + 0.4 * (y % 2)
      return (
        line([x, y], [x + 0.5, y], [x + 0.99, y]) + line([tap, y], [tap + 0.05, y + 0.5], [tap, y + 0.99])
      )
    }).join(''),
  )
  writeFileSync(path, rows.join(''))
  return path
}

const jobs: Job[] = [
  {
    name: 'reading-scale',
    title: 'Reading a grid, against one ten times as large',
    target: 'about 10 times',
    prepare() {
      const small = sample('national')
      const large = sample('national', 10 * gridscope('info', small).answer.nodes)
      return {
        input: 'national',
        ours: () => gridscope('info', small),
        peers: { 'ten times the nodes': () => gridscope('info', large) },
      }
    },
  },
  {
    name: 'reading-drawn',
    title: 'Joining 100,000 drawn lines, against a million',
    target: 'about 10 times, and under 30 s',
    prepare() {
      const small = drawnLines(100_000)
      const large = drawnLines(1_000_000)
      return {
        input: 'synthetic trunks and taps',
        ours: () => gridscope('info', small, '--snap', '10'),
        peers: { 'a million lines': () => gridscope('info', large, '--snap', '10') },
        agree(ours, peer) {
          if (ours.components + peer.components !== 2) throw new Error('The lines were not all joined.')
        },
      }
    },
  },
]

export default jobs
