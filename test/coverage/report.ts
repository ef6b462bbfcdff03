import { relative, sep } from 'node:path'
import istanbul, { type CoverageMap, type CoverageSummary } from 'istanbul-lib-coverage'
import { createContext } from 'istanbul-lib-report'
import { create } from 'istanbul-reports'

function layerOf(path: string) {
  const [root, folder, ...rest] = relative('.', path).split(sep)
  return root === 'src-main' && rest.length > 0 ? folder : root
}

/** Prints the percentage of each layer that ran. */
export function printLayers(coverage: CoverageMap) {
  const layers = new Map<string, CoverageSummary>()
  for (const path of coverage.files().sort()) {
    const summary = layers.get(layerOf(path)) ?? istanbul.createCoverageSummary()
    summary.merge(coverage.fileCoverageFor(path).toSummary())
    layers.set(layerOf(path), summary)
  }
  layers.set('all', coverage.getCoverageSummary())
  const rows = Array.from(layers, ([layer, { statements, branches, functions }]) => [
    layer,
    { statements: statements.pct, branches: branches.pct, functions: functions.pct },
  ])
  console.table(Object.fromEntries(rows))
}

export function writeHtml(coverageMap: CoverageMap, dir: string) {
  const context = createContext({ dir, coverageMap })
  create('html').execute(context)
  create('json').execute(context)
}
