import { onceFor } from '../engine/once'
import { readOptions } from '../formats/import/read-options'
import { positionsOff } from '../grid/changes/changed-grid'
import { sameChanges } from '../grid/changes/changes'
import { isLogAlone, type Grid } from '../grid/grid'
import { isPlacesAlone } from '../grid/supply/places'
import { productVersion } from '../package-root'
import { findScenario, isOutdated, scenariosOf } from '../project/scenarios'
import { reportOptions } from '../report/options'
import { isEmptyBox } from '../results/map/mercator'
import { changeInWords, changesInBrief } from '../results/sentences/changes'
import { allSamples } from '../samples/catalogue'
import { allStudies, LEADING_STUDIES, loadStudy, LOG_STUDY } from '../studies/catalogue'
import { withoutFlags } from '../studies/option-labels'
import { fieldsOf, type Values } from '../studies/parameters'
import { lackOf, LOG_IS_NO_GRID } from '../studies/study'
import { describeLog } from './describe-log'
import type { Catalogue, GridInfo, ResultInfo, RunInfo, ScenarioInfo, WorkspaceState } from './protocol'
import type { KeptRun } from './runs/kept-runs'
import type { OpenGrid, Workspace } from './workspace'

const CHANGES_LISTED = 200
const NEEDS_GRID =
  'This study needs a grid, and only an outage log is open. Open the grid, and then drop the log on it.'

export async function describeCatalogue({ dialogs }: Workspace): Promise<Catalogue> {
  return {
    version: productVersion(),
    studies: (await allStudies()).map(
      ({ name, title, question, group, method, terms, parameters, inputsFill }) => ({
        name,
        title,
        question,
        group,
        method,
        terms,
        fields: fieldsOf(parameters),
        standsAlone: inputsFill !== undefined,
      }),
    ),
    leadingStudies: LEADING_STUDIES,
    logStudy: LOG_STUDY,
    readFields: fieldsOf(readOptions),
    reportFields: fieldsOf(reportOptions),
    samples: (await allSamples()).map(({ name, title, description }) => ({ name, title, description })),
    nativeDialogs: dialogs !== undefined,
  }
}

/** For each study, why it cannot run on this grid, or else what its form starts from. */
const studyReadinessOf = onceFor(async (grid: Grid): Promise<Pick<GridInfo, 'lacks' | 'suggested'>> => {
  const lacks: GridInfo['lacks'] = {}
  const suggested: GridInfo['suggested'] = {}
  for (const study of await allStudies()) {
    const reason = lackOf(study, grid)
    if (reason) lacks[study.name] = reason === LOG_IS_NO_GRID ? NEEDS_GRID : reason
    else suggested[study.name] = (study.suggested?.(grid) ?? {}) as Values
  }
  return { lacks, suggested }
})

export function describeRun({ history }: Workspace, run: KeptRun): RunInfo {
  const { id, number, name, study, seed, values, scenario, outline } = run
  const current = findScenario(history, scenario.id)
  return {
    id,
    number,
    name,
    study,
    seed,
    values,
    subject: outline.subject,
    headline: outline.headline,
    observed: outline.observed,
    scenario: { id: scenario.id, name: (current ?? scenario).name, deleted: !current },
    outdated: isOutdated(history, scenario),
  }
}

export async function describeResult(workspace: Workspace, run: KeptRun): Promise<ResultInfo> {
  const { command, seconds, outline, scenario } = run
  const study = outline.warnings.length > 0 ? await loadStudy(run.study) : undefined
  return {
    ...outline,
    ...describeRun(workspace, run),
    command,
    seconds,
    warnings: outline.warnings.map((message) => withoutFlags(message, study)),
    stale: !sameChanges(scenario.changes, workspace.scenario.changes),
  }
}

const describeScenarios = ({ history }: Workspace): ScenarioInfo[] =>
  scenariosOf(history).map(({ id, name, changes }) => ({
    id,
    name,
    changeCount: changes.length,
    brief: changesInBrief(changes),
  }))

async function describeGrid(workspace: Workspace, open: OpenGrid): Promise<GridInfo> {
  const { history, scenario, files } = workspace
  const { grid, edited, revision, opening } = open
  const off = (kind: 'node' | 'line'): number[] =>
    positionsOff(edited, scenario.changes, kind).sort((a, b) => a - b)
  return {
    revision,
    opening,
    name: grid.name,
    synthetic: grid.synthetic,
    credit: grid.credit,
    estimated: grid.estimated,
    schematic: open.geometry.schematic,
    electrical: grid.electrical !== undefined,
    hasLoad: grid.demand !== undefined,
    hasSources: Boolean(grid.sources?.count),
    nodeColumns: grid.nodes.attributes.flatMap(({ name, values }) => ('offsets' in values ? [] : name)),
    hasDevices: edited.devices !== undefined,
    log: grid.log && describeLog(grid.log),
    isLogAlone: isLogAlone(grid),
    isPlacesAlone: isPlacesAlone(grid),
    hasMap: !isEmptyBox(open.geometry.box),
    nodes: grid.nodes.count,
    lines: grid.lines.count,
    newLines: scenario.changes
      .flatMap((change) => (change.type === 'add-line' ? [change.id, change.from, change.to] : []))
      .join(),
    findings: files
      .gridWithoutPrivatePaths(edited)
      .findings.map((finding) => ({ ...finding, message: withoutFlags(finding.message) })),
    health: grid.health && {
      ...grid.health,
      sentence: withoutFlags(files.withoutPrivatePaths(grid.health.sentence)),
    },
    hasFiles: open.inputs.length > 0,
    edits: { nodes: off('node'), lines: off('line') },
    scenarios: describeScenarios(workspace),
    scenario: scenario.id,
    changes: scenario.changes.slice(0, CHANGES_LISTED).map((change) => changeInWords(edited, change)),
    canUndo: history.position > 0,
    canRedo: history.position < history.states.length - 1,
    ...(await studyReadinessOf(edited)),
  }
}

export async function describeState(workspace: Workspace): Promise<WorkspaceState> {
  const { open, runs, scenario, projects } = workspace
  const latest = runs.latestOfEachStudy(scenario.changes)
  // Read before waiting, since another request may change the workspace meanwhile.
  const described = { runs: runs.all.map((run) => describeRun(workspace, run)), project: projects.info }
  const [grid, ...results] = await Promise.all([
    open && describeGrid(workspace, open),
    ...latest.map((run) => describeResult(workspace, run)),
  ])
  return { ...described, grid, results }
}
