// A bundle and the unit tests compile a file differently. They agree on where its parts start, but not on where they end.
import type { CoverageMap, FileCoverageData, Range } from 'istanbul-lib-coverage'

const startOf = ({ start }: Range) => `${start.line}:${start.column}`

/** The key under which each statement, function and branch is counted, with the place that identifies it. */
const placesIn = ({ statementMap, fnMap, branchMap }: FileCoverageData) => ({
  s: Object.entries(statementMap).map(([key, range]) => [key, startOf(range)] as const),
  f: Object.entries(fnMap).map(([key, { loc }]) => [key, startOf(loc)] as const),
  b: Object.entries(branchMap).map(([key, { type, loc }]) => [key, `${type} ${startOf(loc)}`] as const),
})

/** Adds a bundle's counts for one file to those that the coverage already holds. */
export function addHits(coverage: CoverageMap, added: FileCoverageData) {
  if (!coverage.files().includes(added.path)) return coverage.addFileCoverage(added)
  const { data: known } = coverage.fileCoverageFor(added.path)
  const knownPlaces = placesIn(known)
  const addedPlaces = placesIn(added)
  for (const kind of ['s', 'f', 'b'] as const) {
    const addedKeyAt = new Map(addedPlaces[kind].map(([key, place]) => [place, key]))
    for (const [key, place] of knownPlaces[kind]) {
      const addedKey = addedKeyAt.get(place)
      if (addedKey === undefined) continue
      if (kind === 'b') known.b[key] = known.b[key].map((hits, arm) => hits + (added.b[addedKey][arm] ?? 0))
      else known[kind][key] += added[kind][addedKey]
    }
  }
}
