// Between a project in memory and the sections that store it: its index, its grid, and the output of each run.
import { changedGrid } from '../grid/changes/changed-grid'
import type { Change } from '../grid/changes/changes'
import { withDevices } from '../grid/feeders/device-columns'
import type { Grid } from '../grid/grid'
import type { Result } from '../results/result'
import type { Deferred, Project, RunOutput, Settings } from './project'
import { scenariosOf, type KeptScenario } from './scenarios'
import { gridSection, indexSection, outputSection, type IndexSection } from './schema'
import { isSoundGrid } from './soundness'

type StoredScenario = IndexSection['runs'][number]['scenario']

/** Numbers things by identity, in the order first seen. */
class Numbering<T> {
  private readonly numbers = new Map<T, number>()

  get all(): T[] {
    return [...this.numbers.keys()]
  }

  numberOf(item: T): number {
    if (!this.numbers.has(item)) this.numbers.set(item, this.numbers.size)
    return this.numbers.get(item) as number
  }
}

export function indexOf({ id, grid, history, runs, settings, view, attachments }: Project): IndexSection {
  const changes = new Numbering<Change>()
  const lists = new Numbering<Change[]>()
  const stored = ({ id, name, changes }: KeptScenario): StoredScenario => ({
    id,
    name,
    changes: lists.numberOf(changes),
  })
  const states = history.states.map(({ scenarios, active }) => ({ scenarios: scenarios.map(stored), active }))
  const storedRuns = runs.map(({ number, name, study, values, seed, scenario, command, seconds }) => ({
    number,
    name,
    study,
    values,
    seed,
    command,
    seconds,
    scenario: stored(scenario),
  }))
  const changeLists = lists.all.map((list) => Int32Array.from(list, (change) => changes.numberOf(change)))
  return {
    id,
    settings,
    view,
    attachments,
    hasGrid: grid !== undefined,
    changeLists,
    changes: changes.all,
    history: { states, position: history.position, lastId: history.lastId },
    runs: storedRuns,
  }
}

function itemAt<T>(list: T[], position: number): T {
  const item = list[position]
  if (item === undefined) throw new RangeError('The index refers to something that is not there.')
  return item
}

export function gridOfSection(section: unknown): Grid {
  const grid: Grid = gridSection.parse(section)
  if (!isSoundGrid(grid)) throw new RangeError('The grid’s columns do not agree.')
  return withDevices(grid)
}

export function outputFrom(section: unknown): RunOutput {
  const { result, warnings, ownGrid } = outputSection.parse(section)
  // The schema leaves the kinds of column, mark and scale open, as they grow in number.
  return { result: result as unknown as Result, warnings, ownGrid: ownGrid && gridOfSection(ownGrid) }
}

/** Throws if the sections are not shaped like a project. `outputOf` takes a run's position. */
export function projectFrom(
  stored: unknown,
  gridOf: Deferred<Grid>,
  outputOf: (run: number) => RunOutput,
): Project {
  const index = indexSection.parse(stored)
  const lists = index.changeLists.map((list) => Array.from(list, (at): Change => itemAt(index.changes, at)))
  const scenario = ({ id, name, changes }: StoredScenario): KeptScenario => ({
    id,
    name,
    changes: itemAt(lists, changes),
  })
  const states = index.history.states.map(({ scenarios, active }) => ({
    scenarios: scenarios.map(scenario),
    active,
  }))
  if (index.history.position >= states.length) throw new RangeError('The history lacks its present state.')
  const history = { ...index.history, states }
  const grid = index.hasGrid ? gridOf() : undefined
  // Applying a scenario throws if it names something that the grid lacks.
  if (grid) for (const { changes } of scenariosOf(history)) changedGrid(grid, changes)
  return {
    id: index.id,
    grid,
    history,
    runs: index.runs.map((run, position) => ({
      ...run,
      values: run.values as Settings,
      scenario: scenario(run.scenario),
      output: () => outputOf(position),
    })),
    settings: index.settings as Project['settings'],
    view: index.view as Settings,
    attachments: index.attachments,
  }
}
