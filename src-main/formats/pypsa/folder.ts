// The tables of a PyPSA folder, as they stand at one snapshot.
import { basename } from 'node:path'
import Papa from 'papaparse'
import { InputError } from '../../errors'
import { option, phrase } from '../../messages'
import { counted, listed } from '../../results/sentences/phrases'
import readCsv from '../csv/csv'
import type { InputFile } from '../format'
import { note } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { FrameRow, frameRows } from '../table/frame-rows'
import { readText } from '../text/encoding'

const COLUMNS = ['name', 'bus', 'bus0', 'bus1', 'v_nom', 'p_nom', 's_nom', 'p_set', 'type', 'carrier']

/** The columns whose cells together name a snapshot, in the versions of PyPSA that have them. */
const SNAPSHOT_COLUMNS = ['period', 'timestep', 'snapshot', 'name']

/** The position of the snapshot with this name, this number from 1, or this start of a name. It may lie outside the list. */
function snapshotPosition(names: string[], wanted: string): number {
  if (names.includes(wanted)) return names.indexOf(wanted)
  return /^\d+$/.test(wanted) ? Number(wanted) - 1 : names.findIndex((name) => name.startsWith(wanted))
}

/** One snapshot's line of a series, which has a column for each component. */
interface SeriesLine {
  header: string[]
  cells: string[]
  row: number
}

export class PypsaFolder {
  private readonly files: Map<string, InputFile>
  private snapshot = { name: '', position: 0 }

  constructor(
    files: InputFile[],
    private readonly context: ReadContext,
  ) {
    this.files = new Map(files.map((file) => [basename(file.source.name).toLowerCase().slice(0, -4), file]))
  }

  has(table: string): boolean {
    return this.files.has(table)
  }

  async rows(table: string, kind: string): Promise<FrameRow[]> {
    const file = this.files.get(table)
    if (file?.source.size === 0)
      throw new InputError('The file is empty.', 'Export the network again.', { file: file.source.name })
    const content = file && (await readCsv(file, { ...this.context, expected: COLUMNS }))
    return content && 'sheets' in content ? frameRows(content.sheets[0], kind, 'name') : []
  }

  /**
   * Visits the header, as line 0, and the lines after it until `visit` says to stop. The reader of tables will not do
   * for a series: its header may be all numbers, and only one of its many lines is needed.
   */
  private async visitLines(
    file: InputFile,
    visit: (cells: string[], line: number) => 'stop' | undefined,
  ): Promise<void> {
    const text = await readText(file.source, this.context)
    let line = 0
    Papa.parse<string[]>(text.replace(/\r\n?/g, '\n'), {
      skipEmptyLines: 'greedy',
      delimitersToGuess: [',', ';', '\t'],
      step({ data }, parser) {
        const cells = data.map((cell) => cell.trim())
        if (visit(cells, line) === 'stop') parser.abort()
        line++
      },
    })
  }

  private async snapshotNames(file: InputFile): Promise<string[]> {
    const names: string[] = []
    let columns = [0]
    await this.visitLines(file, (cells, line) => {
      if (line > 0) names.push(columns.map((column) => cells[column]).join(' '))
      else {
        const found = SNAPSHOT_COLUMNS.map((name) => cells.indexOf(name)).filter((at) => at >= 0)
        if (found.length > 0) columns = found
      }
    })
    return names
  }

  /** Takes the snapshot that the options name, or else the first. */
  async chooseSnapshot(): Promise<void> {
    const file = this.files.get('snapshots') ?? [...this.files].find(([name]) => name.includes('-p_set'))?.[1]
    const names = file ? await this.snapshotNames(file) : []
    if (names.length === 0) names.push('now')
    const wanted = this.context.options.snapshot?.trim().replace(/(\d)T(\d)/, '$1 $2')
    const position = wanted ? snapshotPosition(names, wanted) : 0
    if (!(position in names))
      throw new InputError(
        `The network has no snapshot “${wanted}”.`,
        `Give a number from 1 to ${names.length}, or a name: ${listed(names, 3)}.`,
        { inOption: 'snapshot' },
      )
    this.snapshot = { name: names[position], position }
    const chosen = phrase`The case is snapshot “${names[position]}”, of ${counted(names.length, 'snapshot')}. Choose another with ${option('snapshot')}.`
    if (names.length > 1) this.context.report(note('snapshot', { file: file?.source.name }, chosen))
  }

  /** A series starts each line with the snapshot's name or, in newer versions, with its position. */
  private async lineAtSnapshot(file: InputFile): Promise<SeriesLine> {
    const { name, position } = this.snapshot
    let header: string[] = []
    let found: SeriesLine | undefined
    await this.visitLines(file, (cells, line) => {
      if (line === 0) {
        header = cells
        return undefined
      }
      const isNamed = cells[0] === name && !/^\d+$/.test(name)
      const isNumbered = line - 1 === position && (/^\d+(\.0+)?$/.test(cells[0]) || cells[0] === '')
      if (isNamed || isNumbered) found = { header, cells, row: line + 1 }
      return found ? 'stop' : undefined
    })
    if (found?.cells.length === header.length) return found
    throw new InputError(`There is no whole row for the snapshot “${name}”.`, 'Export the network again.', {
      file: file.source.name,
    })
  }

  /** Refuses a series whose columns are not components of its table. */
  private async checkHeader(header: string[], table: string, file: string): Promise<void> {
    const refuse = (cause: string): InputError =>
      new InputError(cause, `Start the file with a row of the names in ${table}.csv.`, { file, row: 1 })
    const known = new Set((await this.rows(table, table)).map(({ id }) => id))
    const ids = header.slice(1).filter((id) => id !== '')
    if (ids.length === 0) throw refuse('Its first row names nothing.')
    const unknownId = ids.find((id) => !known.has(id))
    if (unknownId !== undefined)
      throw refuse(`Its column “${unknownId.slice(0, 60)}” is not in ${table}.csv.`)
  }

  /** Gives each component's value at the snapshot: from its series, else from its row. */
  async valuesAtSnapshot(table: string, attribute: string): Promise<(row: FrameRow) => number | undefined> {
    const input = this.files.get(`${table}-${attribute}`)
    if (!input) return (row) => row.optional(attribute)
    const file = input.source.name
    const line = await this.lineAtSnapshot(input)
    await this.checkHeader(line.header, table, file)
    const columns = new Map(line.header.map((id, column) => [column ? id : '', column]))
    const marks = line.header.map(() => 'likely-comma' as const)
    const series = new FrameRow(
      { file, kind: 'snapshot', columns, marks },
      this.snapshot.name,
      line.cells,
      line.row,
    )
    return (row) => series.optional(row.id) ?? row.optional(attribute)
  }
}
