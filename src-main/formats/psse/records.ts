import { InputError } from '../../errors'

/** A line of a RAW file, or a row of a RAWX table, with the place of each named field. */
export interface RecordLine {
  cells: string[]
  placeOf: Map<string, number>
  row?: number
}

export const placesOf = (names: string[]): Map<string, number> => new Map(names.map((name, at) => [name, at]))

/** One piece of equipment. A transformer or a DC line takes several lines of a RAW file. */
export class RawRecord {
  constructor(
    private readonly file: string,
    private readonly lines: RecordLine[],
    /** The opening of a message about a RAWX record, which has no row to name. */
    private readonly place = '',
  ) {}

  get row(): number | undefined {
    return this.lines[0].row
  }

  text(field: string): string {
    for (const { cells, placeOf } of this.lines) {
      const at = placeOf.get(field)
      if (at !== undefined) return cells[at] ?? ''
    }
    return ''
  }

  /** Without a default, the field is required. */
  number(field: string, byDefault?: number): number {
    const text = this.text(field)
    const value = text === '' ? byDefault : Number(text.replace(/d/i, 'e'))
    if (value !== undefined && Number.isFinite(value)) return value
    const fault = text ? `is “${text.slice(0, 40)}”, which is not a number` : 'is missing'
    throw this.refuse(`The field ${field.toUpperCase()} ${fault}.`, undefined, field)
  }

  refuse(
    cause: string,
    remedy = 'Correct the record, and check that the file gives the right revision.',
    field?: string,
  ): InputError {
    const { row } = this.lines.find(({ placeOf }) => field && placeOf.has(field)) ?? this.lines[0]
    return new InputError(this.place + cause, remedy, { file: this.file, row, field: field?.toUpperCase() })
  }
}

/** What a RAW or RAWX file holds, under the names of RAWX's tables. */
export interface RawData {
  header: RawRecord
  sections: Map<string, RawRecord[]>
  revisionAssumed?: boolean
}
