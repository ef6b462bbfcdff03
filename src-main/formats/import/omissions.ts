import { groupBy } from '../../engine/group-by'
import type { ImportFinding } from '../../grid/grid'
import { formatNumber, listed } from '../../results/sentences/phrases'

/** A record of a file that the model does not hold as the file means it. */
export interface Omission {
  /** `unused` records change no flow. */
  how: 'left out' | 'simplified' | 'unused'
  /** The kind of record, in the plural. For a simplified record, a clause that says how it was simplified. */
  what: string
  name?: string
  row?: number
  /** The positions of the buses at which the record would act. */
  buses?: number[]
}

const MOST_NAMED = 3

/** "FACTS devices (“UPFC 1” in row 90 and 2 more)", for each kind. */
export function omissionList(omissions: Omission[]): string {
  const named = ({ name, row }: Omission): string =>
    [name && `“${name}”`, row && `row ${row}`].filter(Boolean).join(' in ')
  return [...groupBy(omissions, ({ what }) => what)]
    .map(([what, some]) => {
      const names = some.slice(0, MOST_NAMED).map(named).filter(Boolean)
      return `${what} (${names.length > 0 ? listed(names, MOST_NAMED, some.length) : formatNumber(some.length)})`
    })
    .join('; ')
}

export class Omissions {
  readonly all: Omission[] = []

  constructor(private readonly file: string) {}

  add(omission: Omission): void {
    this.all.push(omission)
  }

  findings(): ImportFinding[] {
    const kinds = [
      { how: 'left out', check: 'records-left-out', severity: 'warning', opening: 'Left out' },
      { how: 'simplified', check: 'records-simplified', severity: 'warning', opening: 'Simplified' },
      { how: 'unused', check: 'records-unused', severity: 'note', opening: 'Not used' },
    ] as const
    return kinds.flatMap(({ how, check, severity, opening }) => {
      const some = this.all.filter((omission) => omission.how === how)
      if (some.length === 0) return []
      const nodes = [...new Set(some.flatMap(({ buses = [] }) => buses))].slice(0, 20)
      const message = `${this.file}: ${opening}: ${omissionList(some)}.`
      return { check, severity, message, ...(nodes.length > 0 && { nodes }) }
    })
  }
}
