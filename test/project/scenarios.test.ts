import { expect, test } from 'vitest'
import {
  activeScenario,
  AS_READ,
  NO_SCENARIOS,
  scenarioNamed,
  scenariosOf,
  withName,
  withNewScenario,
  withoutScenario,
  withUndoOrRedo,
} from '../../src-main/project/scenarios'

const two = withNewScenario(withNewScenario(NO_SCENARIOS, [], 'Ring'), [], 'ring')

test('a name that is taken gets a number, and an unknown one is answered with those that exist', () => {
  expect(scenariosOf(withName(two, 1, 'As read')).map(({ name }) => name)).toEqual([
    'As read',
    'As read (2)',
    'ring (2)',
  ])
  expect(() => scenarioNamed(two, 'Star')).toThrow(/no scenario “Star”.*“As read”, “Ring” and “ring \(2\)”/)
})

test('deleting the active scenario returns to the grid as read, and can be undone', () => {
  const deleted = withoutScenario(two, 2)
  expect(activeScenario(deleted)).toBe(AS_READ)
  expect(activeScenario(withUndoOrRedo(deleted, -1)).id).toBe(2)
  expect(withUndoOrRedo(deleted, 1)).toBe(deleted)
})
