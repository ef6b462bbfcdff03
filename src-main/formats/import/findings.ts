import { withLocation, type Location } from '../../errors'
import type { ImportFinding } from '../../grid/grid'
import type { Message } from '../../messages'
import { listed } from '../../results/sentences/phrases'

const ITEMS_KEPT = 50

/** Counts the nodes or lines that a check finds, and keeps the first few. */
export class Flagged {
  count = 0
  readonly items: number[] = []

  add(item: number): void {
    if (this.count < ITEMS_KEPT) this.items.push(item)
    this.count++
  }

  /** "“a”, “b” and 12 more". */
  named(nameOf: (item: number) => string): string {
    return listed(
      this.items.slice(0, 5).map((item) => `“${nameOf(item).slice(0, 60)}”`),
      5,
      this.count,
    )
  }
}

export function flaggedAmong(count: number, applies: (item: number) => boolean): Flagged {
  const flagged = new Flagged()
  for (let item = 0; item < count; item++) if (applies(item)) flagged.add(item)
  return flagged
}

/** The items whose entry in `values` is this number. */
export function flaggedWith(value: number, values: Uint8Array | undefined): Flagged {
  if (!values?.includes(value)) return new Flagged()
  return flaggedAmong(values.length, (item) => values[item] === value)
}

export const warning = (
  check: string,
  where: Location,
  text: Message,
  items?: Pick<ImportFinding, 'nodes' | 'lines' | 'rows'>,
): ImportFinding => ({
  check,
  severity: 'warning',
  message: withLocation(where, text),
  rows: where.row ? [where] : undefined,
  ...items,
})

/** A finding that the window lists, and the command line keeps quiet about. */
export const note: typeof warning = (...parts) => ({ ...warning(...parts), severity: 'note' })

/** Where the table's row at this position lies in its file. */
export const rowIn = ({ file, row }: { file: string; row: Int32Array }, index: number): Location => ({
  file,
  row: row[index] || undefined,
})
