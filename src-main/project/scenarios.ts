// A project's scenarios, with their history for undo and redo. Nothing here is changed in place.
import { InputError } from '../errors'
import { sameChanges, type Change, type Scenario } from '../grid/changes/changes'
import { listed } from '../results/sentences/phrases'

export interface KeptScenario extends Scenario {
  id: number
}

export interface ScenarioState {
  scenarios: KeptScenario[]
  /** The id of the scenario that studies run on. */
  active: number
}

export interface ScenarioHistory {
  states: ScenarioState[]
  /** The present state; those after it can be redone. */
  position: number
  /** An id is never used again, since runs may outlive their scenario. */
  lastId: number
}

/** The grid with no changes. Every project has it, and it cannot be edited. */
export const AS_READ: KeptScenario = { id: 0, name: 'As read', changes: [] }

export const NO_SCENARIOS: ScenarioHistory = {
  states: [{ scenarios: [], active: AS_READ.id }],
  position: 0,
  lastId: AS_READ.id,
}

export const scenariosOf = ({ states, position }: ScenarioHistory): KeptScenario[] => [
  AS_READ,
  ...states[position].scenarios,
]

export const findScenario = (history: ScenarioHistory, id: number): KeptScenario | undefined =>
  scenariosOf(history).find((scenario) => scenario.id === id)

export const activeScenario = (history: ScenarioHistory): KeptScenario =>
  findScenario(history, history.states[history.position].active) ?? AS_READ

export function scenarioNamed(history: ScenarioHistory, name: string): KeptScenario {
  const all = scenariosOf(history)
  const found = all.find((scenario) => scenario.name.toLowerCase() === name.trim().toLowerCase())
  if (found) return found
  throw new InputError(
    `The project has no scenario “${name}”.`,
    `It has ${listed(all.map((scenario) => `“${scenario.name}”`))}.`,
    { code: 'unknown-id' },
  )
}

/** Whether a run's scenario has been edited since. Deleting the scenario does not count, as the run keeps its changes. */
export function isOutdated(history: ScenarioHistory, ranWith: KeptScenario): boolean {
  const now = findScenario(history, ranWith.id)
  return now !== undefined && !sameChanges(now.changes, ranWith.changes)
}

function withState(history: ScenarioHistory, state: ScenarioState): ScenarioHistory {
  const states = [...history.states.slice(0, history.position + 1), state]
  return { ...history, states, position: states.length - 1 }
}

function unusedName(history: ScenarioHistory, wanted: string, except?: number): string {
  const others = scenariosOf(history).filter(({ id }) => id !== except)
  const isTaken = (name: string): boolean =>
    others.some((other) => other.name.toLowerCase() === name.toLowerCase())
  let name = wanted
  for (let number = 2; isTaken(name); number++) name = `${wanted} (${number})`
  return name
}

/** Choosing a scenario adds no step to the history, so it cannot be undone. */
export const withActive = (history: ScenarioHistory, active: number): ScenarioHistory => ({
  ...history,
  states: history.states.with(history.position, { ...history.states[history.position], active }),
})

export function withNewScenario(history: ScenarioHistory, changes: Change[], name?: string): ScenarioHistory {
  const id = history.lastId + 1
  const scenario = { id, name: unusedName(history, name?.trim() || `Scenario ${id}`), changes }
  const scenarios = [...history.states[history.position].scenarios, scenario]
  return { ...withState(history, { scenarios, active: id }), lastId: id }
}

function withEdited(history: ScenarioHistory, id: number, edit: Partial<Scenario>): ScenarioHistory {
  const { scenarios, active } = history.states[history.position]
  return withState(history, {
    active,
    scenarios: scenarios.map((scenario) => (scenario.id === id ? { ...scenario, ...edit } : scenario)),
  })
}

/** Gives the active scenario these changes. On the grid as read, they start a scenario. */
export function withChanges(history: ScenarioHistory, changes: Change[]): ScenarioHistory {
  const { id } = activeScenario(history)
  return id === AS_READ.id ? withNewScenario(history, changes) : withEdited(history, id, { changes })
}

export const withName = (history: ScenarioHistory, id: number, name: string): ScenarioHistory =>
  withEdited(history, id, { name: unusedName(history, name, id) })

export function withoutScenario(history: ScenarioHistory, id: number): ScenarioHistory {
  const { scenarios, active } = history.states[history.position]
  return withState(history, {
    scenarios: scenarios.filter((scenario) => scenario.id !== id),
    active: active === id ? AS_READ.id : active,
  })
}

/** −1 undoes a step and 1 redoes one, if there is one. */
export const withUndoOrRedo = (history: ScenarioHistory, step: 1 | -1): ScenarioHistory =>
  history.states[history.position + step] ? { ...history, position: history.position + step } : history
