// Rows that cannot be read. While a grid is read they are gathered, so that one message names them all.
import { groupBy } from '../../engine/group-by'
import { InputError, type Problem } from '../../errors'
import type { ImportFinding } from '../../grid/grid'
import { joinMessages, option, phrase, withFlags, type Message } from '../../messages'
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
    if (this.rows.length === ROWS_KEPT) {
      this.count++
      return
    }
    // A table may be read more than once.
    const key = JSON.stringify(bad)
    if (bad.row && this.seen.has(key)) return
    this.seen.add(key)
    this.rows.push(bad)
    this.count++
  }

  /** A line for each cause in each file. */
  private listing(withRemedies: boolean): Message {
    const groups = groupBy(this.rows, ({ file, cause }) => `${file}\n${withFlags(cause)}`)
    const shown = [...groups.values()].sort((a, b) => this.order(a[0], b[0])).slice(0, CAUSES_SHOWN)
    const lines = shown.map((group) => {
      const { file, cause, remedy, isFeature } = group[0]
      const numbers = group.flatMap(({ row }) => row ?? [])
      const noun = `${isFeature ? 'feature' : 'row'}${numbers.length > 1 ? 's' : ''}`
      const place = [file, numbers.length > 0 && `${noun} ${rowList(numbers)}`].filter(Boolean).join(', ')
      return joinMessages(`\n${place}: `, cause, withRemedies ? joinMessages(' ', remedy) : '')
    })
    const others = this.count - shown.flat().length
    return joinMessages(...lines, others ? `\nAnd ${counted(others, 'other row')}.` : '')
  }

  private order(one: BadRow, other: BadRow): number {
    const firstIn = ({ file }: BadRow): number => this.rows.findIndex((bad) => bad.file === file)
    return firstIn(one) - firstIn(other) || (one.row ?? 0) - (other.row ?? 0)
  }

  /** Warns that the bad rows were left out, if there are any. */
  reportAsSkipped(report: (finding: ImportFinding) => void): void {
    if (this.count === 0) return
    report({
      check: 'bad-rows',
      severity: 'warning',
      message: joinMessages(
        `Left out ${counted(this.count, 'row')} that cannot be read.`,
        this.listing(false),
      ),
      rows: this.rows.slice(0, 50).map(({ file, row }) => ({ file, row })),
    })
  }

  throwIfAny(): void {
    if (this.count === 0) return
    const rows = counted(this.count, 'row')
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

/** Adds the row to the context's bad rows, or throws if the context gathers none. */
export function refuseRow({ badRows }: { badRows?: BadRows }, bad: BadRow): void {
  if (!badRows) throw new InputError(bad.cause, bad.remedy, bad)
  badRows.add(bad)
}
