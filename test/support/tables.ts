import { readFileSync } from 'node:fs'
import Papa from 'papaparse'
import { expect } from 'vitest'
import { gridscope, scratch } from './cli'

/** Runs a command that must succeed, and gives its JSON, its warnings, and the rows of the table that it writes. */
export function answerOf(...args: string[]) {
  const out = `${scratch()}/out.csv`
  const { status, stderr, json } = gridscope(...args, '--json', '--out', out)
  expect(status, stderr).toBe(0)
  const options = { header: true, dynamicTyping: true, skipEmptyLines: true, comments: '#' }
  return {
    ...json(),
    stderr,
    rows: Papa.parse<Record<string, never>>(readFileSync(out, 'utf8'), options).data,
  }
}

/** The message of a command that must be refused as bad input. */
export function refusalOf(...args: string[]) {
  const { status, stderr } = gridscope(...args)
  expect(status, stderr).toBe(2)
  return stderr
}

export const polygons = (...features: [properties: object, ...rings: number[][][]][]) =>
  JSON.stringify({
    type: 'FeatureCollection',
    features: features.map(([properties, ...coordinates]) => ({
      type: 'Feature',
      properties,
      geometry: { type: 'Polygon', coordinates },
    })),
  })

export const box = (west: number, south: number, east: number, north: number) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
  [west, south],
]
