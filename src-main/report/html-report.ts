import type { Grid } from '../grid/grid'
import { escaped } from '../results/markup'
import type { Result } from '../results/result'

export interface Section {
  study: string
  result: Result
  command: string
}

export async function htmlReport(grid: Grid, sections: Section[]): Promise<string> {
  const findings = sections.map(({ result }) => `<li>${escaped(result.headline)}</li>`)
  return `<!doctype html><meta charset="utf-8"><h1>${escaped(grid.name)}</h1><ul>${findings.join('')}</ul>`
}
