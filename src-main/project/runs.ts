import { InputError } from '../errors'
import { sameChanges } from '../grid/changes/changes'
import { listed } from '../results/sentences/phrases'
import type { Project } from './project'
import { activeScenario } from './scenarios'

/** Each study's latest run on the active scenario as it stands. */
export function currentRuns({ runs, history }: Project): Project['runs'] {
  const { changes } = activeScenario(history)
  const fitting = runs.filter(({ scenario }) => sameChanges(scenario.changes, changes))
  return fitting.filter((run) => run === fitting.findLast(({ study }) => study === run.study))
}

/** The runs with these numbers or names. The word `all` stands for every run. */
export function runsNamed({ runs }: Project, wanted: string[]): Project['runs'] {
  const found = wanted.flatMap((word) => {
    const run = runs.find(({ name }) => name === word) ?? runs.find(({ number }) => String(number) === word)
    if (run) return [run]
    if (word === 'all') return runs
    const known = runs.map(
      ({ number, name, study, scenario }) => `${number} (${name ?? `${study}, ${scenario.name}`})`,
    )
    const remedy = known.length > 0 ? `It has ${listed(known, 30)}.` : 'It has none.'
    throw new InputError(`The project has no run “${word}”.`, remedy, { code: 'unknown-id' })
  })
  return [...new Set(found)]
}
