// PSS/E's contingency description files (.con).
import { InputError, type Location } from '../../errors'
import { findAsset, requireAsset } from '../../grid/changes/assets'
import { switchOff, type Change, type Scenario } from '../../grid/changes/changes'
import { branchesJoining, changesOf, wholeUnit } from '../../grid/changes/outages'
import type { Grid } from '../../grid/grid'
import { option, phrase } from '../../messages'

const WORD = /'([^']*)'|"([^"]*)"|(\/.*)|([^\s,'"/]+)/g
const COMMENT = /^\s*(COM\b|[#!/*@])/i

function wordsOf(line: string): string[] {
  if (COMMENT.test(line)) return []
  return [...line.matchAll(WORD)].flatMap(([, single, double, comment, bare]) =>
    comment ? [] : [(single ?? double ?? bare).trim()],
  )
}

export const isContingencyText = (head: string): boolean =>
  /^[ \t]*CONTINGENCY[ \t]+\S/im.test(head) && /^[ \t]*END\b/im.test(head)

/** A pattern for a statement's words, which are joined by line feeds. `#` stands for any one word. */
const statement = (pattern: string): RegExp =>
  new RegExp(`^${pattern.replaceAll('#', '(.*)').replaceAll(' ', '\n')}$`, 'i')

const OPEN = '(?:OPEN|TRIP|DISCONNECT|REMOVE)'
const BUS = '(?:BUS )?#'
const CIRCUIT = '(?: (?:CIRCUIT|CKT) #)?'

type Action = (grid: Grid, words: (string | undefined)[], where: Location) => Change[]

function branchAt(grid: Grid, words: (string | undefined)[], where: Location): number {
  const buses = words.slice(0, 3).filter((id) => id !== undefined)
  const circuit = words[3] || '1'
  for (const id of buses) requireAsset(grid, { kind: 'node', id }, where)
  const [branch] = branchesJoining(grid, buses, circuit)
  if (branch !== undefined) return branch
  throw new InputError(
    `The case has no circuit “${circuit}” between buses ${buses.join(', ')}.`,
    'Correct the buses or the circuit.',
    { ...where, code: 'unknown-id' },
  )
}

/** Removes the machine or load with this id at a bus, or all of them there if no id is given. */
const equipmentAt =
  (kind: 'source' | 'load'): Action =>
  (grid, [id, bus = ''], where) => {
    const node = requireAsset(grid, { kind: 'node', id: bus }, where)
    const buses = (kind === 'source' ? grid.sources : grid.demand)?.node ?? []
    const there = [...buses.keys()].filter((item) => buses[item] === node)
    const named = [id, id?.toUpperCase()].map((spelled) => findAsset(grid, { kind, id: `${bus}-${spelled}` }))
    const items = id === undefined ? there : there.filter((item) => named.includes(item))
    if (items.length > 0) return changesOf(grid, kind === 'source' ? { generators: items } : { loads: items })
    throw new InputError(
      `Bus ${bus} has no ${kind === 'source' ? 'machine' : 'load'}${id === undefined ? '' : ` “${id}”`}.`,
      'Correct the bus or the id.',
      { ...where, code: 'unknown-id' },
    )
  }

const switchOffById =
  (kind: 'node' | 'dc-line'): Action =>
  (grid, [id = ''], where) => {
    requireAsset(grid, { kind, id }, where)
    return [switchOff({ kind, id })]
  }

const ACTIONS: [RegExp, Action][] = [
  [
    statement(`${OPEN} (?:BRANCH|LINE|TRANSFORMER) FROM ${BUS} TO ${BUS}(?: TO ${BUS})?${CIRCUIT}`),
    (grid, words, where) => changesOf(grid, { branches: wholeUnit(grid, branchAt(grid, words, where)) }),
  ],
  [
    statement(`${OPEN} THREEWINDING AT ${BUS} TO ${BUS} TO ${BUS}${CIRCUIT}`),
    (grid, words, where) => changesOf(grid, { branches: [branchAt(grid, words, where)] }),
  ],
  [statement(`${OPEN} BUS #`), switchOffById('node')],
  [statement(`${OPEN} (?:MACHINE|UNIT)(?: #)? (?:FROM|AT) ${BUS}`), equipmentAt('source')],
  [statement(`${OPEN} LOAD(?: #)? (?:FROM|AT) ${BUS}`), equipmentAt('load')],
  [statement('BLOCK (?:DCLINE|TWOTERMDC|VSCDC) #'), switchOffById('dc-line')],
]

function changesIn(grid: Grid, words: string[], where: Location): Change[] {
  for (const [pattern, action] of ACTIONS) {
    const found = pattern.exec(words.join('\n'))
    if (found) return action(grid, found.slice(1), where)
  }
  throw new InputError(
    `“${words.join(' ').slice(0, 80)}” is not understood.`,
    'A contingency can open a branch, a winding or a bus, remove a machine or a load, and block a DC line.',
    where,
  )
}

/** With `skip`, a contingency or statement that would be refused is handed to it and left out whole. */
export function parseContingencies(
  text: string,
  file: string,
  grid: Grid,
  skip?: (error: InputError, name: string) => void,
): Scenario[] {
  const all: Scenario[] = []
  let open: (Scenario & { row: number; broken?: boolean }) | undefined
  const unclosed = ({ name, row }: { name: string; row: number }): InputError =>
    new InputError(`The contingency “${name}” has no END.`, 'Add it, or copy the file again.', { file, row })

  function fail({ problem }: InputError, name: string): void {
    if (skip) return skip(new InputError(problem.cause, '', problem), name)
    const remedy = phrase`${problem.remedy} To leave such contingencies out, use ${option('skipBadRows')}.`
    throw new InputError(problem.cause, remedy, problem)
  }

  text.split(/\r\n?|\n/).forEach((line, index) => {
    const words = wordsOf(line)
    const keyword = words.at(0)?.toUpperCase()
    const where = { file, row: index + 1 }
    if (keyword === undefined || keyword === 'BUSNUMBERS') return
    if (keyword === 'CONTINGENCY') {
      if (open) throw unclosed(open)
      open = { name: words.slice(1).join(' ') || `Row ${where.row}`, changes: [], row: where.row }
    } else if (keyword === 'END') {
      if (open && !open.broken) all.push({ name: open.name, changes: open.changes })
      open = undefined
    } else if (!open) {
      const remedy = phrase`List each outage between CONTINGENCY and END, or choose a whole kind with ${option('elements')}.`
      fail(
        new InputError(`“${words.join(' ').slice(0, 80)}” stands outside a contingency.`, remedy, where),
        words[0],
      )
    } else if (!open.broken) {
      try {
        open.changes.push(...changesIn(grid, words, where))
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        open.broken = true
        fail(error, open.name)
      }
    }
  })
  if (open) throw unclosed(open)
  return all
}
