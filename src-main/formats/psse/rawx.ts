import { InputError } from '../../errors'
import { isObject } from '../text/json'
import { placesOf, RawRecord, type RawData } from './records'

function parseJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text)
  } catch (error) {
    const position = Number(/position (\d+)/.exec(String(error))?.[1] ?? text.length)
    throw new InputError(
      'The JSON of this RAWX file is broken or cut short here.',
      'Save or copy it again.',
      {
        file,
        row: text.slice(0, position).split('\n').length,
      },
    )
  }
}

function cellText(cell: unknown): string {
  if (cell === null) return ''
  return typeof cell === 'string' ? cell.trim() : JSON.stringify(cell)
}

function recordsOf(table: unknown, name: string, file: string): RawRecord[] {
  const { fields, data = [] } = isObject(table) ? table : {}
  if (!Array.isArray(fields) || !Array.isArray(data))
    throw new InputError(`The table “${name}” lacks its “fields” or its “data”.`, 'Save the case again.', {
      file,
    })
  const placeOf = placesOf(fields.map((field) => String(field).toLowerCase()))
  // A table of one record may give it bare.
  const rows: unknown[] = data.length === 0 || Array.isArray(data[0]) ? data : [data]
  return rows.map((row, at) => {
    const place = `Record ${at + 1} of “${name}”: `
    if (!Array.isArray(row) || row.length > fields.length)
      throw new InputError(`${place}It is no list of up to ${fields.length} values.`, 'Correct the record.', {
        file,
      })
    return new RawRecord(file, [{ cells: row.map(cellText), placeOf }], place)
  })
}

/** The tables of solver settings, which hold no equipment. */
const SETTINGS = new Set(['general', 'gauss', 'newton', 'adjust', 'tysl', 'solver', 'rating'])

export function parseRawx(text: string, file: string): RawData {
  const json = parseJson(text, file)
  const network = isObject(json) ? json.network : undefined
  if (!isObject(network))
    throw new InputError('This JSON has no “network”, so it is no RAWX case.', 'Save the case again.', {
      file,
    })
  const tables = Object.entries(network).filter(([name]) => !SETTINGS.has(name.toLowerCase()))
  const sections = new Map(tables.map(([name, table]) => [name.toLowerCase(), recordsOf(table, name, file)]))
  const header = sections.get('caseid')?.at(0)
  if (!header)
    throw new InputError('There is no “caseid” table, which gives the MVA base.', 'Save the case again.', {
      file,
    })
  sections.delete('caseid')
  return { header, sections }
}
