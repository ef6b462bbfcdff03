import { readOptions } from '../formats/read-options'
import type { Grid } from '../grid/grid'
import { onceFor } from '../grid/topology'
import { withFlags } from '../messages'
import { productVersion } from '../package-root'
import { reportOptions } from '../report/options'
import { rowCount, type Table } from '../results/table'
import { allSamples } from '../samples/catalogue'
import { allStudies } from '../studies/catalogue'
import { fieldsOf } from '../studies/parameters'
import { withoutFlags } from '../studies/wording'
import type { Catalogue, ResultInfo, TableInfo, WorkspaceState } from './protocol'
import type { StoredResult, Workspace } from './workspace'

export async function describeCatalogue(): Promise<Catalogue> {
  return {
    version: productVersion(),
    studies: (await allStudies()).map(
      ({ name, title, question, group, method, terms, parameters, inputsFill }) => ({
        ...{ name, title, question, group, method, terms },
        fields: fieldsOf(parameters),
        standsAlone: inputsFill !== undefined,
      }),
    ),
    readFields: fieldsOf(readOptions),
    reportFields: fieldsOf(reportOptions),
    samples: (await allSamples()).map(({ name, title, description }) => ({ name, title, description })),
  }
}

const lacksOf = onceFor(async (grid: Grid): Promise<Record<string, string>> => {
  const reasons = (await allStudies()).map((study) => [study.name, study.lacks?.(grid)])
  return Object.fromEntries(reasons.filter(([, reason]) => reason))
})

function describeTable(table: Table): TableInfo {
  const { id, title, rank, raw, drill } = table
  const columns = table.columns.map(({ key, title, kind }) => ({ key, title, numeric: kind === 'number' }))
  return { id, title, rank, raw, columns, rows: rowCount(table), drills: drill !== undefined }
}

export function describeResult(workspace: Workspace, stored: StoredResult): ResultInfo {
  const { id, study, values, command, seconds, warnings, result } = stored
  const { headline, notes, summary, noAnswer, charts, tables, layers, actions = [], derived } = result
  return {
    ...{ id, study, values, command, seconds, headline, notes, summary, noAnswer, charts, actions },
    warnings: warnings.map((message) => withFlags(workspace.files.withoutPrivatePaths(message))),
    stale: workspace.isStale(stored),
    tables: tables.map(describeTable),
    layers: layers.map(({ id, title, beside }) => ({ id, title, beside })),
    derived: derived?.name,
  }
}

export async function describeState(workspace: Workspace): Promise<WorkspaceState> {
  const { open, edits, files } = workspace
  const results = [...workspace.results.values()].map((stored) => describeResult(workspace, stored))
  const project = workspace.projects.info
  if (!open) return { results, project }
  const { grid, revision, opening } = open
  return {
    results,
    project,
    grid: {
      ...{ revision, opening, edits },
      name: grid.name,
      synthetic: grid.synthetic,
      schematic: open.geometry.schematic,
      nodes: grid.nodes.count,
      lines: grid.lines.count,
      findings: grid.findings.map((finding) => ({
        ...finding,
        message: withoutFlags(files.withoutPrivatePaths(finding.message)),
      })),
      hasFiles: open.inputs.length > 0,
      canUndo: open.history.length > 1,
      lacks: await lacksOf(open.edited),
    },
  }
}
