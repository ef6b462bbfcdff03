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

export class Folder {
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

  /** A series has a column for each component, so its header may be all numbers, and it is long: one row is read. */
  private async visitLines(file: InputFile, visit: (cells: string[]) => boolean | undefined): Promise<void> {
    Papa.parse<string[]>((await readText(file.source, this.context)).replace(/\r\n?/g, '\n'), {
      skipEmptyLines: 'greedy',
      delimitersToGuess: [',', ';', '\t'],
      step: ({ data }, parser) => void (visit(data.map((cell) => cell.trim())) && parser.abort()),
    })
  }

  /** Takes the one that the options name, or the first. */
  async chooseSnapshot(): Promise<void> {
    const file = this.files.get('snapshots') ?? [...this.files].find(([name]) => name.includes('-p_set'))?.[1]
    const names: string[] = []
    let columns: number[] | undefined
    if (file)
      await this.visitLines(file, (cells) => {
        if (columns) return void names.push(columns.map((column) => cells[column]).join(' '))
        columns = ['period', 'timestep', 'snapshot', 'name']
          .map((name) => cells.indexOf(name))
          .filter((at) => at >= 0)
        if (columns.length === 0) columns = [0]
      })
    if (names.length === 0) names.push('now')
    const wanted = this.context.options.snapshot?.trim().replace(/(\d)T(\d)/, '$1 $2')
    let position = wanted ? names.indexOf(wanted) : 0
    if (wanted && position < 0)
      position = /^\d+$/.test(wanted)
        ? Number(wanted) - 1
        : names.findIndex((name) => name.startsWith(wanted))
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

  /** A component's value at the snapshot: from its series, else from its row. */
  async varying(table: string, attribute: string): Promise<(row: FrameRow) => number | undefined> {
    const file = this.files.get(`${table}-${attribute}`)
    if (!file) return (row) => row.optional(attribute)
    const { name, position } = this.snapshot
    let header: string[] | undefined
    let found: string[] | undefined
    let at = 0
    await this.visitLines(file, (cells) => {
      if (!header) return void (header = cells)
      const isNamed = cells[0] === name && !/^\d+$/.test(name)
      const isNumbered = at++ === position && (/^\d+(\.0+)?$/.test(cells[0]) || cells[0] === '')
      if (isNamed || isNumbered) found = cells
      return found !== undefined
    })
    if (!header || found?.length !== header.length)
      throw new InputError(`There is no whole row for the snapshot “${name}”.`, 'Export the network again.', {
        file: file.source.name,
      })
    const known = new Set((await this.rows(table, table)).map(({ id }) => id))
    const stranger = header.slice(1).find((id) => id !== '' && !known.has(id))
    if (stranger !== undefined || !header.slice(1).some(Boolean))
      throw new InputError(
        stranger === undefined
          ? 'Its first row names nothing.'
          : `Its column “${stranger.slice(0, 60)}” is not in ${table}.csv.`,
        `Start the file with a row of the names in ${table}.csv.`,
        { file: file.source.name, row: 1 },
      )
    const columns = new Map(header.map((id, column) => [column ? id : '', column]))
    const marks = header.map(() => 'likely-comma' as const)
    const series = new FrameRow(
      { file: file.source.name, kind: 'snapshot', columns, marks },
      name,
      found,
      at + 1,
    )
    return (row) => series.optional(row.id) ?? row.optional(attribute)
  }
}
