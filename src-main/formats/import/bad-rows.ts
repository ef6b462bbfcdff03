// Rows that cannot be read. A grid's are gathered, so that all are named at once and can be left out together.
import { InputError, type Problem } from '../../errors'
import type { ImportFinding } from '../../grid/grid'
import { joined, option, phrase, withFlags, type Message } from '../../messages'
import { counted, listed } from '../../results/sentences/phrases'

const ROWS_KEPT = 1000
const CAUSES_SHOWN = 40

export interface BadRow extends Pick<Problem, 'file' | 'row' | 'cause' | 'remedy'> {
  /** `row` counts features, since the file has no line for each. */
  isFeature?: boolean
}

/** "3, 7–9 and 12". */
function rowList(rows: number[]): string {
  const runs: number[][] = []
  for (const row of rows.toSorted((a, b) => a - b)) {
    const run = runs.at(-1)
    if (run?.at(-1) === row - 1) run.push(row)
    else runs.push([row])
  }
  return listed(runs.flatMap((run) => (run.length > 2 ? `${run[0]}–${run.at(-1)}` : run.map(String))))
}

export class BadRows {
  count = 0
  readonly rows: BadRow[] = []
  private readonly seen = new Set<string>()

  add(bad: BadRow): void {
    if (this.rows.length === ROWS_KEPT) return void this.count++
    const key = JSON.stringify(bad)
    if (bad.row && this.seen.has(key)) return
    this.seen.add(key)
    this.rows.push(bad)
    this.count++
  }

  /** A line for each cause in each file. */
  private listing(withRemedies: boolean): Message {
    const groups = new Map<string, BadRow[]>()
    for (const bad of this.rows) {
      const key = `${bad.file}\n${withFlags(bad.cause)}`
      groups.set(key, [...(groups.get(key) ?? []), bad])
    }
    const shown = [...groups.values()].sort((a, b) => this.order(a[0], b[0])).slice(0, CAUSES_SHOWN)
    const lines = shown.map((group) => {
      const { file, cause, remedy, isFeature } = group[0]
      const numbers = group.flatMap(({ row }) => row ?? [])
      const noun = `${isFeature ? 'feature' : 'row'}${numbers.length > 1 ? 's' : ''}`
      const place = [file, numbers.length > 0 && `${noun} ${rowList(numbers)}`].filter(Boolean).join(', ')
      return joined(`\n${place}: `, cause, withRemedies ? joined(' ', remedy) : '')
    })
    const others = this.count - shown.flat().length
    return joined(...lines, others ? `\nAnd ${counted(others, 'other row')}.` : '')
  }

  private order(one: BadRow, other: BadRow): number {
    const firstIn = ({ file }: BadRow): number => this.rows.findIndex((bad) => bad.file === file)
    return firstIn(one) - firstIn(other) || (one.row ?? 0) - (other.row ?? 0)
  }

  /** Throws, unless there are none or the user has asked to leave them out. */
  settle(isSkipping: boolean | undefined, report: (finding: ImportFinding) => void): void {
    if (this.count === 0) return
    const rows = counted(this.count, 'row')
    if (isSkipping)
      return report({
        check: 'bad-rows',
        severity: 'warning',
        message: joined(`Left out ${rows} that cannot be read.`, this.listing(false)),
        rows: this.rows.slice(0, 50).map(({ file, row }) => ({ file, row })),
      })
    const [{ file, row, cause, remedy, isFeature }] = this.rows
    const skip = option('skipBadRows')
    if (this.count === 1 && !isFeature)
      throw new InputError(cause, phrase`${remedy} To leave the row out, use ${skip}.`, { file, row })
    throw new InputError(
      phrase`${rows} cannot be read. To leave ${this.count === 1 ? 'it' : 'them'} out, use ${skip}.${this.listing(true)}`,
      '',
      { code: 'bad-row' },
    )
  }
}

/** Notes a bad row where they are being gathered, and else stops at it. */
export function refuseRow({ badRows }: { badRows?: BadRows }, bad: BadRow): void {
  if (!badRows) throw new InputError(bad.cause, bad.remedy, bad)
  badRows.add(bad)
}
